/** The form that opens on a macro, and the controls of its fields. They load on use, through `FORMS`. */

export { nodeTarget } from "../node-target.ts";
export { fieldRow } from "./fields.ts";
export { openForm } from "./form-popover.ts";
export { openMacroForm } from "./macro-form.ts";
export { editSource } from "./source-form.ts";

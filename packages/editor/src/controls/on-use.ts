/** The parts that no keystroke in the text needs. `Overlay.withParts` loads them. */

export { fieldRow } from "../macros/forms/fields.ts";
export { openForm } from "../macros/forms/form-popover.ts";
export { openMacroForm } from "../macros/forms/macro-form.ts";
export { spotBeside } from "../overlay/spot-beside.ts";
export { contextItems } from "./context-items.ts";
export { editImage, editLink, insertTable } from "./element-forms.ts";
export { EntryList, searchEntries } from "./entry-list.ts";
export { insertAssets, insertEntry, openLibrary } from "./insert.ts";
export { openInsertMenu } from "./insert-menu.ts";

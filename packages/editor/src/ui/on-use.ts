/** The parts that no keystroke in the text needs. `Overlay.withParts` loads them. */

export { contextItems } from "./context-items.ts";
export { editImage, editLink, insertTable } from "./element-forms.ts";
export { EntryList, searchEntries } from "./entry-list.ts";
export { fieldRow } from "./fields.ts";
export { openForm } from "./form-popover.ts";
export { insertAssets, insertEntry, openLibrary } from "./insert.ts";
export { openInsertMenu } from "./insert-menu.ts";
export { openMacroForm } from "./macro-form.ts";
export { spotBeside } from "./spot-beside.ts";

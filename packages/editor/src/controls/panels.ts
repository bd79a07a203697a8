/** The controls that load on use, through `PANELS`. */

export { readAgain } from "../plugins/clipboard/read-again.ts";
export { createContextBar } from "./context-bar.ts";
export { editImage, editLink, insertTable } from "./element-forms.ts";
export { EntryList, searchEntries } from "./entry-list.ts";
export { insertAssets, insertEntry, openLibrary } from "./insert.ts";
export { openInsertMenu } from "./insert-menu.ts";
export { insertSource } from "./insert-source.ts";
export { openToolForm } from "./tool-form.ts";
export * from "./tools/bodies/index.ts";

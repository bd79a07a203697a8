// The bundle for a plain script tag. It has its own copy of ProseMirror, so it offers nothing for a host's own view.
// The styles, words and icons go first: between modules of code they would cost gzip its matches.
import "../ui/styles.ts";
import "../ui/strings.ts";
import "../ui/icons.ts";
import { defineEditorElement } from "./element.ts";

export { createEditor } from "../editor.ts";
export type { EditorElement } from "./element.ts";
export { upgradeTextarea } from "./textarea.ts";

defineEditorElement();

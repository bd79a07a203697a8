// The bundle for a plain script tag. It has its own copy of ProseMirror, so it offers nothing for a host's own view.
import { defineEditorElement } from "./element.ts";

export { createEditor } from "./editor.ts";
export type { EditorElement } from "./element.ts";
export { upgradeTextarea } from "./textarea.ts";

defineEditorElement();

export type { Strings } from "./base/strings.ts";
export type { ConnectionOptions, FieldProps, FieldType } from "./connection/options.ts";
export { macroNodes, serializeWithMacros } from "./document/macro-nodes.ts";
export { createEditor, type Editor, type EditorOptions } from "./embed/editor.ts";
export { defineEditorElement, type EditorElement } from "./embed/element.ts";
export type { FieldOptions } from "./embed/field.ts";
export { macroPlugin } from "./embed/macro-plugin.ts";
export { parseWithMacros } from "./embed/parse-with-macros.ts";
export { upgradeTextarea } from "./embed/textarea.ts";

export { createEditor, type Editor, type EditorOptions } from "./editor.ts";
export { macroNodes, serializeWithMacros } from "./macros/macro-nodes.ts";
export { macroPlugin } from "./macros/macro-plugin.ts";
export type { ConnectionOptions } from "./session.ts";
export type { FieldProps, FieldType } from "./ui/fields.ts";
export type { Strings } from "./ui/strings.ts";

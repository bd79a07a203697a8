export type { Diagnostic, Editability } from "../../shared/src/protocol.ts";
export type { Setup } from "./describe.ts";
export { ConfigError, LimitError, MacroError } from "./errors.ts";
export * from "./exports-macros.ts";
export * from "./exports-policy.ts";
export * from "./exports-renderer.ts";
export type { Field, Fields } from "./fields.ts";
export { type Html, html } from "./html.ts";
export type { Inspection } from "./pipeline/inspect.ts";

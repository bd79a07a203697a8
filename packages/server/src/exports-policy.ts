export { defineFilter, type Filter, type FilterDefinition } from "./filters/define.ts";
export type { FormatSettings } from "./formats/settings.ts";
export type { PolicySettings } from "./policy/policy.ts";

export { type PathCorrectionOptions, pathCorrection } from "./builtin-filters/path-correction.ts";
export { defineFilter, type Filter, type FilterDefinition } from "./filters/define.ts";
export { parseFormats, stringifyFormats } from "./formats/json.ts";
export type { FilterSetting, FormatSettings } from "./formats/settings.ts";
export type { PolicySettings } from "./policy/settings.ts";
export type { ParsedUrl } from "./policy/urls.ts";

export type { Diagnostic, Editability } from "../../shared/src/protocol.ts";
export type { CacheInfo, Dependencies } from "./api/dependencies.ts";
export type { Field, Fields } from "./api/fields.ts";
export { defineFilter, type Filter, type FilterDefinition } from "./api/filter.ts";
export { type Html, html } from "./api/html.ts";
export { defineMacro, type Macro, type MacroCall, type MacroDefinition } from "./api/macro.ts";
export { ConfigError, LimitError, MacroError } from "./base/errors.ts";
export type { Limits } from "./base/limits.ts";
export { type PathCorrectionOptions, pathCorrection } from "./builtin/filters/path-correction.ts";
export { assets } from "./builtin/macros/assets/index.ts";
export type {
  Asset,
  AssetMode,
  AssetOptions,
  AssetRef,
  AssetSearch,
  AssetUse,
} from "./builtin/macros/assets/options.ts";
export { type OEmbedOptions, oembed } from "./builtin/macros/oembed/index.ts";
export type { OEmbedProvider } from "./builtin/macros/oembed/providers.ts";
export { type TagPair, tagPair } from "./builtin/macros/tag-pair.ts";
export { type TokenCall, type TokenOptions, type TokenValue, tokens } from "./builtin/macros/tokens.ts";
export { type MemoryCacheOptions, memoryCache } from "./cache/memory.ts";
export { type RedisCacheOptions, redisCache } from "./cache/redis.ts";
export type { RenderCache } from "./cache/store.ts";
export type { Dialect, DialectMacro, MacroTag } from "./dialects/define.ts";
export { parseFormats, stringifyFormats } from "./formats/json.ts";
export type { FilterSetting, FormatSettings } from "./formats/settings.ts";
export type { Access, Handler, HandlerOptions } from "./http/handler.ts";
export { toNodeHandler } from "./http/node.ts";
export type { PolicySettings } from "./policy/settings.ts";
export type { ParsedUrl } from "./policy/urls.ts";
export type { Inspection } from "./render/inspect.ts";
export type { Setup } from "./renderer/describe.ts";
export {
  createRenderer,
  type Renderer,
  type RendererOptions,
  type RenderOptions,
  type RenderResult,
} from "./renderer/renderer.ts";

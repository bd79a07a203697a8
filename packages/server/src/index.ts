/* All of `macrobridge/server`. */

export type {
  ArgumentSpan,
  Choice,
  Diagnostic,
  Editability,
  Escapes,
  FieldDescription,
  MacroDescription,
} from "../../shared/src/protocol.ts";
export type { CacheInfo, Dependencies } from "./api/dependencies.ts";
export type { Field, Fields, Values } from "./api/fields.ts";
export {
  type DomFilter,
  type DomFilterCall,
  defineFilter,
  type Filter,
  type FilterCall,
  type FilterDefinition,
  type GenerateFilter,
  type Stage,
  type TextFilter,
  type UrlFilter,
  type UrlFilterCall,
} from "./api/filter.ts";
export { type Html, type HtmlValue, html, trustedHtml } from "./api/html.ts";
export {
  type BatchLoader,
  defineMacro,
  type Macro,
  type MacroCall,
  type MacroDefinition,
  type MacroOutput,
  type MacroSuggestion,
} from "./api/macro.ts";
export { ConfigError, LimitError, MacroError } from "./base/errors.ts";
export type { FormatLimits, Limits } from "./base/limits.ts";
export { type EntityLinkOptions, type EntityRef, entityLinks } from "./builtin/filters/entity-links.ts";
export { type PathCorrectionOptions, type PathStyle, pathCorrection } from "./builtin/filters/path-correction.ts";
export { assets } from "./builtin/macros/assets/index.ts";
export type {
  Asset,
  AssetMode,
  AssetOptions,
  AssetRef,
  AssetSearch,
  AssetUse,
} from "./builtin/macros/assets/options.ts";
export type { OEmbedProvider } from "./builtin/macros/oembed/common-providers.ts";
export { type OEmbedOptions, oembed } from "./builtin/macros/oembed/index.ts";
export type { ListedProvider } from "./builtin/macros/oembed/providers.ts";
export { type RemoteMacroOptions, remoteMacros } from "./builtin/macros/remote/index.ts";
export { type TagPair, type TagPairMarkup, tagPair } from "./builtin/macros/tag-pair.ts";
export { type TokenCall, type TokenOptions, type TokenValue, tokens } from "./builtin/macros/tokens.ts";
export { type MemoryCacheOptions, memoryCache } from "./cache/memory.ts";
export { type RedisCacheOptions, redisCache } from "./cache/redis.ts";
export type { RenderCache } from "./cache/store.ts";
export { blockDialect } from "./dialects/block.ts";
export type { Dialect, DialectMacro, DialectPatterns, MacroTag } from "./dialects/define.ts";
export { hugoDialect } from "./dialects/hugo.ts";
export { liquidDialect, nunjucksDialect } from "./dialects/liquid.ts";
export { markdocDialect } from "./dialects/markdoc.ts";
export { mergeDialect } from "./dialects/merge.ts";
export { parseFormats, stringifyFormats } from "./formats/json.ts";
export type { FilterSetting, FormatSettings } from "./formats/settings.ts";
export type { Access, AccessRequest, Handler, HandlerOptions } from "./http/handler.ts";
export { type NodeRequest, type NodeResponse, toNodeHandler } from "./http/node.ts";
export { serveInWorker } from "./http/worker.ts";
export type {
  AttributeSettings,
  ChildrenSettings,
  ElementSettings,
  IdSettings,
  ModernizeLevel,
  ModernizeSettings,
  PolicySettings,
  Treatment,
  ValueCheck,
  ValueType,
} from "./policy/settings.ts";
export type { ParsedUrl } from "./policy/urls.ts";
export type { Inspection } from "./render/inspect.ts";
export type { Mode, PageOptions } from "./render/request.ts";
export type { RenderOptions, RenderResult } from "./render/result.ts";
export type { TextParts } from "./render/split.ts";
export type { Setup } from "./renderer/describe.ts";
export { createRenderer, type Renderer, type RendererOptions } from "./renderer/renderer.ts";
export type { FoundMacro } from "./stored/find-macros.ts";
export type { MacroChange, MacroRewriter } from "./stored/rewrite-macros.ts";

export { assets } from "./builtin-macros/assets/index.ts";
export type {
  Asset,
  AssetMode,
  AssetOptions,
  AssetRef,
  AssetSearch,
  AssetUse,
} from "./builtin-macros/assets/options.ts";
export { type OEmbedOptions, oembed } from "./builtin-macros/oembed/index.ts";
export type { OEmbedProvider } from "./builtin-macros/oembed/providers.ts";
export { type TagPair, tagPair } from "./builtin-macros/tag-pair.ts";
export { type TokenCall, type TokenOptions, type TokenValue, tokens } from "./builtin-macros/tokens.ts";
export type { Dialect, DialectMacro, MacroTag } from "./dialects/define.ts";
export type { Access, Handler, HandlerOptions } from "./http/handler.ts";
export { toNodeHandler } from "./http/node.ts";
export { defineMacro, type Macro, type MacroCall, type MacroDefinition } from "./macros/define.ts";

export { type MemoryCacheOptions, memoryCache } from "./cache/memory.ts";
export { type RedisCacheOptions, redisCache } from "./cache/redis.ts";
export type { RenderCache } from "./cache/store.ts";
export type { CacheInfo, Dependencies } from "./cache/usage.ts";
export type { Limits } from "./limits.ts";
export {
  createRenderer,
  type Renderer,
  type RendererOptions,
  type RenderOptions,
  type RenderResult,
} from "./renderer.ts";

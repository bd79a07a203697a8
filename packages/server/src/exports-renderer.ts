export type { Limits } from "./limits.ts";
export {
  createRenderer,
  type Renderer,
  type RendererOptions,
  type RenderOptions,
  type RenderResult,
} from "./renderer.ts";

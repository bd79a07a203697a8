import type { Diagnostic, Editability } from "../../shared/src/protocol.ts";
import { describeSetup, type Setup } from "./describe.ts";
import { toDiagnostics } from "./diagnostics.ts";
import { createEngine, type EngineOptions } from "./engine.ts";
import { ConfigError } from "./errors.ts";
import { createHandler, type Handler, type HandlerOptions } from "./http/handler.ts";
import { type Inspection, inspect } from "./pipeline/inspect.ts";
import { Job, type Mode, type PageOptions } from "./pipeline/job.ts";
import { renderHtml } from "./pipeline/render.ts";

export interface RendererOptions<Context = unknown> extends EngineOptions<Context> {
  cache?: false;
}

export interface RenderOptions<Context = unknown> extends PageOptions {
  /** The default is `full_html`. */
  format?: string;
  mode?: Mode;
  /** Passed to macros and filters. */
  context?: Context;
}

export interface RenderResult {
  html: string;
  diagnostics: Diagnostic[];
}

export interface Renderer<Context = unknown> {
  /** Authors' mistakes come back as diagnostics. It rejects only for a wrong call, or with a `LimitError`. */
  render(source: string, options?: RenderOptions<Context>): Promise<RenderResult>;
  editability(format: string): Editability;
  /** Renders without the cache, and gives the text as it stands after each step. */
  inspect(source: string, options?: Pick<RenderOptions<Context>, "format" | "context">): Promise<Inspection>;
  /** The formats, filters and macros as plain data, for settings screens and help pages. */
  describe(): Setup;
  /** The editor's endpoint. */
  handler(options: HandlerOptions<Context>): Handler;
}

/** Checks all settings at once, and throws a `ConfigError` for a wrong one. */
export function createRenderer<Context = unknown>(options: RendererOptions<Context> = {}): Renderer<Context> {
  const engine = createEngine(options as RendererOptions);
  const renderer: Renderer<Context> = {
    async render(source, { format = "full_html", mode = "view", context, ...page } = {}) {
      if (typeof source !== "string") throw new TypeError("render: the source must be a string");
      if (mode !== "view" && mode !== "edit") throw new ConfigError("mode", 'must be one of "view", "edit"');
      const job = new Job(engine, mode, context);
      job.page = page;
      const html = await renderHtml(source, engine.formatNamed(format), job);
      return { html, diagnostics: toDiagnostics(source, job.findings) };
    },
    editability: (format) => engine.formatNamed(format).editability,
    inspect: (source, { format = "full_html", context } = {}) =>
      inspect(source, engine.formatNamed(format), new Job(engine, "view", context)),
    describe: () => describeSetup(engine),
    handler: (handlerOptions) => createHandler(engine, renderer as Renderer, handlerOptions),
  };
  return renderer;
}

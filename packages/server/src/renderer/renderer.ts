import type { Diagnostic, Editability } from "../../../shared/src/protocol.ts";
import { type CacheInfo, checkTags } from "../api/dependencies.ts";
import { anObjectWith, anything, aString, oneOf, satisfying } from "../base/checks.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { ConfigError, LimitError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { fingerprintOf } from "../cache/fingerprint.ts";
import { memoryCache } from "../cache/memory.ts";
import { PageCache } from "../cache/page-cache.ts";
import { type RenderCache, STORE } from "../cache/store.ts";
import { createHandler, type Handler, type HandlerOptions } from "../http/handler.ts";
import { type Inspection, inspect } from "../render/inspect.ts";
import { renderHtml } from "../render/pipeline.ts";
import { type Engine, Job, type Mode, type PageOptions } from "../render/request.ts";
import { describeSetup, type Setup } from "./describe.ts";
import { createEngine, type EngineOptions } from "./engine.ts";

export interface RendererOptions<Context = unknown> extends EngineOptions<Context> {
  /** The default is a `memoryCache()` of the renderer's own. `false` turns caching off. */
  cache?: RenderCache | boolean;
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
  cache: CacheInfo;
  /** The limit for which the whole text was refused. `html` is then empty, and the one diagnostic says why. */
  overLimit?: keyof Limits;
}

export interface Renderer<Context = unknown> {
  /** Authors' mistakes come back as diagnostics. It rejects only for a wrong call. */
  render(source: string, options?: RenderOptions<Context>): Promise<RenderResult>;
  /** Once this resolves, no render that starts gets cached content with one of these tags. */
  invalidate(...tags: string[]): Promise<void>;
  editability(format: string): Editability;
  /** Renders without the cache, and gives the text as it stands after each step. */
  inspect(source: string, options?: Pick<RenderOptions<Context>, "format" | "context">): Promise<Inspection>;
  /** The formats, filters and macros as plain data, for settings screens and help pages. */
  describe(): Setup;
  /** The editor's endpoint. */
  handler(options: HandlerOptions<Context>): Handler;
}

function createCache(engine: Engine, options: RendererOptions): PageCache | undefined {
  const { cache = true } = options;
  if (cache === false) return undefined;
  const store = (cache === true ? memoryCache() : cache)?.[STORE];
  if (!store) throw new ConfigError("cache", "must be false, or a result of memoryCache or redisCache");
  return new PageCache(store, fingerprintOf(engine), engine);
}

const refusal = ({ message, limit }: LimitError): RenderResult => ({
  html: "",
  diagnostics: toDiagnostics("", [{ code: "limit-exceeded", severity: "error", message, start: 0, end: 0 }]),
  cache: { tags: [], contextKeys: [], maxAge: 0 },
  overLimit: limit,
});

const checkOptions = anObjectWith({
  format: aString,
  mode: oneOf(["view", "edit"]),
  context: anything,
  documentId: satisfying((id) => typeof id === "string" || Number.isInteger(id), "text or a whole number"),
  output: oneOf(["html", "xhtml"]),
});

/** A misspelt `format` must not pass, or a stranger's text would be rendered as `full_html`. */
function checkCall(source: unknown, options: unknown): void {
  if (typeof source !== "string") throw new TypeError("The source must be a string.");
  checkOptions(options, "options");
}

/** Checks all settings at once, and throws a `ConfigError` for a wrong one. */
export function createRenderer<Context = unknown>(options: RendererOptions<Context> = {}): Renderer<Context> {
  const engine = createEngine(options as RendererOptions);
  const cache = createCache(engine, options as RendererOptions);
  const renderer: Renderer<Context> = {
    async render(source, renderOptions = {}) {
      checkCall(source, renderOptions);
      const { format = "full_html", mode = "view", context, documentId, output } = renderOptions;
      const chosen = engine.formatNamed(format);
      const job = new Job(engine, chosen, mode, context);
      job.page = { documentId, output };
      try {
        const html = await (cache && mode === "view"
          ? cache.render(source, chosen, job)
          : renderHtml(source, chosen, job));
        // Findings that start at one place come in the same order, whichever of them were cached.
        job.findings.sort((a, b) => a.end - b.end);
        return { html, diagnostics: toDiagnostics(source, job.findings), cache: job.describeUsage() };
      } catch (error) {
        if (error instanceof LimitError) return refusal(error);
        throw error;
      }
    },
    async invalidate(...tags) {
      checkTags(tags);
      if (tags.length > 0) await cache?.invalidate(tags);
    },
    editability: (format) => engine.formatNamed(format).editability,
    async inspect(source, inspectOptions = {}) {
      checkCall(source, inspectOptions);
      const { format = "full_html", context } = inspectOptions;
      const chosen = engine.formatNamed(format);
      return inspect(source, chosen, new Job(engine, chosen, "view", context));
    },
    describe: () => describeSetup(engine),
    handler: (handlerOptions) => createHandler(engine, renderer as Renderer, handlerOptions),
  };
  return renderer;
}

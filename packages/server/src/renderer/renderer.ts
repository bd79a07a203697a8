/* Puts the layers together into the object that hosts use. */

import type { Editability } from "../../../shared/src/protocol.ts";
import { type Macro, macroId } from "../api/macro.ts";
import { anObjectWith, anything, aString, oneOf, satisfying } from "../base/checks.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { ConfigError, LimitError } from "../base/errors.ts";
import { fingerprintOf } from "../cache/fingerprint.ts";
import { memoryCache } from "../cache/memory.ts";
import { PageCache } from "../cache/page-cache.ts";
import { type RenderCache, STORE } from "../cache/store.ts";
import { type Served, serve } from "../cache/stored-page.ts";
import type { Engine } from "../formats/compile.ts";
import { createHandler, type Handler, type HandlerOptions } from "../http/handler.ts";
import { type Inspection, inspect } from "../render/inspect.ts";
import { filesOf, needsFiles } from "../render/macros/page-files.ts";
import { renderPage } from "../render/pipeline.ts";
import { createRequest, type RenderRequest } from "../render/request.ts";
import type { RenderOptions, RenderResult } from "../render/result.ts";
import { checkTags } from "../render/usage.ts";
import { describeSetup, type Setup } from "./describe.ts";
import { createEngine, type EngineOptions } from "./engine.ts";

/** What `createRenderer` takes. `Context` is what callers pass to macros and filters, such as the user. */
export interface RendererOptions<Context = unknown> extends EngineOptions<Context> {
  /** The default is a `memoryCache()` of the renderer's own. `false` turns caching off. */
  cache?: RenderCache | boolean;
}

/**
 * Turns stored text into safe HTML, and serves the editor's requests. Make one with `createRenderer`, and keep it.
 */
export interface Renderer<Context = unknown> {
  /** Authors' mistakes come back as diagnostics. It rejects only for a wrong call. */
  render(source: string, options?: RenderOptions<Context>): Promise<RenderResult>;
  /** Once this resolves, no render that starts gets cached content with one of these tags. */
  invalidate(...tags: string[]): Promise<void>;
  /** Whether a format is edited as it is published, nearly so, or as source. */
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

async function renderAfresh(source: string, request: RenderRequest): Promise<Served> {
  const rendered = await renderPage(source, request);
  return serve(rendered, request, rendered.expansion);
}

const refusal = ({ message, limit }: LimitError): RenderResult => ({
  html: "",
  styles: [],
  scripts: [],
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

/**
 * Makes a renderer. It checks all settings at once, and throws a `ConfigError` for a wrong one.
 *
 * @example
 * const renderer = createRenderer({ macros: [tokens({ site: { name: "Harbour Post" } })] });
 * const { html } = await renderer.render("<p>Welcome to [site:name]</p>", { format: "basic_html" });
 */
export function createRenderer<Context = unknown>(options: RendererOptions<Context> = {}): Renderer<Context> {
  const engine = createEngine(options as RendererOptions);
  const cache = createCache(engine, options as RendererOptions);
  // In the order of declaration, so that the cascade is the same on every page.
  const withFiles = (options.macros ?? []).flat().filter((macro) => needsFiles(macro as Macro)) as Macro[];
  const renderer: Renderer<Context> = {
    async render(source, renderOptions = {}) {
      checkCall(source, renderOptions);
      const request = createRequest(engine, engine.formatNamed(renderOptions.format ?? "full_html"), renderOptions);
      try {
        const served = await (cache && request.mode === "view"
          ? cache.render(source, request)
          : renderAfresh(source, request));
        // Findings that start at one place come in the same order, whichever of them were cached.
        const findings = served.findings.toSorted((a, b) => a.end - b.end);
        const files = filesOf(withFiles.filter((macro) => served.withFiles.includes(macroId(macro))));
        return { html: served.html, diagnostics: toDiagnostics(source, findings), ...files, cache: served.cache };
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
      return inspect(source, createRequest(engine, engine.formatNamed(format), { context }));
    },
    describe: () => describeSetup(engine),
    handler: (handlerOptions) => createHandler(engine, (renderer as Renderer).render, handlerOptions),
  };
  return renderer;
}

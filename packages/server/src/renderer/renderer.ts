/* Puts the layers together into the object that hosts use. */

import type { Diagnostic, Editability } from "../../../shared/src/protocol.ts";
import { type Macro, macroId } from "../api/macro.ts";
import { aFunction, anObjectWith, anything, aString, oneOf, satisfying } from "../base/checks.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { ConfigError, LimitError } from "../base/errors.ts";
import { fingerprintOf } from "../cache/fingerprint.ts";
import { memoryCache } from "../cache/memory.ts";
import { PageCache } from "../cache/page-cache.ts";
import { type RenderCache, STORE } from "../cache/store.ts";
import { type Served, serve } from "../cache/stored-page.ts";
import type { AccessibilityLevel } from "../check/accessibility.ts";
import { checkSource, overLimit } from "../check/check-source.ts";
import type { Engine } from "../formats/compile.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { plainTextOf } from "../html/plain-text.ts";
import { createHandler, type Handler, type HandlerOptions } from "../http/handler.ts";
import { openForPage } from "../open/for-page.ts";
import { type Inspection, inspect } from "../render/inspect.ts";
import { filesOf, needsFiles } from "../render/macros/page-files.ts";
import { renderPage } from "../render/pipeline.ts";
import { createRequest, type Mode, type RenderRequest } from "../render/request.ts";
import type { RenderOptions, RenderResult } from "../render/result.ts";
import { splitText, type TextParts } from "../render/split.ts";
import { checkTags } from "../render/usage.ts";
import { type FoundMacro, findMacros } from "../stored/find-macros.ts";
import { type MacroRewriter, rewriteMacros } from "../stored/rewrite-macros.ts";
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
  /** All the mistakes that `macrobridge check` finds, which are more than a render's. Macros run, without the cache. */
  check(
    source: string,
    options?: Pick<RenderOptions<Context>, "format" | "context"> & { accessibility?: AccessibilityLevel },
  ): Promise<Diagnostic[]>;
  /** The macros that the format would expand, nested ones too, in the order of the text. None of them runs. */
  findMacros(source: string, options?: Pick<RenderOptions<Context>, "format">): Promise<FoundMacro[]>;
  /** The text with its macros renamed or their arguments changed, and every other byte kept. None of them runs. */
  rewriteMacros(
    source: string,
    rewriter: MacroRewriter,
    options?: Pick<RenderOptions<Context>, "format">,
  ): Promise<string>;
  /** The words of the published page, with a line for each block, for excerpts and search. This is text, not HTML. */
  plainText(source: string, options?: Pick<RenderOptions<Context>, "format" | "context">): Promise<string>;
  /**
   * The text as the editor needs it, for its option `opened`, which spares it a request. The result is JSON that may
   * stand in a `<script>` as it is. It shows all that an author sees, so give it only to those who may edit the text.
   */
  open(source: string, options?: Pick<RenderOptions<Context>, "format" | "context">): Promise<string>;
  /** Once this resolves, no render that starts gets cached content with one of these tags. */
  invalidate(...tags: string[]): Promise<void>;
  /** Whether a format is edited as it is published, nearly so, or as source. */
  editability(format: string): Editability;
  /** Renders without the cache, and gives the text as it stands after each step. */
  inspect(source: string, options?: Pick<RenderOptions<Context>, "format" | "context">): Promise<Inspection>;
  /** Cuts stored text into its teaser and its pages. It rejects with a `LimitError` for a text beyond the limits. */
  split(source: string, options?: Pick<RenderOptions<Context>, "format">): Promise<TextParts>;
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

const refusal = (error: LimitError): RenderResult => ({
  html: "",
  styles: [],
  scripts: [],
  diagnostics: overLimit(error),
  cache: { tags: [], contextKeys: [], maxAge: 0 },
  overLimit: error.limit,
});

const checkOptions = anObjectWith({
  format: aString,
  mode: oneOf(["view", "edit"]),
  context: anything,
  documentId: satisfying((id) => typeof id === "string" || Number.isInteger(id), "text or a whole number"),
  output: oneOf(["html", "xhtml"]),
});

const aLevel = satisfying((level) => [0, 1, 2, 3].includes(level as number), "0, 1, 2 or 3");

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
  const requestFor = (source: string, given: RenderOptions, mode?: Mode): RenderRequest => {
    checkCall(source, given);
    const { format = "full_html", context, documentId, output } = given;
    return createRequest(engine, engine.formatNamed(format), { mode, context, documentId, output });
  };
  const servePage = (source: string, request: RenderRequest): Promise<Served> =>
    cache && request.mode === "view" ? cache.render(source, request) : renderAfresh(source, request);
  const renderer: Renderer<Context> = {
    async render(source, renderOptions = {}) {
      const request = requestFor(source, renderOptions, renderOptions?.mode);
      try {
        const served = await servePage(source, request);
        // Findings that start at one place come in the same order, whichever of them were cached.
        const findings = served.findings.toSorted((a, b) => a.end - b.end);
        const { styles, scripts } = filesOf(withFiles.filter((macro) => served.withFiles.includes(macroId(macro))));
        return {
          html: served.html,
          diagnostics: toDiagnostics(source, findings),
          styles,
          scripts,
          cache: served.cache,
        };
      } catch (error) {
        if (error instanceof LimitError) return refusal(error);
        throw error;
      }
    },
    async check(source, { accessibility, ...rest } = {}) {
      aLevel(accessibility ?? 2, "options.accessibility");
      return checkSource(source, requestFor(source, rest), { accessibility });
    },
    findMacros: async (source, given = {}) => findMacros(source, requestFor(source, given, "edit")),
    async rewriteMacros(source, rewriter, given = {}) {
      aFunction(rewriter, "rewriteMacros.rewriter");
      return rewriteMacros(source, rewriter, requestFor(source, given, "edit"));
    },
    async plainText(source, given = {}) {
      const request = requestFor(source, given);
      return plainTextOf(parseUnchecked((await servePage(source, request)).html, request.limits));
    },
    open: async (source, given = {}) => openForPage(source, requestFor(source, given)),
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
    async split(source, splitOptions = {}) {
      checkCall(source, splitOptions);
      return splitText(source, createRequest(engine, engine.formatNamed(splitOptions.format ?? "full_html")));
    },
    describe: () => describeSetup(engine),
    handler: (handlerOptions) => createHandler(engine, (renderer as Renderer).render, handlerOptions),
  };
  return renderer;
}

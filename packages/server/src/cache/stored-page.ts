import type { CacheInfo } from "../api/dependencies.ts";
import { filterText } from "../render/filters/text.ts";
import type { Passage } from "../render/macros/call.ts";
import { describeUsage, type Invocation } from "../render/macros/invocation.ts";
import { macrosWithFiles } from "../render/macros/page-files.ts";
import { type Expansion, runMacros } from "../render/macros/runner.ts";
import type { Page } from "../render/page.ts";
import { assemblePage, DEFAULT_STAGES, type Rendered, renderPage } from "../render/pipeline.ts";
import type { RenderRequest } from "../render/request.ts";
import { Usage } from "../render/usage.ts";
import { type Memos, memoize, substitutesOf } from "./memo.ts";
import type { Stored } from "./store.ts";
import { draftTemplate, fillTemplate, findHoles, runHoles, type Template } from "./template.ts";

/** All of a render that is the same for everyone: a finished page if possible, else a template, else only memos. */
export interface StoredPage extends Stored {
  /** The finished page, where nothing in it is personal. */
  page?: Page;
  /** The page with holes, where nothing else depends on what goes into them. It comes with `memos` to fall back on. */
  template?: Template;
  /** The results of the shared macros, with which the page is built again for each render. */
  memos?: Memos;
  /** Beside a page or a template: the ids of the shared macros in it that need style sheets or scripts. */
  withFiles?: string[];
  /** What failed runs again for each render. From this time on the entry is made anew, so that it can be stored too. */
  retryAt?: number;
}

const RETRY_MS = 30_000;

export const isFresh = ({ expires, retryAt }: StoredPage): boolean =>
  Date.now() < Math.min(expires ?? Number.POSITIVE_INFINITY, retryAt ?? Number.POSITIVE_INFINITY);

function stalenessOf(usage: Usage, began: number): Stored {
  const { tags, maxAge } = usage.describe();
  return { tags, expires: Number.isFinite(maxAge) ? began + maxAge * 1000 : undefined };
}

function addSharedUsage(invocations: Invocation[], total: Usage): Usage {
  for (const invocation of invocations) {
    if (!invocation.shared) continue;
    invocation.addOwnUsageTo(total);
    for (const text of invocation.texts ?? []) addSharedUsage(text.invocations, total);
  }
  return total;
}

/**
 * A page on which something failed is made anew after a while. Invalidating a failed macro's tags ends it sooner, as
 * when a missing asset is added, unless those tags may be personal.
 */
function planRetry(stored: StoredPage, { expansion: { all }, findings }: Rendered): void {
  const failed = all.filter((invocation) => !invocation.rendered && !invocation.shared);
  if (failed.length === 0 && !findings.some(({ code }) => code === "filter-failed")) return;
  stored.retryAt = Date.now() + RETRY_MS;
  const usage = new Usage();
  for (const invocation of failed) invocation.addOwnUsageTo(usage);
  const { tags, contextKeys } = usage.describe();
  if (contextKeys.length === 0 && all.every((invocation) => invocation.shared || !invocation.texts))
    stored.tags = [...new Set([...stored.tags, ...tags])];
}

/** What a reader gets. */
export interface Served extends Page {
  cache: CacheInfo;
  /** The ids of the page's macros that need style sheets or scripts. */
  withFiles: string[];
}

type Ran = Pick<Expansion, "all" | "invocations">;

export const serve = ({ html, findings }: Page, request: RenderRequest, ran: Ran, stored: string[] = []): Served => ({
  html,
  findings,
  cache: describeUsage(request, ran.all),
  withFiles: macrosWithFiles(ran.invocations, new Set(stored)),
});

/** What all readers share of a page: the page's own dependencies so far, and those of its shared macros. */
function sharedUsage({ invocations }: Expansion, request: RenderRequest): Usage {
  const usage = new Usage();
  usage.merge(request.usage);
  return addSharedUsage(invocations, usage);
}

/** Runs the pipeline, assembling the page by way of a template where it can, and keeps what other readers may get. */
export async function renderAndKeep(
  source: string,
  request: RenderRequest,
): Promise<{ served: Served; stored: StoredPage }> {
  const { format } = request;
  const began = Date.now();
  let holes: Map<number, Invocation> | undefined;
  let kept: { template: Template; usage: Usage } | undefined;
  const assembleByTemplate = async (expansion: Expansion): Promise<Page> => {
    holes = findHoles(expansion.invocations);
    const draft = holes && (await draftTemplate(expansion, request, holes));
    if (!holes || !draft) return assemblePage(expansion, request);
    const { template, tally } = draft;
    // After text filters, URL filters skip the URLs that they have seen in the same render, so they must see them all.
    const splittable = format.text.length === 0 || format.urls.length === 0;
    if (request.usage.shared && splittable && (holes.size > 0 || format.text.length > 0))
      kept = { template, usage: sharedUsage(expansion, request) };
    const html = fillTemplate(template, holes, request, tally);
    return html === undefined ? assemblePage(expansion, request) : { html, findings: template.findings };
  };
  const rendered = await renderPage(source, request, { ...DEFAULT_STAGES, assemblePage: assembleByTemplate });

  const { html, findings, lifted, expansion } = rendered;
  let stored: StoredPage;
  if (holes?.size === 0 && request.usage.shared) {
    stored = { page: { html, findings }, ...stalenessOf(sharedUsage(expansion, request), began) };
  } else {
    const usage = kept?.usage ?? new Usage();
    stored = { memos: memoize(expansion.invocations, usage), ...stalenessOf(usage, began) };
    if (kept) {
      // What a hole's macro reports may be personal, and is reported again when it runs.
      const starts = new Set(kept.template.holes.map(({ start }) => start));
      const ofShared = expansion.findings.filter(({ start }) => !starts.has(start));
      stored.template = { ...kept.template, findings: lifted.findings.concat(ofShared, kept.template.findings) };
    }
  }
  const withFiles = macrosWithFiles(expansion.invocations.filter(({ shared }) => shared));
  if (withFiles.length > 0 && (stored.page || stored.template)) stored.withFiles = withFiles;
  planRetry(stored, rendered);
  return { served: serve(rendered, request, expansion), stored };
}

/** Does only the work that a stored page leaves. */
export async function renderFromStored(stored: StoredPage, source: string, request: RenderRequest): Promise<Served> {
  const { tags, expires, page, template, memos = [], withFiles } = stored;
  request.usage.add({ tags, maxAge: expires && Math.max(0, Math.ceil((expires - Date.now()) / 1000)) });
  if (page) return serve(page, request, { all: [], invocations: [] }, withFiles);

  const holes = template && (await runHoles(template.holes, source, request));
  const html = holes && fillTemplate(template, holes.done, request);
  if (holes && html !== undefined) {
    const findings = template.findings.concat(holes.findings);
    return serve(await filterText({ html, findings }, request), request, holes, withFiles);
  }

  const runTheRest = async (passage: Passage): Promise<Expansion> => {
    const rest = await runMacros(passage, request, { substitutes: substitutesOf(memos), done: holes?.done });
    return holes ? { ...rest, all: holes.all.concat(rest.all), findings: holes.findings.concat(rest.findings) } : rest;
  };
  const rendered = await renderPage(source, request, { ...DEFAULT_STAGES, runMacros: runTheRest });
  return serve(rendered, request, rendered.expansion);
}

import { Usage } from "../api/dependencies.ts";
import type { PlacedFinding } from "../base/diagnostics.ts";
import type { Format } from "../formats/compile.ts";
import { checkExpansion } from "../render/macros/expansion-limits.ts";
import type { Run } from "../render/macros/invocation.ts";
import { liftMacros } from "../render/macros/lift.ts";
import { runMacros } from "../render/macros/runner.ts";
import { filterText, finishHtml } from "../render/pipeline.ts";
import type { Job } from "../render/request.ts";
import { type Memos, memoize } from "./memo.ts";
import type { Stored } from "./store.ts";
import { draftTemplate, fillTemplate, findHoles, runHoles, type Template } from "./template.ts";

/** All of a render that is the same for everyone. It has the first of these that is possible. */
export interface Entry extends Stored {
  /** The finished page, where nothing in it is personal. */
  page?: { html: string; findings: PlacedFinding[] };
  /** The page with holes, where nothing else depends on what goes into them. It comes with `memos` to fall back on. */
  template?: Template;
  /** The results of the shared macros, with which the page is built again for each render. */
  memos?: Memos;
  /** What failed runs again for each render. From this time on the entry is made anew, so that it can be stored too. */
  retryAt?: number;
}

const RETRY_MS = 30_000;

export const isFresh = ({ expires, retryAt }: Entry): boolean =>
  Date.now() < Math.min(expires ?? Number.POSITIVE_INFINITY, retryAt ?? Number.POSITIVE_INFINITY);

function stalenessOf(usage: Usage, began: number): Stored {
  const { tags, maxAge } = usage.describe();
  return { tags, expires: Number.isFinite(maxAge) ? began + maxAge * 1000 : undefined };
}

function addSharedUsage(runs: Run[], total: Usage): Usage {
  for (const run of runs) {
    if (!run.shared) continue;
    run.addOwnUsageTo(total);
    for (const text of run.texts ?? []) addSharedUsage(text.runs, total);
  }
  return total;
}

/** A failed macro's tags end the entry too, as when a missing asset is added, unless they may be personal. */
function planRetry(entry: Entry, job: Job): void {
  const failed = job.runs.filter((run) => !run.rendered && !run.shared);
  if (failed.length === 0 && !job.findings.some(({ code }) => code === "filter-failed")) return;
  entry.retryAt = Date.now() + RETRY_MS;
  const usage = new Usage();
  for (const run of failed) run.addOwnUsageTo(usage);
  const { tags, contextKeys } = usage.describe();
  if (contextKeys.length === 0 && job.runs.every((run) => run.shared || !run.texts))
    entry.tags = [...new Set([...entry.tags, ...tags])];
}

export async function renderNewEntry(
  source: string,
  format: Format,
  job: Job,
): Promise<{ html: string; entry: Entry }> {
  const began = Date.now();
  const passage = liftMacros(source, job, { format });
  const afterLift = job.findings.length;
  const runs = await runMacros(passage, job);
  const afterRun = job.findings.length;
  const withMemos = (usage: Usage): Entry => ({ memos: memoize(runs, usage), ...stalenessOf(usage, began) });
  const sharedUsage = (): Usage => {
    const usage = new Usage();
    usage.merge(job.usage);
    return addSharedUsage(runs, usage);
  };

  const holes = findHoles(runs);
  if (holes && holes.size > 0) checkExpansion(passage, job);
  const draft = holes && (await draftTemplate(passage, job, holes));
  let entry: Entry | undefined;
  // After text filters, URL filters skip the URLs that they have seen in the same render, so they must see them all.
  const splittable = format.text.length === 0 || format.urls.length === 0;
  if (draft && job.usage.shared && splittable && (holes.size > 0 || format.text.length > 0)) {
    // What a hole's macro reports may be personal, and is reported again when it runs.
    const starts = new Set(draft.holes.map(({ start }) => start));
    const findings = job.findings.filter(
      ({ start }, index) => index < afterLift || index >= afterRun || !starts.has(start),
    );
    entry = { template: { ...draft, findings }, ...withMemos(sharedUsage()) };
  }

  const filled = draft && fillTemplate(draft, holes, format, job);
  if (filled === undefined) job.findings.length = afterRun;
  const html = await (filled === undefined ? finishHtml(passage, job) : filterText(filled, format, job));
  if (holes?.size === 0 && job.usage.shared) {
    entry = { page: { html, findings: [...job.findings] }, ...stalenessOf(sharedUsage(), began) };
  }
  entry ??= withMemos(new Usage());
  planRetry(entry, job);
  return { html, entry };
}

export async function renderFromEntry(entry: Entry, source: string, format: Format, job: Job): Promise<string> {
  const { tags, expires, page, template, memos } = entry;
  job.dependsOn({ tags, maxAge: expires && Math.max(0, Math.ceil((expires - Date.now()) / 1000)) });
  const report = (findings: PlacedFinding[]): void => {
    for (const finding of findings) job.findings.push(finding);
  };
  if (page) {
    report(page.findings);
    return page.html;
  }

  let done: Map<number, Run> | undefined;
  let ofHoles: PlacedFinding[] = [];
  if (template) {
    done = await runHoles(template.holes, source, format, job);
    ofHoles = job.findings.splice(0);
    const filled = fillTemplate(template, done, format, job);
    if (filled !== undefined) {
      report(template.findings);
      report(ofHoles);
      return filterText(filled, format, job);
    }
  }
  const passage = liftMacros(source, job, { format });
  report(ofHoles);
  await runMacros(passage, job, { memos, done });
  return finishHtml(passage, job);
}

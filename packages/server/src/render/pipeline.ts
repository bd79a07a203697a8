import { withDeadline } from "../base/deadline.ts";
import { LimitError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { Tally } from "../base/tally.ts";
import type { Format } from "../formats/compile.ts";
import { type ElementNode, element, type MacroNode, type Node, type NodeSink, WRAPPER_CLASS } from "../html/nodes.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { buildPassage, streamDocument } from "./build/build.ts";
import { guardFilterOutput } from "./build/host-markup.ts";
import { type DomStageResult, runDomStage } from "./filters/dom.ts";
import type { Passage } from "./macros/call.ts";
import { checkDepth, checkExpansion, withinStack } from "./macros/expansion-limits.ts";
import { type LiftOptions, liftMacros } from "./macros/lift.ts";
import { runMacros } from "./macros/runner.ts";
import { repairTree, writePage } from "./page.ts";
import type { Job } from "./request.ts";
import { streamPage } from "./streaming/stream-page.ts";

export interface Expanded {
  passage: Passage;
  nodes: Node[];
}

export function checkSourceSize(source: string, { sourceBytes }: Limits): void {
  if (source.length * 3 > sourceBytes && (source.length > sourceBytes || Buffer.byteLength(source) > sourceBytes)) {
    throw new LimitError("sourceBytes", sourceBytes, "The size of the text");
  }
}

const DISCARD: NodeSink = { add() {}, enter: () => DISCARD, end() {} };

/** Most texts have nothing to report, so locations are paid for only when there is: by a second pass for the findings. */
function buildAndReport<Result>(
  passage: Passage,
  job: Job,
  build: () => Result,
  tally = new Tally(job.limits),
): Result {
  job.tally = tally;
  const known = job.findings.length;
  const result = withinStack(build, job);
  if (job.wantsLocations && !job.locate) {
    job.findings.length = known;
    job.locate = true;
    job.tally = tally.another();
    streamDocument(passage, job, DISCARD);
  }
  return result;
}

function buildWhole(passage: Passage, job: Job, tally?: Tally): Node[] {
  return buildAndReport(
    passage,
    job,
    () => {
      const nodes = buildPassage(passage, job);
      checkDepth(nodes, job);
      return nodes;
    },
    tally,
  );
}

/** Generates and sanitizes a document whose macros have run, and puts their output in. */
export function buildDocument(passage: Passage, job: Job, tally?: Tally): Node[] {
  if (job.runs.length > 0) checkExpansion(passage, job);
  return buildWhole(passage, job, tally);
}

async function liftAndRun(source: string, job: Job, options: LiftOptions): Promise<Passage> {
  checkSourceSize(source, job.limits);
  const passage = liftMacros(source, job, options);
  if (passage.calls.length > 0) await runMacros(passage, job);
  return passage;
}

/** The steps up to the DOM stage: lift, generate, sanitize and expand. */
export async function expandSource(source: string, job: Job, options: LiftOptions, tally?: Tally): Promise<Expanded> {
  const passage = await liftAndRun(source, job, options);
  return { passage, nodes: buildDocument(passage, job, tally) };
}

export const filterTree = (nodes: Node[], format: Format, job: Job): Promise<DomStageResult> =>
  runDomStage(repairTree(nodes, format, job), format, job);

/** The element that marks an expansion in edit mode. Macros inside other stored text are not this text's to edit. */
export function wrapperOf({ call, block, children }: MacroNode): ElementNode | undefined {
  if (call.passage.reportAt && call.passage.kind !== "argument") return undefined;
  const attributes = [
    { name: "class", value: WRAPPER_CLASS },
    { name: "data-macro", value: call.source },
    { name: "data-macro-provider", value: call.dialect.name },
  ];
  return element(block ? "div" : "span", attributes, children);
}

export async function filterText(markup: string, format: Format, job: Job): Promise<string> {
  let filtered = markup;
  for (const active of format.text) {
    try {
      const result = active.filter.run(filtered, job.filterCall(active));
      const changed = typeof result === "string" ? result : await withDeadline(result, job.limits.macroMs);
      if (typeof changed !== "string") throw new TypeError("A text filter must return a string.");
      filtered = changed;
    } catch (error) {
      job.reportFilterFailure(active.filter, error);
    }
  }
  // A change to a string can turn an author's text into markup, so the result is checked once more.
  return filtered === markup
    ? markup
    : writePage(guardFilterOutput(parseUnchecked(filtered, job.limits), format, job), format, job);
}

/** A shorter text's tree dies young anyway, and is quicker to handle as a whole. */
export const STREAMED_LENGTH = 50_000;

/** The page before its text filters, for a document whose macros have run. */
export async function writeDocument(passage: Passage, job: Job): Promise<string> {
  const { format } = passage;
  if (job.runs.length > 0) checkExpansion(passage, job);
  const wrap = job.mode === "edit" ? wrapperOf : undefined;
  if (passage.source.length >= STREAMED_LENGTH) {
    const known = job.findings.length;
    const build = (sink: NodeSink): void => buildAndReport(passage, job, () => streamDocument(passage, job, sink));
    const streamed = await streamPage(build, format, job, wrap);
    if (streamed !== undefined) return streamed;
    job.findings.length = known;
  }
  const { nodes } = await filterTree(buildWhole(passage, job), format, job);
  return writePage(nodes, format, job, { wrap });
}

/** The steps after the macros have run. */
export async function finishHtml(passage: Passage, job: Job): Promise<string> {
  const markup = await writeDocument(passage, job);
  return job.mode === "edit" ? markup : filterText(markup, passage.format, job);
}

export async function renderHtml(source: string, format: Format, job: Job): Promise<string> {
  return finishHtml(await liftAndRun(source, job, { format }), job);
}

import { randomUUID } from "node:crypto";
import { decodeHTML } from "entities";
import { createHtml, type Html, piecesOf } from "../api/html.ts";
import { macroId } from "../api/macro.ts";
import type { PlacedFinding } from "../base/diagnostics.ts";
import { LimitError } from "../base/errors.ts";
import type { Format } from "../formats/compile.ts";
import { element, isBlock, type MacroNode, type Node, text } from "../html/nodes.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { serialize } from "../html/serialize.ts";
import { idPrefix, idsIn, mayGetPrefix } from "../policy/ids.ts";
import { buildOutput } from "../render/build/host-markup.ts";
import { reachesFilters } from "../render/filters/dom.ts";
import type { Call, Passage } from "../render/macros/call.ts";
import { checkExpansion, isDeeperThan } from "../render/macros/expansion-limits.ts";
import type { Run } from "../render/macros/invocation.ts";
import { runMacros } from "../render/macros/runner.ts";
import { repairTree, writePage, writesXhtml } from "../render/page.ts";
import { buildDocument, filterTree, writeDocument } from "../render/pipeline.ts";
import type { Job } from "../render/request.ts";
import { outputToStore } from "./memo.ts";

/** The place of a macro that runs for each render. It holds what the author wrote, and nothing of any output. */
export interface Hole
  extends Pick<Call, "start" | "end" | "openEnd" | "closeStart" | "rawArgs" | "alone" | "withheld"> {
  macro: string;
  /** Its place in the order in which the document's macros run. */
  order: number;
  block: boolean;
  /** The names of the elements around it, outermost first. */
  within: string[];
}

/** A page before its text filters, with holes. */
export interface Template {
  /** Markup, and the indexes of holes. */
  parts: (string | number)[];
  holes: Hole[];
  findings: PlacedFinding[];
}

const includesOnlyShared = (run: Run): boolean =>
  run.texts?.every(({ runs }) => runs.every((inner) => inner.shared && includesOnlyShared(inner))) ?? true;

function canBeHole({ call, parent }: Run): boolean {
  if (call.inAttribute || call.body || call.fields || call.passage.reportAt) return false;
  // A macro that rearranges its body may do so by what is in it.
  for (let outer = parent; outer; outer = outer.parent) if (!outputToStore(outer)) return false;
  return true;
}

/** The macros that run for each render, by their order. Undefined if one of them cannot be filled in afterwards. */
export function findHoles(runs: Run[]): Map<number, Run> | undefined {
  const holes = new Map<number, Run>();
  for (const [order, run] of runs.entries()) {
    if (run.shared ? !includesOnlyShared(run) : !canBeHole(run)) return undefined;
    if (!run.shared) holes.set(order, run);
  }
  return holes;
}

/** Other users' output is likely to be of the same kind as this one's. */
function looksLikeBlock(output: string | Html | undefined, job: Job): boolean {
  if (typeof output !== "object") return false;
  const markup = piecesOf(output).filter((piece) => typeof piece === "string");
  try {
    return parseUnchecked(markup.join(""), job.limits).some(isBlock);
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}

/** Builds the document with a marker for each hole's output, so that no personal value can get into a template. */
function buildWithMarkers(passage: Passage, job: Job, markers: Map<Call, string>): Node[] {
  const outputs = new Map([...markers.keys()].map((call) => [call, call.output]));
  for (const [call, marker] of markers) {
    call.output = looksLikeBlock(call.output, job) ? createHtml([`<div>${marker}</div>`]) : marker;
  }
  try {
    return buildDocument(passage, job);
  } finally {
    for (const [call, output] of outputs) call.output = output;
  }
}

/** Finds the holes' nodes, and the elements around each. */
function locate(nodes: Node[], markers: Map<Call, string>, found: [MacroNode, string[]][] = [], within: string[] = []) {
  for (const node of nodes) {
    if (node.type === "macro" && markers.has(node.call)) found.push([node, [...within]]);
    else if (node.type === "element") {
      within.push(node.name);
      locate(node.children, markers, found, within);
      within.pop();
    } else if ("children" in node) locate(node.children, markers, found, within);
  }
  return found;
}

/** A `pre` is written by its first character, and the host's own elements may have rules about what they hold. */
const dependsOnContent = (name: string, { policy }: Format): boolean =>
  name === "pre" || name === "listing" || policy.declared.get(name)?.children !== undefined;

/** Undefined where a DOM filter, an attribute or anything else would depend on a hole's output. */
export async function draftTemplate(
  passage: Passage,
  job: Job,
  runs: Map<number, Run>,
): Promise<Omit<Template, "findings"> | undefined> {
  const { format } = passage;
  if (runs.size === 0) return { parts: [await writeDocument(passage, job)], holes: [] };
  const key = randomUUID();
  const markers = new Map([...runs.values()].map(({ call }, index) => [call, `${key}${index}${key}`]));
  const built = buildWithMarkers(passage, job, markers);
  const unseen = locate(
    built.filter((node) => !reachesFilters(node, format)),
    markers,
  );
  if (unseen.length !== runs.size || unseen.some(([, within]) => within.some((name) => dependsOnContent(name, format))))
    return undefined;

  const { nodes } = await filterTree(built, format, job);
  const places = new Map(locate(nodes, markers).map(([node, within]) => [node.call, { node, within }]));
  const holes: Hole[] = [];
  for (const [order, { call }] of runs) {
    const place = places.get(call);
    if (!place || !call.macro) return undefined;
    place.node.children = [text(markers.get(call) as string)];
    const { start, end, openEnd, closeStart, rawArgs, alone, withheld } = call;
    const written = { macro: macroId(call.macro), start, end, openEnd, closeStart, rawArgs, alone, withheld };
    holes.push({ ...written, order, block: place.node.block, within: place.within });
  }
  const pieces = writePage(nodes, format, job).split(key);
  if (pieces.length !== holes.length * 2 + 1) return undefined;
  return { parts: pieces.map((piece, index) => (index % 2 === 1 ? Number(piece) : piece)), holes };
}

/** Runs the holes' macros without scanning the source again. */
export async function runHoles(holes: Hole[], source: string, format: Format, job: Job): Promise<Map<number, Run>> {
  const macros = new Map(format.macros.map((macro) => [macroId(macro), macro]));
  const whole = { source, start: 0, end: source.length, text: "", inline: false, paragraphs: false };
  const passage: Passage = { kind: "document", format, calls: [], ...whole };
  for (const { macro: id, start, end, openEnd, closeStart, rawArgs, alone, withheld } of holes) {
    const macro = macros.get(id) as NonNullable<Call["macro"]>;
    passage.calls.push({
      passage,
      liftedAt: 0,
      start,
      end,
      source: source.slice(start, end),
      dialect: macro.dialect,
      macro,
      // The macro gets a copy, since the entry is shared.
      rawArgs: Object.values(rawArgs).some((value) => typeof value === "object") ? structuredClone(rawArgs) : rawArgs,
      openEnd,
      closeStart,
      alone,
      withheld,
      inAttribute: false,
    });
  }
  const runs = await runMacros(passage, job);
  checkExpansion(passage, job);
  return new Map(holes.map(({ order }, index) => [order, runs[index] as Run]));
}

/** Ids are numbered and prefixed across the whole document. */
const hasIds = (nodes: Node[], { policy: { settings } }: Format, job: Job): boolean =>
  idPrefix(settings, job.page.documentId) ? mayGetPrefix(nodes, settings) : idsIn(nodes).length > 0;

function writeMarkup(hole: Hole, call: Call, output: Html, format: Format, job: Job): string | undefined {
  const children = buildOutput(output, call.macro?.name, format, job);
  const block = children.some(isBlock) || call.macro?.display === "block";
  const node: MacroNode = { type: "macro", call, children, block };
  if (block !== hole.block || reachesFilters(node, format) || hasIds(children, format, job)) return undefined;
  if (isDeeperThan(children, job.limits.depth - hole.within.length)) return undefined;
  // Inside its ancestors it is repaired as on the page. If that changes anything, the template does not fit.
  const wrapped = [hole.within.reduceRight<Node>((inner, name) => element(name, [], [inner]), node)];
  const unrepaired = serialize(wrapped);
  if (serialize(repairTree(wrapped, format, job)) !== unrepaired) return undefined;
  return serialize(children, { xhtml: writesXhtml(format, job) });
}

function writeHole(hole: Hole, call: Call, format: Format, job: Job): string | undefined {
  const { output = decodeHTML(call.source) } = call;
  if (typeof output !== "string") return writeMarkup(hole, call, output, format, job);
  const block = call.output !== undefined && call.macro?.display === "block";
  return block === hole.block ? serialize([text(output)], { xhtml: writesXhtml(format, job) }) : undefined;
}

/** Undefined where an output would have shaped the page around it, which then has to be built. */
export function fillTemplate(
  { parts, holes }: Omit<Template, "findings">,
  runs: Map<number, Run>,
  format: Format,
  job: Job,
): string | undefined {
  const known = job.findings.length;
  let markup = "";
  try {
    for (const part of parts) {
      const hole = typeof part === "number" ? holes[part] : undefined;
      const written = hole ? writeHole(hole, (runs.get(hole.order) as Run).call, format, job) : part;
      if (written === undefined || job.findings.length > known) return undefined;
      markup += written;
    }
    return markup;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  } finally {
    // Building the page finds them again.
    job.findings.length = known;
  }
}

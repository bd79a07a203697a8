import { decodeHTML } from "entities";
import { createHtml, type Html, piecesOf } from "../api/html.ts";
import { macroId } from "../api/macro.ts";
import type { PlacedFinding } from "../base/diagnostics.ts";
import { LimitError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { Placeholders } from "../base/placeholders.ts";
import { randomKey } from "../base/platform.ts";
import type { Tally } from "../base/tally.ts";
import type { Format } from "../formats/compile.ts";
import { element, isBlock, type MacroNode, type Node, text } from "../html/nodes.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { serialize } from "../html/serialize.ts";
import { idPrefix, idsIn, mayGetPrefix } from "../policy/ids.ts";
import { type Build, type BuiltTree, buildDocument, startBuild } from "../render/build/build.ts";
import { buildOutput } from "../render/build/host-markup.ts";
import { filterDom, reachesFilters, repairFiltered } from "../render/filters/dom/index.ts";
import type { Call, Passage } from "../render/macros/call.ts";
import { isDeeperThan } from "../render/macros/expansion-limits.ts";
import type { Invocation } from "../render/macros/invocation.ts";
import { type Expansion, runMacros } from "../render/macros/runner.ts";
import { repairTree, serializeOptions, writePage } from "../render/page.ts";
import { assemblePage } from "../render/pipeline.ts";
import type { RenderRequest } from "../render/request.ts";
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

const includesOnlyShared = (invocation: Invocation): boolean =>
  invocation.texts?.every(({ invocations }) =>
    invocations.every((inner) => inner.shared && includesOnlyShared(inner)),
  ) ?? true;

function canBeHole({ call, parent }: Invocation): boolean {
  if (call.inAttribute || call.body || call.fields || call.passage.reportAt) return false;
  // An outer macro that rearranges its body, as a caption does, may place this output differently for each reader.
  for (let outer = parent; outer; outer = outer.parent) if (!outputToStore(outer)) return false;
  return true;
}

/** The macros that run for each render, by their order. Undefined if one of them cannot be filled in afterwards. */
export function findHoles(invocations: Invocation[]): Map<number, Invocation> | undefined {
  const holes = new Map<number, Invocation>();
  for (const [order, invocation] of invocations.entries()) {
    if (invocation.shared ? !includesOnlyShared(invocation) : !canBeHole(invocation)) return undefined;
    if (!invocation.shared) holes.set(order, invocation);
  }
  return holes;
}

/** A hole is made for a block or for inline output, going by this reader's. For one who gets the other kind, the page is built. */
function looksLikeBlock(output: string | Html | undefined, limits: Limits): boolean {
  if (typeof output !== "object") return false;
  const markup = piecesOf(output).filter((piece) => typeof piece === "string");
  try {
    return parseUnchecked(markup.join(""), limits).some(isBlock);
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}

/** Builds the document with a marker for each hole's output, so that no personal value can get into a template. */
function buildWithMarkers(expansion: Expansion, request: RenderRequest, markers: Map<Call, string>): BuiltTree {
  const outputs = new Map([...markers.keys()].map((call) => [call, call.output]));
  for (const [call, marker] of markers) {
    call.output = looksLikeBlock(call.output, request.limits) ? createHtml([`<div>${marker}</div>`]) : marker;
  }
  try {
    return buildDocument(expansion, request);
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

/** A `pre` needs an extra line end if its text starts with one, and a host's element may require certain children. */
const dependsOnContent = (name: string, { policy }: Format): boolean =>
  name === "pre" || name === "listing" || policy.declared.get(name)?.children !== undefined;

/** Undefined where a DOM filter, an attribute or anything else would depend on a hole's output. */
export async function draftTemplate(
  expansion: Expansion,
  request: RenderRequest,
  invocations: Map<number, Invocation>,
): Promise<{ template: Template; tally?: Tally } | undefined> {
  const { format } = request;
  if (invocations.size === 0) {
    const { html, findings } = await assemblePage(expansion, request);
    return { template: { parts: [html], holes: [], findings } };
  }
  const key = randomKey();
  const markers = new Map([...invocations.values()].map(({ call }, index) => [call, `${key}${index}${key}`]));
  const built = buildWithMarkers(expansion, request, markers);
  const unseen = locate(
    built.nodes.filter((node) => !reachesFilters(node, format)),
    markers,
  );
  if (
    unseen.length !== invocations.size ||
    unseen.some(([, within]) => within.some((name) => dependsOnContent(name, format)))
  )
    return undefined;

  const filtered = await filterDom(repairTree(built.nodes, request), request);
  const places = new Map(locate(filtered.nodes, markers).map(([node, within]) => [node.call, { node, within }]));
  const holes: Hole[] = [];
  for (const [order, { call }] of invocations) {
    const place = places.get(call);
    if (!place || !call.macro) return undefined;
    place.node.children = [text(markers.get(call) as string)];
    const { start, end, openEnd, closeStart, rawArgs, alone, withheld } = call;
    const written = { macro: macroId(call.macro), start, end, openEnd, closeStart, rawArgs, alone, withheld };
    holes.push({ ...written, order, block: place.node.block, within: place.within });
  }
  const pieces = writePage(repairFiltered(filtered, request), request).split(key);
  if (pieces.length !== holes.length * 2 + 1) return undefined;
  const parts = pieces.map((piece, index) => (index % 2 === 1 ? Number(piece) : piece));
  return { template: { parts, holes, findings: built.findings.concat(filtered.findings) }, tally: built.tally };
}

/** Runs the holes' macros without scanning the source again. */
export async function runHoles(
  holes: Hole[],
  source: string,
  request: RenderRequest,
): Promise<Expansion & { done: Map<number, Invocation> }> {
  const { format } = request;
  const macros = new Map(format.macros.map((macro) => [macroId(macro), macro]));
  const whole = {
    source,
    start: 0,
    end: source.length,
    text: "",
    inline: false,
    paragraphs: false,
    shortcodeBlocks: [],
  };
  const passage: Passage = { kind: "document", format, calls: [], placeholders: new Placeholders(), ...whole };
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
  const expansion = await runMacros(passage, request);
  return {
    ...expansion,
    done: new Map(holes.map(({ order }, index) => [order, expansion.invocations[index] as Invocation])),
  };
}

/** Ids are numbered and prefixed across the whole document. */
const hasIds = (
  nodes: Node[],
  {
    format: {
      policy: { settings },
    },
    page,
  }: RenderRequest,
): boolean => (idPrefix(settings, page.documentId) ? mayGetPrefix(nodes, settings) : idsIn(nodes).length > 0);

function writeMarkup(hole: Hole, call: Call, output: Html, build: Build): string | undefined {
  const { request } = build;
  const { format, limits } = request;
  const children = buildOutput(output, call.macro?.name, format, build);
  const block = children.some(isBlock) || call.macro?.display === "block";
  const node: MacroNode = { type: "macro", call, children, block };
  if (block !== hole.block || reachesFilters(node, format) || hasIds(children, request)) return undefined;
  if (isDeeperThan(children, limits.depth - hole.within.length)) return undefined;
  // Inside its ancestors it is repaired as on the page. If that changes anything, the template does not fit.
  const wrapped = [hole.within.reduceRight<Node>((inner, name) => element(name, [], [inner]), node)];
  const unrepaired = serialize(wrapped);
  if (serialize(repairTree(wrapped, request).nodes) !== unrepaired) return undefined;
  return serialize(children, serializeOptions(request));
}

function writeHole(hole: Hole, call: Call, build: Build): string | undefined {
  const { output = decodeHTML(call.source) } = call;
  if (typeof output !== "string") return writeMarkup(hole, call, output, build);
  const block = call.output !== undefined && call.macro?.display === "block";
  return block === hole.block ? serialize([text(output)], serializeOptions(build.request)) : undefined;
}

/** Undefined where an output would have shaped the page around it or given a finding, so that it has to be built. */
export function fillTemplate(
  { parts, holes }: Template,
  invocations: Map<number, Invocation>,
  request: RenderRequest,
  tally?: Tally,
): string | undefined {
  const build = startBuild(request, { tally });
  let markup = "";
  try {
    for (const part of parts) {
      const hole = typeof part === "number" ? holes[part] : undefined;
      const written = hole ? writeHole(hole, (invocations.get(hole.order) as Invocation).call, build) : part;
      if (written === undefined || build.findings.length > 0) return undefined;
      markup += written;
    }
    return markup;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

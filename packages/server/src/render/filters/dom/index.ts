import { withDeadline } from "../../../base/deadline.ts";
import type { PlacedFinding } from "../../../base/diagnostics.ts";
import { isTooManyNodes } from "../../../base/tally.ts";
import type { Format } from "../../../formats/compile.ts";
import type { Prefilter } from "../../../formats/prefilter.ts";
import { element, isBlock, isFiller, type Node, textOf } from "../../../html/nodes.ts";
import { serialize } from "../../../html/serialize.ts";
import { sanitizeMarkup, startBuild } from "../../build/build.ts";
import { guardFilterOutput } from "../../build/host-markup.ts";
import { type RepairedTree, repairTree } from "../../page.ts";
import type { RenderRequest } from "../../request.ts";
import { TALLY } from "../calls.ts";
import type { Ancestry } from "./bridge.ts";
import { TextLinker } from "./link-text.ts";

export interface FilteredTree {
  before: RepairedTree;
  /** Blocks that no filter looked at are the same objects as before. */
  nodes: Node[];
  ancestry: Ancestry;
  /** The filters that found something to work on. */
  ran: string[];
  findings: PlacedFinding[];
}

function holdsMatch(node: Node, prefilter: Prefilter, orMacro: boolean): boolean {
  if (node.type === "text" || node.type === "comment") return false;
  if (node.type === "macro" && orMacro) return true;
  if (node.type === "element" && prefilter.mayMatch(node)) return true;
  for (const child of node.children) if (holdsMatch(child, prefilter, orMacro)) return true;
  return false;
}

/** Outside a block, what is looked for may go on in the next node. */
const mayHoldText = (node: Node, pattern: RegExp): boolean =>
  node.type === "element" && isBlock(node) ? pattern.test(textOf(node.children)) : !isFiller(node);

/** Whether any of the format's filters may come to read or change a top-level node. */
export const reachesFilters = (node: Node, format: Format): boolean =>
  format.prefilter.seesPage || mayBeSelected(node, format);

function mayBeSelected(node: Node, { dom, prefilter }: Format): boolean {
  if (dom.length === 0) return false;
  const { needsNeighbours, linker } = prefilter;
  // A cached page is filled in with other output than this render's, so any macro may come to hold an address.
  return (
    needsNeighbours ||
    holdsMatch(node, prefilter, linker !== undefined) ||
    (linker !== undefined && mayHoldText(node, linker.sign))
  );
}

const NEW_LINK = element("a", [{ name: "href", value: "" }]);

/** Whether no filter but `autolink` has work in these nodes, even once it has made its links. */
const needsOnlyLinks = (nodes: Node[], { dom, prefilter }: Format): boolean =>
  dom.length === 1 ||
  !(
    prefilter.needsNeighbours ||
    prefilter.mayMatch(NEW_LINK) ||
    nodes.some((node) => holdsMatch(node, prefilter, false))
  );

/** Runs a format's DOM filters on the blocks that they look for. The nodes given are left as they are. */
export async function filterDom(before: RepairedTree, request: RenderRequest): Promise<FilteredTree> {
  const { format, filters, limits } = request;
  const { nodes } = before;
  const wanted = (node: Node): boolean => mayBeSelected(node, format);
  if (!format.prefilter.needsNeighbours && !nodes.some(wanted))
    return { before, nodes, ancestry: new Map(), ran: [], findings: [] };

  if (format.prefilter.linker && needsOnlyLinks(nodes, format)) {
    const linker = new TextLinker(format.prefilter.linker, request);
    const { ancestry, findings } = linker;
    return { before, nodes: linker.link(nodes, wanted), ancestry, ran: ["autolink"], findings };
  }

  const { DomBridge } = await import("./bridge.ts");
  const bridge = new DomBridge(limits, request.mode === "edit");
  const { document, root } = bridge;
  const untouched = new Set<Node>();
  let skipped: Node[] | undefined;
  for (const node of nodes) {
    if (wanted(node)) {
      skipped = undefined;
      for (const lifted of bridge.liftAll([node])) root.appendChild(lifted);
      continue;
    }
    if (!skipped) {
      skipped = [];
      root.appendChild(bridge.skip(skipped));
    }
    skipped.push(node);
    untouched.add(node);
  }

  const ran: string[] = [];
  const build = startBuild(request);
  const { findings } = build;
  const sanitize = (markup: string): string => serialize(sanitizeMarkup(markup, build));
  for (const active of format.dom) {
    const { filter } = active;
    try {
      const targets = filter.select === undefined ? [root] : [...root.querySelectorAll<HTMLElement>(filter.select)];
      if (targets.length === 0) continue;
      if (!filter.local && untouched.size > 0) {
        bridge.liftSkipped();
        untouched.clear();
      }
      ran.push(filter.name);
      const call = Object.assign(filters.argumentFor(active), {
        document,
        sanitize,
        state: new Map<string, unknown>(),
        [TALLY]: bridge.tally,
      });
      for (const target of targets) {
        const result = filter.run(target, call);
        if (result instanceof Promise) await withDeadline(result, limits.macroMs);
      }
    } catch (error) {
      if (isTooManyNodes(error)) throw error;
      findings.push(filters.failure(filter, error));
    }
  }
  const { ancestry } = bridge;
  const filtered = bridge
    .lower(root.childNodes)
    .flatMap((node) => (untouched.has(node) ? node : guardFilterOutput([node], build, ancestry)));
  return { before, nodes: filtered, ancestry, ran, findings };
}

/** Filters may misnest what they change. A tree that none of them looked at is not repaired twice. */
export const repairFiltered = ({ before, nodes }: FilteredTree, request: RenderRequest): RepairedTree =>
  nodes === before.nodes ? before : repairTree(nodes, request);

import type { Format } from "../formats/compile.ts";
import { sanitizeMarkup } from "../pipeline/build.ts";
import { withDeadline } from "../pipeline/deadline.ts";
import type { Job } from "../pipeline/job.ts";
import { guardFilterOutput } from "../pipeline/output.ts";
import type { Node } from "../tree/nodes.ts";
import { serialize } from "../tree/serialize.ts";
import type { Ancestry } from "./dom-bridge.ts";

export interface DomStageResult {
  before: Node[];
  /** Blocks that no filter looked at are the same objects as before. */
  nodes: Node[];
  ancestry: Ancestry;
  /** The filters that found something to work on. */
  ran: string[];
}

function holdsMatch(node: Node, filters: Format["dom"]): boolean {
  if (node.type === "text" || node.type === "comment") return false;
  if (node.type === "element") for (const { prefilter } of filters) if (prefilter.mayMatch(node)) return true;
  for (const child of node.children) if (holdsMatch(child, filters)) return true;
  return false;
}

const needsNeighbours = ({ prefilter }: Format["dom"][number]): boolean => prefilter.needsNeighbours;
const seesEverything = (format: Format): boolean => format.dom.some(needsNeighbours);

/** Whether a top-level node is lifted into the DOM, where any of the format's filters can read and change it. */
export const reachesFilters = (node: Node, format: Format): boolean =>
  format.dom.length > 0 && (seesEverything(format) || holdsMatch(node, format.dom));

/** Runs a format's DOM filters on the blocks that they look for. The nodes given are left as they are. */
export async function runDomStage(nodes: Node[], format: Format, job: Job): Promise<DomStageResult> {
  const filters = format.dom;
  const wanted = (node: Node): boolean => holdsMatch(node, filters);
  const everything = seesEverything(format);
  if (!everything && (filters.length === 0 || !nodes.some(wanted)))
    return { before: nodes, nodes, ancestry: new Map(), ran: [] };

  const { DomBridge } = await import("./dom-bridge.ts");
  const bridge = new DomBridge(job.limits, job.mode === "edit");
  const { document } = bridge;
  const root = document.createElement("macrobridge-root");
  document.appendChild(root);
  const untouched = new Set<Node>();
  let skipped: Node[] | undefined;
  for (const node of nodes) {
    if (everything || wanted(node)) {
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
  const sanitize = (markup: string): string => serialize(sanitizeMarkup(markup, format, job));
  for (const active of filters) {
    const { filter } = active;
    const call = Object.assign(job.filterCall(active), { document, sanitize, state: new Map<string, unknown>() });
    try {
      const targets = filter.select === undefined ? [root] : [...root.querySelectorAll<HTMLElement>(filter.select)];
      if (targets.length > 0) ran.push(filter.name);
      for (const target of targets) {
        const result = filter.run(target, call);
        if (result instanceof Promise) await withDeadline(result, job.limits.macroMs);
      }
    } catch (error) {
      job.reportFilterFailure(filter, error);
    }
  }
  const { ancestry } = bridge;
  const filtered = bridge
    .lower(root.childNodes)
    .flatMap((node) => (untouched.has(node) ? node : guardFilterOutput([node], format, job, ancestry)));
  return { before: nodes, nodes: filtered, ancestry, ran };
}

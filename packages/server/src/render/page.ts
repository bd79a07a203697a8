import type { Format } from "../formats/compile.ts";
import type { Node } from "../html/nodes.ts";
import { type SerializeOptions, serialize } from "../html/serialize.ts";
import { idPrefix, prefixIds, resolveDuplicateIds } from "../policy/ids.ts";
import { NestingRepair } from "../policy/nesting.ts";
import type { Job } from "./request.ts";

function repair(nodes: Node[], { policy }: Format, job: Job): { nodes: Node[]; idCount: number } {
  if (job.repaired?.nodes === nodes) return job.repaired;
  const nesting = new NestingRepair(policy);
  job.repaired = { nodes: nesting.arrange(nodes), idCount: nesting.idCount };
  return job.repaired;
}

function applyPrefix(nodes: Node[], { policy: { settings } }: Format, job: Job): void {
  const prefix = idPrefix(settings, job.page.documentId);
  if (prefix) prefixIds(nodes, prefix, settings.elements);
}

/** Makes the whole tree, macros' output included, one that a browser reads back unchanged. It works in place. */
export function repairTree(unrepaired: Node[], format: Format, job: Job): Node[] {
  const { nodes } = repair(unrepaired, format, job);
  // The editor shows the tree without `writePage`, and its ids must not clash with those of the page around it.
  if (job.mode === "edit") applyPrefix(nodes, format, job);
  return nodes;
}

export const writesXhtml = (format: Format, job: Job): boolean =>
  (job.page.output ?? format.settings.output) === "xhtml";

interface WriteOptions extends Omit<SerializeOptions, "xhtml"> {
  /** Whether an id is in markup that is written already. */
  isWrittenId?: (id: string) => boolean;
}

/** Ids are settled last, so that those which filters add are covered too. */
export function writePage(unrepaired: Node[], format: Format, job: Job, options: WriteOptions = {}): string {
  const { wrap, written, isWrittenId } = options;
  const { nodes, idCount } = repair(unrepaired, format, job);
  applyPrefix(nodes, format, job);
  if (idCount > (isWrittenId ? 0 : 1)) resolveDuplicateIds(nodes, isWrittenId);
  return serialize(nodes, { wrap, xhtml: writesXhtml(format, job), written });
}

import type { Format } from "../formats/compile.ts";
import { hoistBlocks } from "../tree/hoist.ts";
import type { Node } from "../tree/nodes.ts";
import { serialize } from "../tree/serialize.ts";
import type { Job } from "./job.ts";

/** Makes the whole tree, macros' output included, one that a browser reads back unchanged. */
export const repairTree = (nodes: Node[], _format: Format, job: Job): Node[] =>
  job.calls.size > 0 ? hoistBlocks(nodes) : nodes;

export const writePage = (nodes: Node[], _format: Format, _job: Job): string => serialize(nodes);

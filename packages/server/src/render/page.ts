import type { PlacedFinding } from "../base/diagnostics.ts";
import { type ElementNode, element, type MacroNode, type Node, WRAPPER_CLASS } from "../html/nodes.ts";
import { type SerializeOptions, serialize } from "../html/serialize.ts";
import { idPrefix, prefixIds, resolveDuplicateIds } from "../policy/ids.ts";
import { NestingRepair } from "../policy/nesting.ts";
import type { RenderRequest } from "./request.ts";

/** A page as HTML, and what was found on the way to it. */
export interface Page {
  html: string;
  findings: PlacedFinding[];
}

/** A tree that a browser reads back unchanged. */
export interface RepairedTree {
  nodes: Node[];
  /** How many elements have an id. */
  idCount: number;
}

function applyPrefix(nodes: Node[], { format, page }: RenderRequest): void {
  const { settings } = format.policy;
  const prefix = idPrefix(settings, page.documentId);
  if (prefix) prefixIds(nodes, prefix, settings.elements);
}

/** The editor shows a tree that is never written, and its ids must not clash with those of the page around it. */
export function asRepaired(nodes: Node[], { idCount }: NestingRepair, request: RenderRequest): RepairedTree {
  if (request.mode === "edit") applyPrefix(nodes, request);
  return { nodes, idCount };
}

/** Repairs the nesting of the whole tree, macros' output included. It works in place. */
export function repairTree(nodes: Node[], request: RenderRequest): RepairedTree {
  const nesting = new NestingRepair(request.format.policy);
  return asRepaired(nesting.arrange(nodes), nesting, request);
}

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

export const serializeOptions = ({ mode, page, format }: RenderRequest): SerializeOptions => ({
  wrap: mode === "edit" ? wrapperOf : undefined,
  xhtml: (page.output ?? format.settings.output) === "xhtml",
});

interface WriteOptions extends SerializeOptions {
  /** Whether an id is in markup that is written already. */
  isWrittenId?: (id: string) => boolean;
}

/** Ids are settled last, so that those which filters add are covered too. */
export function writePage(
  { nodes, idCount }: RepairedTree,
  request: RenderRequest,
  options: WriteOptions = serializeOptions(request),
): string {
  applyPrefix(nodes, request);
  if (idCount > (options.isWrittenId ? 0 : 1)) resolveDuplicateIds(nodes, options.isWrittenId);
  return serialize(nodes, options);
}

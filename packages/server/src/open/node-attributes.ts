import { BLOCK_ELEMENTS } from "../../../shared/src/elements.ts";
import type { NodeAttrs } from "../../../shared/src/node-attrs.ts";
import type { DocumentNode } from "../../../shared/src/protocol.ts";
import { isBlock } from "../html/nodes.ts";
import type { Mapping } from "./mapping.ts";
import { type ElementPiece, type KeptPiece, type Piece, sourceOf } from "./pieces.ts";
import { attributeRecord, elementShape, toShapes } from "./shape.ts";

export const tagOf = ({ node }: ElementPiece): string => (node.type === "element" ? node.name : node.origin.name);

export function isBlockPiece(piece: Piece): boolean {
  if (piece.kind === "text") return false;
  if (piece.kind === "kept") return piece.reason === "definition" || piece.nodes.some(isBlock);
  if (piece.kind === "macro") return piece.node.block;
  if (piece.node.type === "element") return isBlock(piece.node);
  return BLOCK_ELEMENTS.has(tagOf(piece)) || (piece.children ?? []).some(isBlockPiece);
}

/** What every node and mark that stands for an element carries. */
export function elementAttrs(piece: ElementPiece, mapping: Mapping, leaf = false): Partial<NodeAttrs> {
  const { node, open, close } = piece;
  const tag = tagOf(piece);
  mapping.place(node, piece.start, tag, leaf);
  const attrs: Partial<NodeAttrs> = { id: mapping.nextId(), tag, open, close };
  if (piece.markdown) attrs.markdown = piece.markdown;
  if (node.type === "refused") attrs.refused = ["*"];
  else {
    if (node.attributes.length > 0) attrs.attributes = attributeRecord(node);
    if (node.origin?.refused) attrs.refused = node.origin.refused;
  }
  return attrs;
}

/** An element that is shown whole: an image, a player, an empty anchor. */
export function leafNode(piece: ElementPiece, mapping: Mapping, type: "leaf" | "leaf_block"): DocumentNode {
  const { node } = piece;
  if (node.type === "refused") {
    return keptNode(
      { kind: "kept", reason: "forbidden", raw: sourceOf(piece), start: piece.start, nodes: [] },
      type === "leaf_block",
    );
  }
  const { markdown, open, close } = piece;
  const source = markdown
    ? { open: open + close, markdown: { ...markdown, tags: open + close, open: sourceOf(piece), close: "" } }
    : { open: sourceOf(piece) };
  return {
    type,
    attrs: Object.assign(elementAttrs(piece, mapping, true), source, { close: "", view: elementShape(node) }),
  };
}

export function keptNode({ reason, raw, nodes, label }: KeptPiece, block: boolean): DocumentNode {
  const markdown = label === undefined ? undefined : { tags: "", open: "", close: "", label };
  return { type: block ? "kept_block" : "kept", attrs: { reason, source: raw, view: toShapes(nodes), markdown } };
}

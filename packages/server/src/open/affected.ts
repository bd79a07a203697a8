/* After an edit, only macros and what the page changes need their places. Most of a text is neither. */

import { element, type Node } from "../html/nodes.ts";
import { idPrefix, mayGetPrefix } from "../policy/ids.ts";
import { reachesFilters } from "../render/filters/dom/index.ts";
import type { RenderRequest } from "../render/request.ts";
import { isBlockPiece } from "./node-attributes.ts";
import type { Piece } from "./pieces.ts";

function holdsMacroOrChange(node: Node): boolean {
  if (node.type === "text" || node.type === "comment") return false;
  if (node.type === "macro" || (node.type === "element" && node.origin?.altered)) return true;
  return node.children.some(holdsMacroOrChange);
}

/** Makes a test for whether a top-level node, before its repair, may come to have a preview or an effect. */
export function affectedBy({ format, page }: RenderRequest): (node: Node) => boolean {
  const { models, settings } = format.policy;
  // The repair may add the very element that a filter looks for, such as a list around a stray item.
  for (const { wrapper } of models.values())
    if (wrapper && format.prefilter.mayMatch(element(wrapper))) return () => true;
  const prefixesIds = idPrefix(settings, page.documentId) !== "";
  return (node) =>
    holdsMacroOrChange(node) || reachesFilters(node, format) || (prefixesIds && mayGetPrefix([node], settings));
}

/** The affected pieces, and all up to the next block on each side, which decides how they are read and placed. */
export function affectedPieces(pieces: Piece[], isAffected: (node: Node) => boolean): Piece[] {
  const kept: Piece[] = [];
  /** Whether a block has come since the last affected piece, and what has come since the last block. */
  let isAway = true;
  let waiting: Piece[] = [];
  for (const piece of pieces) {
    if (piece.kind === "kept" ? piece.nodes.some(isAffected) : isAffected(piece.node)) {
      for (const earlier of waiting) kept.push(earlier);
      kept.push(piece);
      [isAway, waiting] = [false, []];
    } else if (!isAway) {
      kept.push(piece);
      isAway = isBlockPiece(piece);
    } else if (isBlockPiece(piece)) waiting = [piece];
    else waiting.push(piece);
  }
  return kept;
}

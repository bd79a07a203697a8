import { type Html, piecesOf } from "../../api/html.ts";
import { LimitError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { PLACEHOLDER_LENGTH } from "../../base/placeholders.ts";
import type { Node } from "../../html/nodes.ts";
import { tooDeep } from "../../html/parser/parse.ts";
import type { RenderRequest } from "../request.ts";
import type { Passage } from "./call.ts";
import type { Expansion } from "./runner.ts";

/* Limits on what a document becomes once its macros are expanded. */

export const tooLarge = ({ expandedLength }: Limits, subject: string): LimitError =>
  new LimitError("expandedLength", expandedLength, subject);

export const tooManyMacros = ({ macros }: Limits): LimitError =>
  new LimitError("macros", macros, "The number of macros");

export interface Size {
  length: number;
  macros: number;
}

function lengthOf(output: string | Html): number {
  if (typeof output === "string") return output.length;
  let length = 0;
  for (const piece of piecesOf(output)) if (typeof piece === "string") length += piece.length;
  return length;
}

export function checkOutputSize(output: string | Html, limits: Limits): void {
  if (lengthOf(output) > limits.expandedLength) throw tooLarge(limits, "The macro's output");
}

/**
 * Works out the expanded size without building anything. A macro may show its body many times, and nested in itself
 * it then grows exponentially, so each passage is measured once and counted as often as it is shown.
 * The size is added to `total`.
 */
export function checkExpansion(document: Passage, { limits, mode }: RenderRequest, total: Size): void {
  const sizes = new Map<Passage, Size>();
  const shown = new Set<Passage>();
  const measure = (passage: Passage): Size => {
    let size = sizes.get(passage);
    if (size) return size;
    size = { length: passage.text.length, macros: passage.calls.length };
    sizes.set(passage, size);
    for (const call of passage.calls) {
      const { output = call.source } = call;
      size.length += lengthOf(output) - PLACEHOLDER_LENGTH;
      // The editor gets each macro's source up to three times, and nested macros repeat their bodies.
      if (mode === "edit") size.length += 3 * call.source.length;
      if (typeof output === "string") continue;
      for (const piece of piecesOf(output)) {
        if (typeof piece === "string") continue;
        const { length, macros } = measure(piece.passage);
        size.length += length;
        // Showing a body again costs as much as another macro.
        size.macros += macros + (shown.has(piece.passage) ? 1 : 0);
        shown.add(piece.passage);
      }
    }
    return size;
  };
  const { length, macros } = measure(document);
  total.length += length;
  total.macros += macros;
  if (total.length > limits.expandedLength) throw tooLarge(limits, "The expanded text");
  if (total.macros > limits.macros) throw tooManyMacros(limits);
}

export function isDeeperThan(nodes: Node[], depth: number): boolean {
  for (const node of nodes) {
    if (node.type === "text" || node.type === "comment") continue;
    const left = node.type === "element" ? depth - 1 : depth;
    if (left < 0 || isDeeperThan(node.children, left)) return true;
  }
  return false;
}

/** The parser sees one passage at a time, but the depths of nested bodies add up, and later steps recurse. */
export function checkDepth(nodes: Node[], { hasInserts }: Expansion, limits: Limits, ancestors = 0): void {
  if (hasInserts && isDeeperThan(nodes, limits.depth - ancestors)) throw tooDeep(limits);
}

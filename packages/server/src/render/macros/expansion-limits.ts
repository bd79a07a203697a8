import { type Html, piecesOf } from "../../api/html.ts";
import { LimitError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { PLACEHOLDER_LENGTH } from "../../base/placeholders.ts";
import type { Node } from "../../html/nodes.ts";
import { tooDeep } from "../../html/parser/parse.ts";
import type { Job } from "../request.ts";
import type { Batches } from "./batch.ts";
import type { Call, Passage } from "./call.ts";

/* Limits on what a document becomes once its macros are expanded. */

export const tooLarge = ({ expandedLength }: Limits, subject: string): LimitError =>
  new LimitError("expandedLength", expandedLength, subject);

export const tooManyMacros = ({ macros }: Limits): LimitError =>
  new LimitError("macros", macros, "The number of macros");

interface Size {
  length: number;
  macros: number;
}

/** The previews of one request share their batches, and count as one document. */
const previewed = new WeakMap<Batches, Size>();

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
 */
export function checkExpansion(document: Passage, job: Job): void {
  const sizes = new Map<Passage, Size>();
  const shown = new Set<Passage>();
  const enclosed = new Map<Call, Passage[]>();
  for (const { call, slots = [], texts = [] } of job.runs) {
    if (slots.length + texts.length === 0) continue;
    const inserts = [...slots, ...texts.flatMap(({ markup }) => markup ?? [])].flatMap(piecesOf);
    enclosed.set(
      call,
      inserts.flatMap((insert) => (typeof insert !== "string" && job.inserted.get(insert)) || []),
    );
  }
  const measure = (passage: Passage): Size => {
    let size = sizes.get(passage);
    if (size) return size;
    size = { length: passage.text.length, macros: passage.calls.length };
    sizes.set(passage, size);
    for (const call of passage.calls) {
      const { output = call.source } = call;
      size.length += lengthOf(output) - PLACEHOLDER_LENGTH;
      // The editor gets each macro's source up to three times, and nested macros repeat their bodies.
      if (job.mode === "edit") size.length += 3 * call.source.length;
      if (typeof output === "string") continue;
      for (const piece of piecesOf(output)) {
        if (typeof piece === "string") continue;
        // An insert that the macro has wrapped could be any of those that it was given.
        const known = job.inserted.get(piece);
        for (const inner of known ? [known] : (enclosed.get(call) ?? [])) {
          const { length, macros } = measure(inner);
          size.length += length;
          // Showing a body again costs as much as another macro.
          size.macros += macros + (shown.has(inner) ? 1 : 0);
          shown.add(inner);
        }
      }
    }
    return size;
  };
  let { length, macros } = measure(document);
  if (job.mode === "edit") {
    const earlier = previewed.get(job.batches);
    length += earlier?.length ?? 0;
    macros += earlier?.macros ?? 0;
    previewed.set(job.batches, { length, macros });
  }
  if (length > job.limits.expandedLength) throw tooLarge(job.limits, "The expanded text");
  if (macros > job.limits.macros) throw tooManyMacros(job.limits);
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
export function checkDepth(nodes: Node[], { inserted, limits }: Job, ancestors = 0): void {
  if (inserted.size > 0 && isDeeperThan(nodes, limits.depth - ancestors)) throw tooDeep(limits);
}

/** Nested bodies can overflow the stack before there is a tree whose depth can be checked. */
export function withinStack<Result>(build: () => Result, { inserted, limits }: Job): Result {
  try {
    return build();
  } catch (error) {
    const overflows = inserted.size > 0 && error instanceof RangeError && error.message.includes("call stack");
    throw overflows ? tooDeep(limits) : error;
  }
}

import { isHistoryTransaction } from "prosemirror-history";
import type { Transaction } from "prosemirror-state";

/** What a transaction has changed, and on whose behalf. */

/** The stretches of the final document that some transactions touched. */
export function changedRanges(transactions: readonly Transaction[]): { from: number; to: number }[] {
  let ranges: { from: number; to: number }[] = [];
  for (const map of transactions.flatMap(({ mapping }) => mapping.maps)) {
    ranges = ranges.map(({ from, to }) => ({ from: map.map(from, -1), to: map.map(to, 1) }));
    map.forEach((_from, _to, from, to) => void ranges.push({ from, to }));
  }
  return ranges;
}

const LOAD = "macrobridge-load";

/** Marks a transaction that brings what the server has read, rather than an edit. */
export const markAsLoad = (tr: Transaction): Transaction => tr.setMeta(LOAD, true);
export const isLoad = (tr: Transaction): boolean => !!tr.getMeta(LOAD);

/** Undo and redo put back what was there, and loading brings what the server read: neither is tidied. */
export const isAuthorsEdit = (tr: Transaction): boolean => tr.docChanged && !isHistoryTransaction(tr) && !isLoad(tr);

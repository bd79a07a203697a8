import type { Node } from "prosemirror-model";
import { Plugin, type Transaction } from "prosemirror-state";
import { nodes } from "../document/schema.ts";

/** The stretches of the final document that some transactions touched. */
export function changedRanges(transactions: readonly Transaction[]): { from: number; to: number }[] {
  let ranges: { from: number; to: number }[] = [];
  for (const map of transactions.flatMap(({ mapping }) => mapping.maps)) {
    ranges = ranges.map(({ from, to }) => ({ from: map.map(from, -1), to: map.map(to, 1) }));
    map.forEach((_from, _to, from, to) => void ranges.push({ from, to }));
  }
  return ranges;
}

/** Undo and redo put back what was there, and loading brings what the server read: neither is tidied. */
export const isAuthorsEdit = (tr: Transaction): boolean =>
  tr.docChanged && !tr.getMeta("history$") && !tr.getMeta("macrobridge-load");

/** Whether text with no tags would be read differently here when the source is opened again. */
function needsParagraph(run: Node, parent: Node, index: number, doc: Node): boolean {
  if (parent.type === nodes.doc && run.attrs.home !== "#document") return true;
  if (doc.attrs.paragraphs && parent.attrs.tag === "blockquote" && run.attrs.home !== "blockquote") return true;
  return [parent.maybeChild(index - 1), parent.maybeChild(index + 1)].some(
    (sibling) =>
      sibling?.type === nodes.run || (doc.attrs.paragraphs && sibling?.type === nodes.paragraph && !sibling.attrs.open),
  );
}

/** Keeps the document to what its source can say. */
export const tidyStructure = new Plugin({
  appendTransaction(transactions, _, state) {
    if (!transactions.some(isAuthorsEdit)) return null;
    const { doc, tr } = state;
    for (const { from, to } of changedRanges(transactions)) {
      doc.nodesBetween(Math.max(0, from - 2), Math.min(doc.content.size, to + 2), (node, pos, parent, index) => {
        if (
          node.type === nodes.run &&
          parent &&
          tr.doc.nodeAt(pos)?.type === nodes.run &&
          needsParagraph(node, parent, index, doc)
        ) {
          tr.setNodeMarkup(pos, nodes.paragraph, { gap: node.attrs.gap || null, fences: node.attrs.fences });
        }
        return !node.isTextblock;
      });
    }
    return tr.docChanged ? tr.setStoredMarks(state.storedMarks) : null;
  },
});

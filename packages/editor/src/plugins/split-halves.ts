import type { Node } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { withAttributes } from "../commands/elements.ts";
import { changedRanges, isAuthorsEdit } from "../document/changes.ts";

/** ProseMirror gives both halves of a split node the very same attrs. */
function halvesOf({ attrs }: Node, doc: Node): [Node, number][] {
  const halves: [Node, number][] = [];
  doc.descendants((node, pos) => {
    if (node.attrs === attrs) halves.push([node, pos]);
    return !node.isTextblock;
  });
  return halves;
}

/** When an edit parts a list or another holder of blocks, the first half keeps the `id`, and the numbering goes on. */
export const splitHalves = new Plugin({
  appendTransaction(transactions, before, { doc, tr }) {
    // What is moved must stay as it is, for when it is moved back.
    if (!transactions.some(isAuthorsEdit) || transactions.some((edit) => edit.getMeta("uiEvent"))) return null;
    for (const { from, to } of changedRanges(transactions)) {
      doc.nodesBetween(Math.max(0, from - 1), Math.min(doc.content.size, to + 1), (node, pos) => {
        if (node.isTextblock) return false;
        const { tag, attributes } = node.attrs;
        if (pos < from - 1 || node.isLeaf || (tag !== "ol" && !attributes?.id)) return true;
        const halves = halvesOf(node, doc);
        const earlier = halves.filter(([, at]) => at < pos);
        if (earlier.length === 0 || halves.length <= halvesOf(node, before.doc).length) return true;
        const changes: Record<string, string | null> = { id: null };
        // The rest of a nested list goes under the item that has left it, and starts again there.
        const goesOn = earlier.every(([, at]) => doc.resolve(at).sameParent(doc.resolve(pos)));
        if (tag === "ol" && goesOn && attributes?.reversed === undefined) {
          const items = earlier.flatMap(([half]) => half.children).filter(({ attrs }) => attrs.tag === "li");
          const start = Number.parseInt(attributes?.start, 10);
          changes.start = String((Number.isNaN(start) ? 1 : start) + items.length);
        }
        tr.setNodeMarkup(pos, null, withAttributes(node, changes));
        return true;
      });
    }
    return tr.docChanged ? tr : null;
  },
});

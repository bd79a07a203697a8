import type { Node, ResolvedPos } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { Mapping } from "prosemirror-transform";
import { changedRanges, isAuthorsEdit } from "../document/changes.ts";
import { nodes } from "../document/schema.ts";

const looksOf = ({ attrs }: Node): string => JSON.stringify({ ...attrs.attributes, id: undefined, start: undefined });
const isNew = ({ attrs }: Node): boolean => attrs.open === null;

function areOfOneKind({ nodeBefore: a, nodeAfter: b }: ResolvedPos): boolean {
  if (a?.type !== nodes.list || b?.type !== nodes.list || a.attrs.tag !== b.attrs.tag) return false;
  return looksOf(a) === looksOf(b) || [a, b].some((list) => isNew(list) && !list.attrs.attributes);
}

/** Joins two lists of one kind when an edit brings them together. */
export const joinLists = new Plugin({
  appendTransaction(transactions, before, { doc, tr }) {
    if (!transactions.some(isAuthorsEdit)) return null;
    const back = new Mapping(transactions.flatMap(({ mapping }) => mapping.maps)).invert();
    const wereNeighbours = (pos: number): boolean =>
      [-1, 1].some((side) => areOfOneKind(before.doc.resolve(back.map(pos, side))));
    // A move can be followed by a move back, which two lists that were joined would not survive.
    const isMove = transactions.some((edit) => edit.getMeta("uiEvent"));
    const seams = new Set<number>();
    for (const { from, to } of changedRanges(transactions)) {
      doc.nodesBetween(Math.max(0, from - 1), Math.min(doc.content.size, to + 1), (node, pos) => {
        if (node.type === nodes.list)
          for (const edge of [pos, pos + node.nodeSize]) if (edge >= from - 1 && edge <= to + 1) seams.add(edge);
        return !node.isTextblock;
      });
    }
    for (const pos of [...seams].sort((a, b) => b - a)) {
      const $pos = tr.doc.resolve(pos);
      if (!areOfOneKind($pos) || wereNeighbours(pos)) continue;
      const [first, second] = [$pos.nodeBefore, $pos.nodeAfter] as [Node, Node];
      if (isMove && !isNew(first) && !isNew(second) && first.attrs.id !== second.attrs.id) continue;
      if (isNew(first) && !isNew(second))
        tr.setNodeMarkup(pos - first.nodeSize, null, { ...second.attrs, gap: first.attrs.gap });
      tr.join(pos);
    }
    return tr.docChanged ? tr : null;
  },
});

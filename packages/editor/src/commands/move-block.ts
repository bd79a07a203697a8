import type { Node, NodeRange } from "prosemirror-model";
import { type Command, NodeSelection, type Selection } from "prosemirror-state";
import { Mapping, StepMap } from "prosemirror-transform";
import { isMacro } from "../document/macro-nodes.ts";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";
import { isSameFence } from "../document/source-output.ts";

/** Swaps the selected blocks, items or rows with their neighbour. */

/** Whether a child has its place because of what it is: a caption, a cell, the text of an item, a figure's image. */
export function isFixed(parent: Node, child: Node): boolean {
  if (parent.inlineContent || parent.childCount === 1 || SINGLE_TEXTBLOCKS.test(child.attrs.tag)) return true;
  if (/^(table|tr|figure)$/.test(parent.attrs.tag) || /^\[(wp_)?caption/.test(parent.attrs.open))
    return !child.attrs.fences;
  if (parent.type === nodes.list_item) return child === parent.firstChild || child.type === nodes.list;
  // Among the blocks in a WordPress block, the others are its own markup, such as a quote's citation.
  return !child.attrs.fences && !!parent.attrs.parts?.length && parent.type !== nodes.doc;
}

/** The innermost siblings that can move, with all of the selection in them. */
function movedRange({ $from, $to, ranges }: Selection): NodeRange | null {
  const { doc } = $from;
  const from = ranges.reduce((least, range) => Math.min(least, range.$from.pos), $from.pos);
  const to = ranges.reduce((most, range) => Math.max(most, range.$to.pos), $to.pos);
  let range = doc.resolve(from).blockRange(doc.resolve(to));
  while (range) {
    const { parent, startIndex, endIndex, depth } = range;
    const moved = parent.children.slice(startIndex, endIndex);
    if (moved.length === 0) return null;
    const isTable = parent.type === nodes.table_section;
    if ((moved.length < parent.childCount || isTable) && !moved.some((child) => isFixed(parent, child))) return range;
    range = depth > 0 ? doc.resolve(range.$from.before(depth)).blockRange(doc.resolve(range.$from.after(depth))) : null;
  }
  return null;
}

/** Whether a cell reaches from above into the row at `index`. */
const isSpanned = (section: Node, index: number): boolean =>
  section.children.slice(0, index).some((row, top) => row.children.some(({ attrs }) => top + attrs.rowspan > index));

/** The three indexes that bound two neighbouring stretches. What stands in one pair of block comments stays together. */
function stretches({ parent, startIndex, endIndex }: NodeRange, direction: number): number[] | undefined {
  let middle = direction < 0 ? startIndex : endIndex;
  const sharedAt = (index: number): number => {
    const [before, after] = [index - 1, index].map((at) => parent.maybeChild(at)?.attrs.fences ?? []);
    let shared = 0;
    while (isSameFence(before[shared], after[shared])) shared++;
    return shared;
  };
  if (middle === 0 || middle === parent.childCount) return undefined;
  const widen = (index: number, step: number): number =>
    sharedAt(index) > sharedAt(middle) ? widen(index + step, step) : index;
  // A selection that crosses a pair takes all of it.
  const inner = Array.from({ length: endIndex - startIndex - 1 }, (_, index) => sharedAt(startIndex + 1 + index));
  while (sharedAt(middle) > Math.min(...inner)) middle += direction;
  const bounds = [
    widen(direction < 0 ? middle - 1 : startIndex, -1),
    middle,
    widen(direction < 0 ? endIndex : middle + 1, 1),
  ];
  const [first, , end] = bounds as [number, number, number];
  if (first < 0 || end > parent.childCount) return undefined;
  const isStuck =
    parent.children.slice(first, end).some((child) => isFixed(parent, child)) ||
    (parent.type === nodes.table_section && bounds.some((index) => isSpanned(parent, index)));
  return isStuck ? undefined : bounds;
}

/** Where blank lines make paragraphs, these run together with a neighbour unless such a line parts them. */
const flows = (node: Node | undefined): boolean =>
  isMacro(node) || (node?.type === nodes.paragraph && !node.attrs.open);

export const moveBlock =
  (direction: -1 | 1): Command =>
  ({ selection, doc, tr }, dispatch) => {
    const range = movedRange(selection);
    const bounds = range && stretches(range, direction);
    if (!range || !bounds || !dispatch) return !!bounds;
    const { parent, $from, depth } = range;
    const [first, middle, end] = bounds as [number, number, number];
    const old = parent.children;
    const order = [...old.slice(0, first), ...old.slice(middle, end), ...old.slice(first, middle), ...old.slice(end)];
    const [start, between, stop] = bounds.map((index) => $from.posAtIndex(index, depth)) as [number, number, number];
    // Only the neighbour is taken out and put back, so the selection and what is drawn for it stay.
    const [from, to, target] = direction < 0 ? [start, between, stop] : [between, stop, start];
    tr.delete(from, to).insert(tr.mapping.map(target), doc.slice(from, to).content);
    // The space between blocks stays where it is, so that moving back restores the source.
    const seams = [
      [first, first, start],
      [middle, first + end - middle, start + stop - between],
      [end, end, stop],
    ];
    for (const [was, index, pos] of seams as [number, number, number][]) {
      const node = order[index];
      const gap = old[was]?.attrs.gap;
      const isTooNarrow = doc.attrs.paragraphs && !/\n\s*\n/.test(gap) && (flows(node) || flows(order[index - 1]));
      const wanted = isTooNarrow && index > 0 ? null : gap;
      if (node && wanted !== node.attrs.gap) tr.setNodeAttribute(pos, "gap", wanted);
    }
    const shift = new Mapping([StepMap.offset(direction * (to - from))]);
    const moved =
      selection instanceof NodeSelection
        ? NodeSelection.create(tr.doc, shift.map(selection.from))
        : selection.getBookmark().map(shift).resolve(tr.doc);
    dispatch(tr.setSelection(moved).setMeta("uiEvent", "move").scrollIntoView());
    return true;
  };

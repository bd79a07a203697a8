import { Fragment, type Node, type NodeRange } from "prosemirror-model";
import { type Command, type EditorState, NodeSelection, type Selection, type Transaction } from "prosemirror-state";
import { Mapping, StepMap } from "prosemirror-transform";
import { isMacro } from "../document/macro-nodes.ts";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";
import { isSameFence } from "../document/source-output.ts";

/** Moves the selected blocks, items or rows. */

/** Whether a child has its place because of what it is: a caption, a cell, the text of an item, a figure's image. */
export function isFixed(parent: Node, child: Node): boolean {
  if (parent.inlineContent || SINGLE_TEXTBLOCKS.test(child.attrs.tag)) return true;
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

/** The indexes that bound two neighbouring stretches of children. */
type Bounds = [first: number, middle: number, end: number];

/** How many pairs of block comments go on from one child to the one at `index`. */
function pairsAcross(parent: Node, index: number): number {
  const [before, after] = [index - 1, index].map((at) => parent.maybeChild(at)?.attrs.fences ?? []);
  let shared = 0;
  while (isSameFence(before[shared], after[shared])) shared++;
  return shared;
}

/** What trades places when the range goes to the index `target`. What stands in one pair of comments stays together. */
function stretches({ parent, startIndex, endIndex }: NodeRange, target: number): Bounds | undefined {
  if (target < 0 || target > parent.childCount) return undefined;
  const isUp = target < startIndex;
  const [low, high] = isUp ? [target, endIndex] : [startIndex, target];
  let level = Infinity;
  for (let index = low + 1; index < high; index++) level = Math.min(level, pairsAcross(parent, index));
  const widen = (index: number, step: number): number =>
    pairsAcross(parent, index) > level ? widen(index + step, step) : index;
  const bounds: Bounds = [widen(low, -1), isUp ? widen(startIndex, -1) : widen(endIndex, 1), widen(high, 1)];
  const isStuck =
    new Set(bounds).size < 3 ||
    parent.children.slice(bounds[0], bounds[2]).some((child) => isFixed(parent, child)) ||
    (parent.type === nodes.table_section && bounds.some((index) => isSpanned(parent, index)));
  return isStuck ? undefined : bounds;
}

/** Where blank lines make paragraphs, these run together with a neighbour unless such a line parts them. */
const flows = (node: Node | undefined): boolean =>
  isMacro(node) || (node?.type === nodes.paragraph && !node.attrs.open);

function swap({ selection, doc, tr }: EditorState, range: NodeRange, bounds: Bounds, direction: number): Transaction {
  const { parent, $from, depth } = range;
  const [first, middle, end] = bounds;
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
  return tr.setSelection(moved).setMeta("uiEvent", "move");
}

export const moveBlock =
  (direction: -1 | 1): Command =>
  (state, dispatch) => {
    const range = movedRange(state.selection);
    const bounds = range && stretches(range, direction < 0 ? range.startIndex - 1 : range.endIndex + 1);
    if (range && bounds) dispatch?.(swap(state, range, bounds, direction).scrollIntoView());
    return !!bounds;
  };

/** Moves the selected block to `target`, a position between blocks, which may be in another container. */
export const moveBlockTo =
  (target: number): Command =>
  (state, dispatch) => {
    const { selection, doc, tr } = state;
    const range = movedRange(selection);
    const $target = doc.resolve(target);
    if (!range || (target >= range.start && target <= range.end)) return false;
    if ($target.start() === range.$from.start(range.depth)) {
      const bounds = stretches(range, $target.index());
      if (bounds) dispatch?.(swap(state, range, bounds, Math.sign(target - range.start)));
      return !!bounds;
    }
    const blocks = range.parent.children
      .slice(range.startIndex, range.endIndex)
      .map((node) => node.type.create({ ...node.attrs, gap: null }, node.content));
    if (!$target.parent.canReplace($target.index(), $target.index(), Fragment.from(blocks))) return false;
    const pos = tr.delete(range.start, range.end).mapping.map(target);
    dispatch?.(tr.insert(pos, blocks).setSelection(NodeSelection.create(tr.doc, pos)).setMeta("uiEvent", "move"));
    return true;
  };

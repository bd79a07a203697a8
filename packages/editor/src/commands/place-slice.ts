import { GapCursor } from "prosemirror-gapcursor";
import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { AllSelection, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { isConvertible, isPlainParagraph } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";
import { fitSlice, holdsOneLine } from "./open-slices.ts";

/** Where pasted content goes. Left to itself, ProseMirror nests pasted items, and drops the tags of the first block. */

const isValid = (node: Node): boolean =>
  node.isLeaf || (node.type.validContent(node.content) && node.children.every(isValid));
const isText = (node: Node): boolean =>
  node.isInline || isConvertible(node) || (/^list/.test(node.type.name) && node.children.every(isText));

/** Puts blocks between others, and the caret after them. It selects none of them: the next key would replace it. */
function putBlocks(tr: Transaction, from: number, to: number, blocks: Fragment): void {
  const $end = tr.replaceWith(from, to, blocks).doc.resolve(from + blocks.size);
  const last = Selection.near($end, -1);
  if (last.empty && last.from > from) tr.setSelection(last);
  else tr.setSelection($end.nodeAfter?.isTextblock ? Selection.near($end) : new GapCursor($end));
}

function asItems(content: Fragment): Fragment {
  const items = content.content.flatMap((block) => {
    if (block.type === nodes.list) return block.children;
    const isBare = isPlainParagraph(block) || block.type === nodes.run;
    return nodes.list_item.create(null, isBare ? nodes.run.create(null, block.content) : block);
  });
  return Fragment.fromArray(items);
}

/** In a list, pasted items and paragraphs become items beside the one that has the caret. */
function placeInList(tr: Transaction, slice: Slice): void {
  const { $from } = tr.selection;
  const item = $from.node(-1);
  const items = asItems(slice.content);
  const [before, after] = [$from.before(-1), $from.after(-1)];
  const isList = (node: Node | null): number => Number(node?.type === nodes.list);
  const depthInItems = (open: number, edge: Node | null): number => (open > 0 ? open + 1 - 2 * isList(edge) : 0);
  const openStart = depthInItems(slice.openStart, slice.content.firstChild);
  const openEnd = depthInItems(slice.openEnd, slice.content.lastChild);
  const isWhole = items.content.every(isValid);
  if (isWhole && item.content.size === 2) putBlocks(tr, before, after, items);
  else if (isWhole && openStart === 0 && openEnd === 0) {
    const pos = $from.pos === before + 2 ? before : after;
    putBlocks(tr, pos, pos, items);
  } else {
    const steps = tr.steps.length;
    tr.replace($from.pos, $from.pos, new Slice(items, openStart, openEnd));
    tr.setSelection(Selection.near(tr.doc.resolve(tr.mapping.slice(steps).map($from.pos)), -1));
  }
}

/** The place after the nearest block around `$pos` that can have other blocks beside it. */
function afterBlock($pos: ResolvedPos): number {
  // What follows a caption in its figure would be read as part of it.
  let depth = $pos.depth - Number($pos.depth > 1 && $pos.parent.attrs.tag === "figcaption");
  while (depth > 1 && !$pos.node(depth - 1).type.contentMatch.matchType(nodes.paragraph)) depth--;
  return $pos.after(depth);
}

/** Replaces the selection of `tr` with pasted content. */
export function placeSlice(tr: Transaction, slice: Slice): Transaction {
  const { content, openStart, openEnd } = slice;
  const first = content.firstChild;
  if (!first) return tr;
  const areBlocks = content.content.every((node) => node.type.isInGroup("block") && isValid(node));
  const { selection } = tr;
  const sameList =
    selection.$from.depth > 2 && selection.$from.node(selection.$from.sharedDepth(selection.to)).type === nodes.list;
  if (first.isBlock && selection instanceof TextSelection && (selection.$from.sameParent(selection.$to) || sameList))
    tr.setSelection(TextSelection.create(tr.delete(selection.from, selection.to).doc, selection.from));
  const { $from, empty } = tr.selection;
  const { parent } = $from;
  const inText = empty && first.isBlock && parent.inlineContent;
  const isSeveral = content.childCount > 1 || first.type === nodes.list;
  const isClosed = openStart === 0 && openEnd === 0;

  if (areBlocks && selection instanceof AllSelection) putBlocks(tr, 0, tr.doc.content.size, content);
  else if (inText && holdsOneLine(parent) && areBlocks && !content.content.every(isText))
    putBlocks(tr, afterBlock($from), afterBlock($from), content);
  else if (!inText || !isConvertible(parent) || parent.type.spec.code) replaceAsUsual(tr, slice);
  else if ($from.node(-1).type === nodes.list_item && (isSeveral || (isClosed && isConvertible(first))))
    placeInList(tr, slice);
  else if (
    areBlocks &&
    parent.content.size === 0 &&
    (isSeveral || isClosed || (parent.type === nodes.paragraph && first.attrs.open))
  )
    putBlocks(tr, $from.before(), $from.after(), content);
  else if (areBlocks && isClosed && !($from.nodeBefore && $from.nodeAfter)) {
    const pos = $from.nodeBefore ? $from.after() : $from.before();
    putBlocks(tr, pos, pos, content);
  } else replaceAsUsual(tr, slice);
  return tr;
}

function replaceAsUsual(tr: Transaction, slice: Slice): void {
  tr.replaceSelection(fitSlice(slice, tr.selection.$from));
}

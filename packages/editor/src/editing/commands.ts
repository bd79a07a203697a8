import { chainCommands } from "prosemirror-commands";
import type { Attrs, Mark, Node, NodeRange, NodeType, ResolvedPos } from "prosemirror-model";
import { liftListItem, sinkListItem, wrapRangeInList } from "prosemirror-schema-list";
import { type Command, type EditorState, Selection, type Transaction } from "prosemirror-state";
import { findWrapping, liftTarget } from "prosemirror-transform";
import { marks, nodes } from "../document/schema.ts";

/** Tags that mean the same, so that Bold also takes `<b>` away. */
const SYNONYMS: Record<string, string[]> = { strong: ["b"], b: ["strong"], em: ["i"], i: ["em"], s: ["strike", "del"] };

const isMarkOf = (tag: string) => (mark: Mark) =>
  mark.attrs.tag === tag || SYNONYMS[tag]?.includes(mark.attrs.tag) === true;

/** The marks with this tag at the caret, or anywhere in the selection. */
export function marksInSelection(state: EditorState, tag: string): Mark[] {
  const { empty, $from, ranges } = state.selection;
  if (empty) return (state.storedMarks ?? $from.marks()).filter(isMarkOf(tag));
  const found: Mark[] = [];
  for (const { $from: start, $to: end } of ranges) {
    state.doc.nodesBetween(start.pos, end.pos, (node) => void found.push(...node.marks.filter(isMarkOf(tag))));
  }
  return found;
}

/** A mark can lie on a whole inline macro, which `addMark` would only put on the text inside it. */
export function addMark(tr: Transaction, from: number, to: number, mark: Mark): void {
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (!node.isInline) return true;
    const end = pos + node.nodeSize;
    // In code a macro would be saved as a sample.
    if (node.type.spec.macro && mark.attrs.tag === "code" && node.isLeaf) return false;
    if (node.isLeaf) tr.addMark(Math.max(from, pos), Math.min(to, end), mark);
    else if (pos < from || end > to || mark.attrs.tag === "code") return true;
    else tr.addNodeMark(pos, mark);
    return false;
  });
}

/** The same goes for `removeMark`. */
export function removeMark(tr: Transaction, from: number, to: number, mark: Mark): void {
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (node.isInline && !node.isLeaf && mark.isInSet(node.marks)) tr.removeNodeMark(pos, mark);
  });
  tr.removeMark(from, to, mark);
}

export const toggleMark =
  (tag: string): Command =>
  (state, dispatch) => {
    const { tr, selection } = state;
    if (selection.empty && !selection.$from.parent.inlineContent) return false;
    const present = marksInSelection(state, tag);
    const mark = marks.element.create({ tag });
    if (selection.empty) {
      const current = state.storedMarks ?? selection.$from.marks();
      tr.setStoredMarks(
        present.length > 0 ? current.filter((other) => !present.includes(other)) : mark.addToSet(current),
      );
    }
    for (const { $from, $to } of selection.empty ? [] : selection.ranges) {
      if (present.length === 0) addMark(tr, $from.pos, $to.pos, mark);
      for (const old of new Set(present)) removeMark(tr, $from.pos, $to.pos, old);
    }
    dispatch?.(tr.scrollIntoView());
    return true;
  };

/** At the end of a block there is no text to move on to, so the arrow key leaves a link or code there. */
export const leaveMarks: Command = (state, dispatch) => {
  const { empty, $from } = state.selection;
  const [mark] = empty && $from.pos === $from.end() ? ["a", "code"].flatMap((tag) => marksInSelection(state, tag)) : [];
  if (mark) dispatch?.(state.tr.removeStoredMark(mark));
  return mark !== undefined;
};

/** An element's attributes with another tag. Its own attributes and their spelling stay. */
export function retagged({ attrs }: Node, tag: string): Attrs {
  const open = attrs.open ? attrs.open.replace(/^<[^\s/>]+/, `<${tag}`) : null;
  // A plain `<p>` is left for the writer to choose, since blank lines may stand for it.
  return { ...attrs, tag, open: open === "<p>" ? null : open, close: null };
}

export function ancestor(
  $pos: ResolvedPos,
  test: (node: Node) => boolean,
): { node: Node; pos: number; depth: number } | undefined {
  for (let depth = $pos.depth; depth > 0; depth--) {
    if (test($pos.node(depth))) return { node: $pos.node(depth), pos: $pos.before(depth), depth };
  }
  return undefined;
}

export const isConvertible = (node: Node): boolean =>
  [nodes.paragraph, nodes.heading, nodes.code_block, nodes.run].includes(node.type);

/** Turns the selected text blocks into `p`, `h1` to `h6` or `pre`. */
export const setBlock =
  (tag: string): Command =>
  (state, dispatch) => {
    const { tr, selection } = state;
    const wanted = tag === "p" ? nodes.paragraph : tag === "pre" ? nodes.code_block : nodes.heading;
    state.doc.nodesBetween(selection.from, selection.to, (node, pos, parent) => {
      if (!isConvertible(node)) return true;
      const isOnlyText = tag === "p" && parent?.childCount === 1 && /^(li|td|th)$/.test(parent.attrs.tag);
      const type: NodeType = isOnlyText ? nodes.run : wanted;
      if (node.attrs.tag === tag || (node.type === type && isOnlyText)) return false;
      // In code a macro is only its source, which one with a body does not have at hand.
      if (tag === "pre" && node.children.some((child) => child.type === nodes.macro_span)) return false;
      node.forEach((child, offset) => {
        const from = tr.mapping.map(pos + 1 + offset);
        if (tag === "pre" && child.type === nodes.macro) tr.insertText(child.attrs.source, from, from + 1);
      });
      const at = tr.mapping.map(pos);
      tr.setBlockType(at + 1, at + 1, type, isOnlyText ? { gap: node.attrs.gap } : retagged(node, tag));
      return false;
    });
    if (tr.docChanged) dispatch?.(tr.scrollIntoView());
    return tr.docChanged;
  };

/** Whether the selection's ends are in text that could be a block of another kind. A caption, for one, could not. */
export const isInFreeBlock = ({ selection: { $from, $to } }: EditorState): boolean =>
  [$from, $to].every(($end) => {
    const block = ancestor($end, (node) => node.isTextblock)?.node;
    return !block?.type.spec.macro && !/^((fig)?caption|summary|legend|d[td])$/.test(block?.attrs.tag);
  });

/** The blocks that a selection touches, also from inside an inline macro. */
const selectedBlocks = ({ $from, $to }: Selection): NodeRange | null =>
  $from.blockRange($to, (node) => !node.inlineContent);

export function wrapInQuote(tr: Transaction): Transaction | null {
  const range = selectedBlocks(tr.selection);
  const wrapping = range && findWrapping(range, nodes.container, { tag: "blockquote" });
  return range && wrapping && tr.wrap(range, wrapping);
}

const isQuote = (node: Node): boolean => node.attrs.tag === "blockquote";

export const toggleQuote: Command = (state, dispatch) => {
  const { $from, $to } = state.selection;
  if (!isInFreeBlock(state)) return false;
  const range = $from.blockRange($to, isQuote);
  const target = range && liftTarget(range);
  const tr = range ? target !== null && state.tr.lift(range, target) : wrapInQuote(state.tr);
  if (tr) dispatch?.(tr.scrollIntoView());
  return !!tr;
};

/** Puts a block at the end of the selection, or after the nearest thing that cannot hold it. Returns its position. */
export function insertBlock(tr: Transaction, block: Node): number {
  const { $to } = tr.selection;
  const { parent, parentOffset } = $to;
  let pos = $to.pos;
  let end: number | undefined;
  if (isConvertible(parent) && parentOffset === 0) {
    pos = $to.before();
    if (parent.content.size === 0) end = $to.after();
  } else if (parent.type === nodes.paragraph && parentOffset < parent.content.size) tr.split(pos++);
  else {
    for (let { depth } = $to; depth > 0; pos = $to.after(depth--)) {
      if ($to.node(depth).type.contentMatch.matchType(nodes.paragraph)) break;
    }
  }
  tr.replaceWith(pos, end ?? pos, block);
  return pos;
}

/** Moves the caret to the text at `pos`, between two blocks. If there is none, it starts a paragraph. */
export function continueAt(tr: Transaction, pos: number): Transaction {
  if (!tr.doc.nodeAt(pos)?.isTextblock) tr.insert(pos, nodes.paragraph.create());
  return tr.setSelection(Selection.near(tr.doc.resolve(pos))).scrollIntoView();
}

export const addRule = (tr: Transaction): Transaction => continueAt(tr, insertBlock(tr, nodes.leaf_block.create()) + 1);

/** Takes away how the text looks. Links, and tags that say what it is, stay. */
export const clearFormatting: Command = (state, dispatch) => {
  const { tr } = state;
  for (const tag of "strong em u s code sub sup mark font big small tt".split(" ")) {
    for (const mark of new Set(marksInSelection(state, tag))) {
      for (const { $from, $to } of state.selection.ranges) removeMark(tr, $from.pos, $to.pos, mark);
      if (state.selection.empty) tr.removeStoredMark(mark);
    }
  }
  dispatch?.(tr);
  return true;
};

/** Wraps the selection in a list, in `tr`. Plain paragraphs become the items' own text. */
export function wrapInList(tr: Transaction, tag: string, attributes: Attrs | null = null): boolean {
  const range = selectedBlocks(tr.selection);
  if (!range || !wrapRangeInList(tr, range, nodes.list, { tag, attributes })) return false;
  tr.doc.nodesBetween(tr.selection.from, tr.selection.to, (node, pos, parent) => {
    const isPlain = node.type === nodes.paragraph && !node.attrs.attributes && !node.attrs.refused;
    if (isPlain && parent?.type === nodes.list_item && parent.childCount === 1) tr.setNodeMarkup(pos, nodes.run);
  });
  return true;
}

export const liftItem = liftListItem(nodes.list_item);

/** A nested list takes its parent's kind. */
export const sinkItem: Command = (state, dispatch) => {
  const outer = ancestor(state.selection.$from, (node) => node.type === nodes.list);
  return sinkListItem(nodes.list_item)(
    state,
    dispatch &&
      ((tr) => {
        const inner = ancestor(tr.selection.$from, (node) => node.type === nodes.list);
        if (inner && inner.node.attrs.open === null) tr.setNodeAttribute(inner.pos, "tag", outer?.node.attrs.tag);
        dispatch(tr);
      }),
  );
};

export const toggleList = (tag: "ul" | "ol"): Command =>
  chainCommands(
    (state, dispatch) => {
      const list = ancestor(state.selection.$from, (node) => node.type === nodes.list);
      if (!list) return false;
      if (list.node.attrs.tag === tag) return liftItem(state, dispatch);
      dispatch?.(state.tr.setNodeMarkup(list.pos, null, retagged(list.node, tag)));
      return true;
    },
    (state, dispatch) => {
      const { tr } = state;
      const wrapped = isInFreeBlock(state) && wrapInList(tr, tag);
      if (wrapped) dispatch?.(tr.scrollIntoView());
      return wrapped;
    },
  );

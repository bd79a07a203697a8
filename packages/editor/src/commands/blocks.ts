import {
  type Attrs,
  Fragment,
  type Mark,
  type Node,
  type NodeRange,
  type NodeType,
  type ResolvedPos,
  Slice,
} from "prosemirror-model";
import { liftListItem, sinkListItem } from "prosemirror-schema-list";
import { type Command, type EditorState, Selection, type Transaction } from "prosemirror-state";
import { findWrapping, liftTarget, ReplaceAroundStep } from "prosemirror-transform";
import { setAttribute } from "../../../shared/src/start-tag.ts";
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
    const converted: number[] = [];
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
      converted.push(at);
      return false;
    });
    // Several paragraphs become the lines of one listing.
    for (const pos of tag === "pre" ? converted.slice(1).reverse() : []) {
      const { nodeBefore } = tr.doc.resolve(pos);
      if (nodeBefore?.type === wanted && converted.includes(pos - nodeBefore.nodeSize))
        tr.insertText("\n", pos - 1).join(pos + 1);
    }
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
      const { type, attrs } = $to.node(depth);
      if (type.contentMatch.matchType(nodes.paragraph) && attrs.tag !== "figure") break;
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

/** A paragraph that says nothing but its text, so that it can be the text of an item. */
export const isPlainParagraph = ({ type, attrs }: Node): boolean =>
  type === nodes.paragraph && !attrs.attributes && !attrs.refused;

/** The list that the text at `$pos` is in. One around a macro or a table does not count inside them. */
export function listAround($pos: ResolvedPos): ReturnType<typeof ancestor> {
  const found = ancestor($pos, ({ type }) => type === nodes.list || !!type.spec.isolating);
  return found?.node.type === nodes.list ? found : undefined;
}

/** A node's attrs with another `dir`. */
function withDirection({ attrs }: Node, dir: string | null): Attrs {
  const { dir: _, ...others } = attrs.attributes ?? {};
  const attributes = dir ? { ...others, dir } : others;
  return {
    ...attrs,
    open: attrs.open && setAttribute(attrs.open, "dir", dir),
    attributes: Object.keys(attributes).length > 0 ? attributes : null,
  };
}

/** Gives each line of the paragraph at `pos` a paragraph of its own. */
function splitLines(tr: Transaction, paragraph: Node, pos: number): void {
  let end = pos + paragraph.nodeSize - 1;
  for (const [index, child] of [...paragraph.children.entries()].reverse()) {
    end -= child.nodeSize;
    if (child.type !== nodes.hard_break) continue;
    const endsLine = index > 0 && paragraph.child(index - 1).type !== nodes.hard_break;
    tr.delete(end, end + 1);
    if (endsLine && tr.doc.resolve(end).nodeAfter) tr.split(end);
  }
}

/** Makes one list of the selected blocks, in `tr`. Each line becomes an item, and a list gives its own. */
export function wrapInList(tr: Transaction, tag: string, attributes: Attrs | null = null): boolean {
  const range = selectedBlocks(tr.selection);
  if (!range?.parent.canReplaceWith(range.startIndex, range.endIndex, nodes.list)) return false;
  const blocksBefore = (end: number): [Node, number][] => {
    const blocks: [Node, number][] = [];
    tr.doc.slice(range.start, end).content.forEach((node, offset) => void blocks.unshift([node, range.start + offset]));
    return blocks;
  };
  const { size } = tr.doc.content;
  for (const [node, pos] of blocksBefore(range.end))
    if (node.type === nodes.paragraph || node.type === nodes.run) splitLines(tr, node, pos);
  const blocks = blocksBefore(range.end + tr.doc.content.size - size);
  const directions = new Set(blocks.map(([{ attrs }]) => attrs.attributes?.dir));
  const [dir] = directions.size === 1 ? directions : [];
  const list = nodes.list.create(
    { tag, attributes: dir ? { ...attributes, dir } : attributes },
    nodes.list_item.create(),
  );
  for (const [index, [node, pos]] of blocks.entries()) {
    const end = pos + node.nodeSize;
    if (node.type === nodes.list) tr.setNodeMarkup(pos, null, retagged(node, tag));
    else {
      tr.step(new ReplaceAroundStep(pos, end, pos, end, new Slice(Fragment.from(list), 0, 0), 2, true));
      const inner = dir && isConvertible(node) ? node.type.create(withDirection(node, null)) : node;
      if (isPlainParagraph(inner)) tr.setNodeMarkup(pos + 2, nodes.run, {});
      else if (inner !== node) tr.setNodeMarkup(pos + 2, null, inner.attrs);
    }
    if (index > 0) tr.join(node.type === nodes.list ? end : end + 4);
  }
  return true;
}

/** Text that leaves a list keeps the list's direction. */
export const liftItem: Command = (state, dispatch) => {
  const { $from } = state.selection;
  const list = listAround($from);
  if (!list) return false;
  const dir = ancestor($from, ({ type, attrs }) => /^list/.test(type.name) && attrs.attributes?.dir)?.node.attrs
    .attributes.dir;
  const keepDirection = (tr: Transaction): Transaction => {
    if (!dir || listAround(tr.selection.$from)) return tr;
    tr.doc.nodesBetween(tr.selection.from, tr.selection.to, (node, pos) => {
      if (!isConvertible(node) || node.attrs.attributes?.dir) return;
      if (node.type === nodes.run) tr.setNodeMarkup(pos, nodes.paragraph, { attributes: { dir } });
      else tr.setNodeMarkup(pos, null, withDirection(node, dir));
    });
    return tr;
  };
  return liftListItem(nodes.list_item)(state, dispatch && ((tr) => dispatch(keepDirection(tr))));
};

/** A nested list takes its parent's kind. */
export const sinkItem: Command = (state, dispatch) => {
  const outer = listAround(state.selection.$from);
  if (!outer) return false;
  return sinkListItem(nodes.list_item)(
    state,
    dispatch &&
      ((tr) => {
        const inner = listAround(tr.selection.$from);
        if (inner && inner.node.attrs.open === null) tr.setNodeAttribute(inner.pos, "tag", outer.node.attrs.tag);
        dispatch(tr);
      }),
  );
};

export const toggleList =
  (tag: "ul" | "ol"): Command =>
  (state, dispatch) => {
    const { tr, selection } = state;
    const list = listAround(selection.$from);
    if (list && selection.to <= list.pos + list.node.nodeSize) {
      if (list.node.attrs.tag === tag) return liftItem(state, dispatch);
      tr.setNodeMarkup(list.pos, null, retagged(list.node, tag));
    } else if (!isInFreeBlock(state) || !wrapInList(tr, tag)) return false;
    dispatch?.(tr.scrollIntoView());
    return true;
  };

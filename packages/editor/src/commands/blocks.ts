import type { Attrs, Node, NodeRange, NodeType } from "prosemirror-model";
import { type Command, type EditorState, Selection, type Transaction } from "prosemirror-state";
import { findWrapping, liftTarget } from "prosemirror-transform";
import { ancestor, isConvertible } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";

/** An element's attributes with another tag. Its own attributes and their spelling stay. */
export function retagged({ attrs }: Node, tag: string): Attrs {
  // Markdown's code block has two start tags, and a view of both.
  const open = attrs.open && !attrs.view ? attrs.open.replace(/^<[^\s/>]+/, `<${tag}`) : null;
  // A plain `<p>` is left for the writer to choose, since blank lines may stand for it.
  return { ...attrs, tag, open: open === "<p>" ? null : open, close: null };
}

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
export const selectedBlocks = ({ $from, $to }: Selection): NodeRange | null =>
  $from.blockRange($to, (node) => !node.inlineContent);

export function wrapInQuote(tr: Transaction): Transaction | null {
  const range = selectedBlocks(tr.selection);
  const wrapping = range && findWrapping(range, nodes.container, { tag: "blockquote" });
  return range && wrapping && tr.wrap(range, wrapping);
}

/** An alert of Markdown is one too. */
const isQuote = (node: Node): boolean => node.attrs.tag === "blockquote" || node.attrs.markdown?.open[0] === ">";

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

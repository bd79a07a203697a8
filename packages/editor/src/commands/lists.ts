import { type Attrs, Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { liftListItem, sinkListItem } from "prosemirror-schema-list";
import type { Command, Transaction } from "prosemirror-state";
import { ReplaceAroundStep } from "prosemirror-transform";
import { setAttribute } from "../../../shared/src/start-tag.ts";
import { ancestor, isConvertible, isPlainParagraph } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";
import { isInFreeBlock, retagged, selectedBlocks } from "./blocks.ts";

/** Making, changing and leaving lists. */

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

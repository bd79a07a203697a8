import type { Attrs, Node } from "prosemirror-model";
import { NodeSelection, Selection, type Transaction } from "prosemirror-state";
import { EMBED_WRAPPER, outlineOf } from "../../../../shared/src/block-outline.ts";
import { withAttributes, writtenAttribute } from "../../commands/elements.ts";
import { marks, nodes } from "../../document/schema.ts";
import { type BlockType, RESIZED_IMAGE, TAG_SETTINGS } from "./block-types.ts";
import { classesIn, newFence, readOutline } from "./describe-block.ts";

/** Gives an element the markup that WordPress writes for its block: classes, a `<figure>`, a `<code>`. */

/** These steps move no position, so a selected node stays selected. */
export function setAttrs(tr: Transaction, pos: number, node: Node, attrs: Attrs): void {
  for (const [name, value] of Object.entries(attrs)) {
    if (name in node.attrs && node.attrs[name] !== value) tr.setNodeAttribute(pos, name, value);
  }
}

const withAttrs = (node: Node, attrs: Attrs): Node => node.type.create({ ...node.attrs, ...attrs }, node.content);

function usesClass(doc: Node, name: string): boolean {
  let found = false;
  doc.descendants((node) => {
    found ||= classesIn(node.attrs.attributes?.class).includes(name);
    return !found && !node.isTextblock;
  });
  return found;
}

/** `node` without the classes of the block that it was, and with those of the one that it becomes. */
export function withClasses(node: Node, type: BlockType | undefined, old: BlockType | undefined, doc: Node): Node {
  if (!node.attrs.tag || node.type === nodes.run) return node;
  const written = { class: writtenAttribute(node, "class") ?? "", style: writtenAttribute(node, "style") ?? "" };
  const values: Record<string, string> = { ...written };
  for (const { tag, attribute, written: pattern } of old ? TAG_SETTINGS : []) {
    if (tag !== node.attrs.tag) values[attribute] = values[attribute]?.replace(pattern, "") ?? "";
  }
  let classes = classesIn(values.class);
  if (type?.name !== old?.name) {
    const [own = ""] = classesIn(type?.classes);
    const added = type?.classIsOptional && !usesClass(doc, own) ? [] : classesIn(type?.classes);
    classes = [...new Set([...added, ...classes.filter((name) => name !== old?.classes)])];
  }
  if (type?.name === "image") {
    const image = readOutline(outlineOf(node)).elements.find(({ tag }) => tag === "img")?.attributes;
    const isResized = image?.width || image?.height || /(^|[;\s])(width|height)/.test(image?.style ?? "");
    if (!isResized) classes = classes.filter((name) => name !== RESIZED_IMAGE);
    else if (node.attrs.tag === "figure" && !classes.includes(RESIZED_IMAGE)) classes.push(RESIZED_IMAGE);
  }
  const changes: Record<string, string | null> = {};
  if (classes.join() !== classesIn(written.class).join()) changes.class = classes.join(" ") || null;
  if (values.style !== written.style) changes.style = values.style || null;
  return withAttrs(node, withAttributes(node, changes));
}

const [CODE_START, CODE_END] = ["<code>", "</code>"];

/** Puts all of a code block's text in one `<code>`, or takes it out. With no text to mark, the tags are padding. */
export function setInnerCode(tr: Transaction, pos: number, wanted: boolean): void {
  const block = tr.doc.nodeAt(pos) as Node;
  if (!block.isTextblock) return;
  const [from, to] = [pos + 1, pos + block.nodeSize - 1];
  const padded = wanted && from === to;
  if (padded || block.attrs.lead === CODE_START)
    setAttrs(tr, pos, block, { lead: padded ? CODE_START : "", trail: padded ? CODE_END : "" });
  const present = new Set(block.children.flatMap((child) => child.marks.filter(({ attrs }) => attrs.tag === "code")));
  // An id of 0 makes it the outermost mark.
  const [code = marks.element.create({ tag: "code", id: 0 })] = present;
  for (const mark of present) if (!wanted || !mark.eq(code)) tr.removeMark(from, to, mark);
  if (wanted) tr.addMark(from, to, code);
  // An empty `<code>` was opened as a leaf.
  const empty = block.children.findIndex(({ attrs }) => attrs.tag === "code");
  const at = empty < 0 ? 0 : tr.doc.resolve(from).posAtIndex(empty);
  if (at && block.childCount > 1) tr.delete(at, at + 1);
}

/** WordPress saves an item or cell with no text as empty, so it cannot hold empty paragraphs. Says if it had any. */
export function clearEmptyText(tr: Transaction, pos: number, node: Node): boolean {
  const text = /^(li|td|th)$/.test(node.attrs.tag) ? node.children.filter(({ type }) => type !== nodes.list) : [];
  const isEmpty = text.every(
    (child, index) => child === node.child(index) && child.isTextblock && child.content.size === 0,
  );
  if (!isEmpty || text.every(({ type }) => type === nodes.run)) return false;
  tr.delete(pos + 3, pos + 1 + 2 * text.length).setNodeMarkup(pos + 1, nodes.run, {});
  return true;
}

/** The figure that WordPress would have around a table, an address, or a new image with a paragraph to itself. */
export function figureFor(node: Node, lineEnd: string): Node | undefined {
  const { gap, attributes, provider, source } = node.attrs;
  const attrs = { tag: "figure", gap };
  if (node.type === nodes.table) return nodes.container.create(attrs, withAttrs(node, { fences: null }));
  if (provider === "oembed" && /^https?:/.test(source)) {
    const wrapper = { attributes: { class: EMBED_WRAPPER }, lead: lineEnd, trail: lineEnd };
    const macro = withAttrs(node, { fences: null, before: "", after: "" });
    return nodes.container.create(attrs, nodes.container.create(wrapper, macro));
  }
  const image = node.type === nodes.paragraph && !attributes && node.childCount === 1 ? node.child(0) : undefined;
  if (image?.attrs.tag !== "img" || image.attrs.open !== null || image.marks.length > 0) return undefined;
  return nodes.container.create(
    attrs,
    nodes.leaf_block.create({
      ...image.attrs,
      attributes: { ...image.attrs.attributes, alt: image.attrs.attributes?.alt ?? "" },
    }),
  );
}

/** Puts `figure` in the place of the node at `pos`, and keeps the selection with what it was in. */
export function replaceWithFigure(tr: Transaction, pos: number, node: Node, figure: Node): void {
  const end = pos + node.nodeSize;
  if (node.type === nodes.table) {
    const range = tr.doc.resolve(pos).blockRange(tr.doc.resolve(end));
    setAttrs(tr, pos, node, { fences: null });
    if (range) tr.wrap(range, [figure]);
    return;
  }
  const { selection } = tr;
  tr.replaceWith(pos, end, figure);
  if (selection.from < pos || selection.to > end || (selection.empty && !node.isTextblock)) return;
  const after = pos + figure.nodeSize;
  if (selection instanceof NodeSelection) {
    tr.setSelection(NodeSelection.create(tr.doc, pos + (figure.nodeSize - 1) / 2));
    return;
  }
  // The author was writing here, and goes on below.
  if (!tr.doc.nodeAt(after)?.isTextblock) {
    const paragraph = nodes.paragraph.create();
    const fence = newFence("paragraph", outlineOf(paragraph), tr.doc.attrs.lineEnd);
    tr.insert(after, withAttrs(paragraph, { fences: [fence] }));
  }
  tr.setSelection(Selection.near(tr.doc.resolve(after)));
}

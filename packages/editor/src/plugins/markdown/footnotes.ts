/* Keeps the footnotes as the page has them: at the end, numbered by their first references, each with a link back. */

import type { Attrs, Node, ResolvedPos } from "prosemirror-model";
import { type EditorState, Plugin, Selection, type Transaction } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";
import { labelKey } from "../../../../shared/src/markdown.ts";
import { h } from "../../base/dom.ts";
import { changedRanges, isAuthorsEdit } from "../../document/changes.ts";
import { formOf, isNotes } from "../../document/markdown/forms.ts";
import { isFootnote } from "../../document/markdown/lists.ts";
import { isMarkdown } from "../../document/markdown/output.ts";
import { isPlainText } from "../../document/markdown/tables.ts";
import { ancestor } from "../../document/queries.ts";

import { nodes, schema } from "../../document/schema.ts";

interface Found {
  node: Node;
  pos: number;
}

const keyOf = ({ attrs }: Node): string => labelKey(attrs.markdown.label);
const isReference = ({ type, attrs }: Node): boolean => type === nodes.leaf && attrs.markdown?.label?.[0] === "^";
const holdsNotes = (node: Node): boolean => node.type === nodes.list && node.children.some(isFootnote);

function isInHtml($pos: ResolvedPos): boolean {
  const holder = $pos.node($pos.parent.type === nodes.run ? -1 : undefined);
  // A table or a list that Markdown cannot spell is HTML throughout.
  const isConverted = (node: Node): boolean =>
    /^(table|[ou]l)$/.test(node.attrs.tag) && formOf(node, node) === "html" && isMarkdown(node) && !holdsNotes(node);
  return (!!holder.attrs.tag && !isMarkdown(holder, ["style"])) || !!ancestor($pos, isConverted);
}

/** In the order of the document. Macros' bodies define footnotes only for themselves. */
function find(doc: Node, test: (node: Node) => boolean, inMacros = true): Found[] {
  const found: Found[] = [];
  doc.descendants((node, pos) => {
    if (test(node)) found.push({ node, pos });
    return inMacros || !(node.inlineContent || node.type.spec.macro || isFootnote(node));
  });
  return found;
}

/** An item with no label of its own, as Enter makes one, is more of the footnote before it. */
function joinItems(tr: Transaction, { node: list, pos }: Found): void {
  let end = pos + list.nodeSize - 1;
  for (const [index, item] of [...list.children.entries()].reverse()) {
    end -= item.nodeSize;
    if (list.children.slice(0, index).some(isFootnote) && (!isFootnote(item) || item.attrs.id === null)) tr.join(end);
  }
}

/** Part of a footnote that is pasted elsewhere comes with its item. Only one with a label would be published. */
function unwrapCopies(tr: Transaction): void {
  const notes = find(tr.doc, isFootnote);
  for (const { node, pos } of notes.toReversed()) {
    if (notes.findLast((last) => keyOf(last.node) === keyOf(node))?.pos === pos) continue;
    const $pos = tr.doc.resolve(pos);
    const depth = $pos.depth - Number($pos.depth > 1 && isNotes($pos.node(-1)));
    const start = $pos.before(depth);
    if ($pos.parent.childCount === 1) tr.replaceWith(start, $pos.after(depth), node.content);
    else tr.delete(pos, pos + node.nodeSize).insert(start, node.content);
  }
}

/** `numbers` has those that something refers to. The page leaves the others out. */
function numbered(note: Node, numbers: string[]): Node {
  const value = String(numbers.indexOf(keyOf(note)) + 1);
  const attributes = value === "0" ? { hidden: "" } : { id: `fn-${value}`, value };
  const blocks = note.children.map((block) =>
    block.type === nodes.run && isPlainText(block)
      ? nodes.paragraph.create({ gap: block.attrs.gap }, block.content)
      : block,
  );
  const isSame =
    note.attrs.attributes?.value === attributes.value && blocks.every((block, index) => block === note.child(index));
  return isSame ? note : note.type.create({ ...note.attrs, attributes }, blocks);
}

function gather(tr: Transaction, numbers: string[]): void {
  const found = find(tr.doc, isFootnote, false);
  const rank = (note: Node): number => numbers.indexOf(keyOf(note)) + 1 || numbers.length + 1;
  const notes = found.map(({ node }) => numbered(node, numbers)).sort((a, b) => rank(a) - rank(b));
  const last = tr.doc.lastChild as Node;
  const list = isNotes(last) && last.child(0).attrs.tag === "ol" ? last.child(0) : undefined;
  if (notes.length === 0 || notes.every((note, index) => note === list?.maybeChild(index))) return;

  const { from } = tr.selection;
  const edited = found.findLast(({ node, pos }) => pos < from && from < pos + node.nodeSize);
  for (const { node, pos } of found.toReversed()) tr.deleteRange(pos, pos + node.nodeSize);
  const section = { tag: "section", attributes: { class: "footnotes" } };
  const start = tr.doc.content.size;
  tr.insert(start, nodes.container.create(section, nodes.list.create({ tag: "ol" }, notes)));
  const index = notes.findIndex((note) => edited && keyOf(note) === keyOf(edited.node));
  if (edited)
    tr.setSelection(Selection.near(tr.doc.resolve(tr.doc.resolve(start + 2).posAtIndex(index) + from - edited.pos)));
}

/** A reference whose footnote has gone, or that stands in HTML, is text on the page. */
function numberReferences(tr: Transaction, numbers: string[]): void {
  for (const { node, pos } of find(tr.doc, isReference).reverse()) {
    const number = String(numbers.indexOf(keyOf(node)) + 1);
    const [tag, attributes, link] = node.attrs.view;
    if (number === "0" || isInHtml(tr.doc.resolve(pos)))
      tr.replaceWith(pos, pos + 1, schema.text(node.attrs.markdown.open, node.marks));
    else if (link?.[2] !== number)
      tr.setNodeAttribute(pos, "view", [tag, attributes, ["a", { href: `#fn-${number}` }, number]]);
  }
}

/** Makes a reference of `[^a]` and a space before the caret. With a new label it starts a footnote, and goes there. */
export function typedReference({ selection: { $from }, tr, doc }: EditorState): Transaction | undefined {
  const [typed = "", label] = /\[(\^[\p{L}\p{N}_-]{1,40})\] $/u.exec($from.nodeBefore?.text ?? "") ?? [];
  if (!label || isInHtml($from)) return undefined;
  const spelled = (tags: string, open: string): Attrs => ({ open: tags, markdown: { tags, open, close: "", label } });
  const view = ["sup", { class: "footnote-ref" }];
  const reference = nodes.leaf.create({ tag: "sup", view, ...spelled("<sup></sup>", `[${label}]`) });
  const from = $from.pos - typed.length;
  const isKnown = find(doc, isFootnote).some(({ node }) => keyOf(node) === labelKey(label));
  tr.replaceWith(from, $from.pos - Number(isKnown), reference);
  if (isKnown) return tr;
  const note = nodes.list_item.create(
    { id: -doc.content.size, ...spelled("<li>", `[${label}]: `) },
    nodes.paragraph.create(),
  );
  tr.insert(tr.doc.content.size, nodes.list.create({ tag: "ol" }, note));
  return tr.setSelection(Selection.atEnd(tr.doc)).scrollIntoView();
}

const backLink = (): HTMLElement =>
  h("span", { "aria-hidden": "true" }, " ", h("a", { class: "footnote-backref" }, "↩"));

export const footnotesPlugin = new Plugin({
  appendTransaction(transactions, before, { tr, storedMarks }) {
    if (!transactions.some(isAuthorsEdit)) return null;
    let hasNotes = isNotes(before.doc.lastChild as Node);
    for (const { from, to } of changedRanges(transactions))
      tr.doc.nodesBetween(from, to, (node) => {
        hasNotes ||= isFootnote(node) || isReference(node);
      });
    if (!hasNotes) return null;
    for (const list of find(tr.doc, holdsNotes).reverse()) joinItems(tr, list);
    unwrapCopies(tr);
    const defined = new Set(find(tr.doc, isFootnote).map(({ node }) => keyOf(node)));
    const live = find(tr.doc, isReference).filter(({ pos }) => !isInHtml(tr.doc.resolve(pos)));
    const referred = new Set(live.map(({ node }) => keyOf(node)));
    const numbers = [...referred].filter((key) => defined.has(key));
    gather(tr, numbers);
    numberReferences(tr, numbers);
    return tr.docChanged ? tr.setStoredMarks(storedMarks) : null;
  },
  props: {
    decorations({ doc }) {
      const section = doc.lastChild as Node;
      if (!isNotes(section)) return null;
      let end = doc.content.size - section.nodeSize + 2;
      const links = section.child(0).children.map((note) => {
        end += note.nodeSize;
        return Decoration.widget(end - (note.lastChild?.type === nodes.paragraph ? 2 : 1), backLink, {
          side: 1,
          key: "back",
        });
      });
      return DecorationSet.create(doc, links);
    },
  },
});

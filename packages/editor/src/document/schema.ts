import { type AttributeSpec, type DOMOutputSpec, type Mark, type Node, type NodeSpec, Schema } from "prosemirror-model";
import type { NodeAttrs } from "../../../shared/src/node-attrs.ts";
import type { Attributes, ShapeElement } from "../../../shared/src/protocol.ts";
import { orderMarksBy } from "../base/prosemirror-internals.ts";
import { macroNodes } from "./macro-nodes.ts";

/**
 * One schema for every format. Nodes are kinds of structure rather than tags, and carry their own source, so that
 * saving is only a matter of joining it up. `NodeAttrs` says what each attribute means.
 */

const defaults = (values: Partial<NodeAttrs>): Record<string, AttributeSpec> =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { default: value }]));

const BLOCK: Partial<NodeAttrs> = { gap: null, fences: null, before: "", after: "", shares: null };
const ELEMENT: Partial<NodeAttrs> = {
  id: null,
  open: null,
  close: null,
  attributes: null,
  refused: null,
  markdown: null,
};
const HOLDER: Partial<NodeAttrs> = { parts: null };
const PADDING: Partial<NodeAttrs> = { lead: "", trail: "" };
const MACRO_CONTENT: Partial<NodeAttrs> = {
  open: "",
  close: "",
  provider: null,
  alone: false,
  markdown: null,
  literal: null,
  plain: false,
};

/** ProseMirror types every attribute as `any`. A node has only those that its type lists below. */
export const attrsOf = ({ attrs }: Node | Mark): NodeAttrs => attrs as NodeAttrs;

/** A macro with content always has its source around that. */
export const macroAttrsOf = (macro: Node): NodeAttrs & { open: string; close: string } =>
  macro.attrs as ReturnType<typeof macroAttrsOf>;

/** The element that stands for a node or mark. One that the format forbids is shown by a neutral one. */
export function ownShape(owner: Node | Mark): ShapeElement {
  const { tag, refused, view, colspan, rowspan } = owner.attrs;
  if (view) return view;
  const attributes: Attributes = { ...owner.attrs.attributes };
  for (const [name, span] of colspan ? Object.entries({ colspan, rowspan }) : []) {
    if (span > 1) attributes[name] = String(span);
    else delete attributes[name];
  }
  if (refused?.[0] === "*") return ["isBlock" in owner ? "mb-block" : "mb-inline", {}, 0];
  return "isLeaf" in owner && owner.isLeaf ? [tag, attributes] : [tag, attributes, 0];
}

/** A copy, because ProseMirror refuses to make DOM from an array that it finds in a node's attributes. */
const toDOM = (owner: Node | Mark): DOMOutputSpec => structuredClone(ownShape(owner)) as DOMOutputSpec;

function element(tag: string, spec: NodeSpec, extra: Partial<NodeAttrs> = {}): NodeSpec {
  return { toDOM, ...spec, attrs: defaults({ tag, ...ELEMENT, ...BLOCK, ...PADDING, endsAt: null, ...extra }) };
}

const textblock = (tag: string, spec: NodeSpec = {}, extra: Partial<NodeAttrs> = {}): NodeSpec =>
  element(tag, { group: "block", content: "inline*", ...spec }, { tight: false, ...extra });

const cell = (tag: string, tableRole: string): NodeSpec =>
  element(tag, { content: "(run | block)+", isolating: true, tableRole }, { colspan: 1, rowspan: 1, colwidth: null });

const extend = (spec: NodeSpec, extra: Partial<NodeAttrs>): NodeSpec => ({
  ...spec,
  attrs: { ...spec.attrs, ...defaults(extra) },
});

const macroWithContent = (spec: NodeSpec, extra: Partial<NodeAttrs>): NodeSpec =>
  extend(
    { macro: true, isolating: true, toDOM: () => [spec.inline ? "span" : "div", 0], ...spec },
    { ...MACRO_CONTENT, ...extra },
  );

/** Source that is kept whole: a comment, something forbidden, or markup that cannot be mapped. */
const kept = (spec: NodeSpec, extra: Partial<NodeAttrs>): NodeSpec =>
  extend(
    { atom: true, draggable: true, toDOM: () => [spec.inline ? "span" : "div"], ...spec },
    { reason: "comment", source: "", view: [], markdown: null, ...extra },
  );

export const schema = new Schema({
  nodes: {
    doc: {
      content: "block+",
      attrs: defaults({
        ...PADDING,
        ...HOLDER,
        paragraphs: false,
        lineEnd: "\n",
        cutOff: null,
        habits: null,
        frontMatter: "",
      }),
    },
    paragraph: textblock("p", {}, { wasRun: null, joint: null }),
    heading: textblock("h2", { defining: true }),
    code_block: textblock("pre", { code: true, defining: true, createGapCursor: true }, { view: null }),
    textblock: textblock("div", { defining: true }),
    /** Text with no tags of its own, as in `<li>text</li>`. */
    run: textblock("mb-run", { toDOM: () => ["mb-run", 0] }, { home: null }),
    container: element("div", { group: "block", content: "block+", defining: true, createGapCursor: true }, HOLDER),
    list: element("ul", { group: "block", content: "(list_item | kept_block)+" }, HOLDER),
    list_item: element("li", { content: "(run | block)+", defining: true }),
    table: element("table", {
      group: "block",
      content: "(table_section | textblock | leaf_block)+",
      isolating: true,
      allowGapCursor: false,
    }),
    // prosemirror-tables wants rows directly in its table, so each section is a table to it.
    table_section: element("tbody", { content: "table_row+", tableRole: "table", isolating: true }),
    table_row: element("tr", { content: "(table_cell | table_header)*", tableRole: "row", allowGapCursor: false }),
    table_cell: cell("td", "cell"),
    table_header: cell("th", "header_cell"),
    leaf_block: element("hr", { group: "block", draggable: true }, { view: null }),
    kept_block: kept({ group: "block" }, BLOCK),
    macro_block: extend(macroNodes.macro_block, { ...BLOCK, alone: false }),
    macro_container: macroWithContent({ group: "block", content: "block+" }, BLOCK),
    /** A block macro whose content is one of its arguments, such as a caption. */
    macro_field: macroWithContent({ group: "block", content: "inline*" }, { ...BLOCK, argument: null }),
    text: { group: "inline" },
    hard_break: element("br", {
      group: "inline",
      inline: true,
      selectable: false,
      linebreakReplacement: true,
      leafText: () => "\n",
    }),
    leaf: element("img", { group: "inline", inline: true, draggable: true }, { view: null }),
    kept: kept({ group: "inline", inline: true }, { trail: "" }),
    macro: extend(macroNodes.macro, { trail: "" }),
    macro_span: macroWithContent(
      { group: "inline", inline: true, content: "inline*", isolating: false },
      { trail: "", argument: null },
    ),
  },
  marks: {
    /** Any inline element. They nest freely, in themselves too. */
    element: { attrs: defaults({ tag: "span", ...ELEMENT, trail: "" }), excludes: "", toDOM },
    /** Text that is not written the usual way: an entity, a line end, an escaped macro. */
    spelling: { attrs: defaults({ text: "", raw: "", before: null }), inclusive: false, toDOM: () => ["mb-text", 0] },
  },
});

export const { nodes, marks } = schema;

/** A parent has one of these at most, so they are never split. */
export const SINGLE_TEXTBLOCKS = /^(caption|figcaption|summary|legend)$/;

/** Where an element stands among those around the same text: by its place in the source, and new ones innermost. */
export const nestingOrder = ({ type, attrs }: Mark): number =>
  type === marks.spelling ? Number.MAX_VALUE : (attrs.id ?? Number.MAX_SAFE_INTEGER);

orderMarksBy(marks.element, nestingOrder);

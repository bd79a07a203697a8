import { type Attrs, Fragment, type Mark, type Node, type Slice } from "prosemirror-model";
import { Selection } from "prosemirror-state";
import { Transform } from "prosemirror-transform";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { writeStartTag } from "../../../../shared/src/start-tag.ts";
import { isCode } from "../../document/queries.ts";
import { marks, nodes, schema } from "../../document/schema.ts";
import { compileSyntax } from "../../document/source-output.ts";
import { writeSource } from "../../document/write-source.ts";
import type { MacroContext } from "../../macros/context.ts";
import { MARKDOWN } from "../markdown/on-use.ts";
import { openText } from "../open-text.ts";

import { type Copy, mapNodes, withFreshIds } from "./carried-nodes.ts";

/** Has the server read nodes from another kind of text. */

const TAGS: Record<string, string | undefined> = { b: "strong", i: "em" };

interface Reading {
  slice: Slice;
  paragraphs: boolean;
  hasForbidden: boolean;
}

/** Where blank lines make paragraphs, a line end would become a break, and a block's comments would switch that off. */
const forBlankLines = (content: Fragment): Fragment =>
  mapNodes(content, (node) => [
    { ...node.attrs, fences: null, ...(node.attrs.open === "<p>" && { open: null }) },
    node.marks.filter(
      ({ type, attrs }) => type !== marks.spelling || isCode(node) || attrs.text !== " " || !/[\r\n]/.test(attrs.raw),
    ),
  ]);

/** Between HTML and Markdown, what was written in the one is written anew in the other. A tag with a macro stays. */
function translate(content: Fragment, catalog: Catalog | undefined): Fragment {
  const hasMacro = new RegExp(catalog?.syntax.complete ?? "(?!)");
  const anew = ({ attrs, type }: Node | Mark): Attrs => {
    const isWhole =
      !attrs.tag || attrs.refused || hasMacro.test(attrs.open) || (attrs.view && !/^(img|hr|pre)$/.test(attrs.tag));
    const tags =
      isWhole || attrs.view?.[0] === "pre" ? {} : { open: null, close: null, tag: TAGS[attrs.tag] ?? attrs.tag };
    const source = attrs.reason === "definition" ? "" : attrs.source && withoutLineNotes(attrs.source);
    return type === marks.spelling
      ? attrs
      : { ...attrs, ...tags, source, markdown: null, fences: null, gap: null, lead: "", trail: "" };
  };
  return mapNodes(content, (node) => [
    anew(node),
    node.marks.flatMap((mark) =>
      mark.type === marks.spelling && mark.attrs.text.length < 3 ? [] : mark.type.create(anew(mark)),
    ),
  ]);
}

/** Only a new block is given block comments. One whose tag would be written the same way can pass for new. */
const asNewBlocks = (content: Fragment): Fragment =>
  Fragment.fromArray(
    content.content.map((node) => {
      const { tag, open, attributes } = node.attrs;
      if (node.isInline || open !== writeStartTag(tag, attributes)) return node;
      return node.type.create({ ...node.attrs, open: null, close: null, gap: null }, node.content);
    }),
  );

/** Has the server read what follows as part of a text with block comments, where line ends mean nothing. */
const LEADING_BLOCK = "<!-- wp:paragraph --><p>x</p><!-- /wp:paragraph -->";

function withoutLeadingBlock(doc: Node): Node {
  const rest = doc.cut(doc.child(0).nodeSize);
  return new Transform(rest).setNodeAttribute(0, "gap", null).doc;
}

function hasForbidden(doc: Node): boolean {
  let found = false;
  doc.descendants((node) => {
    const { reason = "comment" } = node.attrs;
    found ||=
      (reason !== "comment" && reason !== "definition") || [node, ...node.marks].some(({ attrs }) => attrs.refused);
  });
  return found;
}

/**
 * Writes copied nodes as source, and has the server read that in this editor's format. So nothing on the clipboard is
 * shown unchecked. `attrs` are those of the document that will hold the result.
 */
export async function readAgain(copy: Copy, attrs: Attrs, context: MacroContext): Promise<Reading> {
  const read = await readAs(copy, attrs, context);
  if (read.paragraphs === attrs.paragraphs) return read;
  // A block comment switches paragraphs off, and only the copy or only the text has one.
  return readAs(copy, { ...attrs, paragraphs: false }, context, read.paragraphs);
}

async function readAs(
  { slice, attrs: origin }: Copy,
  attrs: Attrs,
  { session, previews }: MacroContext,
  afterBlock = false,
): Promise<Reading> {
  const isInline = slice.content.firstChild?.isInline;
  const { paragraphs, lineEnd, habits } = attrs;
  const translated = !habits === !origin.habits ? slice.content : translate(slice.content, session.catalog);
  const content = paragraphs && !origin.paragraphs ? forBlankLines(translated) : translated;
  const tr = new Transform(
    nodes.doc.create({ paragraphs, lineEnd, habits }, isInline ? nodes.paragraph.create(null, content) : content),
  );
  const [start, end] = isInline ? [1, 1] : [slice.openStart, slice.openEnd];
  // A letter at each open end keeps the spaces there, and keeps a macro from standing alone.
  const [endsInText, startsInText] = [tr.doc.content.size - end, start].map(
    (pos) => tr.doc.resolve(pos).parent.inlineContent && !!tr.insert(pos, schema.text("x")),
  );
  const source = writeSource(
    tr.doc,
    compileSyntax(session.catalog?.syntax ?? { opener: "(?!)", openerInCode: "(?!)" }, MARKDOWN.loaded),
  );
  const reply = await openText(session, afterBlock ? LEADING_BLOCK + source : source);
  const whole = schema.nodeFromJSON(reply.document);
  const doc = afterBlock ? withoutLeadingBlock(whole) : whole;
  previews.add(reply.previews);
  const from = startsInText ? Selection.atStart(doc).from + 1 : start;
  const to = endsInText ? Selection.atEnd(doc).to - 1 : doc.content.size - end;
  const blocks = attrs.parts && !origin.parts ? doc.copy(asNewBlocks(doc.content)) : doc;
  return {
    slice: withFreshIds(blocks.slice(from, to, !isInline)),
    paragraphs: doc.attrs.paragraphs,
    hasForbidden: hasForbidden(doc),
  };
}

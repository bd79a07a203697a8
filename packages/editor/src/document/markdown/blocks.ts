/* Writes blocks in order, and those that hold other blocks. */

import type { Node } from "prosemirror-model";
import { isHeading } from "../../../../shared/src/elements.ts";
import { innerPrefix, labelKey, marginOf, withOwnLines } from "../../../../shared/src/markdown.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { writePlainBody } from "../macro-nodes.ts";
import { attrsOf, macroAttrsOf, nodes } from "../schema.ts";
import { endTag, startTagOf } from "../source-output.ts";
import { leafSource } from "../write-inline.ts";
import { BLOCK_HTML } from "./escapes.ts";
import { type Form, formOf, isAlertTitle, isNoteMark, isNotes } from "./forms.ts";
import { gapBefore, withMargin } from "./gaps.ts";
import { writeArgument, writeBody } from "./inline.ts";
import { writeImage } from "./links.ts";
import { emptyStart, isFootnote, isLoose, markersOf, usualGapIn } from "./lists.ts";
import {
  bodyContext,
  type Context,
  hasBlankLine,
  hasLineEnd,
  isEmpty,
  type Part,
  spellingOf,
  unlessRead,
} from "./output.ts";
import { type Place, Sheet } from "./sheet.ts";
import { writeTable } from "./tables.ts";
import { addCode, addHeading, addHtmlText, addParagraph } from "./text-blocks.ts";

interface Content {
  /** How the blocks are written: as Markdown, with or without blank lines; as HTML; each as it was; or on one line. */
  manner: "markdown" | "tight" | "html" | "mixed" | "line";
  lead: string;
  trail: string;
}

interface Child {
  node: Node;
  pos: number;
  gap: string | null;
}

/** A footnote is written at its mark, or else in the list of footnotes: whichever comes first. */
function childrenOf(parent: Node, start: number, { notes }: Context): Child[] {
  const children: Child[] = [];
  parent.forEach((node, offset) => {
    const { gap, markdown } = attrsOf(node);
    const pos = start + offset;
    const note = isNoteMark(node) ? notes.get(labelKey(markdown?.label ?? "")) : { node, pos };
    if (isNotes(node))
      node.child(0).forEach((item, at) => void children.push({ node: item, pos: pos + 2 + at, gap: null }));
    else if (note) children.push({ ...note, gap });
  });
  return children;
}

/** Writes the blocks in `parent`, whose content starts at `start`, with the source before and after them. */
export function addChildren(sheet: Sheet, parent: Node, start: number, context: Context, content: Content): void {
  const { manner, lead, trail } = content;
  const { lineEnd } = context;
  // HTML holds Markdown only where its author has made room for that with a blank line.
  let hasMarkdown = hasBlankLine(lead);
  const children = childrenOf(parent, start, context);
  let previous: Node | undefined;
  sheet.indented = undefined;
  for (const [index, child] of children.entries()) {
    const own = formOf(child.node, parent);
    if (own === "note" && context.writtenNotes.has(child.pos)) continue;
    if (own === "note") context.writtenNotes.add(child.pos);
    // Directly after a line of text, a marker with nothing after it would be read as more text or as its underline.
    const skipped = own === "list" && manner === "tight" && sheet.tail === "paragraph" ? emptyStart(child.node) : 0;
    if (skipped > 0 && skipped === child.node.content.size) continue;
    const [node, pos] = [skipped > 0 ? child.node.cut(skipped) : child.node, child.pos + skipped];
    const { markdown, open, before, after, id, shares } = attrsOf(node);
    if (manner === "mixed" && markdown && node.attrs.tag)
      hasMarkdown ||= context.wasRead(`${id} in ${parent.attrs.id}`);
    const isHtml = manner === "html" || (manner === "mixed" && !(hasMarkdown && (markdown || open === null)));
    const form = isHtml && !/^(text|macro|kept|definition|note)$/.test(own) ? "html" : own;
    // No text can stand for an empty paragraph.
    const isNothing = (form === "paragraph" || form === "text") && isEmpty(node) && !sheet.inHtml;
    const spaces = isNothing && node.attrs.lead + node.textContent;
    if (isNothing && !(spaces && context.wasRead(`empty ${id} ${spaces}`))) continue;

    const isRepeated = !!id && id === previous?.attrs.id && shares === null;
    const lines = manner === "markdown" ? lineEnd + lineEnd : previous || manner === "html" ? lineEnd : "";
    const nesting = form === "list" && parent.type === nodes.list_item ? context.habits.nesting : "";
    const usual = lines && lines + (manner === "mixed" && isHtml ? marginOf(lead) : nesting);
    let written = previous ? (isRepeated ? null : child.gap) : lead;
    if (written && previous && (manner === "tight" || manner === "html") && hasBlankLine(written))
      written = unlessRead(context, node, written, lineEnd + marginOf(written));
    const gap =
      manner === "line" ? (written ?? " ") : gapBefore(sheet, node, form, { previous, written, usual }, context);
    const next = children[index + 1]?.node;
    const continues = shares !== null && shares === previous?.attrs.shares && gap === child.gap;
    const isContinued = shares !== null && shares === next?.attrs.shares && next.attrs.gap !== null;
    const place = { pos, parent, previous, next, continues, isContinued, after: sheet.indented };
    sheet.addGap(gap, pos, context);
    sheet.indented = undefined;
    if (before && !continues) sheet.addHtml(before, pos, context);
    if (form === "html") addElement(sheet, node, place, context, manner === "html" || !open || !!markdown);
    else addBlock(sheet, node, form, place, context);
    if (after && !isContinued) sheet.add(after, pos + node.nodeSize, context);
    previous = node;
  }
  sheet.addGap(trail, start + parent.content.size, context);
}

/** `isConverted` says that it was Markdown or is new, so that all in it becomes HTML too. */
function addElement(sheet: Sheet, node: Node, place: Place, context: Context, isConverted: boolean): void {
  const { pos, previous, next } = place;
  const { id, open, close, lead, trail, tag, markdown } = attrsOf(node);
  const { lineEnd } = context;
  if (node.isLeaf) {
    sheet.addHtml(leafSource(node), pos, context, node);
    return;
  }
  const isParagraph = node.type === nodes.paragraph;
  const isRepeated = !!id && id === previous?.attrs.id;
  sheet.addHtml(isParagraph && place.continues ? "" : startTagOf(node, isRepeated), pos, context, node);
  const omitsEnd =
    close === "" && ((open === "" && !isParagraph) || context.wasRead(`${id} before ${next?.attrs.tag}`));
  const end = omitsEnd || (isParagraph && place.isContinued) ? "" : close || endTag(node);
  if (node.isTextblock) addHtmlText(sheet, node, pos, context);
  else {
    const isNew = isConverted && open !== "" && (!open || markdown);
    const edge = isNew ? (/^(li|t[dh])$/.test(tag) ? "" : lineEnd) : undefined;
    const manner = isConverted && open !== "" ? "html" : "mixed";
    addChildren(sheet, node, pos + 1, context, { manner, lead: edge ?? lead, trail: "" });
    const written = edge ?? trail;
    const space = sheet.space + written;
    // After Markdown, an end tag starts a block of its own.
    const runsOn = !sheet.inHtml && (!hasLineEnd(space) || (!!sheet.tail && !matchAt(BLOCK_HTML, end, 0)));
    let safe = written;
    if (end && runsOn && !hasBlankLine(space)) safe = lineEnd + lineEnd;
    else if (end && (sheet.indented || hasBlankLine(written))) safe = withMargin(written, "");
    sheet.addGap(unlessRead(context, node, written, safe), pos + node.nodeSize - 1, context);
    if (end) sheet.indented = undefined;
  }
  sheet.addHtml(end, pos + node.nodeSize - 1, context);
}

/** A quote, an item or a footnote. Returns how far it indents its lines. */
function addContainer(sheet: Sheet, node: Node, pos: number, outer: Context, marker: string, isTight = false): number {
  const { lead, trail, tag } = attrsOf(node);
  const context = { ...outer, prefix: innerPrefix(outer.prefix, marginOf(sheet.space), tag, marker) };
  sheet.add(marker, pos, outer, node);
  sheet.tail = undefined;
  // More space after an item's marker would indent all of the item.
  const first = node.child(0);
  const isIndentedCode = first.type === nodes.code_block && spellingOf(first)?.open === "";
  const safe = marker.startsWith(">") || hasLineEnd(lead) || isIndentedCode ? lead : "";
  const manner = isTight ? "tight" : "markdown";
  addChildren(sheet, node, pos + 1, context, { manner, lead: unlessRead(outer, node, lead, safe), trail });
  sheet.tail = sheet.tail === "paragraph" || sheet.tail === "inner" ? "inner" : undefined;
  const indent = context.prefix.length - outer.prefix.length;
  sheet.indented = tag === "li" ? { sign: "", indent } : undefined;
  return indent;
}

function addList(sheet: Sheet, list: Node, { pos: start, after }: Place, context: Context): void {
  const { sign, markers } = markersOf(list, context, after?.sign);
  const hasText = list.children.some((item) =>
    item.children.some((block) => block.type === nodes.run && !isEmpty(block)),
  );
  const isTight = hasText && !isLoose(list);
  // A new item starts its line as the first does, with tabs if that has them.
  const usual = usualGapIn(list, context) + (/[\r\n]([^\r\n]*)$/.exec(sheet.space)?.[1] ?? "");
  let margin = marginOf(sheet.space);
  let indent = 0;
  sheet.add("", start, context, list);
  list.forEach((item, offset, index) => {
    const pos = start + 1 + offset;
    const { gap: written, markdown, lead } = attrsOf(item);
    if (index > 0) {
      const fits = written !== null && hasLineEnd(written) && !(isTight && hasBlankLine(written));
      // Indented as far as the text before it, an item would start a list inside that.
      if (fits && marginOf(written).length < Math.min(4, indent)) margin = marginOf(written);
      sheet.add(unlessRead(context, item, written, withMargin(fits ? written : usual, margin)), pos, context);
    }
    const marker = markers[index] as string;
    const safe = item.children.every(isEmpty) || hasLineEnd(lead) ? marker : marker.replace(/\S$/, "$& ");
    indent = addContainer(sheet, item, pos, context, unlessRead(context, item, markdown?.open ?? null, safe), isTight);
  });
  sheet.indented = { sign, indent };
}

/** Where it `isBesideText`, a macro on one line would be read as part of that. */
export function addMacro(sheet: Sheet, node: Node, pos: number, context: Context, isBesideText = false): void {
  const { source, argument, open, close, markdown, plain } = macroAttrsOf(node);
  if (plain || node.isLeaf || argument) {
    const whole = plain ? open + writePlainBody(node, context.lineEnd) + close : source;
    sheet.add(argument ? writeArgument(node, context) : withOwnLines(whole), pos, context, node);
    return;
  }
  const inner = bodyContext(node, context);
  sheet.add(withOwnLines(open), pos, context, node);
  if (node.inlineContent) sheet.addAll(writeBody(node, inner), pos + 1, inner);
  else {
    // Other programs read blocks only between tags that have their lines to themselves.
    const shown = node.children.filter((block) => !isEmpty(block));
    const isSentence =
      !isBesideText && shown.length < 2 && shown.every((block) => /^(paragraph|text|macro)$/.test(formOf(block, node)));
    const { open: lead = "", close: trail = "" } = markdown ?? {};
    // A body that was empty has all its space at one end.
    const isFilled = shown.length > 0 && node.child(0).attrs.open === null && hasLineEnd(trail);
    const edge = (raw: string, block: Node | undefined): string =>
      ((isSentence || block?.type.spec.macro) && !isFilled) || hasLineEnd(raw)
        ? raw
        : unlessRead(context, node, raw, context.lineEnd);
    const body = new Sheet();
    addChildren(body, node, pos + 1, inner, {
      manner: "markdown",
      lead: edge(lead, shown[0]),
      trail: edge(trail, shown.at(-1)),
    });
    sheet.addAll(body.parts, 0, inner);
  }
  sheet.add(withOwnLines(close), pos + node.nodeSize - 1, context);
}

function addTable(sheet: Sheet, table: Node, place: Place, context: Context): void {
  const writeOther = (block: Node, pos: number): Part[] => {
    const line = new Sheet();
    addBlock(line, block, formOf(block, table), { ...place, pos }, context);
    return line.parts;
  };
  sheet.add("", place.pos, context, table);
  sheet.addAll(
    writeTable(table, place.pos, context, writeOther, !place.previous && place.parent.type === nodes.list_item),
    0,
    context,
  );
  sheet.tail = "table";
}

function addBlock(sheet: Sheet, node: Node, form: Form, place: Place, context: Context): void {
  const { pos, parent, previous } = place;
  const { source, markdown, lead, trail, shares, tag } = attrsOf(node);
  const addLine = (raw: string, tail?: Sheet["tail"]): void => {
    sheet.add(raw, pos, context, node);
    sheet.tail = tail;
  };
  if (form === "heading") addHeading(sheet, node, place, context);
  else if (form === "code") addCode(sheet, node, place, context);
  else if (form === "list") addList(sheet, node, place, context);
  else if (form === "table") addTable(sheet, node, place, context);
  else if (form === "definition") addLine(source);
  else if (form === "quote" || form === "note")
    addContainer(
      sheet,
      node,
      pos,
      context,
      markdown && (isFootnote(node) || markdown.open[0] === ">") ? markdown.open : "> ",
    );
  else if (form === "macro") {
    addMacro(
      sheet,
      node,
      pos,
      context,
      parent.children.some((block) => block.type === nodes.run && !isEmpty(block)),
    );
    sheet.tail ??= "paragraph";
  } else if (form === "wrapper") {
    addLine(markdown?.open ?? "", "paragraph");
    addChildren(sheet, node, pos + 1, context, { manner: "line", lead, trail });
    sheet.add(markdown?.close ?? "", pos + node.nodeSize - 1, context);
    sheet.tail = isHeading(tag) ? undefined : "paragraph";
  } else if (form === "rule") {
    const written = spellingOf(node)?.open ?? context.habits.rule;
    // After a bullet of its own kind it would be one rule with that, and at the start it could open front matter.
    const safe =
      parent.type === nodes.list_item ? "___" : parent.type === nodes.doc ? written.replace(/^-+$/, "***") : written;
    addLine(previous ? written : unlessRead(context, node, written, safe));
  } else if (form === "kept") {
    const isInText = source[0] !== "<" || shares !== null || (sheet.tail === "paragraph" && !hasLineEnd(sheet.space));
    if (isInText) addLine(source, sheet.tail ?? "paragraph");
    else sheet.addHtml(source, pos, context, node);
  } else if (isAlertTitle(node)) addLine(markdown?.open ?? "");
  else if (node.isLeaf) addLine(writeImage(node, context), "paragraph");
  else if (!addParagraph(sheet, node, place, context)) addElement(sheet, node, place, context, true);
}

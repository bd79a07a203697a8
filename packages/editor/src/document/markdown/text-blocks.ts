/* The blocks that hold text: paragraphs, headings and code. */

import type { Node } from "prosemirror-model";
import { isHeading } from "../../../../shared/src/elements.ts";
import { innerPrefix, marginOf, withOwnLines, withoutLineNotes } from "../../../../shared/src/markdown.ts";
import { attrsOf, nodes } from "../schema.ts";
import { codeText, fenceEdges } from "./code.ts";
import { type Setting, startsHtmlBlock } from "./escapes.ts";
import { writeInline } from "./inline.ts";
import {
  type Context,
  hasBlankLine,
  hasLineEnd,
  isEmpty,
  type Part,
  sourceOf,
  spellingOf,
  unlessRead,
} from "./output.ts";
import { isIndented, type Place, type Sheet } from "./sheet.ts";

const OPENINGS: Record<string, Setting | undefined> = { li: "item", blockquote: "quote" };

/** Whether some text would start a block of HTML. Text that has no Markdown around it may well have been one. */
function looksLikeHtml(node: Node, parts: Part[], context: Context): boolean {
  const source = sourceOf(parts);
  return startsHtmlBlock(source) && !(spellingOf(node) && context.wasRead(`no HTML ${source}`));
}

function addText(sheet: Sheet, node: Node, pos: number, context: Context, parts: Part[]): void {
  const { lead, trail, shares } = attrsOf(node);
  const endsBlock = (raw: string): boolean =>
    sheet.inHtml ? hasBlankLine(raw) && node.children.some(({ isText }) => isText) : hasLineEnd(raw) && shares === null;
  const padding = (raw: string): string => (endsBlock(raw) ? unlessRead(context, node, raw, "") : raw);
  sheet.add(padding(lead), pos, context);
  sheet.addAll(parts, pos + 1, context);
  sheet.addGap(padding(trail), pos + node.nodeSize - 1, context);
}

/** In HTML that runs to a blank line, a listing must have none. */
export function addHtmlText(sheet: Sheet, node: Node, pos: number, context: Context): void {
  let isLineStart = false;
  const parts = writeInline(node, context, "html").map((part) => {
    const isBlank = isLineStart && sheet.tail === "html" && /^[\r\n]/.test(part.raw) && !part.prefix;
    isLineStart = !isBlank && (/[\r\n][\t ]*$/.test(withoutLineNotes(part.raw)) || (isLineStart && !part.raw.trim()));
    return isBlank ? { ...part, raw: unlessRead(context, node, part.raw, node.type.spec.code ? "&#10;" : "") } : part;
  });
  addText(sheet, node, pos, context, parts);
}

/** Returns false for a paragraph that would be read as a block of HTML, and so needs its tags. */
export function addParagraph(sheet: Sheet, node: Node, place: Place, context: Context): boolean {
  const { pos, parent, previous, next, continues, isContinued } = place;
  const endsBody = !next && parent.type === nodes.macro_container && !hasLineEnd(parent.attrs.markdown?.close ?? "");
  const setting = (!previous && OPENINGS[parent.attrs.tag]) || "paragraph";
  const parts = writeInline(node, context, setting, endsBody ? parent.attrs.close : "\n");
  if (!sheet.tail && looksLikeHtml(node, parts, context)) {
    if (node.type !== nodes.run && !continues && !isContinued) return false;
    sheet.startHtml(sourceOf(parts));
  }
  sheet.add("", pos, context, node);
  if (sheet.inHtml) addHtmlText(sheet, node, pos, context);
  else {
    sheet.tail = "paragraph";
    addText(sheet, node, pos, context, parts);
  }
  return true;
}

export function addHeading(sheet: Sheet, node: Node, { pos }: Place, context: Context): void {
  const { tag, markdown } = attrsOf(node);
  const level = Number(tag[1]);
  const old = markdown && isHeading(markdown.tags.slice(1, 3)) ? markdown : undefined;
  const wantsLine = level < 3 && (old ? !old.open : context.habits.underlined.includes(tag));
  const lines = wantsLine && !isEmpty(node) && writeInline(node, context, "paragraph");
  const isUnderlined = !!lines && !looksLikeHtml(node, lines, context);
  const parts = isUnderlined ? lines : writeInline(node, context, "heading");
  const { length } = sourceOf(parts);
  const hashes = "#".repeat(level);
  const fresh = isUnderlined
    ? { open: "", close: context.lineEnd + (level === 1 ? "=" : "-").repeat(Math.max(3, length)) }
    : { open: `${hashes} `, close: old?.close.includes("#") ? ` ${hashes}` : "" };
  const spelling = spellingOf(node);
  const { open, close } = spelling && !spelling.open === isUnderlined ? spelling : fresh;
  sheet.add(length > 0 ? open.replace(/#$/, "# ") : open, pos, context, node);
  addText(sheet, node, pos, context, parts);
  sheet.add(length > 0 ? close.replace(/^#/, " #") : close, pos + node.nodeSize - 1, context);
  sheet.tail = undefined;
}

function codeParts(node: Node, context: Context, careful: boolean): Part[] {
  const parts: Part[] = [];
  node.forEach((child, pos) => {
    const { source, trail } = attrsOf(child);
    if (!child.isText) parts.push({ raw: withOwnLines(source) + trail, pos, starts: { node: child, to: pos + 1 } });
    else for (const part of codeText(child, pos, context, { careful })) parts.push(part);
  });
  return parts;
}

export function addCode(sheet: Sheet, node: Node, { pos, parent, next, after }: Place, context: Context): void {
  const asRead = codeParts(node, context, false);
  const parts = context.wasRead(`code ${context.literal} ${sourceOf(asRead)}`)
    ? asRead
    : codeParts(node, context, true);
  const code = sourceOf(parts);
  const spelling = spellingOf(node);
  const { space } = sheet;
  // Indented code can neither start nor end with a blank line.
  const canBeIndented = isIndented(space) && !after && !/^\s*$|^[\t ]*[\r\n]|[\r\n][\t ]*$/.test(code);
  const staysIndented = spelling?.open === "" && (canBeIndented || context.wasRead(`indented ${space}${code}`));
  const safe = staysIndented
    ? ["", spelling.close]
    : fenceEdges(node, code, context, !next && parent.type === nodes.doc);
  const isAsRead = spelling && context.wasRead(JSON.stringify([node.attrs.id, spelling, safe]));
  const [open = "", close = ""] = isAsRead ? [spelling.open, spelling.close] : safe;
  // A fence cannot stand as far in as the indented code that it replaces.
  if (open && !spelling?.open && isIndented(space)) sheet.unindent();
  const inner = { ...context, prefix: innerPrefix(context.prefix, marginOf(sheet.space), "pre", open) };
  sheet.add(open, pos, inner, node);
  sheet.addAll(parts, pos + 1, inner);
  sheet.add(close, pos + node.nodeSize - 1, inner);
  if (!open) sheet.indented = { sign: "", indent: 4 };
  sheet.tail = undefined;
}

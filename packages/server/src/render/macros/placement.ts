import { BLOCK_ELEMENTS, isHeading } from "../../../../shared/src/elements.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import type { Range } from "../../base/diagnostics.ts";

const BLOCK_NAMES = [...BLOCK_ELEMENTS].filter((name) => !isHeading(name)).join("|");
const HEADING = "h[1-6]";
const BLANK_LINE = "\\n[\\t\\r ]*\\n";
const BLOCK_COMMENT = "<!--\\s/?wp:";
// A macro that fills a heading is part of that heading, so only the outside of a heading is an edge.
const TAG_BEFORE = new RegExp(`</?(?:${BLOCK_NAMES})[\\s/>]|</${HEADING}>`, "iy");
const TAG_AFTER = new RegExp(`</?(?:${BLOCK_NAMES})[\\s/>]|<${HEADING}|${BLOCK_COMMENT}`, "iy");
const HOLDS_BLOCK_COMMENT = new RegExp(BLOCK_COMMENT, "i");
const HOLDS_BLANK_LINE = new RegExp(BLANK_LINE);
const HOLDS_BLOCKS = new RegExp(`</?(?:${BLOCK_NAMES}|${HEADING})[\\s/>]|${BLANK_LINE}|^[\\t\\r ]*\\n`, "i");
const ENDS_BODY = /<(?:p(?:\s[^<>]*)?|br\s*\/?)>\s*$/iy;

/* Each of these reads only the stretch up to the neighbouring macro, so a document is read a fixed number of times. */

function endsAtEdge(before: string, edgeAtStart: boolean): boolean {
  const { length } = before.trimEnd();
  if ((length === 0 && edgeAtStart) || HOLDS_BLANK_LINE.test(before.slice(length))) return true;
  if (before[length - 1] !== ">") return false;
  const tag = before.slice(before.lastIndexOf(">", length - 2) + 1, length);
  return matchAt(TAG_BEFORE, tag, Math.max(0, tag.lastIndexOf("<"))) !== null || HOLDS_BLOCK_COMMENT.test(tag);
}

function startsAtEdge(after: string, edgeAtEnd: boolean): boolean {
  const start = after.length - after.trimStart().length;
  if ((start === after.length && edgeAtEnd) || HOLDS_BLANK_LINE.test(after.slice(0, start))) return true;
  return matchAt(TAG_AFTER, after, start) !== null;
}

/**
 * Whether a macro has a paragraph, cell or item to itself. `bounds` is the stretch in which it stands; other macros
 * on neighbouring lines count as edges of it.
 */
export function standsAlone(
  source: string,
  macro: Range,
  bounds: Range & { edgeBefore: boolean; edgeAfter: boolean },
): boolean {
  return (
    startsAtEdge(source.slice(macro.end, bounds.end), bounds.edgeAfter) &&
    endsAtEdge(source.slice(bounds.start, macro.start), bounds.edgeBefore)
  );
}

const MARKS = String.raw`[\t\r >]*`;
const ITEM = String.raw`(?:[-+*]|\d{1,9}[.)])[\t ]`;
/** An empty line, a heading, or the end of a code block. */
const NO_TEXT = String.raw`${MARKS}(?:#{1,6} .*|\x60{3,}|~{3,})?\r?`;
const STARTS_PARAGRAPH = new RegExp(String.raw`(?:^|\n)(?:${NO_TEXT}\n${MARKS}|(?:${MARKS}${ITEM})+${MARKS})$`);
const ENDS_PARAGRAPH = new RegExp(String.raw`^[\t\r ]*\n${MARKS}(?:\n|$|${ITEM}|#{1,6} |\x60{3}|~{3})`);

/** Whether a macro is all of a paragraph or an item of Markdown, which can stand in quotes and needs no blank line. */
export function fillsMarkdownBlock(source: string, macro: Range, passage: Range): boolean {
  const from = Math.max(passage.start, macro.start - 200);
  const to = Math.min(passage.end, macro.end + 200);
  const before = (from === passage.start ? "\n\n" : "x") + source.slice(from, macro.start);
  return (
    ENDS_PARAGRAPH.test(source.slice(macro.end, to) + (to === passage.end ? "\n\n" : "x")) &&
    STARTS_PARAGRAPH.test(before)
  );
}

export const holdsBlocks = (body: string): boolean => HOLDS_BLOCKS.test(body);

/** Leaves out the markup that only gives the tags a paragraph or line of their own. */
export function trimBody(source: string, { start, end }: Range): Range {
  const body = source.slice(start, end);
  const before = /^\s*(?:<\/p\s*>|<br\s*\/?>)/i.exec(body)?.[0].length ?? 0;
  const after = matchAt(ENDS_BODY, body, Math.max(before, body.lastIndexOf("<")))?.[0].length ?? 0;
  return { start: start + before, end: end - after };
}

/** Leaves out the line ends that only give the tags around some code a line of their own. */
export function trimCode(source: string, { start, end }: Range): Range {
  const body = source.slice(start, end);
  const before = /^[\t ]*\r?\n/.exec(body)?.[0].length ?? 0;
  const lastLine = body.lastIndexOf("\n");
  const ends = lastLine >= before && body.slice(lastLine).trim() === "";
  return {
    start: start + before,
    end: ends ? start + Math.max(before, lastLine - Number(body[lastLine - 1] === "\r")) : end,
  };
}

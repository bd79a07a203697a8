import { BLOCK_ELEMENTS, isHeading } from "../../../shared/src/elements.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Range } from "../diagnostics.ts";

const BLOCK_NAMES = [...BLOCK_ELEMENTS].filter((name) => !isHeading(name)).join("|");
const HEADING = "h[1-6]";
const BLANK_LINE = "\\n[\\t\\r ]*\\n";
const BLOCK_COMMENT = "<!--\\s/?wp:[^>]*>";
const TAG_REST = "(?:[\\s/][^<>]*)?>";
// A macro that fills a heading is part of that heading, so only the outside of a heading is an edge.
const EDGE_BEFORE = new RegExp(
  `(?<=(?:</?(?:${BLOCK_NAMES})${TAG_REST}|</${HEADING}>|${BLOCK_COMMENT}|${BLANK_LINE})\\s*)`,
  "iy",
);
const EDGE_AFTER = new RegExp(`\\s*?(?:</?(?:${BLOCK_NAMES})[\\s/>]|<${HEADING}|${BLOCK_COMMENT}|${BLANK_LINE})`, "iy");
const HOLDS_BLOCKS = new RegExp(`</?(?:${BLOCK_NAMES}|${HEADING})[\\s/>]|${BLANK_LINE}|^[\\t\\r ]*\\n`, "i");
const SPACE = /\s*/y;

/**
 * Whether a macro has a paragraph, cell or item to itself. `bounds` is the stretch in which it stands; other macros
 * on neighbouring lines count as edges of it.
 */
export function standsAlone(
  source: string,
  macro: Range,
  bounds: Range & { edgeBefore: boolean; edgeAfter: boolean },
): boolean {
  const onlySpace = (from: number, to: number): boolean => from + (matchAt(SPACE, source, from)?.[0].length ?? 0) >= to;
  return (
    ((bounds.edgeAfter && onlySpace(macro.end, bounds.end)) || matchAt(EDGE_AFTER, source, macro.end) !== null) &&
    ((bounds.edgeBefore && onlySpace(bounds.start, macro.start)) || matchAt(EDGE_BEFORE, source, macro.start) !== null)
  );
}

export const holdsBlocks = (body: string): boolean => HOLDS_BLOCKS.test(body);

/** Leaves out the markup that only gives the tags a paragraph or line of their own. */
export function trimBody(source: string, { start, end }: Range): Range {
  const body = source.slice(start, end);
  const before = /^\s*(?:<\/p\s*>|<br\s*\/?>)/i.exec(body)?.[0].length ?? 0;
  const after = /<(?:p(?:\s[^<>]*)?|br\s*\/?)>\s*$/i.exec(body.slice(before))?.[0].length ?? 0;
  return { start: start + before, end: end - after };
}

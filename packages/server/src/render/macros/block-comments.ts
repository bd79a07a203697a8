/* What a render needs to know about the block editor's comments that are no macros. */

import type { PlacedFinding, Range } from "../../base/diagnostics.ts";
import { blockDialect, delimitersIn, needsServer, readDelimiter } from "../../dialects/block.ts";
import { findingIn, type Passage } from "./call.ts";

/** The end of a comment that may be all of its block, or has only space before a closing one. Others need no reading. */
const MAY_LACK_MARKUP = /-->(?:(?<=\/-->)|(?=\s*<!--\s+\/wp:)(?<!\/wp:[\w/-]+\s-->)\s*)/g;

/** The blocks that show nothing, since WordPress would render them on the server and no macro does so here. */
export function findUnrenderedBlocks(passage: Passage, most: number): PlacedFinding[] {
  const { source, format } = passage;
  const findings: PlacedFinding[] = [];
  if (format.generate.some(({ filter }) => filter.markup)) return findings;
  const bound = format.syntax.dialects.find(({ dialect }) => dialect === blockDialect)?.macros;
  let from = 0;
  for (const found of source.matchAll(MAY_LACK_MARKUP)) {
    const start = from + source.slice(from, found.index).lastIndexOf("<!--");
    const first = start < from ? undefined : readDelimiter(source, start);
    from = found.index + found[0].length;
    if (first?.end !== found.index + 3 || first.kind === "close") continue;
    const { name } = first;
    const last = first.kind === "single" ? first : readDelimiter(source, from);
    const isEmpty = last === first || (last?.kind === "close" && last.name === name);
    if (!last || !isEmpty || !needsServer(name) || bound?.has(name)) continue;
    const message = `The block ${name} has no saved markup and no macro, so it shows nothing.`;
    const range = { start, end: last.end };
    if (findings.push(findingIn(passage, { code: "macro-unknown", severity: "warning", message }, range)) >= most)
      break;
  }
  return findings;
}

/** The content of shortcode blocks, in order. WordPress makes paragraphs there, and nowhere else in such a post. */
export function findShortcodeBlocks(source: string): Range[] {
  const ranges: Range[] = [];
  let start: number | undefined;
  for (const delimiter of source.includes("shortcode ") ? delimitersIn(source) : []) {
    if (delimiter.name !== "core/shortcode") continue;
    if (delimiter.kind === "close" && start !== undefined) ranges.push({ start, end: delimiter.start });
    start = delimiter.kind === "open" ? delimiter.end : undefined;
  }
  return ranges;
}

/* What a render needs to know about the block editor's comments that are no macros. */

import type { PlacedFinding, Range } from "../../base/diagnostics.ts";
import { blockDialect, type Delimiter, delimitersIn, needsServer } from "../../dialects/block.ts";
import { findingIn, type Passage } from "./call.ts";

/** Most posts have no block without markup, and are spared the reading of each comment. */
const MAY_LACK_MARKUP = /-->(?:(?<=\/-->)|(?<!\/wp:[\w/-]+\s-->)\s*<!--\s+\/wp:)/;
const NOTHING_BUT_SPACE = /^\s*$/;

/** The blocks that show nothing, since WordPress would render them on the server and no macro does so here. */
export function findUnrenderedBlocks(passage: Passage, most: number): PlacedFinding[] {
  const { source, format } = passage;
  const findings: PlacedFinding[] = [];
  if (format.generate.some(({ filter }) => filter.markup) || !MAY_LACK_MARKUP.test(source)) return findings;
  const bound = format.syntax.dialects.find(({ dialect }) => dialect === blockDialect)?.macros;
  let previous: Delimiter | undefined;
  for (const delimiter of delimitersIn(source)) {
    const { name, kind, start, end } = delimiter;
    const opener = kind === "close" && previous?.kind === "open" && previous.name === name ? previous : undefined;
    const isEmpty = kind === "single" || (opener && NOTHING_BUT_SPACE.test(source.slice(opener.end, start)));
    previous = delimiter;
    if (!isEmpty || !needsServer(name) || bound?.has(name)) continue;
    const message = `The block ${name} has no saved markup and no macro, so it shows nothing.`;
    const range = { start: opener?.start ?? start, end };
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

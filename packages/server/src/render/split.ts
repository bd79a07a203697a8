import { decodeHTML } from "entities";
import type { Range } from "../base/diagnostics.ts";
import { childrenOf, type ParsedNode, parseHtml } from "../html/parser/parse.ts";
import { type Passage, sourceOffset } from "./macros/call.ts";
import { liftDocument } from "./macros/lift.ts";
import type { RenderRequest } from "./request.ts";

/** The result of `renderer.split`. Each part is stored text, to be rendered in the format of the whole. */
export interface TextParts {
  /** What stands before the first `<!--more-->` or `<!--break-->`, if the first page has one. */
  teaser?: string;
  /** The author's own words for the link to the rest, from `<!--more Read on-->`. Plain text. */
  moreText?: string;
  /** The text cut at each `<!--nextpage-->`. There is always at least one page. */
  pages: string[];
}

interface Marker extends Range {
  name: string;
  label: string;
}

const MARKER = /^(more|break|nextpage)(?:\s+([\s\S]*))?$/;
const OPENER = /<!--\s+wp:(?:more|nextpage)\s[^<>]*-->\s*$/;
const CLOSER = /^\s*<!--\s+\/wp:(?:more|nextpage)\s+-->/;

/** Only real comments count, and none inside a macro: a cut there could show a body without what guards it. */
function findMarkers(passage: Passage, { limits }: RenderRequest): Marker[] {
  const { verbatim } = passage.format;
  const text = verbatim
    ? passage.text.replace(new RegExp(verbatim, "g"), ({ length }) => " ".repeat(length))
    : passage.text;
  const markers: Marker[] = [];
  const visit = (node: ParsedNode): void => {
    if ("tagName" in node) childrenOf(node).forEach(visit);
    const [, name, label = ""] = ("data" in node && MARKER.exec(node.data)) || [];
    const place = node.sourceCodeLocation;
    if (!name || !place || (label && name !== "more")) return;
    const [start, end] = [sourceOffset(passage, place.startOffset), sourceOffset(passage, place.endOffset)];
    markers.push({ name, label: decodeHTML(label.trim()), start, end });
  };
  parseHtml(text, limits, { locate: true }).forEach(visit);
  return markers.sort((a, b) => a.start - b.start);
}

export function splitText(source: string, request: RenderRequest): TextParts {
  if (!/<!--(?:more|break|nextpage)/.test(source)) return { pages: [source] };
  const markers = findMarkers(liftDocument(source, request).passage, request);
  // The block editor puts a pair of its own comments around a marker.
  const between = (start: number, end?: number): string =>
    source.slice(start, end).replace(CLOSER, "").replace(OPENER, "").trim();
  const cuts = markers.filter(({ name }) => name === "nextpage");
  const pages = [0, ...cuts.map(({ end }) => end)].map((start, index) => between(start, cuts[index]?.start));
  const shown = pages.filter(Boolean);
  const parts: TextParts = { pages: shown.length > 0 ? shown : [""] };
  const [first] = markers;
  if (first && first.name !== "nextpage") parts.teaser = between(0, first.start);
  if (first?.label) parts.moreText = first.label;
  return parts;
}

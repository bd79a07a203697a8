import { decodeHTMLAttribute } from "entities";
import type { Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt, readStartTag, type StartTag, setAttribute } from "../../../shared/src/start-tag.ts";
import type { ArgumentSpan } from "./define.ts";

/** What the dialects that are written as HTML elements share. */

const escapesFor = (quote: string): Escapes => ({
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  "\r": "&#13;",
  [quote]: quote === '"' ? "&quot;" : "&#39;",
});

/** The attributes of a start tag, as a macro's arguments. */
export function readAttributes(tag: StartTag): { args: Record<string, string>; spans: Record<string, ArgumentSpan> } {
  const args: Record<string, string> = Object.create(null);
  const spans: Record<string, ArgumentSpan> = Object.create(null);
  for (const { name, rawValue, quote, valueStart, end } of tag.attributes) {
    if (name in args) continue;
    args[name] = decodeHTMLAttribute(rawValue);
    if (quote) spans[name] = { start: valueStart, end: end - 1, escapes: escapesFor(quote) };
  }
  return { args, spans };
}

/** Changes the attributes of the element that `markup` starts with. Values are spelled as their spans say. */
export function setAttributes(markup: string, values: Readonly<Record<string, unknown>>): string {
  return Object.entries(values).reduce((written, [name, value]) => {
    if (value === null || value === undefined) return setAttribute(written, name.toLowerCase(), null);
    const quoted = setAttribute(written, name.toLowerCase(), "");
    const tag = readStartTag(quoted);
    const span = tag && readAttributes(tag).spans[name.toLowerCase()];
    return span
      ? quoted.slice(0, span.start) + applyEscapes(String(value), span.escapes) + quoted.slice(span.end)
      : written;
  }, markup);
}

/** An element, and the link directly around it if there is one. */
export interface LinkedElement {
  link?: StartTag;
  tag: StartTag;
  elementStart: number;
  elementEnd: number;
  end: number;
}

/** `endOf` says where an element ends, or gives undefined for one that is not wanted. */
export function readLinked(
  source: string,
  start: number,
  endOf: (tag: StartTag) => number | undefined,
): LinkedElement | undefined {
  const first = readStartTag(source, start);
  const link = first?.name === "a" ? first : undefined;
  const elementStart = link ? link.end + (matchAt(/\s*/y, source, link.end)?.[0].length ?? 0) : start;
  const tag = link ? readStartTag(source, elementStart) : first;
  const elementEnd = tag && endOf(tag);
  if (!tag || elementEnd === undefined) return undefined;
  const close = link ? matchAt(/\s*<\/a\s*>/iy, source, elementEnd)?.[0] : "";
  return close === undefined ? undefined : { link, tag, elementStart, elementEnd, end: elementEnd + close.length };
}

/** Puts a changed element back, and sets, adds or with `null` removes the link around it. */
export function printLinked(original: string, found: LinkedElement, element: string, link: unknown): string {
  if (link === null) return element;
  const whole = original.slice(0, found.elementStart) + element + original.slice(found.elementEnd);
  return link === undefined ? whole : setAttributes(found.link ? whole : `<a>${element}</a>`, { href: link });
}

import { matchAt, readStartTag } from "../../../shared/src/start-tag.ts";
import type { Range } from "../base/diagnostics.ts";

const PREAMBLE = /\s*(?:<\?xml\s[^>]*>|<!--[\s\S]*?-->|<meta\s[^>]*>)/iy;
const BEFORE_BODY =
  /\s*<(?:!--[\s\S]*?-->|[!?][^>]*>|\/head\s*>|(title|style|script|noscript|template)[\s>][\s\S]*?<\/\1\s*>|(?<tag>html|head|meta|link|base|body)(?=[\s/>]))/iy;
const ENCODING_MARKS = /^(?:\s*(?:<\?xml\s[^>]*>|<meta\s[^>]*charset[^>]*>)\n?)*/i;

/** Whether a text is a whole page rather than a fragment. */
export function isPage(text: string): boolean {
  let at = 0;
  while (matchAt(PREAMBLE, text, at)) at = PREAMBLE.lastIndex;
  return matchAt(/\s*<(?:!doctype|html|head|body)[\s>]/iy, text, at) !== null;
}

/** Where the content of a file stands: a page's body, or a fragment without what only declares its encoding. */
export function contentRange(text: string): Range {
  if (!isPage(text)) return { start: ENCODING_MARKS.exec(text)?.[0].length ?? 0, end: text.length };
  let start = 0;
  for (let tag = matchAt(BEFORE_BODY, text, 0); tag; tag = matchAt(BEFORE_BODY, text, start)) {
    const from = start + tag[0].indexOf("<");
    start = tag.groups?.tag ? (readStartTag(text, from)?.end ?? text.length) : start + tag[0].length;
    if (tag.groups?.tag?.toLowerCase() === "body") break;
  }
  // What follows `</body>` is in the body too, as far as a browser is concerned.
  const end = /(?:<\/(?:body|html)\s*>\s*(?:<!--(?:(?!-->)[\s\S])*-->\s*)*){1,2}$/i.exec(text)?.index ?? text.length;
  return { start: text[start] === "\n" ? start + 1 : start, end: Math.max(start, end) };
}

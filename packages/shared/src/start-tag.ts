/** Reads and changes a start tag as it is written, so that everything else in it keeps its spelling. */

export interface WrittenAttribute {
  /** Lower-cased. */
  name: string;
  /** Between the quotes, with entities not decoded. */
  rawValue: string;
  quote: string;
  /** Includes the white space before the name. */
  start: number;
  valueStart: number;
  end: number;
}

export interface StartTag {
  name: string;
  attributes: WrittenAttribute[];
  /** Where a further attribute goes. */
  insertAt: number;
  selfClosed: boolean;
  end: number;
}

const TAG_NAME = /<([a-zA-Z][^\t\n\f\r />]*)/y;
const ATTRIBUTE =
  /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*("[^"]*"?|'[^']*'?|[^\t\n\f\r >]*))?/y;
const TAG_END = /[\t\n\f\r /]*>/y;

export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** The start tag at `start`, or undefined where there is none or it never ends. */
export function readStartTag(source: string, start = 0): StartTag | undefined {
  const name = matchAt(TAG_NAME, source, start)?.[1];
  if (!name) return undefined;
  const attributes: WrittenAttribute[] = [];
  let at = start + name.length + 1;
  for (;;) {
    const ending = matchAt(TAG_END, source, at)?.[0];
    if (ending) {
      const selfClosed = ending.endsWith("/>");
      return { name: name.toLowerCase(), attributes, insertAt: at, selfClosed, end: at + ending.length };
    }
    const match = matchAt(ATTRIBUTE, source, at);
    if (!match) return undefined;
    const [whole, attributeName = "", written = ""] = match;
    const quote = /^["']/.exec(written)?.[0] ?? "";
    const end = at + whole.length;
    attributes.push({
      name: attributeName.toLowerCase(),
      rawValue: quote ? written.slice(1, -1) : written,
      quote,
      start: at,
      valueStart: end - written.length + quote.length,
      end,
    });
    at = end;
  }
}

export function escapeAttribute(value: string, quote = '"'): string {
  return value
    .replace(/&(?=[#\w])|\r/g, (character) => (character === "&" ? "&amp;" : "&#13;"))
    .replaceAll(quote, quote === '"' ? "&quot;" : "&#39;");
}

export function writeStartTag(name: string, attributes?: Record<string, string> | null): string {
  const written = Object.entries(attributes ?? {}).map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`);
  return `<${name}${written.join("")}>`;
}

/** Sets one attribute of the first start tag in `markup`, or removes it for `null`. */
export function setAttribute(markup: string, name: string, value: string | null): string {
  const tag = readStartTag(markup, markup.search(/<[a-z]/i));
  if (!tag) return markup;
  const existing = tag.attributes.find((attribute) => attribute.name === name);
  const splice = (from: number, to: number, text: string): string => markup.slice(0, from) + text + markup.slice(to);
  if (value === null) return existing ? setAttribute(splice(existing.start, existing.end, ""), name, null) : markup;
  if (!existing) return splice(tag.insertAt, tag.insertAt, ` ${name}="${escapeAttribute(value)}"`);
  if (existing.quote) return splice(existing.valueStart, existing.end - 1, escapeAttribute(value, existing.quote));
  const equals = markup.slice(existing.start, existing.valueStart).includes("=") ? "" : "=";
  const staysBare = existing.rawValue !== "" && /^[\w.:#%-]+$/.test(value);
  return splice(existing.valueStart, existing.end, equals + (staysBare ? value : `"${escapeAttribute(value)}"`));
}

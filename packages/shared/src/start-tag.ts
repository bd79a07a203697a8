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

/** A template's tag, such as `{{< ref "a" >}}`. A string that ends in `=` is the space between two attributes. */
const TEMPLATE_TAG = /\{[{%](?:[^{}"']|"[^"{}]*(?<!=)"|'[^'{}]*(?<!=)')*[%}]\}/g;

/** `readStartTag` for stored text, where the quotes and the `>` in a template's tags end nothing. */
export function readStoredTag(source: string, start = 0): StartTag | undefined {
  const masked = source.replace(TEMPLATE_TAG, (tag, at) => (source[at - 1] === "=" ? "x" : " ").repeat(tag.length));
  const tag = readStartTag(masked, start);
  for (const attribute of masked === source ? [] : (tag?.attributes ?? [])) {
    attribute.rawValue = source.substr(attribute.valueStart, attribute.rawValue.length);
    // Removing the attribute must not take a tag before it along.
    attribute.start += source.slice(attribute.start, attribute.valueStart).lastIndexOf("}") + 1;
  }
  return tag;
}

/** An entity would break a template's tag, so a value with `"` in one takes single quotes where it can. */
const quoteFor = (value: string, usual = '"'): string =>
  value.match(TEMPLATE_TAG)?.join().includes(usual) && !(value.includes("'") && value.includes('"'))
    ? usual === '"'
      ? "'"
      : '"'
    : usual;

const quoted = (value: string, quote = quoteFor(value)): string => quote + escapeAttribute(value, quote) + quote;

export function escapeAttribute(value: string, quote = '"'): string {
  return value
    .replace(/&(?=[#\w])|\r/g, (character) => (character === "&" ? "&amp;" : "&#13;"))
    .replaceAll(quote, quote === '"' ? "&quot;" : "&#39;");
}

export function writeStartTag(name: string, attributes?: Record<string, string> | null): string {
  const written = Object.entries(attributes ?? {}).map(([key, value]) => ` ${key}=${quoted(value)}`);
  return `<${name}${written.join("")}>`;
}

/** Sets one attribute of the first start tag in `markup`, or removes it for `null`. */
export function setAttribute(markup: string, name: string, value: string | null): string {
  const tag = readStoredTag(markup, markup.search(/<[a-z]/i));
  if (!tag) return markup;
  const existing = tag.attributes.find((attribute) => attribute.name === name);
  const splice = (from: number, to: number, text: string): string => markup.slice(0, from) + text + markup.slice(to);
  if (value === null) return existing ? setAttribute(splice(existing.start, existing.end, ""), name, null) : markup;
  if (!existing) return splice(tag.insertAt, tag.insertAt, ` ${name}=${quoted(value)}`);
  const { quote, rawValue, valueStart, end } = existing;
  // A value that holds its own quote shows that a template reads its tags first. They are then written as typed.
  const asTyped = (piece: string, index: number): string => (index % 2 ? piece : escapeAttribute(piece, quote));
  if (quote && rawValue.includes(quote))
    return splice(
      valueStart,
      end - 1,
      value
        .split(new RegExp(`(${TEMPLATE_TAG.source})`))
        .map(asTyped)
        .join(""),
    );
  if (quote) return splice(valueStart - 1, end, quoted(value, quoteFor(value, quote)));
  const equals = markup.slice(existing.start, existing.valueStart).includes("=") ? "" : "=";
  const staysBare = existing.rawValue !== "" && /^[\w.:#%-]+$/.test(value);
  return splice(existing.valueStart, existing.end, equals + (staysBare ? value : quoted(value)));
}

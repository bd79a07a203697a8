import { CODE_ELEMENTS, nameSet } from "../../../shared/src/elements.ts";
import { matchAt, readStartTag } from "../../../shared/src/start-tag.ts";
import type { Range } from "../base/diagnostics.ts";
import type { Tally } from "../base/tally.ts";
import { assetDialect } from "../dialects/asset.ts";
import { readObject } from "../dialects/json-object.ts";
import { shortcodeDialect } from "../dialects/shortcode.ts";
import { tokenDialect } from "../dialects/token.ts";

/** Text that is written like a macro, whatever is registered. */
export interface Lookalike extends Range {
  /** How it is counted and named: `[gallery]`, `[site:…]`, `[[asset]]`, `<drupal-media>`. */
  label: string;
  /** False for `[sic]`, which may be either a shortcode or prose. */
  certain: boolean;
  /** Whether it is escaped or stands in code, where it would not expand anyway. */
  quoted: boolean;
  inAttribute: boolean;
  /** Set on a closing tag. */
  closes?: boolean;
  /** On an opening tag: its closing tag. */
  partner?: Lookalike;
}

type Reading = Pick<Lookalike, "label" | "certain" | "end" | "closes"> & { quoted?: boolean };

const WORDPRESS_SHORTCODES = nameSet("audio caption embed gallery playlist video wp_caption");
const URL_SCHEMES = nameSet("http https ftp mailto tel doi urn isbn arxiv");
const RAW_TEXT = nameSet("script style textarea title xmp");
const NO_MACROS = new Map();
const SHORTCODE_START = /\[\/?[a-z][\w.:-]*(?=[\s\u200b\]=]|\/\])/iy;

export function macroLabel(dialect: string, name: string): string {
  if (dialect === "shortcode") return `[${name}]`;
  if (dialect === "wp-block") return `wp:${name}`;
  if (dialect === "token") return `[${name}:…]`;
  if (name.startsWith("drupal-")) return `<${name}>`;
  return dialect === name ? `[[${name}]]` : `${name} (${dialect})`;
}

function readShortcode(text: string, start: number): Reading | undefined {
  const tag = matchAt(SHORTCODE_START, text, start) ? shortcodeDialect.parse(text, start, NO_MACROS) : undefined;
  if (!tag || tag.kind === "malformed" || tag.kind === "escape" || text[tag.end - 1] !== "]") return undefined;
  const label = macroLabel("shortcode", tag.name);
  if (tag.kind === "close") return { label, end: tag.end, certain: true, closes: true };
  const written = text.slice(start, tag.end);
  // Markup outside a quoted value, or a lone ampersand, makes it prose.
  if (/<| & /.test(written.replace(/=\s*(?:"[^"]*"|'[^']*')/g, ""))) return undefined;
  const certain =
    tag.kind === "single" ||
    WORDPRESS_SHORTCODES.has(tag.name) ||
    /^\[[a-z][a-z\d]*_\w|^\[[a-z][\w-]*\s+https?:|^\[[a-z][\w-]{2,}=[^\s\]]/.test(written) ||
    /^\[[a-z][\w-]+\s(?:[^=]*\s)?[a-zA-Z][\w-]*=\S/.test(written);
  return { label, end: tag.end, certain };
}

function readBrackets(text: string, start: number): Reading | undefined {
  if (text.startsWith("[[asset:", start)) {
    const tag = assetDialect.parse(text, start, NO_MACROS);
    return tag && { label: macroLabel("asset", "asset"), end: tag.end, certain: true };
  }
  if (text.startsWith("[[{", start)) {
    const object = readObject(text, start + 2);
    const closed = object && text.startsWith("]]", object.end);
    return closed ? { label: macroLabel("media", "media"), end: object.end + 2, certain: true } : undefined;
  }
  const token = tokenDialect.parse(text, start, NO_MACROS);
  if (token && /^[a-z][\w-]*$/.test(token.name) && !URL_SCHEMES.has(token.name)) {
    const certain = /^\[[\w-]{2,}:[a-z_][\w-]*[:\]]/i.test(text.slice(start, token.end));
    return { label: macroLabel("token", token.name), end: token.end, certain };
  }
  const shortcode = readShortcode(text, start);
  return shortcode && { ...shortcode, quoted: text[start - 1] === "[" };
}

/** `[toc]` on a line or in a paragraph of its own is probably a shortcode, though `[laughter]` is not. */
export const isBareWordAlone = (text: string, { start }: Lookalike): boolean =>
  matchAt(/(?<=(?:^|\n|<p>|-->)[\t ]*)\[[a-z][a-z\d-]+\][\t\r ]*(?:$|\n|<\/p>|<!--)/y, text, start) !== null;

/** Finds them in one pass, in order. Comments and scripts are skipped. */
export function findLookalikes(text: string, tally?: Tally): Lookalike[] {
  const found: Lookalike[] = [];
  if (!/\[|<drupal-/i.test(text)) return found;
  const open = new Map<string, Lookalike[]>();
  let codeDepth = 0;

  const add = (start: number, reading: Reading, inAttribute = false): number => {
    tally?.add(1);
    const entry = Object.assign({}, reading, { start, inAttribute, quoted: reading.quoted || codeDepth > 0 });
    found.push(entry);
    const others = open.get(entry.label) ?? [];
    open.set(entry.label, others);
    const opening = entry.closes && !inAttribute ? others.pop() : undefined;
    if (opening) Object.assign(opening, { partner: entry, certain: true });
    else if (entry.closes) entry.certain = false;
    else if (!inAttribute) others.push(entry);
    return entry.end;
  };

  const readMarkup = (start: number): number => {
    if (text.startsWith("<!--", start)) {
      const end = matchAt(/--!?>/g, text, start + 2);
      return end ? end.index + end[0].length : text.length;
    }
    // Word's `<![if …]>` and the like are comments to a browser.
    if (text[start + 1] === "!") return text.indexOf(">", start) + 1 || text.length;
    const [endTag, written = ""] = matchAt(/<\/([^\s/>]+)[^>]*>?/y, text, start) ?? [];
    const tag = endTag ? undefined : readStartTag(text, start);
    const name = tag?.name ?? written.toLowerCase();
    const end = endTag ? start + endTag.length : (tag?.end ?? text.length);
    if (name.startsWith("drupal-")) return add(start, { label: `<${name}>`, end, certain: true, closes: !tag });
    if (CODE_ELEMENTS.has(name)) codeDepth = Math.max(0, codeDepth + (tag ? 1 : -1));
    if (!tag) return end;
    const inTag = text.slice(start, end);
    for (let at = inTag.indexOf("["); at >= 0; ) {
      const reading = readBrackets(inTag, at);
      // One that runs from one value into the next is two bits of prose.
      const crosses = tag.attributes.some(
        (value) => value.quote && start + at < value.end && start + (reading?.end ?? 0) >= value.end,
      );
      const usable = reading && (reading.certain || !crosses);
      if (usable) add(start + at, { ...reading, end: start + reading.end }, true);
      at = inTag.indexOf("[", usable ? reading.end : at + 1);
    }
    return RAW_TEXT.has(name) ? (matchAt(new RegExp(`</${name}`, "gi"), text, end)?.index ?? text.length) : end;
  };

  const next = /\[|<(?:!|\/?[a-z])/gi;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    const { index } = match;
    const reading = match[0] === "[" ? readBrackets(text, index) : undefined;
    next.lastIndex = reading ? add(index, reading) : match[0] === "[" ? index + 1 : readMarkup(index);
  }
  return found;
}

import { defineFilter } from "../../api/filter.ts";
import { Tally } from "../../base/tally.ts";
import { FONT_SIZES } from "../../policy/modernize.ts";
import { readColor } from "../../policy/value-types.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { lazily } from "./lazy.ts";

interface Tag {
  tag: string;
  attrs: Record<string, string>;
  content: (Tag | string)[];
}

/** `option` is what follows `=`. All text has been escaped before it gets here. */
type Writer = (content: string, option: string, tag: Tag) => string;

const parser = lazily(async () => (await import("@bbob/parser")).parse);

const as =
  (name: string): Writer =>
  (content) =>
    `<${name}>${content}</${name}>`;
const asBlock =
  (name: string, attributes = "") =>
  (content: string): string =>
    `<${name}${attributes}>${content.trim()}</${name}>`;
const styled = (css: string | false, content: string): string =>
  css ? `<span style="${css}">${content}</span>` : content;
const plainText = ({ content }: Tag): string =>
  content
    .map((node) => (typeof node === "string" ? node : plainText(node)))
    .join("")
    .trim();
const quoted = (value: string): string => `"${value.replaceAll('"', "&quot;")}"`;

/** Forums give sizes as HTML's 1 to 7, in pixels, or in per cent. */
function fontSize(written: string): string | false {
  if (!/^[1-9]\d{0,2}$/.test(written)) return false;
  const size = Number(written);
  return `font-size: ${FONT_SIZES[size - 1] ?? (size < 50 ? `${size}px` : `${Math.min(size, 400)}%`)}`;
}

const LIST_TYPES = /^[1aAiI]$/;

const WRITERS: Readonly<Record<string, Writer>> = {
  b: as("strong"),
  i: as("em"),
  ...Object.fromEntries(["u", "s", "sub", "sup"].map((name) => [name, as(name)])),
  ...Object.fromEntries(
    ["h1", "h2", "h3", "h4", "h5", "h6", "table", "tr", "th", "td", "ul", "ol", "li"].map((name) => [
      name,
      asBlock(name),
    ]),
  ),
  ...Object.fromEntries(
    ["left", "center", "right"].map((side) => [side, asBlock("div", ` style="text-align: ${side}"`)]),
  ),
  hr: (content) => `<hr>${content}`,
  // An item runs to the next one, or to the end of its list, and HTML's parser ends it there too.
  "*": (content) => `<li>${content}`,
  list: (content, type) =>
    (LIST_TYPES.test(type) ? asBlock("ol", type === "1" ? "" : ` type="${type}"`) : asBlock("ul"))(content),
  url: (content, address, tag) =>
    `<a href=${quoted((address || plainText(tag)).replace(/^www\./i, "https://$&"))}>${content}</a>`,
  email: (content, address, tag) => `<a href=${quoted(`mailto:${address || plainText(tag)}`)}>${content}</a>`,
  img(_, option, tag) {
    const [, width, height] = /^(\d+)x(\d+)$/.exec(option) ?? [];
    const size = width ? ` width="${width}" height="${height}"` : "";
    return `<img src=${quoted(plainText(tag))} alt=${quoted(tag.attrs.alt ?? (width ? "" : option))}${size}>`;
  },
  quote(content, option, { attrs }) {
    const author = attrs.author ?? option;
    return `<blockquote>${author ? `<cite>${author}</cite>\n\n` : ""}${content.trim()}</blockquote>`;
  },
  code: (content) =>
    content.includes("\n") ? `<pre><code>${content.replace(/^\n|\n$/g, "")}</code></pre>` : `<code>${content}</code>`,
  color: (content, color) => styled(readColor(color) && `color: ${readColor(color)}`, content),
  size: (content, size) => styled(fontSize(size), content),
};

const NAMES = Object.keys(WRITERS);
const STANDS_ALONE = /^(?:\*|hr)$/;
const CODE_SAMPLE = "\\[[cC][oO][dD][eE](?:=\\w*)?\\][^]*?(?:\\[/[cC][oO][dD][eE]\\]|$)";
const TAG = new RegExp(
  `\\[(/?)(${NAMES.join("|").replace("*", "\\*")})(=[^[\\]\\n]*|(?: \\w+=[^[\\]\\n]*))?\\]|[[\\]]`,
  "gi",
);
const SPELLINGS: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;" };

const spellOut = (text: string, characters: RegExp): string =>
  text.replace(characters, (found) => SPELLINGS[found] ?? found);

/** The parser rewrites brackets that it does not know and pairs any two tags, so it is shown matching pairs only. */
function hideStrayBrackets(text: string): string {
  const found = [...text.matchAll(TAG)];
  const paired = new Set<number>();
  const open: { name: string; index: number }[] = [];
  for (const { 1: closes, 2: written, index } of found) {
    const name = written?.toLowerCase();
    if (!name || (open.at(-1)?.name === "code" && !(closes && name === "code"))) continue;
    if (STANDS_ALONE.test(name)) paired.add(index);
    else if (!closes) open.push({ name, index });
    else {
      const at = open.findLastIndex((opener) => opener.name === name);
      const [opener] = at < 0 ? [] : open.splice(at);
      if (opener) paired.add(opener.index).add(index);
    }
  }
  return text.replace(TAG, (whole, closes, name = "", rest = "", index) => {
    if (!paired.has(index)) return spellOut(whole, /[[\]]/g);
    return closes && STANDS_ALONE.test(name) ? "" : `[${closes}${name.toLowerCase()}${rest}]`;
  });
}

function write(node: Tag | string): string {
  if (typeof node === "string") return node;
  const option = Object.entries(node.attrs).find(([name, value]) => name === value)?.[1] ?? "";
  const content = node.content.map(write).join("");
  return Object.hasOwn(WRITERS, node.tag) ? (WRITERS[node.tag] as Writer)(content, option, node) : content;
}

export const bbcode = defineFilter({
  name: "bbcode",
  label: "BBCode",
  description:
    "Reads the text as BBCode, in which HTML is plain text. Paragraphs come from blank lines if that is on too.",
  help: "Write BBCode: [b]bold[/b], [i]italic[/i], [url=https://example.com]a link[/url], [quote]…[/quote], [list][*]item[/list].",
  stage: "generate",
  pure: true,
  markup: true,
  readsHtml: false,
  timeLimited: true,
  verbatim: CODE_SAMPLE,
  load: parser.load,
  run(text, call) {
    // The parser makes a token of each word and each space.
    new Tally(tallyFor(call).limits).addMatches(text, /[[\]\s]/g, 1);
    const escaped = spellOut(text.replace(/\r\n?/g, "\n"), /[&<>]/g);
    return (parser()(hideStrayBrackets(escaped), { onlyAllowTags: NAMES }) as unknown as (Tag | string)[])
      .map(write)
      .join("");
  },
});

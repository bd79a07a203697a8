import type { Attributes } from "../../../../shared/src/protocol.ts";
import { readDeclaration } from "../../commands/attribute-values.ts";

/** All that the editor knows about WordPress's blocks. `scripts/wordpress` holds it to WordPress's own validator. */

export type Settings = Record<string, unknown>;

/** The elements of a block's outline. */
export interface Markup {
  /** The names of its tokens, such as `figure img / /`. */
  shape: string;
  elements: { tag: string; attributes: Attributes }[];
  /** An embed's address. */
  address?: string;
}

export interface BlockType {
  name: string;
  /** The shapes that it may have. Without this, it must keep the one it has. */
  shape?: RegExp;
  /** The shape from which a new one is made. Without this, the editor only keeps those that are there. */
  madeFrom?: RegExp;
  /** The classes of a new one. The first is dropped when it becomes another block. */
  classes?: string;
  /** Its class came in a later version of WordPress, so it is added only to a post that uses it. */
  classIsOptional?: boolean;
  /** The attributes that WordPress reads from the markup, or that `settings` covers, by tag. `*` is the outermost. */
  free: Record<string, string>;
  /** Whether any attributes may stand inside it. */
  richText?: boolean;
  /** Which of its children are blocks of their own. */
  holds?: RegExp;
  /** What its comment must say about the markup. */
  settings?(markup: Markup): Settings;
  /** Rules out markup that no version of WordPress writes, although its shape and each attribute are known. */
  accepts?(markup: Markup): boolean;
  /** Settings for a new one, where WordPress's default has changed. */
  initial?: Settings;
  /** Whether colours and type carry over to and from other blocks with this flag. */
  sharesLooks?: boolean;
}

const attribute = ({ elements }: Markup, tag: RegExp, name: string): string =>
  elements.flatMap((element) => (tag.test(element.tag) && element.attributes[name]) || []).join(" ");

const classPart = (markup: Markup, tag: RegExp, pattern: string): string | undefined =>
  new RegExp(`(?:^|\\s)${pattern}(?:\\s|$)`).exec(attribute(markup, tag, "class"))?.[1];

const textAlign = (markup: Markup) => classPart(markup, /^(p|h\d)$/, "has-text-align-(\\w+)");
const align = (markup: Markup) => classPart(markup, /^(figure|hr)$/, "align(left|center|right|wide|full|none)");
const number = (written: string | undefined) => (/^\d+$/.test(written ?? "") ? Number(written) : undefined);

/** Since WordPress 6.3 an image's size is a style, and its setting is that style's value. */
const imageSize = (markup: Markup, name: string): number | string | undefined =>
  number(attribute(markup, /^img$/, name)) ?? readDeclaration(attribute(markup, /^img$/, "style"), name);

/** WordPress reads an item as rich text, and saves one with nothing but a rule or an empty box as empty. */
const holdsOnlyText = ({ shape }: Markup): boolean => !/ (hr|table|div) /.test(shape);

const IMAGE = "(img /|a img / /)";
const CAPTION = "( figcaption /)?";
const section = (tag: string): string => `( ${tag}( tr( t[dh] /)+ /)+ /)?`;
const TABLE = `table${section("thead")}${section("tbody")}${section("tfoot")} /`;
const CELL = "colspan rowspan scope data-align";
const LINK = "href target rel";

/** Where several can be made from a shape, the first is. */
export const BLOCK_TYPES: BlockType[] = [
  {
    name: "paragraph",
    shape: /^p \/$/,
    madeFrom: /^p /,
    free: { "*": "dir" },
    sharesLooks: true,
    settings: (markup) => ({
      align: textAlign(markup),
      dropCap: classPart(markup, /^p$/, "(has-drop-cap)") && true,
      direction: attribute(markup, /^p$/, "dir") || undefined,
    }),
  },
  {
    name: "heading",
    shape: /^h\d \/$/,
    madeFrom: /^h\d /,
    classes: "wp-block-heading",
    free: {},
    sharesLooks: true,
    settings: (markup) => ({ textAlign: textAlign(markup), level: number(/^h([13-6])/.exec(markup.shape)?.[1]) }),
  },
  {
    name: "list",
    // Until WordPress 6.1 items had no pairs.
    shape: /^[ou]l (blocks|(?!.*blocks).*) \/$/,
    madeFrom: /^[ou]l /,
    classes: "wp-block-list",
    classIsOptional: true,
    free: { "*": "start reversed" },
    richText: true,
    holds: /^li$/,
    accepts: holdsOnlyText,
    settings: ({ elements: [list] }) => ({
      ordered: list?.tag === "ol" || undefined,
      start: number(list?.attributes.start),
      reversed: list?.attributes.reversed !== undefined || undefined,
    }),
  },
  {
    name: "list-item",
    shape: /^li(?!.*blocks .* )/,
    madeFrom: /^li /,
    free: {},
    richText: true,
    holds: /^[ou]l$/,
    accepts: holdsOnlyText,
  },
  {
    name: "quote",
    shape: /^blockquote( blocks|( p \/)*)( cite .*\/)? \/$/,
    madeFrom: /^blockquote /,
    classes: "wp-block-quote",
    free: {},
    richText: true,
    holds: /^/,
  },
  { name: "code", shape: /^pre( code .*)? \/$/, madeFrom: /^pre /, classes: "wp-block-code", free: {}, richText: true },
  { name: "preformatted", shape: /^pre /, classes: "wp-block-preformatted", free: {}, richText: true },
  { name: "verse", shape: /^pre /, classes: "wp-block-verse", free: {}, richText: true },
  {
    name: "separator",
    shape: /^hr \/$/,
    madeFrom: /^hr /,
    classes: "wp-block-separator has-alpha-channel-opacity",
    free: {},
    settings: (markup) => ({ align: align(markup) }),
  },
  {
    name: "table",
    shape: new RegExp(`^(figure ${TABLE}${CAPTION} /|${TABLE})$`),
    madeFrom: /^figure table /,
    classes: "wp-block-table",
    free: { td: CELL, th: CELL },
    initial: { hasFixedLayout: false },
    // A cell's class is written from its `data-align`.
    accepts: ({ elements }) =>
      elements.every(
        ({ attributes }) => attributes["data-align"] === /\bhas-text-align-(\w+)/.exec(attributes.class ?? "")?.[1],
      ),
    settings: (markup) => ({ align: align(markup) }),
  },
  {
    name: "image",
    shape: new RegExp(`^(div )?figure ${IMAGE}${CAPTION} /( /)?$`),
    madeFrom: /^figure (a )?img /,
    classes: "wp-block-image",
    free: { figure: "class", img: "src alt title width height", a: `${LINK} class` },
    accepts(markup) {
      const sizes = ["width", "height"].map((name) => attribute(markup, /^img$/, name)).filter(Boolean);
      // A size is written as attributes or, since WordPress 6.3, as a style. The `<div>` only ever served to align.
      const isSized = sizes.length === 0 || (sizes.every(number) && !attribute(markup, /^img$/, "style"));
      return isSized && (!markup.shape.startsWith("div") || /left|center|right/.test(align(markup) ?? ""));
    },
    settings: (markup) => ({
      align: align(markup),
      id: number(classPart(markup, /^img$/, "wp-image-(\\d+)")),
      width: imageSize(markup, "width"),
      height: imageSize(markup, "height"),
    }),
  },
  {
    name: "embed",
    shape: new RegExp(`^figure div = /${CAPTION} /$`),
    madeFrom: /^figure div = /,
    classes: "wp-block-embed",
    free: {},
    settings: (markup) => ({ url: markup.address?.replaceAll("&amp;", "&"), align: align(markup) }),
  },
  { name: "button", free: { a: `${LINK} title` } },
  { name: "media-text", free: { img: "src alt", a: LINK } },
  {
    name: "pullquote",
    settings: (markup) => ({ align: align(markup) }),
    shape: /^figure blockquote p \/( cite .*\/)? \/ \/$/,
    free: {},
    richText: true,
  },
];

/** These may hold any markup. */
export const RAW_BLOCKS = /^(html|freeform|shortcode|missing)$/;
/** Inside another block, classic HTML needs this pair: it would otherwise count as that block's own markup. */
export const CLASSIC_BLOCK = "freeform";
export const MACRO_BLOCK = "shortcode";

/** The class of the figure around an image with a size of its own. */
export const RESIZED_IMAGE = "is-resized";

/** The settings that `sharesLooks` stands for. */
export const LOOKS = /^(textColor|backgroundColor|gradient|fontSize|fontFamily|style|className)$/;

/** Settings that only one tag can have, and the markup that goes with them. */
export const TAG_SETTINGS: { tag: string; setting: string; attribute: string; written: RegExp }[] = [
  { tag: "p", setting: "dropCap", attribute: "class", written: /(^|\s)has-drop-cap(?!\S)/ },
  { tag: "ol", setting: "type", attribute: "style", written: /list-style-type:[^;]*;?/ },
];

import { nameSet, TABLE_PARTS } from "./elements.ts";
import type { NodeAttrs } from "./node-attrs.ts";
import { readStartTag, writeStartTag } from "./start-tag.ts";

/**
 * WordPress finds a block invalid if its markup is not what its comment describes. An outline is the part of the
 * markup that this depends on: start tags as written, `/` for each end, `text` for any text, and `blocks` for blocks
 * with pairs of their own. While a block's outline stays the same, so does its validity.
 */

type Attrs = Partial<NodeAttrs>;

/** A node of the editor's document, as JSON or as ProseMirror holds it. */
interface Outlined {
  attrs?: Attrs;
  text?: string | undefined;
  marks?: readonly { attrs: Attrs }[];
  content?: readonly Outlined[] | { content: readonly Outlined[] };
}

/** WordPress reads their content from the markup, whatever it is. */
const RICH_TEXT = nameSet("p h1 h2 h3 h4 h5 h6 td th caption figcaption summary");
/** The class of the element around an embed's address. */
export const EMBED_WRAPPER = "wp-block-embed__wrapper";
/** That element with its address. The groups are what stands before the address, the address, and the rest. */
export const WRAPPED_ADDRESS = new RegExp(
  `(<div class="${EMBED_WRAPPER}">\\s{0,99})([^\\s<>"]{1,2000})(\\s{0,99}</div>)`,
);
const LONE_DELIMITER = /^<!--\s+wp:/;

const childrenOf = ({ content = [] }: Outlined): readonly Outlined[] =>
  "content" in content ? content.content : content;

/** Whether a node is a block of WordPress's: inside a pair, a comment that needs no partner, or a macro for one. */
export const isDelimited = ({ attrs }: Outlined): boolean =>
  !!attrs?.fences ||
  ((attrs?.reason === "comment" || attrs?.provider !== undefined) &&
    LONE_DELIMITER.test(attrs.source ?? attrs.open ?? ""));

function startTag({ tag = "", open, attributes }: Attrs): string {
  return open == null ? writeStartTag(tag, attributes) : open.slice(0, readStartTag(open)?.end);
}

/** WordPress takes the rows of an inner table for the outer one's, and moves inner blocks out of text. */
const holdsStructure = (node: Outlined): boolean =>
  childrenOf(node).some((child) => isDelimited(child) || child.attrs?.tag === "table" || holdsStructure(child));

function contentOutline(parent: Outlined): string[] {
  const outline: string[] = [];
  let previous = "";
  for (const child of childrenOf(parent)) {
    if (child.text?.trim() === "" && parent.attrs?.tag !== "pre") continue;
    const structural = parent.attrs?.tag === "pre" ? /^code$/ : /^(a|cite)$/;
    const around = (child.marks ?? []).filter(({ attrs }) => structural.test(attrs.tag ?? ""));
    const inner = isDelimited(child) ? ["blocks"] : outlineOf(child);
    const tokens = [...around.map(({ attrs }) => startTag(attrs)), ...inner, ...around.map(() => "/")];
    const joined = [...tokens, ...around.map(({ attrs }) => attrs.id)].join();
    if (joined !== previous || inner.length > 1) for (const token of tokens) outline.push(token);
    previous = joined;
  }
  return outline;
}

export function outlineOf(node: Outlined): string[] {
  const { attrs = {} } = node;
  // A block macro may stand in a paragraph's tags.
  if (attrs.before) return [startTag({ open: attrs.before }), "/"];
  // An embed's comment repeats its address.
  const [, wrapper, address] = (attrs.provider === "oembed" && WRAPPED_ADDRESS.exec(attrs.source ?? "")) || [];
  if (wrapper) return [wrapper.trimEnd(), `=${address}`, "/"];
  if (attrs.provider !== undefined || attrs.tag === "br" || node.text) return ["text"];
  if (attrs.reason) return [attrs.source ?? ""];
  if (!attrs.tag || attrs.tag === "mb-run") return contentOutline(node);
  const open = startTag(attrs);
  // WordPress would write the end tag, and then find the markup changed.
  if (attrs.close === "" && TABLE_PARTS.has(attrs.tag)) return [open, "?"];
  return RICH_TEXT.has(attrs.tag) && !holdsStructure(node) ? [open, "/"] : [open, ...contentOutline(node), "/"];
}

import type { Mark, Node } from "prosemirror-model";
import { labelKey } from "../../../../shared/src/markdown.ts";
import { openTag } from "../source-output.ts";
import { attributesIn, type Context, spellingOf } from "./output.ts";

/** Escapes some characters of an attribute's value, but none of the macros in it. */
function escaped(value: string, special: RegExp, { syntax }: Context): string {
  const pattern = new RegExp(`(${syntax.patterns.complete ?? "(?!)"})|${special.source}|[\\r\\n]`, "g");
  return value.replace(pattern, (found, macro) => macro ?? (/\s/.test(found) ? encodeURI(found) : `\\${found}`));
}

/** The `(address "title")` of a link or an image. */
function destination(address: string, title: string | undefined, context: Context): string {
  const isBalanced = /^[^()]*(?:\([^()]*\)[^()]*)*$/.test(address);
  const written = escaped(address, isBalanced ? /[\s\\]|^</ : /[\s\\()]|^</, context);
  const quoted = title ? ` "${escaped(title.replace(/[\r\n]+/g, " "), /["\\]/, context)}"` : "";
  return `(${written || (title ? "<>" : "")}${quoted})`;
}

/** What ends a link whose text is written as `text`. A reference stays one while its definition is there. */
export function linkEnd(link: Mark, text: string, context: Context): string {
  const { close, label } = spellingOf(link) ?? {};
  if (close?.startsWith("](") && label === undefined) return close;
  if (close && label !== undefined && context.labels.has(labelKey(label))) {
    const isOwnLabel = close === "]" || close === "][]";
    return isOwnLabel && labelKey(text) !== labelKey(label) ? `][${label}]` : close;
  }
  const { href = "", title } = attributesIn(openTag(link));
  return `]${destination(href, title, context)}`;
}

export function writeImage(image: Node, context: Context): string {
  const { open, label } = spellingOf(image) ?? {};
  if (open && (label === undefined || context.labels.has(labelKey(label)))) return open;
  const { src = "", alt = "", title } = attributesIn(openTag(image));
  const description = escaped(alt.replace(/[\r\n]+/g, " "), /[\\[\]*`<~]|\b_|_\b/, context);
  return `![${description}]${destination(src, title, context)}`;
}

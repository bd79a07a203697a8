import { nameSet } from "../../../shared/src/elements.ts";
import type { WrittenTag } from "../html/parser/audit.ts";
import { modernizeElement } from "../policy/modernize.ts";

/** Obsolete in the HTML standard too, but with no modern form that could be put in their place. */
const ELEMENTS = nameSet(
  "applet basefont bgsound blink frame frameset isindex keygen listing marquee noembed noframes plaintext spacer xmp",
);
const TABLE_ATTRIBUTES = nameSet("border cellpadding summary");

/** Says what is obsolete about a tag, if anything is. */
export function describeObsolete(tag: WrittenTag): string | undefined {
  const { name, attributes } = tag;
  const fixed = modernizeElement(tag)?.fixed ?? [];
  if (ELEMENTS.has(name) || fixed.includes(name)) return `<${name}> is obsolete.`;
  const names = attributes
    .map((attribute) => attribute.name)
    .filter((key) => fixed.includes(key) || (name === "table" && TABLE_ATTRIBUTES.has(key)));
  if (names.length === 0) return undefined;
  return `The ${names.join(", ")} ${names.length > 1 ? `attributes of <${name}> are` : `attribute of <${name}> is`} obsolete.`;
}

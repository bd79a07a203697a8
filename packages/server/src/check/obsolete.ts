import { nameSet } from "../../../shared/src/elements.ts";
import type { WrittenTag } from "./markup.ts";

/** From the HTML standard's list of non-conforming features. */
const ELEMENTS = nameSet(
  `acronym applet basefont bgsound big blink center dir font frame frameset isindex keygen listing marquee menuitem
   multicol nextid nobr noembed noframes plaintext rb rtc spacer strike tt xmp`,
);

const CELLS = "td th";
const TABLE = `table thead tbody tfoot tr col colgroup ${CELLS}`;
const ATTRIBUTES = new Map(
  Object.entries({
    align: `${TABLE} caption div p h1 h2 h3 h4 h5 h6 hr img iframe embed object input legend`,
    valign: TABLE,
    bgcolor: TABLE,
    background: TABLE,
    width: `${TABLE} hr pre`,
    height: TABLE,
    nowrap: CELLS,
    border: "table img object",
    cellpadding: "table",
    cellspacing: "table",
    summary: "table",
    hspace: "img iframe embed object",
    vspace: "img iframe embed object",
    frameborder: "iframe",
    scrolling: "iframe",
    clear: "br",
    noshade: "hr",
    size: "hr",
    color: "hr",
    compact: "ul ol dl",
    type: "ul li",
  }).map(([attribute, elements]) => [attribute, nameSet(elements)]),
);

/** Says what is obsolete about a tag, if anything is. */
export function describeObsolete({ name, attributes }: WrittenTag): string | undefined {
  if (ELEMENTS.has(name)) return `<${name}> is obsolete.`;
  const names = attributes.map((attribute) => attribute.name).filter((key) => ATTRIBUTES.get(key)?.has(name));
  if (names.length === 0) return undefined;
  return `The ${names.join(", ")} ${names.length > 1 ? `attributes of <${name}> are` : `attribute of <${name}> is`} obsolete.`;
}

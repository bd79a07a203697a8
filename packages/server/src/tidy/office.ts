import { type AttributeChoice, cleanPaste } from "../../../shared/src/paste/clean.ts";
import { attributeOf, type PasteNode } from "../../../shared/src/paste/tree.ts";
import type { Node } from "../html/nodes.ts";
import { prune } from "./corrections.ts";

/** The editor's paste clean-up, for a file. Its own classes and ids may stand among the clutter, and must stay. */

export const FROM_WORD =
  /class=["']?Mso|[\s"';{]mso-[\w-]+:|<o:p[\s>]|urn:schemas-microsoft-com|content="Microsoft Word/i;
export const FROM_GOOGLE_DOCS =
  /docs-internal-guid|lst-kix_|google\.com\/url\?q=|\.c\d+\s*\{|vertical-align:\s*baseline;\s*white-space:\s*pre/;

const CLUTTER_CLASS = /^(Mso|Apple-|lst-kix|li-bullet|(Word)?Section\d|(xl|c)\d+$|(SpellE|GramE|start|doc-content)$)/;
const CLUTTER_ATTRIBUTE =
  /:|^(style|class|align|valign|bgcolor|border|cell\w+|nowrap|clear|v?link|face|size|color|xmlns)$/;
const CLUTTER_PAIR =
  /^(id=docs-internal|name=(_GoBack|_Hlk|OLE_LINK)|dir=ltr|role=presentation|aria-level|(start|colspan|rowspan)=1$|type=(disc|circle|square|1)$)/;
const CLUTTER_HEAD = /^(File-List|Edit-Time-Data|themeData|colorSchemeMapping|ProgId|Generator|Originator)$/i;
const CLUTTER_COMMENT = /^\s*(\[(end)?if|(Start|End)Fragment)/;

const withoutClutter: AttributeChoice = (node, styleOf) => {
  const isText = /^(span|font|body)$/.test(node.name);
  const isSized = /^(table|tr|td|th)$/.test(node.name);
  const kept = node.attributes.flatMap(({ name, value }) => {
    const classes = name === "class" ? value.split(/\s+/).filter((word) => word && !CLUTTER_CLASS.test(word)) : [];
    if (classes.length > 0) return { name, value: classes.join(" ") };
    const isClutter =
      CLUTTER_ATTRIBUTE.test(name) ||
      CLUTTER_PAIR.test(`${name}=${value}`) ||
      (isText && name === "lang") ||
      (isSized && /^(width|height)$/.test(name));
    return isClutter ? [] : { name, value };
  });
  const align = styleOf("text-align") || attributeOf(node, "align");
  if (/^(p|h\d|t[dh])$/.test(node.name) && /^(center|right)$/.test(align)) {
    kept.push({ name: "style", value: `text-align: ${align}` });
  } else if (styleOf("display") === "none") kept.push({ name: "style", value: "display: none" });
  return kept;
};

function isClutter(node: Node): boolean {
  if (node.type === "comment") return CLUTTER_COMMENT.test(node.value);
  if (node.type !== "element" || !/^(meta|link)$/.test(node.name)) return false;
  return node.attributes.some(({ name, value }) => /^(name|rel)$/.test(name) && CLUTTER_HEAD.test(value));
}

export const cleanOfficeMarkup = (nodes: Node[]): Node[] =>
  cleanPaste(prune(nodes, isClutter) as PasteNode[], withoutClutter) as Node[];

import { BLOCK_ELEMENTS, isHeading } from "../../../../shared/src/elements.ts";
import { cleanPaste } from "../../../../shared/src/paste/clean.ts";
import { attributeOf, create, type PasteElement, type PasteNode } from "../../../../shared/src/paste/tree.ts";
import type { Catalog } from "../../../../shared/src/protocol.ts";

/** Another site's classes, ids and data mean nothing here. */
const MEANINGFUL =
  /^(a href=|img (src|alt|width|height)=|(a|abbr) title=|t[dh] ((col|row)span=(?!1$)|scope=)|ol (start|type|reversed)=|time datetime=|\w+ dir=rtl)/;
const RENAMED_STYLE = "data-mb-style";
const LAYOUT = /^(div|section|article|main|header|footer|nav|aside|center)$/;
const UNSEEN = /^(script|noscript|title|svg|math|iframe|object|template|textarea|select|button|audio|video)$/;
/** What to use where the format lacks an element. */
const STAND_INS = new Map(Object.entries({ strong: "b", em: "i", s: "del", del: "s", h1: "h2", th: "td" }));

/**
 * Renames styles before the browser parses them. A strict Content-Security-Policy would report each one, and
 * ProseMirror would apply style sheets through the CSSOM, which drops the properties that mark Word's lists.
 */
export const disarmStyles = (markup: string): string =>
  markup
    .replace(/(<\/?)style(?=[\s>])/gi, "$1noframes")
    .replace(/<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*/gi, (tag) =>
      tag.replace(/=\s*(?:"[^"]*"|'[^']*')|(?<=[\s"'])(style)(?=\s*=)/gi, (found, name) =>
        name ? RENAMED_STYLE : found,
      ),
    );

function read(parent: Node): PasteNode[] {
  return [...parent.childNodes].flatMap((node): PasteNode | [] => {
    if (node.nodeType === Node.TEXT_NODE) return { type: "text", value: node.nodeValue ?? "" };
    if (!(node instanceof Element) || UNSEEN.test(node.localName)) return [];
    if (node.hasAttribute("hidden") || /display:\s*none/i.test(node.getAttribute(RENAMED_STYLE) ?? "")) return [];
    const attributes = [...node.attributes].map(({ name, value }) => ({
      name: name === RENAMED_STYLE ? "style" : name,
      value,
    }));
    return create(node.localName === "noframes" ? "style" : node.localName, read(node), attributes);
  });
}

const meaningfulAttributes = (node: PasteElement): PasteElement["attributes"] =>
  node.attributes.filter(({ name, value }) => MEANINGFUL.test(`${node.name} ${name}=${value}`));

function write(nodes: PasteNode[], into: Element, catalog: Catalog): void {
  for (const node of nodes) {
    if (node.type === "text") into.append(node.value);
    if (node.type !== "element") continue;
    const { name, children } = node;
    const source = attributeOf(node, "data-macro");
    const isCell = /^t[dh]$/.test(name);
    const isBlock = BLOCK_ELEMENTS.has(name) && !isCell;
    const allowed = [name, STAND_INS.get(name) ?? ""].find((tag) => Object.hasOwn(catalog.elements, tag));
    const kept = source || LAYOUT.test(name) ? undefined : allowed;
    // A bare `div` is read as the end of a paragraph, and a bare `span` as nothing.
    const element = into.ownerDocument.createElement(kept ?? (isHeading(name) ? "p" : isBlock ? "div" : "span"));
    if (source) element.setAttribute("data-macro", source);
    else write(children, element, catalog);
    if (kept) for (const attribute of meaningfulAttributes(node)) element.setAttribute(attribute.name, attribute.value);
    into.append(element, !kept && isCell ? " " : "");
  }
}

/** Cleans HTML from Word, Google Docs or a web page. It stays in its inert document, where nothing runs or loads. */
export function cleanForeignHtml(dom: Element, catalog: Catalog): Element {
  const holder = dom.ownerDocument.createElement("div");
  // From the body, so that copied rows keep the table that ProseMirror put around them.
  const nodes = read(dom.ownerDocument.body);
  write(cleanPaste(nodes, meaningfulAttributes), holder, catalog);
  holder.normalize();
  return holder;
}

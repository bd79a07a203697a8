import { nameSet } from "../../../shared/src/elements.ts";
import { hasPlaceholder } from "../base/placeholders.ts";
import {
  type ElementNode,
  element,
  getAttribute,
  isBlank,
  isBlock,
  isElement,
  type Node,
  walk,
} from "../html/nodes.ts";
import { modernizeElement } from "../policy/modernize.ts";
import { RAW_TEXT } from "./markup-writer.ts";

/** The changes that are made only when asked for, and what a change of encoding makes necessary. */

const LITERAL = nameSet("pre code kbd samp tt textarea math");
const KEPT_ATTRIBUTES = /^(?:src|srcset|alt|title|class|id|style|data-.*)$/;
const READ_BY_WORDPRESS = /^(?:\s+\/?wp:|more\b|nextpage$|noteaser$)/;

export function prune(nodes: Node[], drops: (node: Node, index: number, siblings: Node[]) => boolean): Node[] {
  for (const node of nodes) if ("children" in node) node.children = prune(node.children, drops);
  return nodes.filter((node, index) => !drops(node, index, nodes));
}

/** A comment that holds a macro stays too: WordPress may expand it, and nothing may be lost. */
export const dropComments = (nodes: Node[]): Node[] =>
  prune(nodes, (node) => node.type === "comment" && !READ_BY_WORDPRESS.test(node.value) && !hasPlaceholder(node.value));

export const dropEmptyParagraphs = (nodes: Node[]): Node[] =>
  prune(nodes, (node, index, siblings) => {
    if (!isElement(node, "p") || getAttribute(node, "id")) return false;
    if (!node.children.every((child) => (child.type === "text" ? !child.value.trim() : isElement(child, "br"))))
      return false;
    const neighbour = (step: number): Node | undefined => {
      const next = siblings[index + step];
      return next && isBlank(next) ? siblings[index + 2 * step] : next;
    };
    const [before, after] = [neighbour(-1), neighbour(1)];
    // The block editor takes a block without its markup for damaged.
    if (before?.type === "comment" && /^\s+wp:paragraph\s/.test(before.value)) return false;
    // Between two bits of text, it is what keeps them apart.
    return !before || !after || isBlock(before) || isBlock(after) || before.type === "comment";
  });

export function modernize(nodes: Node[]): void {
  walk(nodes, (node) => {
    if (node.type !== "element" || node.namespace) return;
    // What a macro will put into an attribute cannot be turned into CSS.
    if (node.attributes.some(({ name, value }) => hasPlaceholder(value) && !KEPT_ATTRIBUTES.test(name))) return;
    const modern = modernizeElement(node);
    if (!modern) return;
    // The old centring moved tables too, which `text-align` does not.
    if (node.name === "center" || (node.name !== "table" && getAttribute(node, "align")?.toLowerCase() === "center")) {
      for (const child of node.children) {
        if (isElement(child, "table") && !getAttribute(child, "align"))
          child.attributes.push({ name: "align", value: "center" });
      }
    }
    node.name = modern.name;
    node.attributes = modern.attributes;
  });
}

export function makePunctuationPlain(nodes: Node[]): void {
  for (const node of nodes) {
    if (node.type === "text") {
      node.value = node.value
        .replace(/[‘’‚‛]/g, "'")
        .replace(/[“”„‟]/g, '"')
        .replace(/[–—]/g, "-")
        .replaceAll("…", "...");
    } else if (node.type === "element" && !LITERAL.has(node.name) && !RAW_TEXT.has(node.name)) {
      makePunctuationPlain(node.children);
    }
  }
}

/** Makes a text that declares an encoding, or a page that needs to, declare UTF-8. */
export function declareUtf8(nodes: Node[], isAscii: boolean): void {
  let head: ElementNode | undefined;
  let declared = false;
  walk(nodes, (node) => {
    if (isElement(node, "head")) head = node;
    if (!isElement(node, "meta")) return;
    for (const attribute of node.attributes) {
      const isContentType =
        attribute.name === "content" && /^content-type$/i.test(getAttribute(node, "http-equiv") ?? "");
      if (attribute.name === "charset") attribute.value = "utf-8";
      else if (isContentType) attribute.value = `${attribute.value.split(";")[0]}; charset=utf-8`;
      else continue;
      declared = true;
    }
  });
  if (!declared && !isAscii) head?.children.unshift(element("meta", [{ name: "charset", value: "utf-8" }]));
}

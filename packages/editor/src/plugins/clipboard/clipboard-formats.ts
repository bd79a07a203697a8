import { DOMSerializer, Fragment, type Node, Slice } from "prosemirror-model";
import { isMacro, wrapperAttributes } from "../../document/macro-nodes.ts";
import { nodes, schema } from "../../document/schema.ts";
import type { MacroContext } from "../../macros/context.ts";

/** The plain text and the HTML that other programs exchange with the editor. */

export function plainText(content: Fragment, context: MacroContext): string {
  const pieces = content.content.map((node) => {
    if (isMacro(node)) return context.sourceOf(node);
    return node.isLeaf ? node.textContent : plainText(node.content, context);
  });
  const first = content.firstChild;
  if (!first?.isBlock) return pieces.join("");
  const separator = /^t[dh]$/.test(first.attrs.tag) ? "\t" : /^(li|tr)$/.test(first.attrs.tag) ? "\n" : "\n\n";
  return pieces.join(separator);
}

/** The first element gets the copy's key, by which the page knows its own copy again. */
export function createSerializer(context: MacroContext, keyOfCopy: () => string): DOMSerializer {
  const nodeSpecs = DOMSerializer.nodesFromSchema(schema);
  for (const type of Object.values(nodes).filter(({ spec }) => spec.macro)) {
    nodeSpecs[type.name] = (node) => {
      const source = context.sourceOf(node);
      return [node.isBlock ? "div" : "span", wrapperAttributes(source, node.attrs.provider), source];
    };
  }
  const { spelling: _, ...markSpecs } = DOMSerializer.marksFromSchema(schema);
  const serializer = new DOMSerializer(nodeSpecs, markSpecs);
  const serializeFragment = serializer.serializeFragment.bind(serializer);
  serializer.serializeFragment = (fragment, options, target) => {
    const dom = serializeFragment(fragment, options, target);
    if (target) return dom;
    const holder = dom.firstChild instanceof Element ? dom.firstChild : dom.ownerDocument.createElement("span");
    if (!holder.parentNode) {
      holder.append(...dom.childNodes);
      dom.append(holder);
    }
    holder.setAttribute("data-mb-copy", keyOfCopy());
    return dom;
  };
  return serializer;
}

/** Blank lines make paragraphs. A macro is taken whole, even across lines. */
export function parseText(text: string, complete: string): Slice {
  const paragraphs: Node[][] = [[]];
  const add = (node: Node): void => void paragraphs.at(-1)?.push(node);
  text
    .replace(/\r\n?/g, "\n")
    .split(new RegExp(`((?<!\\[)(?:${complete})|\\n\\s*\\n|\\n)`))
    .forEach((piece, index) => {
      if (index % 2 === 0) {
        if (piece) add(schema.text(piece));
      } else if (piece === "\n") add(nodes.hard_break.create());
      else if (piece.trim() === "") paragraphs.push([]);
      else add(nodes.macro.create({ source: piece }));
    });
  return new Slice(Fragment.from(paragraphs.map((content) => nodes.paragraph.create(null, content))), 1, 1);
}

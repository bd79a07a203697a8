import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { escapeText } from "../../../shared/src/spelling.ts";
import type { Attribute, ElementNode, MacroNode, Node } from "./nodes.ts";

function serializeAttributes(attributes: Attribute[]): string {
  let markup = "";
  for (const { name, value } of attributes) markup += ` ${name}="${escapeText(value).replaceAll('"', "&quot;")}"`;
  return markup;
}

export interface SerializeOptions {
  /** Gives the element that wraps a macro's output in edit mode. */
  wrap?: (macro: MacroNode) => ElementNode | undefined;
}

function serializeElement(node: ElementNode, options: SerializeOptions): string {
  const open = `<${node.name}${serializeAttributes(node.attributes)}>`;
  if (!node.namespace && VOID_ELEMENTS.has(node.name)) return open;
  // The parser drops the first line end of these, so a real one needs another before it.
  const dropsNewline = node.name === "pre" || node.name === "textarea" || node.name === "listing";
  const content = serialize(node.children, options);
  return `${open}${dropsNewline && content.startsWith("\n") ? "\n" : ""}${content}</${node.name}>`;
}

export function serialize(nodes: Node[], options: SerializeOptions = {}): string {
  let markup = "";
  for (const node of nodes) {
    if (node.type === "text") markup += escapeText(node.value);
    else if (node.type === "element") markup += serializeElement(node, options);
    else if (node.type === "comment") markup += `<!--${node.value.replace(/(^-?|--!?)>/g, "$1&gt;")}-->`;
    else {
      const wrapper = node.type === "macro" ? options.wrap?.(node) : undefined;
      markup += wrapper ? serializeElement(wrapper, options) : serialize(node.children, options);
    }
  }
  return markup;
}

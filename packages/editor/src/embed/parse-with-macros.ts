import { DOMSerializer, type Mark, type Node, DOMParser as Parser, type Schema } from "prosemirror-model";
import type { OpenReply } from "../../../shared/src/protocol.ts";
import { ownShape, schema as sourceSchema } from "../document/schema.ts";
import { compileSyntax } from "../document/source-output.ts";
import { writeMacro } from "../document/write-source.ts";
import { isMacro, wrapperAttributes } from "../macros/macro-nodes.ts";
import { type ConnectionOptions, Session } from "../session.ts";
import { h } from "../ui/dom.ts";
import { buildStatic } from "../view/shape-dom.ts";

/** The checked element. A macro in an attribute stays as written, or saving would store today's value in its place. */
function elementFor(owner: Node | Mark): HTMLElement {
  const element = buildStatic(ownShape(owner)) as HTMLElement;
  const { open } = owner.attrs;
  if (!open?.includes("[")) return element;
  const template = h("template");
  template.innerHTML = open;
  for (const { name, value } of template.content.firstElementChild?.attributes ?? []) {
    if (value.includes("[") && element.hasAttribute(name)) element.setAttribute(name, value);
  }
  return element;
}

/**
 * Reads a stored text into your own schema, which has the `macroNodes`. It is the counterpart of
 * `serializeWithMacros`. What the schema cannot hold is dropped.
 */
export async function parseWithMacros(source: string, schema: Schema, options: ConnectionOptions): Promise<Node> {
  if (!schema.nodes.macro || !schema.nodes.macro_block)
    throw new TypeError("macrobridge: add macroNodes to the schema, or its macros would be lost.");
  const { document: json, catalog } = await new Session(options).post<OpenReply>("open", { source });
  if (!json) throw new Error(`macrobridge: this text in the format "${catalog.format}" can only be edited as source.`);
  const doc = sourceSchema.nodeFromJSON(json);
  const syntax = compileSyntax(catalog.syntax);

  const toDOM = (node: Node): HTMLElement | { dom: HTMLElement; contentDOM: HTMLElement } => {
    const tag = node.isBlock ? "div" : "span";
    if (isMacro(node)) return h(tag, wrapperAttributes(writeMacro(node, doc, syntax), node.attrs.provider));
    const { attrs, isLeaf } = node as Node;
    if (attrs.reason) return h(tag, {}, ...attrs.view.map(buildStatic));
    const dom = elementFor(node);
    return isLeaf ? dom : { dom, contentDOM: dom };
  };
  const nodes = Object.fromEntries(Object.keys(sourceSchema.nodes).map((name) => [name, toDOM]));
  const content = new DOMSerializer(nodes, { element: elementFor }).serializeFragment(doc.content);
  return Parser.fromSchema(schema).parse(content);
}

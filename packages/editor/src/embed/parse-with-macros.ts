import { DOMSerializer, type Mark, type Node, DOMParser as Parser, type Schema } from "prosemirror-model";
import type { OpenReply } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import { buildStatic } from "../base/shape-dom.ts";
import type { ConnectionOptions } from "../connection/options.ts";
import { Session } from "../connection/session.ts";
import { isMacro, wrapperAttributes } from "../document/macro-nodes.ts";
import { ownShape, schema as sourceSchema } from "../document/schema.ts";
import { compileSyntax } from "../document/source-output.ts";
import { writeMacro } from "../document/write-source.ts";

/** Puts back the attributes in which `source` has a macro, or saving would store today's value in its place. */
function withMacrosAsWritten(checked: HTMLElement, source: string | null, opener: RegExp): HTMLElement {
  const holdsMacro = (text: string): boolean => text.search(opener) >= 0;
  if (!source || !holdsMacro(source)) return checked;
  const template = h("template");
  template.innerHTML = source;
  const written = [...template.content.querySelectorAll("*")];
  for (const tag of new Set(written.map(({ localName }) => localName))) {
    const isTag = ({ localName }: Element): boolean => localName === tag;
    const originals = written.filter(isTag);
    const shown = [checked, ...checked.querySelectorAll("*")].filter(isTag);
    // Where the policy has removed one, or a macro added one, they cannot be matched.
    if (shown.length !== originals.length) continue;
    for (const [index, element] of shown.entries()) {
      for (const { name, value } of originals[index]?.attributes ?? []) {
        if (holdsMacro(value) && element.hasAttribute(name)) element.setAttribute(name, value);
      }
    }
  }
  return checked;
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
  if (catalog.markdown)
    throw new Error(`macrobridge: the format "${catalog.format}" is Markdown, which only createEditor saves.`);
  const doc = sourceSchema.nodeFromJSON(json);
  const syntax = compileSyntax(catalog.syntax);

  const elementFor = (owner: Node | Mark): HTMLElement =>
    withMacrosAsWritten(buildStatic(ownShape(owner)) as HTMLElement, owner.attrs.open, syntax.opener);
  const toDOM = (node: Node): HTMLElement | { dom: HTMLElement; contentDOM: HTMLElement } => {
    const tag = node.isBlock ? "div" : "span";
    if (isMacro(node)) return h(tag, wrapperAttributes(writeMacro(node, doc, syntax), node.attrs.provider));
    const { attrs, isLeaf } = node as Node;
    if (attrs.reason)
      return withMacrosAsWritten(h(tag, {}, ...attrs.view.map(buildStatic)), attrs.source, syntax.opener);
    const dom = elementFor(node);
    return isLeaf ? dom : { dom, contentDOM: dom };
  };
  const nodes = Object.fromEntries(Object.keys(sourceSchema.nodes).map((name) => [name, toDOM]));
  const content = new DOMSerializer(nodes, { element: elementFor }).serializeFragment(doc.content);
  return Parser.fromSchema(schema).parse(content);
}

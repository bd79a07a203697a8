import { type DefaultTreeAdapterMap, type DefaultTreeAdapterTypes, defaultTreeAdapter, html, Parser } from "parse5";
import { LimitError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { type Attribute, NAMESPACE_URIS, type Namespace, type Node, text } from "./nodes.ts";

export type ParsedNode = DefaultTreeAdapterTypes.ChildNode;
export type ParsedElement = DefaultTreeAdapterTypes.Element;

export const tooDeep = ({ depth }: Limits): LimitError => new LimitError("depth", depth, "The nesting of elements");

/** Parses markup as a browser does inside a `<div>`. */
export function parseHtml(markup: string, limits: Limits, locate = false): ParsedNode[] {
  let depth = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    onItemPush() {
      if (depth++ > limits.depth) throw tooDeep(limits);
    },
    onItemPop() {
      depth--;
    },
  };
  const context = treeAdapter.createElement("div", html.NS.HTML, []);
  const parser = Parser.getFragmentParser<DefaultTreeAdapterMap>(context, {
    treeAdapter,
    sourceCodeLocationInfo: locate,
  });
  parser.tokenizer.write(markup, true);
  // `parseFragment` would now move the root's children out one by one, which takes quadratic time.
  return (parser.document.childNodes[0] as ParsedElement).childNodes;
}

export function namespaceOf(uri: string | null): Namespace | undefined {
  if (uri === NAMESPACE_URIS.svg) return "svg";
  return uri === NAMESPACE_URIS.math ? "math" : undefined;
}

export function attributesOf(parsed: ParsedElement): Attribute[] {
  if (parsed.namespaceURI === html.NS.HTML) return parsed.attrs;
  return parsed.attrs.map(({ prefix, name, value }) => ({ name: prefix ? `${prefix}:${name}` : name, value }));
}

export const childrenOf = (parsed: ParsedElement): ParsedNode[] =>
  "content" in parsed ? (parsed as DefaultTreeAdapterTypes.Template).content.childNodes : parsed.childNodes;

export const isParsedText = (node: ParsedNode): node is DefaultTreeAdapterTypes.TextNode => node.nodeName === "#text";

/** Parses markup into the working tree with no policy applied. */
export function parseUnchecked(markup: string, limits: Limits): Node[] {
  const convert = (node: ParsedNode): Node => {
    if (isParsedText(node)) return text(node.value);
    if (!("tagName" in node)) return { type: "comment", value: "data" in node ? node.data : "" };
    return {
      type: "element",
      name: node.tagName,
      namespace: namespaceOf(node.namespaceURI),
      attributes: attributesOf(node),
      children: childrenOf(node).map(convert),
    };
  };
  return parseHtml(markup, limits).map(convert);
}

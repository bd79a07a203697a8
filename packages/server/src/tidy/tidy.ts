/* Corrects and lays out stored HTML for `macrobridge tidy`, keeping every macro byte for byte. */

import type { Engine, Format } from "../formats/compile.ts";
import { type ElementNode, isElement, type Node } from "../html/nodes.ts";
import { readTree } from "../html/parser/lossless.ts";
import { parseUnchecked } from "../html/parser/parse.ts";
import { declareUtf8, dropComments, dropEmptyParagraphs, makePunctuationPlain, modernize } from "./corrections.ts";
import { TagWriter, type WritingOptions } from "./markup-writer.ts";
import { cleanOfficeMarkup, FROM_GOOGLE_DOCS, FROM_WORD } from "./office.ts";
import { contentRange, isPage } from "./page.ts";
import { printTree } from "./print.ts";
import { ProtectedText } from "./protect.ts";
import { closeLinks, repairStructure } from "./repairs.ts";

/** Named as in HTML Tidy. */
export interface TidyOptions extends WritingOptions {
  format?: string;
  indent?: boolean;
  indentSpaces?: number;
  wrap?: number;
  showBodyOnly?: boolean;
  clean?: boolean;
  bare?: boolean;
  word2000?: boolean;
  gdoc?: boolean;
  dropEmptyParas?: boolean;
  hideComments?: boolean;
}

const MOST_PASSES = 6;

function bodyOf(nodes: Node[]): Node[] | undefined {
  const root = nodes.find((node): node is ElementNode => isElement(node, "html"));
  return root?.children.find((node): node is ElementNode => isElement(node, "body"))?.children;
}

const isStripped = (node: Node, { policy }: Format): boolean =>
  node.type === "comment"
    ? !policy.keepsComment(node.value)
    : node.type === "element" && !policy.allows(node.name) && !/^(html|head|body)$/.test(node.name);

function tidyOnce(source: string, format: Format, engine: Engine, options: TidyOptions): string {
  const guarded = new ProtectedText(source, format, engine);
  const { text } = guarded;
  const tree = readTree(closeLinks(text), isPage(text), format.limits);
  let { nodes } = tree;
  if ((options.word2000 && FROM_WORD.test(text)) || (options.gdoc && FROM_GOOGLE_DOCS.test(text))) {
    nodes = cleanOfficeMarkup(nodes);
  }
  nodes = repairStructure(nodes);
  if (options.clean) modernize(nodes);
  if (options.hideComments) nodes = dropComments(nodes);
  if (options.dropEmptyParas) nodes = dropEmptyParagraphs(nodes);
  if (options.bare) makePunctuationPlain(nodes);
  declareUtf8(nodes, !/[\u0080-\uffff]/.test(source) && !/&#?\w+;/.test(source));

  const writer = new TagWriter(
    options,
    (value) => guarded.restore(value),
    (markup) => parseUnchecked(markup, format.limits),
  );
  // Where line ends make breaks, no line may be added to text, nor beside a tag that the format strips.
  const { paragraphs } = guarded;
  const layout = {
    indent: " ".repeat(options.indent === false ? 0 : (options.indentSpaces ?? 2)),
    wrap: paragraphs ? 0 : (options.wrap ?? 0),
    isStripped: (node: Node) => paragraphs && isStripped(node, format),
  };
  const body = options.showBodyOnly ? bodyOf(nodes) : undefined;
  const printed = printTree(body ?? nodes, layout, writer);
  const lost = guarded.findLost(body ? printTree(nodes, layout, writer) : printed);
  if (lost) throw new Error(`${lost.slice(0, 60)} stands in markup that would be dropped, and would be lost with it`);
  const doctype = tree.doctype?.replace(/^<!doctype/i, "<!DOCTYPE").replace(/^(\S+\s+)html/i, "$1html");
  return guarded.restore(doctype && !body ? `${doctype}\n${printed}` : printed);
}

/** Corrects and pretty-prints a fragment or a whole page. It throws rather than lose anything. */
export function tidy(source: string, engine: Engine, options: TidyOptions = {}): string {
  const format = engine.formatNamed(options.format ?? "full_html");
  if (format.generate.some(({ filter }) => filter.markup || filter.readsHtml === false)) {
    throw new Error(`text in the format "${format.name}" is not HTML, so it cannot be tidied`);
  }
  // The result is UTF-8, which a fragment has no need to declare.
  let text = isPage(source) ? source.replace(/^\s*<\?xml\s[^>]*>/, "") : source.slice(contentRange(source).start);
  // Some repairs give markup that is read differently the next time, as with a link inside a link.
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const tidied = tidyOnce(text, format, engine, options);
    if (tidied === text) return text;
    text = tidied;
  }
  throw new Error('the markup is too tangled to settle; "macrobridge check" shows where');
}

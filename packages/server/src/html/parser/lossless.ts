import { type DefaultTreeAdapterMap, defaultTreeAdapter, html, Parser, type ParserOptions } from "parse5";
import type { Limits } from "../../base/limits.ts";
import { hasPlaceholder } from "../../base/placeholders.ts";
import type { Node } from "../nodes.ts";
import { type ParsedElement, type ParsedNode, parseHtml, toUncheckedNode } from "./parse.ts";

export interface Tree {
  nodes: Node[];
  /** As written, since it decides how a browser lays the page out. */
  doctype?: string;
}

/** Parses a fragment or a whole page, with no policy applied. It refuses where a browser would lose text. */
export function readTree(markup: string, isPage: boolean, limits: Limits): Tree {
  // This throws for markup that is beyond the limits.
  parseHtml(markup, limits);
  let current: DefaultTreeAdapterMap["parentNode"] | undefined;
  const options: ParserOptions<DefaultTreeAdapterMap> = {
    treeAdapter: {
      ...defaultTreeAdapter,
      // Asking for errors switches locations on, and the parser would look for moved text before its table.
      getNodeSourceCodeLocation: () => undefined,
      setNodeSourceCodeLocation() {},
      onItemPush(element) {
        current = element;
      },
      onItemPop(_, parent) {
        current = parent;
      },
      // Text between a table's rows is moved before the table, but a macro there may well make rows.
      insertTextBefore(parent, text, table) {
        if (current && (hasPlaceholder(text) || !text.trim())) defaultTreeAdapter.insertText(current, text);
        else defaultTreeAdapter.insertTextBefore(parent, text, table);
      },
    },
    onParseError({ code }) {
      if (code !== "eof-in-tag") return;
      throw new Error('a tag or one of its quotes never ends, so text would be lost; "macrobridge check" shows where');
    },
  };
  const parser = isPage
    ? new Parser(options)
    : Parser.getFragmentParser(defaultTreeAdapter.createElement("div", html.NS.HTML, []), options);
  parser.tokenizer.write(markup, true);
  const parsed: ParsedNode[] = (isPage ? parser.document : (parser.document.childNodes[0] as ParsedElement)).childNodes;
  const doctype = parsed.find((node) => node.nodeName === "#documentType");
  return {
    nodes: parsed.filter((node) => node !== doctype).map(toUncheckedNode),
    doctype: doctype && /<!doctype[^>]*>/i.exec(markup)?.[0],
  };
}

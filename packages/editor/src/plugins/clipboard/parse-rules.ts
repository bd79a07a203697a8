import { DOMParser, type ParseRule } from "prosemirror-model";
import { BLOCK_ELEMENTS, VOID_ELEMENTS } from "../../../../shared/src/elements.ts";
import type { Attributes, Catalog } from "../../../../shared/src/protocol.ts";
import { isAllowedAttribute, isAllowedUrl } from "../../document/allowed.ts";
import { schema } from "../../document/schema.ts";
import { cleanForeignHtml } from "./foreign-html.ts";

const URL_ATTRIBUTES = /^(href|src|cite|poster|background|longdesc|action|formaction|data)$/;
/** Only the server can judge these. Everything else that is pasted is checked here before it is shown. */
const SERVER_ONLY = /^(on|data-macro|data-pm-|data-mb-|style$|ping$|srcset$|srcdoc$|id$|name$)/;
const NOT_PASTED = /^(\*|audio|video|iframe|picture|source|track|svg|math|map|area|col|colgroup|meter|progress)$/;

/** A pasted image loads before the server has seen it, so the format's rules on hosts apply here too. */
function mayLoad(url: string, { imageHosts: { blocked, only } }: Catalog): boolean {
  const host = Object.assign(document.createElement("a"), { href: url }).hostname.replace(/\.$/, "");
  const covers = (domain: string): boolean => `.${host}`.endsWith(`.${domain}`);
  return !blocked.some(covers) && (!only || host === location.hostname || only.some(covers));
}

function attrsOf(element: HTMLElement, catalog: Catalog): { tag: string; attributes: Attributes | null } {
  const tag = element.localName;
  const kept = [...element.attributes].filter(
    ({ name, value }) =>
      !SERVER_ONLY.test(name) &&
      isAllowedAttribute(tag, name, catalog) &&
      (!URL_ATTRIBUTES.test(name) || (isAllowedUrl(value, catalog) && (name === "href" || mayLoad(value, catalog)))),
  );
  return { tag, attributes: kept.length > 0 ? Object.fromEntries(kept.map(({ name, value }) => [name, value])) : null };
}

const NODE_BY_TAG: [RegExp, string][] = [
  [/^p$/, "paragraph"],
  [/^h[1-6]$/, "heading"],
  [/^pre$/, "code_block"],
  [/^[ou]l$/, "list"],
  [/^li$/, "list_item"],
  [/^table$/, "table"],
  [/^t(head|body|foot)$/, "table_section"],
  [/^tr$/, "table_row"],
  [/^td$/, "table_cell"],
  [/^th$/, "table_header"],
  [/^(caption|figcaption|summary|dt)$/, "textblock"],
  [/^hr$/, "leaf_block"],
  [/^br$/, "hard_break"],
];

/** Reads pasted HTML, keeping only what the format allows. */
export function createClipboardParser(catalog: Catalog): DOMParser {
  const rules: ParseRule[] = [
    {
      tag: "div[data-macro]",
      node: "macro_block",
      getAttrs: (wrapper) => ({ source: wrapper.dataset.macro, alone: true }),
    },
    { tag: "[data-macro]", node: "macro", getAttrs: (wrapper) => ({ source: wrapper.dataset.macro }) },
    { tag: "mb-run", node: "run" },
    { tag: "svg, math, iframe, noframes, template, textarea, select", ignore: true },
  ];
  for (const tag of Object.keys(catalog.elements).filter((name) => !NOT_PASTED.test(name))) {
    const getAttrs = (element: HTMLElement): Record<string, unknown> | false => {
      const attrs = attrsOf(element, catalog);
      const saysNothing =
        (/^(span|div|font|a)$/.test(tag) && !attrs.attributes) || (tag === "img" && !attrs.attributes?.src);
      const { colSpan, rowSpan } = element as HTMLTableCellElement;
      return !saysNothing && { ...attrs, colspan: colSpan || 1, rowspan: rowSpan || 1 };
    };
    const node =
      NODE_BY_TAG.find(([pattern]) => pattern.test(tag))?.[1] ??
      (VOID_ELEMENTS.has(tag) ? "leaf" : BLOCK_ELEMENTS.has(tag) ? "container" : undefined);
    rules.push(
      node
        ? { tag, node, getAttrs, preserveWhitespace: tag === "pre" ? "full" : undefined }
        : { tag, mark: "element", getAttrs },
    );
  }
  const parser = new DOMParser(schema, rules);
  const parseSlice = parser.parseSlice.bind(parser);
  // ProseMirror keeps white space for what an editor copied, which has no clutter and whose classes matter.
  parser.parseSlice = (dom, options) =>
    parseSlice(options?.preserveWhitespace ? dom : cleanForeignHtml(dom as Element, catalog), options);
  return parser;
}

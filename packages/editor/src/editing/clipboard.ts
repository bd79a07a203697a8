import { DOMSerializer, Fragment, type Node, Slice } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { marks, nodes, schema } from "../document/schema.ts";
import type { MacroContext } from "../macros/context.ts";
import { isMacro, wrapperAttributes } from "../macros/macro-nodes.ts";
import { disarmStyles } from "./foreign-html.ts";
import { withoutOpenMacros } from "./open-slices.ts";
import { createClipboardParser } from "./parse-rules.ts";

/**
 * HTML cannot carry a node's source, and nothing on the clipboard can be trusted. So the page remembers what was
 * last copied, and the clipboard only holds a key to it beside ordinary HTML.
 */
let lastCopy: { key: string; kind: string; slice: Slice } | undefined;

function plainText(content: Fragment, context: MacroContext): string {
  const pieces = content.content.map((node) => {
    if (isMacro(node)) return context.sourceOf(node);
    return node.isLeaf ? node.textContent : plainText(node.content, context);
  });
  const first = content.firstChild;
  if (!first?.isBlock) return pieces.join("");
  const separator = /^t[dh]$/.test(first.attrs.tag) ? "\t" : /^(li|tr)$/.test(first.attrs.tag) ? "\n" : "\n\n";
  return pieces.join(separator);
}

function createSerializer(context: MacroContext): DOMSerializer {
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
    if (target || !lastCopy) return dom;
    const holder = dom.firstChild instanceof Element ? dom.firstChild : dom.ownerDocument.createElement("span");
    if (!holder.parentNode) {
      holder.append(...dom.childNodes);
      dom.append(holder);
    }
    holder.setAttribute("data-mb-copy", lastCopy.key);
    return dom;
  };
  return serializer;
}

/** Blank lines make paragraphs. A macro is taken whole, even across lines. */
function parseText(text: string, complete: string): Slice {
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

export function clipboardPlugin(context: MacroContext, catalog: Catalog): Plugin {
  let remembered: Slice | undefined;
  // A block-editor comment from another text would switch off the blank-line paragraphs of this one.
  const kindOf = ({ state }: EditorView): string => catalog.format + state.doc.attrs.paragraphs;
  return new Plugin({
    props: {
      clipboardSerializer: createSerializer(context),
      clipboardParser: createClipboardParser(catalog),
      clipboardTextSerializer: ({ content }) => plainText(content, context),
      clipboardTextParser(text, $context) {
        const inCode = $context.marks().some((mark) => mark.type === marks.element && mark.attrs.tag === "code");
        return parseText(text, inCode ? "(?!)" : catalog.syntax.complete);
      },
      transformCopied(copied, view) {
        const slice = withoutOpenMacros(copied);
        lastCopy = { key: crypto.getRandomValues(new Uint32Array(3)).join("-"), kind: kindOf(view), slice };
        return slice;
      },
      transformPastedHTML(markup, view) {
        remembered =
          lastCopy?.kind === kindOf(view) && markup.includes(`data-mb-copy="${lastCopy.key}"`)
            ? lastCopy.slice
            : undefined;
        // ProseMirror would make nodes from the attributes that this lists, unchecked.
        return disarmStyles(markup).replace(/data-pm-slice(?:="(\d+ \d+(?: -\d+)?) [^"]*")?/gi, (_, depths) =>
          depths ? `data-pm-slice="${depths} []"` : "data-slice",
        );
      },
      transformPasted(parsed) {
        const slice = remembered ?? parsed;
        remembered = undefined;
        return slice;
      },
    },
  });
}

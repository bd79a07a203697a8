import type { Node } from "prosemirror-model";
import { Plugin, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { marks, nodes } from "../document/schema.ts";
import { compileSyntax } from "../document/source-output.ts";
import { writeInline } from "../document/write-inline.ts";
import { isMacro } from "../macros/macro-nodes.ts";
import { ancestor } from "./commands.ts";
import { changedRanges, isAuthorsEdit, isCode } from "./tidy-structure.ts";

/** Stands for what cannot be part of a macro's tags. It keeps offsets in the text equal to offsets in the block. */
const OPAQUE = "\ufffc";

const searchableText = (block: Node): string =>
  block.children.map((node) => (node.text && !isCode(node) ? node.text : OPAQUE.repeat(node.nodeSize))).join("");

/** The source of typed text. A body is rich text, so it keeps its marks and its `<` stays text. */
function typedSource(block: Node, from: number, to: number, text: string): string {
  if (!text.includes("[/") && !text.includes(OPAQUE)) return text;
  const content = block.cut(from, to);
  const shared = content.firstChild?.marks ?? [];
  const inner = content.children.map((node) => node.mark(node.marks.filter((mark) => !mark.isInSet(shared))));
  const around = {
    syntax: compileSyntax({ opener: "(?!)", openerInCode: "(?!)" }),
    paragraphs: false,
    lineEnd: "\n",
    inCode: false,
  };
  return writeInline(nodes.paragraph.create(null, inner), around, {
    following: "",
    bare: false,
    preformatted: false,
    hasEdges: false,
  });
}

interface Found {
  from: number;
  to: number;
  node: Node;
}

function findMacros(
  block: Node,
  start: number,
  range: { from: number; to: number },
  complete: RegExp,
  found: Map<number, Found>,
): void {
  const text = searchableText(block);
  for (const { 0: match, index } of text.matchAll(complete)) {
    const [from, to] = [start + index, start + index + match.length];
    const first = block.nodeAt(index);
    // `[[x]]` and `&#91;x]` are how authors write about a macro.
    const isEscaped = text[index - 1] === "[" || marks.spelling.isInSet(first?.marks ?? []);
    if (isEscaped || to <= range.from || from >= range.to) continue;
    const alone = match.length === text.length && (block.type === nodes.paragraph || block.type === nodes.run);
    found.set(from, {
      from,
      to,
      node: nodes.macro.create(
        { source: typedSource(block, index, index + match.length, match), alone },
        null,
        first?.marks,
      ),
    });
  }
}

/** Turns a macro that is typed or pasted in full into a macro node. The server then says what it is. */
export function comeAlivePlugin({ syntax }: Catalog): Plugin {
  const complete = new RegExp(syntax.complete, "g");
  const alone = new RegExp(`^(?:${syntax.alone})$`);
  let view: EditorView | undefined;
  return new Plugin({
    view(created) {
      view = created;
      return {};
    },
    appendTransaction(transactions, _, state): Transaction | null {
      if (!transactions.some(isAuthorsEdit) || view?.composing) return null;
      const { doc, tr } = state;
      const pasted = transactions.some((candidate) => candidate.getMeta("paste"));
      const found = new Map<number, Found>();
      for (const range of changedRanges(transactions).filter(({ from, to }) => to > from && to <= doc.content.size)) {
        doc.nodesBetween(range.from, range.to, (node, pos) => {
          if (!node.inlineContent || isCode(node)) return !isCode(node);
          if (ancestor(doc.resolve(pos + 1), isCode)) return false;
          findMacros(node, pos + 1, range, complete, found);
          const only = node.childCount === 1 && node.type === nodes.paragraph ? node.firstChild : null;
          const [from, to] = [pos + 1, pos + 1 + node.content.size];
          // An address is not finished while the caret is still typing it.
          if (
            only?.text &&
            only.marks.length === 0 &&
            alone.test(only.text) &&
            (pasted || state.selection.$from.parent !== node)
          ) {
            found.set(from, { from, to, node: nodes.macro.create({ source: only.text, alone: true }) });
          } else if (isMacro(only) && only.attrs.provider === null && !only.attrs.alone)
            tr.setNodeAttribute(from, "alone", true);
          return true;
        });
      }
      let limit = Number.POSITIVE_INFINITY;
      for (const { from, to, node } of [...found.values()].sort((a, b) => b.to - a.to)) {
        if (to <= limit) tr.replaceWith(from, to, node);
        limit = Math.min(limit, from);
      }
      return tr.docChanged ? tr : null;
    },
  });
}

import type { Node, ResolvedPos } from "prosemirror-model";
import { Plugin, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { changedRanges, isAuthorsEdit } from "../document/changes.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { ancestor, isCode, isLiteral } from "../document/queries.ts";
import { marks, nodes } from "../document/schema.ts";
import { writeAsTyped } from "../document/write-source.ts";
import { MARKDOWN } from "./markdown/on-use.ts";

/** Stands for what cannot be part of a macro's tags. It keeps offsets in the text equal to offsets in the block. */
const OPAQUE = "\ufffc";

const OPENING_TAG = /^\{.*?[%>]\}+|^(?:"[^"]*"|[^\]])*\]/;
export const CLOSING_TAG = /\[\/[^[]+\]$|\{[{%][<%\s-]*(?:\/|end)[^{]+\}$/;

const searchableText = (parent: Node): string =>
  parent.children
    .map((node) => {
      if (isCode(node) || !(node.isText || node.isTextblock) || isMacro(node)) return OPAQUE.repeat(node.nodeSize);
      return node.text ?? OPAQUE + searchableText(node) + OPAQUE;
    })
    .join("");

/** The source of typed text. A body is rich text, so it keeps its marks and its `<` stays text. */
function typedSource(doc: Node, from: number, text: string): string {
  const [open] = OPENING_TAG.exec(text) ?? [text];
  const [close] = CLOSING_TAG.exec(text.slice(open.length)) ?? [""];
  // A template's tag is read before any markup, so nothing in it is escaped.
  const isTemplate = text[0] === "{";
  if (isTemplate && !close) return doc.textBetween(from, from + text.length);
  if (!isTemplate && !text.includes("[/") && !text.includes(OPAQUE)) return text;
  const body = doc.slice(from + open.length, from + text.length - close.length).content.content;
  const { content } = doc.slice(from, from + text.length).content;
  const [first] = content as [Node];
  const { paragraphs, lineEnd, habits } = doc.attrs;
  if (first.isInline) {
    const inner = (isTemplate ? body : content).map((node) =>
      node.mark(node.marks.filter((mark) => !mark.isInSet(first.marks))),
    );
    const written = writeAsTyped(nodes.run.create(null, inner), { habits }, MARKDOWN.loaded);
    return isTemplate ? open + written + close : written;
  }
  // Tags in different blocks come out of them, and go around them.
  const blocks = body.filter((block) => !block.isTextblock || searchableText(block).trim());
  const written = writeAsTyped(blocks, { paragraphs, lineEnd, habits }, MARKDOWN.loaded);
  return [typedSource(doc, from, open), written, close].join(lineEnd);
}

interface Found {
  from: number;
  to: number;
  node: Node;
}

/** Searches the content that `$inside` is in at `depth`: a block's text, or the text of some blocks. */
function findMacros(
  $inside: ResolvedPos,
  depth: number,
  range: { from: number; to: number },
  complete: RegExp,
  found: Map<number, Found>,
): void {
  const { doc } = $inside;
  const text = searchableText($inside.node(depth));
  for (const { 0: match, index } of text.matchAll(complete)) {
    const from = $inside.start(depth) + index;
    const to = from + match.length;
    const [$from, $to] = [doc.resolve(from), doc.resolve(to)];
    const own = $from.nodeAfter?.marks ?? [];
    // `[[x]]` and `&#91;x]` are how authors write about a macro.
    const isEscaped = (text[index - 1] === "[" && match[0] !== "{") || marks.spelling.isInSet(own);
    if (isEscaped || to <= range.from || from >= range.to) continue;
    const { type } = $from.parent;
    const alone = !$from.nodeBefore && !$to.nodeAfter && (type === nodes.paragraph || type === nodes.run);
    if (!$from.sameParent($to) && !(alone && CLOSING_TAG.test(match))) continue;
    found.set(from, {
      from,
      to,
      node: nodes.macro.create({ source: typedSource(doc, from, match), alone }, null, own),
    });
  }
}

/** Turns a macro that is typed or pasted in full into a macro node. The server then says what it is. */
export function comeAlivePlugin({ syntax }: Catalog): Plugin {
  const complete = new RegExp(syntax.complete, "g");
  const alone = new RegExp(`^(?:${syntax.alone})$`);
  let view: EditorView | undefined;
  const plugin: Plugin = new Plugin({
    props: {
      handleDOMEvents: {
        // Text is left alone while it is being composed, and committing it may change nothing more.
        compositionend(editor, { data }) {
          setTimeout(() => editor.isDestroyed || editor.dispatch(editor.state.tr.setMeta(plugin, data.length)));
        },
      },
    },
    view(created) {
      view = created;
      return {};
    },
    appendTransaction(transactions, _, state): Transaction | null {
      const composed: number | undefined = transactions[0]?.getMeta(plugin);
      if (!(composed || transactions.some(isAuthorsEdit)) || view?.composing) return null;
      const { doc, tr } = state;
      const pasted = transactions.some((candidate) => candidate.getMeta("paste"));
      const found = new Map<number, Found>();
      const { head } = state.selection;
      const ranges = composed ? [{ from: Math.max(0, head - composed), to: head }] : changedRanges(transactions);
      for (const range of ranges.filter(({ from, to }) => to > from && to <= doc.content.size)) {
        doc.nodesBetween(range.from, range.to, (node, pos) => {
          if (!node.inlineContent || isCode(node)) return !isCode(node);
          const $inside = doc.resolve(pos + 1);
          if (ancestor($inside, isCode) || ancestor($inside, isLiteral)) return false;
          findMacros($inside, $inside.depth, range, complete, found);
          if (node.isBlock && CLOSING_TAG.test(node.lastChild?.text ?? ""))
            findMacros($inside, $inside.depth - 1, range, complete, found);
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
  return plugin;
}

import { InputRule, inputRules } from "prosemirror-inputrules";
import type { Node } from "prosemirror-model";
import type { EditorState, Plugin, Transaction } from "prosemirror-state";
import { findWrapping } from "prosemirror-transform";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { marks, nodes } from "../document/schema.ts";
import { addMark, addRule, marksInSelection, retagged, wrapInList } from "./commands.ts";
import { isAllowedAttribute } from "./parse-rules.ts";

/** Markdown's habits, for the tags that the format allows. Backspace straight after one takes it back. */
export function typingRules(catalog: Catalog): Plugin {
  const allowed = (...tags: string[]): string | undefined => tags.find((tag) => catalog.elements[tag]);
  const inCode = (state: EditorState): boolean => marksInSelection(state, "code").length > 0;

  const blockRule = (pattern: RegExp, apply: (tr: Transaction, typed: string, block: Node) => unknown): InputRule =>
    new InputRule(pattern, (state, [, typed = ""], from, to) => {
      const { parent, depth } = state.selection.$from;
      const startsItem = depth > 1 && state.selection.$from.node(-1).type === nodes.list_item;
      if ((parent.type !== nodes.paragraph && parent.type !== nodes.run) || startsItem || inCode(state)) return null;
      const tr = state.tr.delete(from, to);
      return apply(tr, typed, parent) ? tr : null;
    });
  const retag = (tr: Transaction, block: Node, tag: string): unknown =>
    allowed(tag) &&
    tr.setBlockType(
      tr.selection.from,
      undefined,
      tag === "pre" ? nodes.code_block : nodes.heading,
      retagged(block, tag),
    );

  const markRule = (pattern: RegExp, ...tags: string[]): InputRule =>
    new InputRule(pattern, (state, [, fence = "", text = ""], _, to) => {
      const tag = allowed(...tags);
      const end = to - fence.length + 1;
      const from = end - text.length - fence.length;
      // Inside an open bracket it may be an argument of a macro that is being typed.
      const { parent, parentOffset } = state.selection.$from;
      const inBracket = /\[[^\]]*$/.test(parent.textBetween(Math.max(0, parentOffset - 500), parentOffset));
      if (!tag || inCode(state) || inBracket || state.doc.textBetween(from, end, "", "\ufffc") !== fence + text)
        return null;
      const mark = marks.element.create({ tag });
      const tr = state.tr.delete(end, to).delete(from, from + fence.length);
      addMark(tr, from, from + text.length, mark);
      return tr.removeStoredMark(mark);
    });

  return inputRules({
    rules: [
      blockRule(/^(#{1,6}) $/, (tr, hashes, block) => retag(tr, block, `h${hashes.length}`)),
      blockRule(/^```$/, (tr, _, block) => retag(tr, block, "pre")),
      blockRule(/^[-*+] $/, (tr) => allowed("ul") && wrapInList(tr, "ul")),
      blockRule(/^(\d{1,2})[.)] $/, (tr, start) =>
        start === "1"
          ? allowed("ol") && wrapInList(tr, "ol")
          : allowed("ol") && isAllowedAttribute("ol", "start", catalog) && wrapInList(tr, "ol", { start }),
      ),
      blockRule(/^> $/, (tr) => {
        const range = allowed("blockquote") && tr.selection.$from.blockRange();
        const wrapping = range && findWrapping(range, nodes.container, { tag: "blockquote" });
        return range && wrapping && tr.wrap(range, wrapping);
      }),
      blockRule(/^---$/, (tr) => allowed("hr") && addRule(tr)),
      markRule(/(?<=^|[\s(])(\*\*|__)([^\s*_](?:[^*_]*[^\s*_])?)\1$/, "strong", "b"),
      markRule(/(?<=^|[\s(])([*_])([^\s*_](?:[^*_]*[^\s*_])?)\1$/, "em", "i"),
      markRule(/(?<=^|[\s(])(~~)([^\s~](?:[^~]*[^\s~])?)\1$/, "s", "del"),
      markRule(/(?<=^|[\s(])(`)([^`\ufffc]+)\1$/, "code"),
    ],
  });
}

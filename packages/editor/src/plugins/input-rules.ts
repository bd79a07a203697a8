import { closeHistory, undo } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { type EditorState, Plugin, type Transaction } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { addRule, retagged, wrapInQuote } from "../commands/blocks.ts";
import { wrapInList } from "../commands/lists.ts";
import { addMark, marksInSelection } from "../commands/marks.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { marks, nodes } from "../document/schema.ts";
import { linkTypedAddress } from "./autolink.ts";
import { MARKDOWN } from "./markdown/on-use.ts";

const LOOK_BACK = 500;
const INLINE = /(?<=^|[\s(])(?:(\*\*?|__?|~~)([^\s*_~](?:[^*_~]*[^\s*_~])?)\1|`([^`\ufffc]+)`)$/;
const BLOCK = /^(?:(?:#{1,6}|[-*+>]|\d\d?[.)]) |```|---)$/;
/** Mailchimp's `*|FNAME|*` only looks like emphasis. */
const MERGE_TAG = /^\*+\|.*\|\*+$/;
/** A macro or another program's tag that is still being typed: `[`, `{{`, `{%`, `${`, `<%`, `<?` or `*|`. */
const IN_OPEN_TAG = /\[[^\]]*$|\{[^}]*$|<[%?#][^>]*$|\*\|(?!.*\|\*)/;

/**
 * Markdown's habits and links from addresses, for the tags that the format allows. Backspace or undo straight after one takes it back.
 * prosemirror-inputrules could do neither: it keeps the last key out of the history, and forgets its rule as soon as
 * another plugin tidies the result.
 */
export function typingRules(catalog: Catalog): Plugin {
  const allowed = (...tags: string[]): string | undefined => tags.find((tag) => catalog.elements[tag]);

  function formatBlock(tr: Transaction, typed: string, block: Node): unknown {
    const start = /\d+/.exec(typed)?.[0];
    const level = typed.lastIndexOf("#") + 1;
    const others = { "```": "pre", "---": "hr", "> ": "blockquote" }[typed] ?? "ul";
    const tag = allowed(start ? "ol" : level ? `h${level}` : others);
    if (!tag) return false;
    if (tag === "hr") return addRule(tr);
    if (start && start !== "1") return isAllowedAttribute(tag, "start", catalog) && wrapInList(tr, tag, { start });
    if (start || tag === "ul") return wrapInList(tr, tag);
    if (tag === "blockquote") return wrapInQuote(tr);
    return tr.setBlockType(
      tr.selection.from,
      undefined,
      level ? nodes.heading : nodes.code_block,
      retagged(block, tag),
    );
  }

  /** The text that ends at the caret. In code no rule applies, so there it is empty. */
  function textBefore(state: EditorState): string {
    const { parent, parentOffset } = state.selection.$from;
    if (!parent.inlineContent || parent.type.spec.code || marksInSelection(state, "code").length > 0) return "";
    const leafText = (leaf: Node): string => (leaf.type === nodes.hard_break ? "\n" : "\ufffc");
    return parent.textBetween(Math.max(0, parentOffset - LOOK_BACK), parentOffset, "", leafText);
  }

  function link(state: EditorState): Transaction | undefined {
    const before = textBefore(state);
    return IN_OPEN_TAG.test(before) ? undefined : linkTypedAddress(state, before, catalog);
  }

  /** What the text that ends at the caret asks for. */
  function format(state: EditorState): Transaction | undefined {
    const {
      tr,
      selection: { $from },
    } = state;
    const { parent, parentOffset, pos } = $from;
    const before = textBefore(state).replaceAll("\n", "\ufffc");
    if (
      BLOCK.test(before) &&
      (parent.type === nodes.paragraph || parent.type === nodes.run) &&
      $from.node(-1).type !== nodes.list_item &&
      !(catalog.markdown && $from.node(-1).type.spec.tableRole)
    )
      return before.length === parentOffset && formatBlock(tr.delete($from.start(), pos), before, parent)
        ? tr
        : undefined;

    const [whole, fence = "`"] = INLINE.exec(before) ?? [];
    const tag =
      fence === "`"
        ? allowed("code")
        : fence === "~~"
          ? allowed("s", "del")
          : fence[1]
            ? allowed("strong", "b")
            : allowed("em", "i");
    if (!whole || !tag || MERGE_TAG.test(whole) || IN_OPEN_TAG.test(before.slice(0, -fence.length))) return undefined;
    const from = pos - whole.length;
    // The edges of a macro's body have positions but no text.
    if (state.doc.textBetween(from, pos, "", "\ufffc") !== whole) return undefined;
    const mark = marks.element.create({ tag });
    addMark(tr.delete(pos - fence.length, pos).delete(from, from + fence.length), from, pos - 2 * fence.length, mark);
    return tr.removeStoredMark(mark);
  }

  /** The state that the last rule left. */
  let formatted: EditorState | undefined;
  return new Plugin({
    props: {
      handleTextInput(view, _from, _to, text, insert) {
        if (view.composing || !/^[ *_~`)-]$/.test(text)) return false;
        view.dispatch(insert());
        const tr =
          format(view.state) ??
          (catalog.markdown ? MARKDOWN.loaded?.typedMarkup(view.state, catalog) : undefined) ??
          (text === " " ? link(view.state) : undefined);
        // As a step of its own, so that undoing it leaves what was typed.
        if (tr) view.dispatch(closeHistory(tr));
        formatted = tr && view.state;
        return true;
      },
      handleKeyDown({ state, dispatch }, { key }) {
        const linked = key === "Enter" && state.selection.empty && !/\s$/.test(textBefore(state)) && link(state);
        if (linked) dispatch(closeHistory(linked));
        const isUntouched = formatted?.doc === state.doc && formatted.selection.eq(state.selection);
        return key === "Backspace" && isUntouched && undo(state, dispatch);
      },
    },
  });
}

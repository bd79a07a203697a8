import type { Attrs, Node } from "prosemirror-model";
import type { Command, EditorState, Transaction } from "prosemirror-state";
import { writeStartTag } from "../../../../shared/src/start-tag.ts";
import { toggleQuote } from "../../commands/blocks.ts";
import { isAlert, isAlertTitle } from "../../document/markdown/forms.ts";
import { nodes } from "../../document/schema.ts";

/** Their titles on the page. */
export const ALERT_KINDS = ["Note", "Tip", "Important", "Warning", "Caution"];

function spelled(tag: string, className: string, open: string, rest = ""): Attrs {
  const attributes = { class: className };
  const tags = writeStartTag(tag, attributes) + rest;
  return { tag, attributes, open: tags, markdown: { tags, open, close: "" } };
}

/** Makes the quote or alert at `pos` an alert of some kind. */
export function setAlert(tr: Transaction, pos: number, kind: string): Transaction {
  const { attrs, firstChild } = tr.doc.nodeAt(pos) as Node;
  const title = spelled("p", "markdown-alert-title", `[!${kind.toUpperCase()}]`, `${kind}</p>`);
  const alert = spelled("div", `markdown-alert markdown-alert-${kind.toLowerCase()}`, attrs.markdown?.open ?? "> ");
  const hasTitle = isAlertTitle(firstChild);
  tr.setNodeMarkup(pos, null, { ...attrs, ...alert });
  if (!hasTitle) tr.setNodeAttribute(pos + 1, "gap", tr.doc.attrs.lineEnd);
  const node = nodes.leaf_block.create({ ...title, view: ["p", title.attributes, kind] });
  return tr.replaceWith(pos + 1, pos + 1 + Number(hasTitle), node);
}

/** Makes an alert of a quote that starts with `[!NOTE]` and a space. */
export function typedAlert({ selection: { $from }, tr }: EditorState, typed: string): Transaction | undefined {
  const kind = ALERT_KINDS.find((name) => `[!${name}] `.toLowerCase() === typed.toLowerCase());
  const startsQuote = $from.node(-1).attrs.tag === "blockquote" && $from.index(-1) === 0;
  return kind && startsQuote && typed.length === $from.parentOffset
    ? setAlert(tr.delete($from.start(), $from.pos), $from.before(-1), kind)
    : undefined;
}

/** Enter on an empty last line leaves an alert, as it does a quote. */
export const leaveAlert: Command = (state, dispatch) => {
  const { $from } = state.selection;
  const isAtEnd = $from.depth > 1 && isAlert($from.node(-1)) && $from.indexAfter(-1) === $from.node(-1).childCount;
  return isAtEnd && $from.parent.content.size === 0 && toggleQuote(state, dispatch);
};

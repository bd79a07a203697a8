/* Typing and clicking in task lists and alerts. */

import type { Node, ResolvedPos } from "prosemirror-model";
import { type Command, type EditorState, Plugin, type Transaction } from "prosemirror-state";
import { liftTarget } from "prosemirror-transform";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { writeStartTag } from "../../../../shared/src/start-tag.ts";
import { posBefore } from "../../base/node-dom.ts";
import { withAttributes } from "../../commands/elements.ts";
import { liftItem } from "../../commands/lists.ts";
import { enter } from "../../commands/split.ts";
import { isAlert } from "../../document/markdown/forms.ts";
import { nodes, schema } from "../../document/schema.ts";
import { typedReference } from "./footnotes.ts";

export const isBox = (node: Node | null | undefined): node is Node =>
  node?.type === nodes.leaf && node.attrs.tag === "input";

function createBox(isChecked: boolean): Node[] {
  const attributes = { type: "checkbox", disabled: "", ...(isChecked && { checked: "" }) };
  return [nodes.leaf.create({ tag: "input", attributes }), schema.text(" ")];
}

const startsItem = ($pos: ResolvedPos): boolean =>
  $pos.depth > 1 && $pos.node(-1).type === nodes.list_item && $pos.index(-1) === 0;

function toggleBox({ doc, tr }: EditorState, pos: number): Transaction {
  const box = doc.nodeAt(pos) as Node;
  return tr.setNodeMarkup(
    pos,
    null,
    withAttributes(box, { checked: box.attrs.attributes?.checked === undefined ? "" : null }),
  );
}

const toggleTask: Command = (state, dispatch) => {
  const { $from } = state.selection;
  if (!isBox($from.parent.firstChild)) return false;
  dispatch?.(toggleBox(state, $from.start()));
  return true;
};

/** A task is followed by another. An empty one ends the list, as an empty item does. */
const enterInTask: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  const { parent } = $from;
  if (!startsItem($from) || !isBox(parent.firstChild) || $from.parentOffset === 0) return false;
  if (empty && parent.children.slice(1).every(({ text }) => text?.trim() === "")) return liftItem(state, dispatch);
  return enter(state, (tr) => {
    const { from, $from: $next } = tr.selection;
    dispatch?.(tr.replaceWith(from, from + Number($next.nodeAfter?.text?.[0] === " "), createBox(false)));
  });
};

const leaveAlert: Command = ({ selection: { $from }, tr }, dispatch) => {
  const isAtEnd = $from.depth > 1 && isAlert($from.node(-1)) && $from.indexAfter(-1) === $from.node(-1).childCount;
  const range = isAtEnd && $from.parent.content.size === 0 ? $from.blockRange() : null;
  const target = range && liftTarget(range);
  if (!range || target === null) return false;
  dispatch?.(tr.lift(range, target).scrollIntoView());
  return true;
};

/** Makes an alert of the quote that the caret is at the start of. */
function toAlert(tr: Transaction, $start: ResolvedPos, kind: string): Transaction {
  const spelled = (tag: string, className: string, open: string) => {
    const attributes = { class: className };
    const tags = writeStartTag(tag, attributes);
    return { tag, attributes, open: tags, markdown: { tags, open, close: "" } };
  };
  const label = kind.charAt(0).toUpperCase() + kind.slice(1);
  const title = spelled("p", "markdown-alert-title", `[!${kind.toUpperCase()}]`);
  title.open = title.markdown.tags = `${title.open}${label}</p>`;
  const alert = spelled("div", `markdown-alert markdown-alert-${kind}`, "> ");
  return tr
    .setNodeMarkup($start.before(-1), null, { ...alert, gap: $start.node(-1).attrs.gap })
    .setNodeAttribute($start.before(), "gap", tr.doc.attrs.lineEnd)
    .insert($start.before(), nodes.leaf_block.create({ ...title, view: ["p", title.attributes, label] }));
}

/** What `[ ]` at the start of an item, `[!NOTE]` at the start of a quote or `[^a]` asks for, once a space follows. */
export function typedMarker(state: EditorState, { elements }: Catalog): Transaction | undefined {
  const {
    selection: { $from, empty },
    tr,
  } = state;
  const note = tr.doc.attrs.habits?.github && empty && elements.sup && typedReference(state);
  if (note) return note;
  if (
    !tr.doc.attrs.habits?.github ||
    !empty ||
    $from.depth < 2 ||
    $from.parentOffset > 13 ||
    $from.parent.type.spec.code ||
    $from.index(-1) > 0
  )
    return undefined;
  const typed = $from.parent.textBetween(0, $from.parentOffset, "", "\ufffc");
  const kind = /^\[!(note|tip|important|warning|caution)\] $/i.exec(typed)?.[1]?.toLowerCase();
  if (/^\[[ xX]?\] $/.test(typed) && startsItem($from) && elements.input)
    return tr.replaceWith($from.start(), $from.pos, createBox(/x/i.test(typed)));
  const startsQuote = $from.node(-1).attrs.tag === "blockquote";
  return kind && startsQuote && elements.div ? toAlert(tr.delete($from.start(), $from.pos), $from, kind) : undefined;
}

export const gitHubInput = new Plugin({
  props: {
    handleKeyDown({ state, dispatch }, { key, shiftKey, ctrlKey, metaKey }) {
      if (key !== "Enter" || shiftKey) return false;
      return ctrlKey || metaKey
        ? toggleTask(state, dispatch)
        : enterInTask(state, dispatch) || leaveAlert(state, dispatch);
    },
    handleDOMEvents: {
      // A disabled box gets no events of its own.
      mousedown(view, event) {
        const { clientX: x, clientY: y, target, button } = event;
        const box = [...(target as Element).querySelectorAll("input")].find((input) => {
          const { left, right, top, bottom } = input.getBoundingClientRect();
          return x >= left - 2 && x <= right + 2 && y >= top - 2 && y <= bottom + 2;
        });
        const pos = box && posBefore(view, box);
        if (pos === undefined || button > 0 || !view.editable || !isBox(view.state.doc.nodeAt(pos))) return false;
        event.preventDefault();
        view.dispatch(toggleBox(view.state, pos));
        return true;
      },
    },
  },
});

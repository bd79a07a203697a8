/* Typing and clicking in task lists. */

import type { Node, ResolvedPos } from "prosemirror-model";
import { type Command, type EditorState, Plugin, type Transaction } from "prosemirror-state";
import { posBefore } from "../../base/node-dom.ts";
import { withAttributes } from "../../commands/elements.ts";
import { liftItem } from "../../commands/lists.ts";
import { enter } from "../../commands/split.ts";
import { nodes, schema } from "../../document/schema.ts";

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
  if (!startsItem($from) || !isBox(parent.firstChild)) return false;
  if (empty && parent.children.slice(1).every(({ text }) => text?.trim() === "")) return liftItem(state, dispatch);
  // Before its first word, the task moves down whole.
  if (empty && $from.parentOffset <= 1 + Number(parent.maybeChild(1)?.text?.[0] === " ")) {
    const item = nodes.list_item.create({ gap: $from.node(-1).attrs.gap }, parent.type.create(null, createBox(false)));
    dispatch?.(
      state.tr.setNodeAttribute($from.before(-1), "gap", null).insert($from.before(-1), item).scrollIntoView(),
    );
    return true;
  }
  return enter(state, (tr) => {
    const { from, $from: $next } = tr.selection;
    dispatch?.(tr.replaceWith(from, from + Number($next.nodeAfter?.text?.[0] === " "), createBox(false)));
  });
};

/** Makes a box of `[ ]` and a space at the start of an item. */
export function typedBox({ selection: { $from }, tr }: EditorState, typed: string): Transaction | undefined {
  const isBoxTyped = /^\[[ xX]?\] $/.test(typed) && typed.length === $from.parentOffset && startsItem($from);
  return isBoxTyped ? tr.replaceWith($from.start(), $from.pos, createBox(/x/i.test(typed))) : undefined;
}

export const taskInput = new Plugin({
  props: {
    handleKeyDown({ state, dispatch }, { key, shiftKey, ctrlKey, metaKey }) {
      if (key !== "Enter" || shiftKey) return false;
      return ctrlKey || metaKey ? toggleTask(state, dispatch) : enterInTask(state, dispatch);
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

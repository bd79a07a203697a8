import type { Node, ResolvedPos } from "prosemirror-model";
import { type Command, type EditorState, NodeSelection, TextSelection } from "prosemirror-state";
import { isElement } from "../base/dom.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";

/** Where the caret stands beside inline macros, and how keys move it over their edges. */

export const isSpan = (node: Node | null | undefined): boolean => node?.type === nodes.macro_span;

export const cursorOf = ({ selection }: EditorState): ResolvedPos | null =>
  selection instanceof TextSelection ? selection.$cursor : null;

export const beside = ($pos: ResolvedPos, direction: number): Node | null =>
  direction < 0 ? $pos.nodeBefore : $pos.nodeAfter;

export function edgeAhead($pos: ResolvedPos, direction: number): boolean {
  const neighbour = beside($pos, direction);
  return neighbour ? isSpan(neighbour) : isSpan($pos.parent);
}

/** `direction` is visual: -1 for the left arrow. */
export const stepOverEdge =
  (direction: number): Command =>
  (state, dispatch, view) => {
    const $cursor = cursorOf(state);
    if (!$cursor || !view) return false;
    const { node } = view.domAtPos($cursor.pos);
    const rightToLeft = getComputedStyle(isElement(node) ? node : (node.parentElement ?? view.dom)).direction === "rtl";
    const step = rightToLeft ? -direction : direction;
    let pos = $cursor.pos + step;
    if (!edgeAhead($cursor, step)) {
      // The browser would skip the near side of the edge.
      const text = beside($cursor, step)?.text ?? "";
      pos = $cursor.pos + step * text.length;
      if ([...text].length !== 1 || !edgeAhead(state.doc.resolve(pos), step)) return false;
    }
    dispatch?.(state.tr.setSelection(TextSelection.create(state.doc, pos)).scrollIntoView());
    return true;
  };

/** Escape selects the macro around the selection, one level at a time. Enter then opens its form. */
export const selectEnclosingMacro: Command = (state, dispatch) => {
  const macro = ancestor(state.selection.$from, isMacro);
  if (macro) dispatch?.(state.tr.setSelection(NodeSelection.create(state.doc, macro.pos)));
  return macro !== undefined;
};

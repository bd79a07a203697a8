import { chainCommands, deleteSelection, joinBackward, joinForward } from "prosemirror-commands";
import type { Node, ResolvedPos } from "prosemirror-model";
import { type Command, NodeSelection, Selection, TextSelection } from "prosemirror-state";
import { isMacro } from "../document/macro-nodes.ts";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";
import { beside, cursorOf } from "./caret.ts";
import { crosses } from "./crossing-selection.ts";
import { deleteFigure } from "./figures.ts";

/** What Backspace and Delete do. */

/** Deletes an inline macro whole from outside, or once it is empty. Its edge is never deleted alone. */
export const deleteMacro =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor) return false;
    const { pos, parent } = $cursor;
    const neighbour = beside($cursor, direction);
    const { tr } = state;
    if (isMacro(neighbour)) {
      const from = direction < 0 ? pos - neighbour.nodeSize : pos;
      tr.delete(from, from + neighbour.nodeSize);
    } else if (neighbour) {
      // A browser removes the whole element with its last character.
      if (!parent.type.spec.macro || [...parent.textContent].length !== 1 || parent.childCount > 1) return false;
      tr.delete($cursor.start(), $cursor.end());
    } else if (parent.type.spec.macro) tr.setSelection(NodeSelection.create(state.doc, $cursor.before()));
    else return false;
    dispatch?.(tr.scrollIntoView());
    return true;
  };

/** Where a key that deletes takes effect: at the caret, or from the edge of a block, between it and the next. */
function cutBeside($cursor: ResolvedPos, direction: number): ResolvedPos {
  let $cut = $cursor;
  while ($cut.depth > 0 && !beside($cut, direction) && !$cut.parent.type.spec.isolating)
    $cut = $cut.doc.resolve($cut.pos + direction);
  return $cut;
}

const selectBeside =
  (direction: number): Command =>
  ({ selection, doc, tr }, dispatch) => {
    const $cut = cutBeside(selection.$head, direction);
    const node = beside($cut, direction);
    if (!node || node.type.spec.tableRole || !(node.isBlock || node.attrs.reason)) return false;
    dispatch?.(
      tr.setSelection(NodeSelection.create(doc, $cut.pos - (direction < 0 ? node.nodeSize : 0))).scrollIntoView(),
    );
    return true;
  };

/** A comment or forbidden element shows nothing, so the first press only selects it. */
const selectUnseen =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor || ($cursor.parent.content.size === 0 && $cursor.parent.attrs.open === null)) return false;
    return !!beside(cutBeside($cursor, direction), direction)?.attrs.reason && selectBeside(direction)(state, dispatch);
  };

/** A gallery or a player is too much to lose to a key that was meant for a line end, so the first press selects it. */
const selectBlockMacro =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor?.parent.isTextblock || beside($cursor, direction)) return false;
    const $edge = state.doc.resolve($cursor.pos + direction);
    const node = beside($edge, direction);
    if (!node?.isAtom || node.attrs.tag === "hr" || node.type === nodes.kept_block) return false;
    const { tr } = state;
    if ($cursor.parent.content.size === 0) tr.delete($cursor.before(), $cursor.after());
    const pos = tr.mapping.map(direction < 0 ? $edge.pos - node.nodeSize : $edge.pos);
    dispatch?.(tr.setSelection(NodeSelection.create(tr.doc, pos)).scrollIntoView());
    return true;
  };

/** At the edge of a block, joins its text with the next text, however deep that lies. */
export const joinLines =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor || beside($cursor, direction)) return false;
    const next = Selection.findFrom(state.doc.resolve($cursor.pos + direction), direction);
    if (!next?.empty || crosses($cursor, next.$head)) return false;
    const [from, to] = direction < 0 ? [next.head, $cursor.pos] : [$cursor.pos, next.head];
    const tr = state.tr.delete(from, to);
    dispatch?.(tr.setSelection(TextSelection.create(tr.doc, from)).scrollIntoView());
    return true;
  };

/** Joining two items joins their text too, rather than leaving two blocks in one item. */
const joinText =
  (join: Command): Command =>
  (state, dispatch, view) =>
    join(
      state,
      dispatch &&
        ((tr) => {
          const { $from } = tr.selection;
          const at = $from.depth > 0 && (join === joinBackward ? $from.before() : $from.after());
          const $at = at !== false && tr.doc.resolve(at);
          if ($at && $at.nodeBefore?.type === nodes.run && $at.nodeAfter?.type === nodes.run) tr.join($at.pos);
          dispatch(tr);
        }),
      view,
    );

const holdsBlocks = (node: Node | null): boolean => node?.type === nodes.list || node?.type === nodes.container;

const isFreeText = (node: Node | null): boolean => !!node?.isTextblock && !node.type.spec.macro;

/** Text beside a list, a quote or a figure joins its nearest line, rather than becoming one more block in it. */
const joinAcross =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor) return false;
    const { parent } = $cursor;
    const hasText = parent.content.size > 0;
    // A caption would otherwise eat its image, or leave its figure.
    if (direction < 0 && hasText && !$cursor.nodeBefore && SINGLE_TEXTBLOCKS.test(parent.attrs.tag)) return true;
    // The first term would be lifted out of its list, where it cannot stand.
    const startsTerms =
      direction < 0 && !$cursor.nodeBefore && /^d[td]$/.test(parent.attrs.tag) && $cursor.index(-1) === 0;
    if (startsTerms && hasText) return true;
    const $cut = cutBeside($cursor, direction);
    const [near, far] = [beside($cut, -direction), beside($cut, direction)];
    const join = chainCommands(joinLines(direction), selectBeside(direction));
    if (direction > 0 && holdsBlocks(near) && isFreeText(far)) return join(state, dispatch);
    if (!isFreeText(near) || !holdsBlocks(far)) return false;
    if (hasText) return join(state, dispatch);
    const tr = state.tr.delete($cursor.before(), $cursor.after());
    dispatch?.(tr.setSelection(Selection.near(tr.doc.resolve($cursor.before()), direction)).scrollIntoView());
    return true;
  };

const deleteBeside = (direction: number, join: Command): Command =>
  chainCommands(
    deleteFigure(direction),
    deleteSelection,
    deleteMacro(direction),
    selectUnseen(direction),
    selectBlockMacro(direction),
    joinAcross(direction),
    joinText(join),
    selectBeside(direction),
  );

export const backspace = deleteBeside(-1, joinBackward);

export const deleteForward = deleteBeside(1, joinForward);

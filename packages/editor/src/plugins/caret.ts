import { chainCommands, deleteSelection, joinBackward, joinForward } from "prosemirror-commands";
import { GapCursor } from "prosemirror-gapcursor";
import type { Mark, Node, ResolvedPos } from "prosemirror-model";
import { type Command, type EditorState, NodeSelection, Plugin, Selection, TextSelection } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view";
import { h } from "../base/dom.ts";
import { ancestor } from "../commands/blocks.ts";
import { crosses } from "../commands/crossing-selection.ts";
import { deleteFigure } from "../commands/figures.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";

/**
 * The inside and the outside of an inline macro's edge look like one place to a browser, which then chooses between
 * them as it likes. So at such an edge the editor moves the caret and inserts the text itself.
 */

const isSpan = (node: Node | null | undefined): boolean => node?.type === nodes.macro_span;
const cursorOf = ({ selection }: EditorState): ResolvedPos | null =>
  selection instanceof TextSelection ? selection.$cursor : null;

const beside = ($pos: ResolvedPos, direction: number): Node | null =>
  direction < 0 ? $pos.nodeBefore : $pos.nodeAfter;

function edgeAhead($pos: ResolvedPos, direction: number): boolean {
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
    const rightToLeft =
      getComputedStyle(node instanceof Element ? node : (node.parentElement ?? view.dom)).direction === "rtl";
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

/** Deletes an inline macro whole from outside, or once it is empty. Its edge is never deleted alone. */
const deleteMacro =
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

/** Escape selects the macro around the selection, one level at a time. Enter then opens its form. */
export const selectEnclosingMacro: Command = (state, dispatch) => {
  const macro = ancestor(state.selection.$from, isMacro);
  if (macro) dispatch?.(state.tr.setSelection(NodeSelection.create(state.doc, macro.pos)));
  return macro !== undefined;
};

function decorate(state: EditorState): DecorationSet {
  const { $from } = state.selection;
  const decorations: Decoration[] = [];
  const mark = (found: ReturnType<typeof ancestor>, name: string): void => {
    if (found) decorations.push(Decoration.node(found.pos, found.pos + found.node.nodeSize, { class: name }));
  };
  mark(ancestor($from, isMacro), "mb-inside");
  const $cursor = cursorOf(state);
  if ($cursor) {
    mark(
      ancestor($from, (node) => node.attrs.tight),
      "mb-current",
    );
    // An image with no size keeps the browser's caret, and a composition, on this side of the edge.
    for (const side of [-1, 1].filter((direction) => edgeAhead($cursor, direction))) {
      const spec = {
        side,
        key: `edge${side}`,
        raw: true,
        marks: beside($cursor, side)?.marks,
      };
      decorations.push(
        Decoration.widget($cursor.pos, () => h("img", { class: "ProseMirror-separator", alt: "" }), spec),
      );
    }
  }
  return decorations.length > 0 ? DecorationSet.create(state.doc, decorations) : DecorationSet.empty;
}

function handleBeforeInput(view: EditorView, event: InputEvent): boolean {
  const { state, dispatch } = view;
  const $cursor = cursorOf(state);
  if (!$cursor || event.isComposing || !event.cancelable) return false;
  const { inputType, data } = event;
  let handled = false;
  // On-screen keyboards send no key events.
  if (inputType === "deleteContentBackward") handled = deleteMacro(-1)(state, dispatch);
  else if (inputType === "insertText" && data && (edgeAhead($cursor, -1) || edgeAhead($cursor, 1))) {
    const insert = () => view.state.tr.insertText(data).scrollIntoView();
    if (!view.someProp("handleTextInput", (handle) => handle(view, $cursor.pos, $cursor.pos, data, insert)))
      dispatch(insert());
    handled = true;
  }
  if (handled) event.preventDefault();
  return handled;
}

/** Chrome's Home and End stay put, or stop inside, when a macro starts or ends the line. */
function moveToLineEdge(view: EditorView, { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const { selection, doc, tr } = view.state;
  if ((key !== "Home" && key !== "End") || !(selection instanceof TextSelection)) return false;
  const direction = key === "Home" ? -1 : 1;
  const wholeText = ctrlKey || metaKey;
  const $inside = wholeText ? Selection[direction < 0 ? "atStart" : "atEnd"](doc).$head : selection.$head;
  const block = ancestor($inside, (node) => node.isTextblock);
  const outermost = direction < 0 ? block?.node.firstChild : block?.node.lastChild;
  if (!block || !outermost || outermost.isText) return false;
  const edge = block.pos + (direction < 0 ? 1 : block.node.nodeSize - 1);
  const [caret, target] = [view.coordsAtPos(selection.head), view.coordsAtPos(edge, -direction)];
  if (!wholeText && (target.bottom <= caret.top || target.top >= caret.bottom)) return false;
  view.dispatch(tr.setSelection(TextSelection.create(doc, shiftKey ? selection.anchor : edge, edge)).scrollIntoView());
  return true;
}

/** Elements whose text is complete in itself: what is typed at their edge goes beside them. */
const SELF_CONTAINED = /^(a|abbr|acronym|data|dfn|time)$/;

function typeBesideLink(view: EditorView, from: number, to: number, text: string): boolean {
  const { doc, tr, storedMarks } = view.state;
  if (from !== to || storedMarks || view.composing) return false;
  const $pos = doc.resolve(from);
  const has = (node: Node | null, mark: Mark): boolean => mark.isInSet(node?.marks ?? []);
  // A link that is all of its block, such as a button, has no other place for the text.
  const kept = $pos
    .marks()
    .filter(
      (mark) =>
        !SELF_CONTAINED.test(mark.attrs.tag) ||
        (has($pos.nodeBefore, mark) && has($pos.nodeAfter, mark)) ||
        (has($pos.parent.firstChild, mark) && has($pos.parent.lastChild, mark)),
    );
  if (kept.length === $pos.marks().length) return false;
  view.dispatch(tr.setStoredMarks(kept).insertText(text, from).scrollIntoView());
  return true;
}

/** A click beside an inline macro means its outside. */
function clickBesideSpan(view: EditorView, pos: number, event: MouseEvent): boolean {
  const { doc, tr } = view.state;
  let $pos = doc.resolve(pos);
  const direction = $pos.nodeAfter ? -1 : 1;
  const missed = (): boolean => !view.nodeDOM($pos.before())?.contains(event.target as globalThis.Node);
  while (isSpan($pos.parent) && !beside($pos, direction) && missed()) {
    $pos = doc.resolve($pos.pos + direction);
  }
  if ($pos.pos !== pos) view.dispatch(tr.setSelection(new TextSelection($pos)));
  return $pos.pos !== pos;
}

/** A browser takes a click between two blocks for one in the nearest text, or in a float beside it. */
function clickInGap(view: EditorView, { target, clientY }: MouseEvent): boolean {
  if (target !== view.dom) return false;
  const { doc, tr } = view.state;
  let pos = 0;
  for (const block of doc.children) {
    const { top, bottom } = (view.nodeDOM(pos) as Element).getBoundingClientRect();
    if (clientY < top) break;
    if (clientY <= bottom) return false;
    pos += block.nodeSize;
  }
  // A bookmark resolves to a gap cursor only where one may stand.
  const gap = new GapCursor(doc.resolve(pos)).getBookmark().resolve(doc);
  if (!(gap instanceof GapCursor)) return false;
  view.dispatch(tr.setSelection(gap));
  view.focus();
  return true;
}

export const caretPlugin = new Plugin({
  props: {
    decorations: decorate,
    handleKeyDown: moveToLineEdge,
    handleTextInput: typeBesideLink,
    handleDOMEvents: { beforeinput: handleBeforeInput },
    handleClick: (view, pos, event) => clickInGap(view, event) || clickBesideSpan(view, pos, event),
  },
});

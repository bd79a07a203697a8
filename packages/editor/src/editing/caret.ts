import {
  chainCommands,
  deleteSelection,
  joinBackward,
  joinForward,
  joinTextblockBackward,
  joinTextblockForward,
  selectNodeBackward,
  selectNodeForward,
} from "prosemirror-commands";
import { GapCursor } from "prosemirror-gapcursor";
import type { Mark, Node, ResolvedPos } from "prosemirror-model";
import { type Command, type EditorState, NodeSelection, Plugin, Selection, TextSelection } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view";
import { nodes } from "../document/schema.ts";
import { isMacro } from "../macros/macro-nodes.ts";
import { h } from "../ui/dom.ts";
import { ancestor } from "./commands.ts";

/**
 * The inside and the outside of an inline macro's edge look like one place to a browser, which then chooses between
 * them as it likes. So at such an edge the editor moves the caret and inserts the text itself.
 */

const isSpan = (node: Node | null | undefined): boolean => node?.type === nodes.macro_span;
const cursorOf = ({ selection }: EditorState): ResolvedPos | null =>
  selection instanceof TextSelection ? selection.$cursor : null;

function edgeAhead($pos: ResolvedPos, direction: number): boolean {
  const neighbour = direction < 0 ? $pos.nodeBefore : $pos.nodeAfter;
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
      const text = (step < 0 ? $cursor.nodeBefore : $cursor.nodeAfter)?.text ?? "";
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
    const neighbour = direction < 0 ? $cursor.nodeBefore : $cursor.nodeAfter;
    const { tr } = state;
    if (isMacro(neighbour))
      tr.delete(
        Math.min(pos, pos + direction * neighbour.nodeSize),
        Math.max(pos, pos + direction * neighbour.nodeSize),
      );
    else if (neighbour) {
      // A browser removes the whole element with its last character.
      if (!parent.type.spec.macro || [...parent.textContent].length !== 1 || parent.childCount > 1) return false;
      tr.delete($cursor.start(), $cursor.end());
    } else if (parent.type.spec.macro) tr.setSelection(NodeSelection.create(state.doc, $cursor.before()));
    else return false;
    dispatch?.(tr.scrollIntoView());
    return true;
  };

/** A comment or forbidden element shows nothing, so the first press only selects it. */
const selectUnseen =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor) return false;
    let $from = $cursor;
    while (
      $from.depth > 0 &&
      !(direction < 0 ? $from.nodeBefore : $from.nodeAfter) &&
      !$from.parent.type.spec.isolating
    ) {
      $from = state.doc.resolve(direction < 0 ? $from.before() : $from.after());
    }
    const neighbour = direction < 0 ? $from.nodeBefore : $from.nodeAfter;
    const isKept = neighbour?.type === nodes.kept || neighbour?.type === nodes.kept_block;
    if (!isKept || ($cursor.parent.content.size === 0 && $cursor.parent.attrs.open === null)) return false;
    dispatch?.(state.tr.setSelection(NodeSelection.create(state.doc, $from.pos - (direction < 0 ? 1 : 0))));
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

/** Text after a list or a quote joins its last line, rather than becoming one more block in it. */
const joinAcross =
  (direction: number): Command =>
  (state, dispatch) => {
    const $cursor = cursorOf(state);
    if (!$cursor?.parent.isTextblock || $cursor.parent.type.spec.macro) return false;
    const neighbour = $cursor.node(-1).maybeChild($cursor.index(-1) + direction);
    if (neighbour?.type !== nodes.list && neighbour?.attrs.tag !== "blockquote") return false;
    return (direction < 0 ? joinTextblockBackward : joinTextblockForward)(state, dispatch);
  };

export const backspace = chainCommands(
  deleteSelection,
  deleteMacro(-1),
  selectUnseen(-1),
  joinAcross(-1),
  joinText(joinBackward),
  selectNodeBackward,
);
export const deleteForward = chainCommands(
  deleteSelection,
  deleteMacro(1),
  selectUnseen(1),
  joinAcross(1),
  joinText(joinForward),
  selectNodeForward,
);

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
        marks: side < 0 ? $cursor.nodeBefore?.marks : $cursor.nodeAfter?.marks,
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
  while (isSpan($pos.parent) && !(direction < 0 ? $pos.nodeBefore : $pos.nodeAfter) && missed()) {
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

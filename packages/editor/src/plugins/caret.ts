import { GapCursor } from "prosemirror-gapcursor";
import type { Mark, Node, ResolvedPos } from "prosemirror-model";
import { type EditorState, NodeSelection, Plugin, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view";
import { h } from "../base/dom.ts";
import { UNWRAPPED_WIDGET } from "../base/prosemirror-internals.ts";
import { beside, cursorOf, edgeAhead, isSpan } from "../commands/caret.ts";
import { deleteMacro } from "../commands/delete.ts";
import { isFigure } from "../commands/figures.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { ancestor } from "../document/queries.ts";

/**
 * The inside and the outside of an inline macro's edge look like one place to a browser, which then chooses between
 * them as it likes. So at such an edge the editor moves the caret and inserts the text itself.
 */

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
        ...UNWRAPPED_WIDGET,
        marks: beside($cursor, side)?.marks,
      };
      decorations.push(
        Decoration.widget($cursor.pos, () => h("img", { class: "ProseMirror-separator", alt: "" }), spec),
      );
    }
  }
  return decorations.length > 0 ? DecorationSet.create(state.doc, decorations) : DecorationSet.empty;
}

/** Between a macro and a space that stands for a line end, Chrome types over the space. */
const isBeforeLineEnd = ({ nodeBefore, nodeAfter }: ResolvedPos): boolean =>
  !nodeBefore?.isText && !!nodeAfter?.marks.some(({ attrs }) => attrs.text === " ");

function handleBeforeInput(view: EditorView, event: InputEvent): boolean {
  const { state, dispatch } = view;
  const $cursor = cursorOf(state);
  if (!$cursor || event.isComposing || !event.cancelable) return false;
  const { inputType, data } = event;
  let handled = false;
  // On-screen keyboards send no key events.
  if (inputType === "deleteContentBackward") handled = deleteMacro(-1)(state, dispatch);
  else if (
    inputType === "insertText" &&
    data &&
    (edgeAhead($cursor, -1) || edgeAhead($cursor, 1) || isBeforeLineEnd($cursor))
  ) {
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
  // Links that are all of their block, such as a button or a row of them, have no other place for the text.
  if ($pos.parent.children.every((node) => node.marks.some(({ attrs }) => SELF_CONTAINED.test(attrs.tag))))
    return false;
  const kept = $pos
    .marks()
    .filter(
      (mark) => !SELF_CONTAINED.test(mark.attrs.tag) || (has($pos.nodeBefore, mark) && has($pos.nodeAfter, mark)),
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

/** With the focus, a browser puts its caret at the start, which would undo a click on the node that is selected. */
function keepSelectedNode(view: EditorView): void {
  if (view.state.selection instanceof NodeSelection && !view.hasFocus()) view.focus();
}

/** Text at the inner edge of a figure would become part of it, so a gap cursor passes that place without stopping. */
function passFigureEdge({ selection, doc, tr }: EditorState, before: Selection): Transaction | null {
  if (!(selection instanceof GapCursor)) return null;
  let $pos = selection.$head;
  const outwards = $pos.nodeBefore ? 1 : -1;
  while (isFigure($pos.parent) && !beside($pos, outwards)) $pos = doc.resolve($pos.pos + outwards);
  if ($pos === selection.$head) return null;
  const outside = new GapCursor($pos);
  return tr.setSelection(outside.eq(before) ? Selection.near($pos, -outwards) : outside);
}

export const caretPlugin = new Plugin({
  appendTransaction: (_, before, state) => passFigureEdge(state, before.selection),
  props: {
    decorations: decorate,
    handleKeyDown: moveToLineEdge,
    handleTextInput: typeBesideLink,
    handleDOMEvents: { beforeinput: handleBeforeInput, mousedown: keepSelectedNode },
    handleClick: (view, pos, event) => clickInGap(view, event) || clickBesideSpan(view, pos, event),
  },
});

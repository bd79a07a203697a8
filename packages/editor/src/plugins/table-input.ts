import { GapCursor } from "prosemirror-gapcursor";
import { keydownHandler } from "prosemirror-keymap";
import type { ResolvedPos } from "prosemirror-model";
import { type Command, NodeSelection, Plugin, Selection, TextSelection } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view";
import { isElement, isRightToLeft } from "../base/dom.ts";
import { CellSelection, cellsBetween } from "../commands/cell-selection.ts";
import { pasteCells } from "../commands/paste-cells.ts";
import { type Cell, type CellAt, cellsAround, endOf, type Grid } from "../commands/table-grid.ts";
import { goToCell } from "../commands/tables.ts";

/** The cell whose first or last line the selection is in. */
function cellAtEdge(view: EditorView, direction: number): CellAt | undefined {
  const { selection } = view.state;
  const { $head } = selection;
  const [found] = cellsAround($head);
  if (!found) return undefined;
  const $block = selection instanceof NodeSelection && direction < 0 ? selection.$from : $head;
  let { depth } = $block;
  while ($block.node(depth).inlineContent) depth--;
  for (; $block.start(depth) > found.cell.pos; depth--) {
    if (direction < 0 ? $block.index(depth) > 0 : $block.indexAfter(depth) < $block.node(depth).childCount)
      return undefined;
  }
  return !$head.parent.inlineContent || view.endOfTextblock(direction < 0 ? "up" : "down") ? found : undefined;
}

/** Above the first row comes the caption, if there is one. */
function besideTable({ doc }: ResolvedPos, grid: Grid, direction: number): Selection {
  if (direction < 0 && grid.node.firstChild?.isTextblock) return Selection.near(doc.resolve(grid.pos + 1));
  const $pos = doc.resolve(direction < 0 ? grid.pos : endOf(grid));
  // A bookmark resolves to a gap cursor only where one may stand.
  const gap = new GapCursor($pos).getBookmark().resolve(doc);
  return gap instanceof GapCursor ? gap : Selection.near($pos, direction);
}

/** Up and Down keep the column. A browser would go to the next cell in the source. */
const moveInColumn =
  (direction: number, extend: boolean): Command =>
  ({ selection, doc, tr }, dispatch, view) => {
    const inCells = selection instanceof CellSelection;
    const from = inCells ? { grid: selection.grid, cell: selection.headCell } : view && cellAtEdge(view, direction);
    if (!from) return false;
    const { grid, cell } = from;
    const next = grid.inColumn(cell, direction);
    let target = next
      ? Selection.near(doc.resolve(direction < 0 ? endOf(next) - 1 : next.pos + 1), direction)
      : besideTable(selection.$head, grid, direction);
    if (extend && inCells) target = new CellSelection(doc, grid, selection.anchorCell, next ?? cell);
    else if (extend)
      target =
        (next && cellsBetween(selection.$anchor, doc.resolve(next.pos + 1))) ??
        TextSelection.between(selection.$anchor, target.$head);
    dispatch?.(tr.setSelection(target).scrollIntoView());
    return true;
  };

/** `side` is visual: -1 for the left arrow. Without selected cells the browser does this well. */
const moveInRow =
  (side: number, extend: boolean): Command =>
  ({ selection, doc, tr }, dispatch, view) => {
    if (!(selection instanceof CellSelection) || !view) return false;
    const { grid, anchorCell, headCell, $from, $to } = selection;
    const goesBack = side < 0 !== isRightToLeft(view.nodeDOM(grid.pos) as Element);
    const next: Cell = grid.at(headCell.top, goesBack ? headCell.left - 1 : headCell.right) ?? headCell;
    const caret = goesBack ? Selection.near($from) : Selection.near($to, -1);
    dispatch?.(tr.setSelection(extend ? new CellSelection(doc, grid, anchorCell, next) : caret).scrollIntoView());
    return true;
  };

/** Keys, mouse and paste in tables. A selection that leaves its cell selects cells, so deleting it never joins them. */
export function tableInput(): Plugin {
  let dragging = false;

  function followMouse(view: EditorView, start: MouseEvent): boolean {
    const { doc, selection } = view.state;
    const under = ({ target }: Event): ResolvedPos | undefined => {
      const cell = isElement(target) ? target.closest("td, th") : null;
      const isOwn = cell && view.dom.contains(cell) && view.state.doc === doc;
      return isOwn ? doc.resolve(view.posAtDOM(cell, 0)) : undefined;
    };
    const $start = start.button === 0 && under(start);
    if (!$start) return false;
    const held = selection instanceof CellSelection ? doc.resolve(selection.anchorCell.pos + 1) : selection.$anchor;
    const $anchor = start.shiftKey ? held : $start;
    const extend = (event: Event): void => {
      const $head = under(event);
      const cells = $head && cellsBetween($anchor, $head);
      // Out of the table, it is a selection of text again.
      dragging = !!cells && (dragging || cells.cells.length > 1);
      if (cells && dragging && !cells.eq(view.state.selection)) view.dispatch(view.state.tr.setSelection(cells));
    };
    const listening = new AbortController();
    const { signal } = listening;
    const stop = (): void => {
      listening.abort();
      // The browser reports the selection that it has made itself a little later.
      if (dragging && !view.isDestroyed) view.focus();
      dragging = false;
    };
    view.root.addEventListener("mousemove", extend, { signal });
    for (const type of ["mouseup", "dragstart"]) view.root.addEventListener(type, stop, { signal });
    extend(start);
    if (dragging) start.preventDefault();
    return dragging;
  }

  return new Plugin({
    props: {
      handleDOMEvents: { mousedown: followMouse },
      createSelectionBetween(view, $anchor, $head) {
        if (dragging) return view.state.selection;
        const cells = $anchor.sameParent($head) ? undefined : cellsBetween($anchor, $head);
        return cells && cells.cells.length > 1 ? cells : null;
      },
      handleKeyDown: keydownHandler({
        Tab: goToCell(1),
        "Shift-Tab": goToCell(-1),
        ArrowUp: moveInColumn(-1, false),
        ArrowDown: moveInColumn(1, false),
        ArrowLeft: moveInRow(-1, false),
        ArrowRight: moveInRow(1, false),
        "Shift-ArrowUp": moveInColumn(-1, true),
        "Shift-ArrowDown": moveInColumn(1, true),
        "Shift-ArrowLeft": moveInRow(-1, true),
        "Shift-ArrowRight": moveInRow(1, true),
      }),
      clipboardTextSerializer: (_, { state: { selection } }) =>
        selection instanceof CellSelection ? selection.toText() : "",
      handlePaste({ state, dispatch }, { clipboardData }, slice) {
        const tr = pasteCells(state.tr, slice, clipboardData);
        if (tr) dispatch(tr.setMeta("paste", true).setMeta("uiEvent", "paste").scrollIntoView());
        return tr !== undefined;
      },
      handleDrop(view, { clientX, clientY, dataTransfer }, slice, moved) {
        const { tr } = view.state;
        const pos = view.posAtCoords({ left: clientX, top: clientY })?.pos;
        if (pos === undefined) return false;
        if (moved) tr.deleteSelection();
        tr.setSelection(Selection.near(tr.doc.resolve(tr.mapping.map(pos))));
        if (!pasteCells(tr, slice, dataTransfer)) return false;
        view.focus();
        view.dispatch(tr.setMeta("uiEvent", "drop"));
        return true;
      },
      decorations({ selection, doc }) {
        if (!(selection instanceof CellSelection)) return null;
        const cells = selection.cells.map((cell) => Decoration.node(cell.pos, endOf(cell), { class: "selectedCell" }));
        return DecorationSet.create(doc, cells);
      },
    },
  });
}

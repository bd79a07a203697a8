import { closeHistory } from "prosemirror-history";
import { type Command, type PluginView, Selection } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog } from "../../../../../shared/src/protocol.ts";
import { isRightToLeft } from "../../../base/dom.ts";
import { selectedCells } from "../../../commands/cell-selection.ts";
import { cellsAround } from "../../../commands/table-grid.ts";
import { type ColumnWidth, columnWidth } from "../../../commands/table-layout.ts";
import type { Controller } from "../../../controller/controller.ts";
import type { Editor } from "../../api.ts";
import { openToolForm } from "../../tool-form.ts";
import { Handles, preview } from "./handles.ts";

const LEAST_WIDTH = 20;
const MOST_WIDTH = 2000;
const REACH = 3;

const cellOf = (view: EditorView, { cell }: ColumnWidth): Element => view.nodeDOM(cell.pos) as Element;
/** As CSS counts it, which is with or without the padding. */
const shownWidth = (view: EditorView, column: ColumnWidth): number =>
  Math.round(Number.parseFloat(getComputedStyle(cellOf(view, column)).width));

/** The keyboard's way to a column's width. */
export const askColumnWidth =
  (controller: Controller): Command =>
  ({ selection, doc }, dispatch) => {
    const { view, session } = controller;
    const { strings, catalog } = session;
    const found = selectedCells(selection);
    const column = found && columnWidth(doc, found.grid, found.rect.left, catalog as Catalog);
    if (!column || !dispatch) return !!column;
    const old = shownWidth(view, column);
    const value = column.value && (/^\d+(px)?$/.test(column.value) ? Number.parseInt(column.value, 10) : old);
    const limits = { min: LEAST_WIDTH, max: MOST_WIDTH };
    openToolForm(controller, {
      title: strings.columnWidth,
      fields: [{ name: "width", type: "number", label: strings.width, help: strings.widthHelp, value, ...limits }],
      onApply({ width }) {
        if (view.state.doc.nodeSize === doc.nodeSize && width !== value?.toString())
          view.dispatch(column.set(view.state.tr, width ? Number(width) : null, old));
      },
    });
    return true;
  };

/** A click that drags nothing was meant for the text under the handle. */
function placeCaret(view: EditorView, left: number, top: number): void {
  const { doc, tr } = view.state;
  const found = view.posAtCoords({ left, top });
  if (found) view.dispatch(tr.setSelection(Selection.near(doc.resolve(found.pos))));
  view.focus();
}

/** A handle on the line between two columns, while the pointer is near it. */
export function columnHandles(editor: Editor): PluginView {
  const { view } = editor;
  const handles = new Handles(editor);
  const handle = handles.add("column");
  let held: { column: ColumnWidth; next: ColumnWidth | undefined; table: Element } | undefined;
  let isDragging = false;

  function draw(): void {
    if (!held) return;
    const { left, right } = cellOf(view, held.column).getBoundingClientRect();
    const boxes = [...held.table.querySelectorAll(":scope > * > tr")].map((row) => row.getBoundingClientRect());
    const [top = 0, bottom = 0] = [boxes[0]?.top, boxes.at(-1)?.bottom];
    handles.place(handle, (isRightToLeft(held.table) ? left : right) - REACH, top, 2 * REACH, bottom - top);
  }

  function hide(): void {
    if (isDragging) return;
    held = undefined;
    handle.hidden = true;
  }

  function hover({ target, clientX, buttons }: PointerEvent): void {
    hide();
    const element = (target as Element).closest("td, th");
    const table = element?.closest("table");
    if (!element || !table || !(table as HTMLElement).isContentEditable || buttons || !view.dom.contains(table)) return;
    const { left, right } = element.getBoundingClientRect();
    if (clientX > left + REACH && clientX < right - REACH) return;
    const { doc } = view.state;
    const [found] = cellsAround(doc.resolve(view.posAtDOM(element, 0)));
    if (!found) return;
    const isAtEnd = clientX >= right - REACH !== isRightToLeft(table);
    const index = (isAtEnd ? found.cell.right : found.cell.left) - 1;
    const [column, next] = [index, index + 1].map((at) => columnWidth(doc, found.grid, at, editor.catalog as Catalog));
    held = column && { column, next, table };
    draw();
  }

  handles.onDrag(handle, ({ clientX, clientY }) => {
    if (!held) return undefined;
    const { column, next, table } = held;
    // A neighbour that has a width of its own gives way. Others do so by themselves.
    const columns = (next?.value ? [column, next] : [column]).map((own) => ({ own, old: shownWidth(view, own) }));
    const [least, most = Infinity] = columns.map(({ old }) => Math.max(0, old - LEAST_WIDTH)) as [number, number?];
    const widths = (distance: number) => {
      const change = Math.round(Math.max(-least, Math.min(most, isRightToLeft(table) ? -distance : distance)));
      return columns.map(({ own, old }, index) => ({ own, old, width: old + (index === 0 ? change : -change) }));
    };
    const { doc } = view.state;
    let endPreview = (): void => {};
    isDragging = true;
    return {
      move(distance) {
        endPreview();
        endPreview = preview(widths(distance).map(({ own, width }) => [cellOf(view, own), { width: `${width}px` }]));
        draw();
      },
      end(distance) {
        endPreview();
        isDragging = false;
        hide();
        if (distance === 0) placeCaret(view, clientX, clientY);
        if (!distance || view.state.doc !== doc) return;
        const tr = closeHistory(view.state.tr);
        for (const { own, old, width } of widths(distance)) own.set(tr, width, old);
        view.dispatch(tr);
      },
    };
  });
  view.dom.addEventListener("pointermove", hover, { signal: handles.signal });
  handle.onpointerleave = hide;
  handles.onShift(hide);
  return { update: (_, old) => old.doc === view.state.doc || hide(), destroy: handles.destroy };
}

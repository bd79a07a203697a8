import type { Node } from "prosemirror-model";
import { type Command, type EditorState, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { nodes } from "../document/schema.ts";
import { retagged } from "./blocks.ts";
import { selectedCells } from "./cell-selection.ts";
import { areaOf, type Cell, endOf, type Grid, isHeaderRow, newCell, type Rect, type Row } from "./table-grid.ts";

/** The table commands. They work on all sections, and leave short rows as their authors wrote them. */

const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

export const newCells = (count: number, header: boolean): Node[] => times(count, () => newCell(header));

export function createTable(rows: number, columns: number, header: boolean, hasHead: boolean): Node {
  const all = times(rows, (row) => nodes.table_row.create(null, newCells(columns, header && row === 0)));
  const head = header && hasHead && rows > 1 ? [nodes.table_section.create({ tag: "thead" }, all.shift())] : [];
  return nodes.table.create(null, [...head, nodes.table_section.create(null, all)]);
}

const tableCommand =
  (
    change: (tr: Transaction, grid: Grid, rect: Rect) => unknown,
    applies = (_grid: Grid, _rect: Rect): boolean => true,
  ): Command =>
  (state, dispatch) => {
    const found = selectedCells(state.selection);
    if (!found || !applies(found.grid, found.rect)) return false;
    if (dispatch) {
      const { tr } = state;
      change(tr, found.grid, found.rect);
      dispatch(tr.scrollIntoView());
    }
    return true;
  };

function growSpan(tr: Transaction, { pos, node }: Cell, span: "colspan" | "rowspan", by: number): void {
  tr.setNodeAttribute(tr.mapping.map(pos), span, node.attrs[span] + by);
}

const remove = (tr: Transaction, part: { pos: number; node: Node }): Transaction =>
  tr.delete(tr.mapping.map(part.pos), tr.mapping.map(endOf(part), -1));

/** The source between a part's rows that is more than space: comments, and a template's loop and condition tags. */
const between = ({ attrs, type, children }: Node): string =>
  [attrs.gap, ...(type === nodes.table_section ? [attrs.lead, ...children.map(between), attrs.trail] : [])]
    .filter((source) => source?.trim())
    .join("");

/** Half of a loop must not go with a row, so what stands around that is handed to its neighbours. */
function removeKeepingTags(tr: Transaction, part: { pos: number; node: Node }): void {
  const $pos = tr.doc.resolve(tr.mapping.map(part.pos));
  const { parent, pos } = $pos;
  const [index, kept] = [$pos.index(), between($pos.nodeAfter as Node).trimEnd()];
  const next = parent.maybeChild(index + 1);
  const gap: string = next?.attrs.gap ?? "";
  remove(tr, part);
  if (!kept && (index > 0 || !gap.trim())) return;
  if (!next) tr.setNodeAttribute($pos.before(), "trail", kept + parent.attrs.trail);
  else if (index > 0) tr.setNodeAttribute(pos, "gap", kept + gap);
  // The first has no gap of its own.
  else
    tr.setNodeAttribute($pos.before(), "lead", parent.attrs.lead.trimEnd() + kept + gap).setNodeAttribute(
      pos,
      "gap",
      null,
    );
}

export const addColumn = (side: "left" | "right"): Command =>
  tableCommand((tr, grid, rect) => {
    const column = rect[side];
    grid.rows.forEach(({ node, places }, row) => {
      const before = places[column - 1];
      if (before && before === places[column]) growSpan(tr, before, "colspan", 1);
      else if (before || column === 0) tr.insert(tr.mapping.map(grid.posAt(row, column)), newCell(isHeaderRow(node)));
    });
  });

/** Adds rows beside the one at `index`. Returns where they start. */
export function insertRows(tr: Transaction, grid: Grid, index: number, side: "top" | "bottom", count = 1): number {
  const own = grid.rows[index] as Row;
  const at = side === "top" ? index : index + 1;
  const inHead = own.section.node.attrs.tag === "thead";
  // A row under the head is the body's first.
  const leavesHead = inHead && grid.rows[at]?.section !== own.section;
  let width = 0;
  for (let column = 0; column < grid.width; column++) {
    const above = grid.at(at - 1, column);
    if (above && above === grid.at(at, column)) growSpan(tr, above, "rowspan", count);
    else width++;
  }
  const rows = times(count, () => nodes.table_row.create(null, newCells(width, inHead && !leavesHead)));
  const next = grid.rows[at];
  if (leavesHead && next?.section.node.attrs.tag !== "tbody") {
    tr.insert(endOf(own.section), nodes.table_section.create(null, rows));
    return endOf(own.section) + 1;
  }
  const pos = next && (leavesHead || side === "top") ? next.pos : endOf(own);
  tr.insert(pos, rows);
  return pos;
}

export const addRow = (side: "top" | "bottom"): Command =>
  tableCommand((tr, grid, { top, bottom }) => insertRows(tr, grid, side === "top" ? top : bottom - 1, side));

export const deleteTable = tableCommand(remove);

export const deleteColumn = tableCommand((tr, grid, rect) => {
  if (rect.left === 0 && rect.right === grid.width) return remove(tr, grid);
  for (const cell of grid.cells) {
    const lost = Math.min(cell.right, rect.right) - Math.max(cell.left, rect.left);
    if (lost === cell.right - cell.left) remove(tr, cell);
    else if (lost > 0) growSpan(tr, cell, "colspan", -lost);
  }
});

export const deleteRow = tableCommand((tr, grid, rect) => {
  const rows = grid.rows.slice(rect.top, rect.bottom);
  if (rows.length === grid.rows.length) return remove(tr, grid);
  for (const cell of grid.cells) {
    const { node, left, top, bottom } = cell;
    const lost = Math.min(bottom, rect.bottom) - Math.max(top, rect.top);
    if (lost <= 0 || lost === bottom - top) continue;
    if (top < rect.top) growSpan(tr, cell, "rowspan", -lost);
    else {
      // It starts in a row that goes, and reaches into one that stays.
      const rest = node.type.create({ ...node.attrs, rowspan: bottom - top - lost }, node.content);
      tr.insert(tr.mapping.map(grid.posAt(rect.bottom, left)), rest);
    }
  }
  for (const section of new Set(rows.map((row) => row.section))) {
    const own = rows.filter((row) => row.section === section);
    for (const part of own.length === section.node.childCount ? [section] : own) removeKeepingTags(tr, part);
  }
});

/** No cell can span two sections. */
export const canMerge = (grid: Grid, rect: Rect): boolean =>
  grid.within(rect).length > 1 && grid.rows[rect.top]?.section === grid.rows[rect.bottom - 1]?.section;

/** Joins the cells of a rectangle that cuts none. Returns where the one cell is. */
export function merge(tr: Transaction, grid: Grid, rect: Rect): number {
  const cells = grid.within(rect);
  const [{ node: first, pos }] = cells as [Cell];
  for (const cell of cells.toReversed()) tr.delete(cell.pos, endOf(cell));
  const content = cells.flatMap(({ node }) => (node.content.size > 2 || node.firstChild?.isLeaf ? node.children : []));
  const spans = { colspan: rect.right - rect.left, rowspan: rect.bottom - rect.top };
  tr.insert(pos, first.type.create({ ...first.attrs, ...spans }, content.length > 0 ? content : first.content));
  return pos;
}

export const mergeCells = tableCommand((tr, grid, rect) => {
  const pos = merge(tr, grid, rect);
  tr.setSelection(Selection.near(tr.doc.resolve(pos)));
}, canMerge);

export function split(tr: Transaction, grid: Grid, { node, pos, left, right, top, bottom }: Cell): void {
  for (let row = bottom - 1; row >= top; row--)
    tr.insert(grid.posAt(row, right), newCells(right - left - Number(row === top), node.type === nodes.table_header));
  tr.setNodeMarkup(pos, null, { ...node.attrs, colspan: 1, rowspan: 1 });
}

export const splitCell = tableCommand(
  (tr, grid, rect) => split(tr, grid, grid.within(rect)[0] as Cell),
  (grid, rect) => areaOf(rect) > 1 && grid.within(rect).length === 1,
);

export function hasHeaderRow({ selection }: EditorState): boolean {
  const row = selectedCells(selection)?.grid.rows[0];
  return !!row && isHeaderRow(row.node);
}

export const toggleHeaderRow = tableCommand((tr, { rows }) => {
  const [{ node, pos }] = rows as [Row];
  const [type, tag] = isHeaderRow(node) ? [nodes.table_cell, "td"] : [nodes.table_header, "th"];
  node.forEach((cell, offset) => void tr.setNodeMarkup(pos + 1 + offset, type, retagged(cell, tag)));
});

/** Tab goes from cell to cell, and from the last one into a new row. */
export const goToCell = (direction: 1 | -1): Command =>
  tableCommand(
    (tr, grid, rect) => {
      const next = grid.cells[grid.cells.indexOf(grid.within(rect)[0] as Cell) + direction];
      if (next)
        return tr.setSelection(TextSelection.between(tr.doc.resolve(next.pos + 1), tr.doc.resolve(endOf(next) - 1)));
      const pos = insertRows(tr, grid, grid.rows.length - 1, "bottom");
      return tr.setSelection(Selection.near(tr.doc.resolve(pos)));
    },
    (grid, rect) => direction > 0 || grid.within(rect)[0] !== grid.cells[0],
  );

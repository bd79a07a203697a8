import { type Fragment, type Node, Slice } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { Transform } from "prosemirror-transform";
import { nodes, schema } from "../document/schema.ts";
import { CellSelection, fillCells, selectedCells } from "./cell-selection.ts";
import { areaOf, type Cell, Grid, isCell, isHeaderRow, type Rect } from "./table-grid.ts";
import { canMerge, insertRows, merge, newCells, split } from "./tables.ts";

const tableOf = (rows: readonly Node[]): Node => nodes.table.create(null, nodes.table_section.create(null, rows));

/** A field in quotes may hold tabs, line ends and doubled quotes. */
const FIELD = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;

/** What a spreadsheet puts on the clipboard as plain text. */
function tableInText(text: string): Node {
  const rows: Node[][] = [[]];
  for (const [, quoted, bare = "", end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(FIELD)) {
    // A spreadsheet adds quotes only where it has to. Others are the author's.
    const value = quoted === undefined ? bare : /[\t\n"]/.test(quoted) ? quoted.replaceAll('""', '"') : `"${quoted}"`;
    const content = value
      .split(/(\n)/)
      .filter(Boolean)
      .map((piece) => (piece === "\n" ? nodes.hard_break.create() : schema.text(piece)));
    rows.at(-1)?.push(nodes.table_cell.create(null, nodes.run.create(null, content)));
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return tableOf(rows.map((cells) => nodes.table_row.create(null, cells)));
}

/** The table that a slice is, if it is nothing else. A caption would have no cell to go to. */
function tableInSlice({ content }: Slice): Node | undefined {
  const parts = content.content.filter((node) => !node.isTextblock || node.content.size > 0);
  const [first] = parts;
  if (!first) return undefined;
  if (parts.every(isCell)) return tableOf([nodes.table_row.create(null, parts)]);
  if (parts.every(({ type }) => type === nodes.table_row)) return tableOf(parts);
  if (parts.every(({ type }) => type === nodes.table_section)) return nodes.table.create(null, parts);
  if (parts.length > 1) return undefined;
  // Such as the figure around a table of WordPress's.
  if (first.type === nodes.container) return tableInSlice(new Slice(first.content, 0, 0));
  const hasCaption = first.children.some((child) => child.isTextblock && child.content.size > 0);
  return first.type === nodes.table && !hasCaption ? first : undefined;
}

/** Cuts back spans that run into another cell or out of their section. They would shift cells as the table changes. */
function untangle(tr: Transform, pos: number): Grid {
  const grid = Grid.of(tr.doc.nodeAt(pos) as Node, pos);
  for (const cell of grid.cells) {
    const { colspan, rowspan } = cell.node.attrs;
    const collides = colspan > 1 && (cell.right - cell.left !== colspan || grid.within(cell).length > 1);
    if (collides) return untangle(tr.setNodeAttribute(cell.pos, "colspan", 1), pos);
    if (rowspan > cell.bottom - cell.top) tr.setNodeAttribute(cell.pos, "rowspan", cell.bottom - cell.top);
  }
  return Grid.of(tr.doc.nodeAt(pos) as Node, pos);
}

/** Adds the rows, columns and missing cells that `rect` needs. */
function grow(tr: Transaction, current: () => Grid, rect: Rect): void {
  const { length } = current().rows;
  if (rect.bottom > length) insertRows(tr, current(), length - 1, "bottom", rect.bottom - length);
  const grid = current();
  const additions = grid.rows.flatMap(({ node, places }, row) => {
    const isPasted = row >= rect.top && row < rect.bottom;
    const filled = places.slice(0, rect.right).filter(Boolean).length;
    // Elsewhere a short row stays short.
    if (filled === rect.right || !(isPasted || filled === grid.width)) return [];
    return { pos: grid.posAt(row, rect.right), cells: newCells(rect.right - filled, isHeaderRow(node)) };
  });
  for (const { pos, cells } of additions.sort((a, b) => b.pos - a.pos)) tr.insert(pos, cells);
}

const moved = ({ left, right, top, bottom }: Rect, across: number, down: number): Rect => ({
  left: left + across,
  right: right + across,
  top: top + down,
  bottom: bottom + down,
});

/** Lays `pasted` over the table from the selection's corner. A selection that is a multiple of it is filled. */
function layOver(tr: Transaction, pos: number, selected: Rect, pasted: Grid): Transaction {
  const current = (): Grid => Grid.of(tr.doc.nodeAt(pos) as Node, pos);
  const [width, height] = [pasted.width, pasted.rows.length];
  const { left, top } = selected;
  const repeats =
    tr.selection instanceof CellSelection &&
    (selected.right - left) % width === 0 &&
    (selected.bottom - top) % height === 0;
  const rect = repeats ? selected : { left, top, right: left + width, bottom: top + height };
  grow(tr, current, rect);

  const targets: [Rect, Fragment][] = [];
  for (let row = top; row < rect.bottom; row += height) {
    for (let column = left; column < rect.right; column += width)
      for (const cell of pasted.cells) targets.push([moved(cell, column, row), cell.node.content]);
  }
  for (const [target] of targets) {
    const found = (): Cell[] => current().within(target);
    const [first] = found();
    if (first?.left === target.left && first.right === target.right) {
      if (first.top === target.top && first.bottom === target.bottom) continue;
    }
    for (const spanning of found().filter((cell) => areaOf(cell) > 1))
      split(tr, current(), current().at(spanning.top, spanning.left) as Cell);
    if (canMerge(current(), target)) merge(tr, current(), target);
  }
  const grid = current();
  const contents = new Map(targets.map(([target, content]) => [grid.at(target.top, target.left) as Cell, content]));
  fillCells(tr, [...contents]);
  const cells = current().within(rect);
  const last = current().at(rect.bottom - 1, rect.right - 1) ?? cells.at(-1);
  return tr.setSelection(new CellSelection(tr.doc, current(), cells[0] as Cell, last as Cell));
}

/** In a table, spreads pasted cells over its own. Returns nothing where the clipboard holds something else. */
export function pasteCells(tr: Transaction, slice: Slice, data: DataTransfer | null): Transaction | undefined {
  const { selection } = tr;
  const target = selectedCells(selection);
  if (!target || selection.$from.parent.type.spec.code) return undefined;
  const inCells = selection instanceof CellSelection;
  if (!inCells && selection.to >= target.grid.pos + target.grid.node.nodeSize) return undefined;
  const text = data?.getData("text/html") ? "" : (data?.getData("text/plain") ?? "");
  // Tabs that only indent are no columns.
  const table = (inCells ? text : /[^\t\r\n]\t/.test(text)) ? tableInText(text) : tableInSlice(slice);
  const pasted = table && untangle(new Transform(nodes.doc.create(null, table)), 0);
  const [first, second] = pasted?.cells ?? [];
  if (!pasted || !first) return undefined;
  if (second) {
    untangle(tr, target.grid.pos);
    return layOver(tr, target.grid.pos, (selectedCells(tr.selection) ?? target).rect, pasted);
  }
  // Some words that were copied from inside a cell.
  if (slice.openStart > 0 && !text) return undefined;
  const { content } = first.node;
  if (!inCells) return tr.replaceSelection(content.childCount > 1 ? new Slice(content, 0, 0) : textOf(content));
  fillCells(
    tr,
    selection.cells.map((cell) => [cell, content]),
  );
  return tr;
}

const textOf = (block: Fragment): Slice =>
  new Slice(
    block.firstChild?.isTextblock && !block.firstChild.type.spec.macro ? block.firstChild.content : block,
    0,
    0,
  );

import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { Selection, type SelectionBookmark, SelectionRange, TextSelection, type Transaction } from "prosemirror-state";
import type { Mappable } from "prosemirror-transform";
import { nodes } from "../document/schema.ts";
import { type Cell, cellsAround, endOf, type Grid, newCell, type Rect } from "./table-grid.ts";

/** Gives cells other content. Their own tags stay. */
export function fillCells(tr: Transaction, contents: [Cell, Fragment][]): void {
  for (const [cell, content] of contents.toSorted(([a], [b]) => b.pos - a.pos)) {
    if (!cell.node.content.eq(content)) tr.replaceWith(cell.pos + 1, endOf(cell) - 1, content);
  }
}

/** The cells from one position to another, in the innermost table that holds both. */
export function cellsBetween($anchor: ResolvedPos, $head: ResolvedPos): CellSelection | undefined {
  const heads = cellsAround($head);
  for (const { grid, cell } of cellsAround($anchor)) {
    const head = heads.find((other) => other.grid.pos === grid.pos);
    if (head) return new CellSelection($anchor.doc, grid, cell, head.cell);
  }
  return undefined;
}

const bookmark = (anchor: number, head: number): SelectionBookmark => ({
  map: (mapping) => bookmark(mapping.map(anchor, -1), mapping.map(head, -1)),
  resolve(doc) {
    const [$anchor, $head] = [doc.resolve(anchor), doc.resolve(head)];
    return cellsBetween($anchor, $head) ?? TextSelection.between($anchor, $head);
  },
});

/** A rectangle of cells. Unlike that of prosemirror-tables, it can reach from a table's head into its body. */
export class CellSelection extends Selection {
  readonly rect: Rect;
  readonly cells: Cell[];
  override visible = false;

  constructor(
    doc: Node,
    readonly grid: Grid,
    readonly anchorCell: Cell,
    readonly headCell: Cell,
  ) {
    const rect = grid.between(anchorCell, headCell);
    const cells = grid.within(rect);
    const rangeOf = (cell: Cell) => new SelectionRange(doc.resolve(cell.pos + 1), doc.resolve(endOf(cell) - 1));
    const head = rangeOf(headCell);
    super(head.$from, head.$to, [head, ...cells.filter(({ pos }) => pos !== headCell.pos).map(rangeOf)]);
    this.rect = rect;
    this.cells = cells;
  }

  eq(other: Selection): boolean {
    return (
      other instanceof CellSelection &&
      other.anchorCell.pos === this.anchorCell.pos &&
      other.headCell.pos === this.headCell.pos
    );
  }

  override getBookmark(): SelectionBookmark {
    return bookmark(this.anchorCell.pos + 1, this.headCell.pos + 1);
  }

  map(doc: Node, mapping: Mappable): Selection {
    return this.getBookmark().map(mapping).resolve(doc);
  }

  toJSON(): unknown {
    return TextSelection.between(this.$from, this.$to).toJSON();
  }

  /** A table of just these cells. */
  override content(): Slice {
    const { grid, rect, cells } = this;
    const sections = new Map<{ node: Node }, Node[]>();
    grid.rows.slice(rect.top, rect.bottom).forEach(({ node, section }, index) => {
      const own = cells.filter(({ top }) => top === rect.top + index).map((cell) => cell.node);
      sections.set(section, [...(sections.get(section) ?? []), node.copy(Fragment.from(own))]);
    });
    const copies = [...sections].map(([{ node }, rows]) => node.copy(Fragment.from(rows)));
    const table = nodes.table.create({ ...grid.node.attrs, id: null, gap: null, fences: null }, copies);
    return new Slice(Fragment.from(table), 0, 0);
  }

  /** As a spreadsheet reads it: with tabs between cells, and quotes where a cell needs them. */
  toText(): string {
    const { grid, rect } = this;
    const field = (row: number, column: number): string => {
      const cell = grid.at(row, column);
      if (cell?.top !== row || cell.left !== column) return "";
      const text = cell.node.textBetween(0, cell.node.content.size, "\n");
      return /[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    };
    const line = (row: number): string =>
      Array.from({ length: rect.right - rect.left }, (_, index) => field(row, rect.left + index)).join("\t");
    return Array.from({ length: rect.bottom - rect.top }, (_, index) => line(rect.top + index)).join("\n");
  }

  /** Empties the cells, and puts `content` in the first. */
  override replace(tr: Transaction, content = Slice.empty): void {
    const { length } = tr.steps;
    fillCells(
      tr,
      this.cells.map((cell) => [cell, newCell(false).content]),
    );
    const first = tr.mapping.slice(length).map((this.cells[0] as Cell).pos);
    tr.setSelection(Selection.near(tr.doc.resolve(first + 1)));
    if (content.size > 0) tr.replaceSelection(content);
  }

  override replaceWith(tr: Transaction, node: Node): void {
    tr.deleteSelection().replaceSelectionWith(node, false);
  }
}

/** The selected cells, or the one with the caret. */
export function selectedCells(selection: Selection): { grid: Grid; rect: Rect } | undefined {
  if (selection instanceof CellSelection) return selection;
  const [found] = cellsAround(selection.$from);
  return found && { grid: found.grid, rect: found.cell };
}

import type { Node, ResolvedPos } from "prosemirror-model";
import { TableMap } from "prosemirror-tables";
import { nodes } from "../document/schema.ts";

/** In columns and rows. `right` and `bottom` are just outside. */
export interface Rect {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface Part {
  node: Node;
  pos: number;
}

export interface Cell extends Part, Rect {}

export interface Row extends Part {
  section: Part;
  /** By column. A cell with spans stands in every place that it covers. */
  places: (Cell | undefined)[];
}

export const isCell = (node: Node): boolean => node.type === nodes.table_cell || node.type === nodes.table_header;
export const isHeaderRow = (row: Node): boolean =>
  row.childCount > 0 && row.children.every(({ type }) => type === nodes.table_header);
export const newCell = (header: boolean): Node =>
  nodes[header ? "table_header" : "table_cell"].create(null, nodes.run.create());
export const endOf = ({ node, pos }: Part): number => pos + node.nodeSize;
export const areaOf = ({ left, right, top, bottom }: Rect): number => (right - left) * (bottom - top);

const union = (a: Rect, b: Rect): Rect => ({
  left: Math.min(a.left, b.left),
  right: Math.max(a.right, b.right),
  top: Math.min(a.top, b.top),
  bottom: Math.max(a.bottom, b.bottom),
});

/** A browser shows the foot last, wherever it is written. */
const rank = ({ node }: Part): number => ["thead", "tbody", "tfoot"].indexOf(node.attrs.tag);

const grids = new WeakMap<Node, Grid>();

/**
 * A table as it is seen. To prosemirror-tables each section is a table of its own, and its editing pads short rows.
 * This puts its maps of the sections together, and lets a place be empty.
 */
export class Grid implements Part {
  readonly rows: Row[] = [];
  /** In reading order. */
  readonly cells: Cell[] = [];
  readonly width: number = 0;

  private constructor(
    readonly node: Node,
    readonly pos: number,
  ) {
    const sections: Part[] = [];
    node.forEach((child, offset) => {
      if (child.type === nodes.table_section) sections.push({ node: child, pos: pos + 1 + offset });
    });
    for (const section of sections.sort((a, b) => rank(a) - rank(b))) {
      const { map, width } = TableMap.get(section.node);
      const cells = new Map<number, Cell>();
      this.width = Math.max(this.width, width);
      section.node.forEach((row, rowOffset, index) => {
        const top = this.rows.length;
        const offsets = map.slice(index * width, (index + 1) * width);
        row.forEach((cell, cellOffset) => {
          const offset = rowOffset + 1 + cellOffset;
          const [left, right] = [offsets.indexOf(offset), offsets.lastIndexOf(offset) + 1];
          const bottom = top + Math.min(cell.attrs.rowspan, section.node.childCount - index);
          cells.set(offset, { node: cell, pos: section.pos + 1 + offset, left, right, top, bottom });
        });
        const places = offsets.map((offset) => cells.get(offset));
        this.rows.push({ node: row, pos: section.pos + 1 + rowOffset, section, places });
      });
      for (const cell of cells.values()) this.cells.push(cell);
    }
  }

  static of(table: Node, pos: number): Grid {
    const known = grids.get(table);
    const grid = known?.pos === pos ? known : new Grid(table, pos);
    grids.set(table, grid);
    return grid;
  }

  at(row: number, column: number): Cell | undefined {
    return this.rows[row]?.places[column];
  }

  /** The cells that reach into `rect`, in reading order. */
  within({ left, right, top, bottom }: Rect): Cell[] {
    const places = this.rows.slice(top, bottom).flatMap((row) => row.places.slice(left, right));
    return [...new Set(places)].filter((cell) => cell !== undefined);
  }

  /** The smallest rectangle around two cells that cuts no cell. */
  between(anchor: Cell, head: Cell): Rect {
    let rect = union(anchor, head);
    for (let area = 0; area < areaOf(rect); rect = this.within(rect).reduce<Rect>(union, rect)) area = areaOf(rect);
    return rect;
  }

  /** Where a new cell for this place goes. */
  posAt(row: number, column: number): number {
    const own = this.rows[row] as Row;
    return own.places.slice(column).find((cell) => cell?.top === row)?.pos ?? endOf(own) - 1;
  }

  /** The next cell above or below, past rows that are too short. */
  inColumn(from: Cell, direction: number): Cell | undefined {
    for (let row = direction < 0 ? from.top - 1 : from.bottom; this.rows[row]; row += direction) {
      const cell = this.at(row, from.left);
      if (cell) return cell;
    }
    return undefined;
  }
}

export interface CellAt {
  grid: Grid;
  cell: Cell;
}

/** The cells around a position, innermost first. */
export function cellsAround($pos: ResolvedPos): CellAt[] {
  const found: CellAt[] = [];
  for (let { depth } = $pos; depth > 3; depth--) {
    if (!isCell($pos.node(depth))) continue;
    const grid = Grid.of($pos.node(depth - 3), $pos.before(depth - 3));
    const start = $pos.before(depth);
    found.push({ grid, cell: grid.cells.find(({ pos }) => pos === start) as Cell });
  }
  return found;
}

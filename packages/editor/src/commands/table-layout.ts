import type { Node } from "prosemirror-model";
import { type Command, type EditorState, Selection, type Transaction } from "prosemirror-state";
import type { Catalog, ShapeElement } from "../../../shared/src/protocol.ts";
import { setAttribute } from "../../../shared/src/start-tag.ts";
import { childrenOf } from "../base/shape-dom.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { nodes } from "../document/schema.ts";
import {
  type Attribute,
  type Changes,
  changeAttributes,
  readDeclaration,
  withDeclaration,
} from "./attribute-values.ts";
import { retagged } from "./blocks.ts";
import { selectedCells } from "./cell-selection.ts";
import { scaled } from "./image-size.ts";
import { type Cell, endOf, type Grid, isHeaderRow } from "./table-grid.ts";
import { wordPressBlockAt } from "./text-blocks.ts";

/** A table's caption, its header column and the widths of its columns. */

const isWordPress = (doc: Node, grid: Grid): boolean => !!wordPressBlockAt(doc.resolve(grid.pos));

/** The table's own caption, or that of a figure which holds only the table. */
function captionOf(doc: Node, grid: Grid): { node: Node; pos: number } | undefined {
  const $table = doc.resolve(grid.pos);
  const isAlone = $table.parent.attrs.tag === "figure" && $table.parent.childCount === 2;
  let found: ReturnType<typeof captionOf>;
  for (const $start of [...(isAlone ? [$table] : []), doc.resolve(grid.pos + 1)]) {
    $start.parent.forEach((node, offset) => {
      if (/^(fig)?caption$/.test(node.attrs.tag)) found = { node, pos: $start.start() + offset };
    });
  }
  return found;
}

export function hasCaption({ selection, doc }: EditorState): boolean {
  const grid = selectedCells(selection)?.grid;
  return !!grid && !!captionOf(doc, grid);
}

export const toggleCaption =
  ({ elements }: Catalog): Command =>
  ({ selection, doc, tr }, dispatch) => {
    const grid = selectedCells(selection)?.grid;
    if (!grid) return false;
    const old = captionOf(doc, grid);
    // WordPress has the caption in the figure around the table.
    const inFigure = isWordPress(doc, grid);
    const isPossible = inFigure
      ? elements.figcaption && doc.resolve(grid.pos).parent.attrs.tag === "figure"
      : elements.caption;
    if (!old && !isPossible) return false;
    if (old) tr.delete(old.pos, endOf(old));
    else {
      const pos = inFigure ? endOf(grid) : grid.pos + 1;
      const attrs = inFigure ? { tag: "figcaption", attributes: { class: "wp-element-caption" } } : { tag: "caption" };
      tr.insert(pos, nodes.textblock.create(attrs)).setSelection(Selection.near(tr.doc.resolve(pos)));
    }
    dispatch?.(tr.scrollIntoView());
    return true;
  };

/** The first cell of each row that is not all headers. */
function rowHeads({ rows, width }: Grid): Cell[] {
  const body = rows.filter(
    ({ node, section }) => section.node.attrs.tag !== "thead" && (width < 2 || !isHeaderRow(node)),
  );
  return [...new Set(body.flatMap(({ places }) => places[0] ?? []))];
}

export function hasHeaderColumn({ selection }: EditorState): boolean {
  const grid = selectedCells(selection)?.grid;
  const cells = grid ? rowHeads(grid) : [];
  return cells.length > 0 && cells.every(({ node }) => node.type === nodes.table_header);
}

export const toggleHeaderColumn =
  (catalog: Catalog): Command =>
  (state, dispatch) => {
    const grid = selectedCells(state.selection)?.grid;
    const cells = grid ? rowHeads(grid) : [];
    if (cells.length === 0 || !dispatch) return cells.length > 0;
    const { tr } = state;
    const [type, tag] = hasHeaderColumn(state) ? [nodes.table_cell, "td"] : [nodes.table_header, "th"];
    const scope = tag === "th" && isAllowedAttribute("th", "scope", catalog) ? "row" : null;
    for (const { node, pos } of cells.filter((cell) => cell.node.type !== type))
      changeAttributes(tr.setNodeMarkup(pos, type, retagged(node, tag)), pos, () => ({ scope }));
    dispatch(tr.setSelection(state.selection.getBookmark().resolve(tr.doc)));
    return true;
  };

const widthIn = (attribute: Attribute): string | undefined =>
  readDeclaration(attribute("style"), "width") ?? attribute("width");

/** Where a column's width is written. */
export interface ColumnWidth {
  /** As written, if it is. */
  value: string | undefined;
  /** A cell that is as wide as the column. */
  cell: Cell;
  /** `old` is the width on the screen. `null` takes the width away. No position moves. */
  set(tr: Transaction, pixels: number | null, old: number): Transaction;
}

/** The `<col>` of a column that has a width, in a table that has one `<col>` for each. */
function colOf(grid: Grid, column: number) {
  let found: { pos: number; cols: ShapeElement[] } | undefined;
  grid.node.forEach(({ attrs }, offset) => {
    if (attrs.tag !== "colgroup" || !attrs.view) return;
    found = { pos: grid.pos + 1 + offset, cols: childrenOf(attrs.view).filter((shape) => typeof shape === "object") };
  });
  const attributes = found?.cols.length === grid.width ? found.cols[column]?.[1] : undefined;
  return found && attributes && widthIn((name) => attributes[name]) ? { pos: found.pos, attributes } : undefined;
}

/** A `<colgroup>` is one node, whose source and shape hold its `<col>`s. */
function changeCol(tr: Transaction, pos: number, column: number, changes: Changes): Transaction {
  const { open, view } = (tr.doc.nodeAt(pos) as Node).attrs as { open: string; view: ShapeElement };
  const start = [...open.matchAll(/<col[\s/>]/gi)][column]?.index ?? open.length;
  const shape = structuredClone(view);
  const [, shown] = childrenOf(shape).filter((child) => typeof child === "object")[column] as ShapeElement;
  let rest = open.slice(start);
  for (const [name, value] of Object.entries(changes)) {
    rest = setAttribute(rest, name, value);
    if (value === null) delete shown[name];
    else shown[name] = value;
  }
  return tr.setNodeAttribute(pos, "open", open.slice(0, start) + rest).setNodeAttribute(pos, "view", shape);
}

/** Undefined where the format, or WordPress's table block, has no way to give the column a width. */
export function columnWidth(doc: Node, grid: Grid, column: number, catalog: Catalog): ColumnWidth | undefined {
  const cells = grid.cells.filter(({ left, right }) => left === column && right === column + 1);
  const [cell] = cells;
  const byStyle = catalog.looks.widthStyle.includes(cell?.node.attrs.tag);
  if (!cell || isWordPress(doc, grid) || !(byStyle || isAllowedAttribute(cell.node.attrs.tag, "width", catalog)))
    return undefined;
  const col = colOf(grid, column);
  const widthOf = ({ node }: Cell): string | undefined => widthIn((name) => node.attrs.attributes?.[name]);
  const sized = cells.filter(widthOf);
  return {
    cell,
    value: col ? widthIn((name) => col.attributes[name]) : sized.map(widthOf)[0],
    set(tr, pixels, old) {
      const changes = (attribute: Attribute): Changes => {
        const [declared, written] = [readDeclaration(attribute("style"), "width"), attribute("width")];
        const next = (length: string | undefined) => (pixels === null ? null : scaled(length, pixels, pixels / old));
        const usesStyle = declared !== undefined || (byStyle && !written);
        return {
          ...(usesStyle && { style: withDeclaration(attribute("style"), "width", next(declared)) }),
          ...((written || !usesStyle) && { width: next(written ?? "0") }),
        };
      };
      if (col)
        changeCol(
          tr,
          col.pos,
          column,
          changes((name) => col.attributes[name]),
        );
      for (const { pos } of sized.length > 0 || col ? sized : [cell]) changeAttributes(tr, pos, changes);
      return tr;
    },
  };
}

import type { Node } from "prosemirror-model";
import { type Command, type EditorState, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { CellSelection, TableMap } from "prosemirror-tables";
import { nodes } from "../document/schema.ts";
import { ancestor, retagged } from "./commands.ts";

/**
 * To prosemirror-tables each section is a table, and all its rows are equally long. These commands work on all
 * sections, and leave short rows as their authors wrote them. In a map, 0 is a place with no cell.
 */

interface Section {
  node: Node;
  start: number;
  map: TableMap;
}

interface TableAt {
  pos: number;
  node: Node;
  sections: Section[];
  /** The one with the selection, and the cells that are selected in it. */
  section: Section;
  rect: { left: number; right: number; top: number; bottom: number };
}

export const isCell = (node: Node): boolean => node.type === nodes.table_cell || node.type === nodes.table_header;
const isHeaderRow = (row: Node): boolean => row.children.every(({ type }) => type === nodes.table_header);
const newCell = (header: boolean): Node =>
  nodes[header ? "table_header" : "table_cell"].create(null, nodes.run.create());
const cellAt = ({ map }: Section, row: number, column: number): number =>
  (column >= 0 && column < map.width && map.map[row * map.width + column]) || 0;

export function createTable(rows: number, columns: number, header: boolean, hasHead: boolean): Node {
  const all = Array.from({ length: rows }, (_, row) =>
    nodes.table_row.create(
      null,
      Array.from({ length: columns }, () => newCell(header && row === 0)),
    ),
  );
  const head = header && hasHead && rows > 1 ? [nodes.table_section.create({ tag: "thead" }, all.shift())] : [];
  return nodes.table.create(null, [...head, nodes.table_section.create(null, all)]);
}

function tableAt({ selection }: EditorState): TableAt | undefined {
  const { $from } = selection;
  const cell = ancestor($from, isCell);
  if (!cell) return undefined;
  const [node, pos] = [$from.node(cell.depth - 3), $from.before(cell.depth - 3)];
  const sections: Section[] = [];
  node.forEach((child, offset) => {
    if (child.type === nodes.table_section)
      sections.push({ node: child, start: pos + offset + 2, map: TableMap.get(child) });
  });
  const section = sections.findLast(({ start }) => start < cell.pos) as Section;
  const [anchor, head] =
    selection instanceof CellSelection ? [selection.$anchorCell.pos, selection.$headCell.pos] : [cell.pos, cell.pos];
  return { node, pos, sections, section, rect: section.map.rectBetween(anchor - section.start, head - section.start) };
}

const tableCommand =
  (change: (tr: Transaction, table: TableAt) => unknown): Command =>
  (state, dispatch) => {
    const table = tableAt(state);
    if (table && dispatch) {
      const { tr } = state;
      change(tr, table);
      dispatch(tr.scrollIntoView());
    }
    return table !== undefined;
  };

function growSpan(tr: Transaction, section: Section, cell: number, span: "colspan" | "rowspan", by: number): void {
  tr.setNodeAttribute(tr.mapping.map(section.start + cell), span, section.node.nodeAt(cell)?.attrs[span] + by);
}

const rowStart = ({ node, start }: Section, row: number): number => start + node.resolve(0).posAtIndex(row);

export const addColumn = (side: "left" | "right"): Command =>
  tableCommand((tr, { sections, rect }) => {
    const column = rect[side];
    for (const section of sections) {
      section.node.forEach((rowNode, _, row) => {
        const before = cellAt(section, row, column - 1);
        if (before && before === cellAt(section, row, column)) growSpan(tr, section, before, "colspan", 1);
        else if (before || column === 0) {
          const pos = section.start + section.map.positionAt(row, column, section.node);
          tr.insert(tr.mapping.map(pos), newCell(isHeaderRow(rowNode)));
        }
      });
    }
  });

/** Returns where the new row starts. */
function insertRow(tr: Transaction, { sections, section: own }: TableAt, at: number): number {
  // A row under the head is the body's first.
  const body = own.node.attrs.tag === "thead" && at === own.map.height && sections[sections.indexOf(own) + 1];
  const [section, row] = body ? [body, 0] : [own, at];
  const cells: Node[] = [];
  for (let column = 0; column < section.map.width; column++) {
    const above = cellAt(section, row - 1, column);
    if (above && above === cellAt(section, row, column)) growSpan(tr, section, above, "rowspan", 1);
    else cells.push(newCell(section.node.attrs.tag === "thead"));
  }
  const pos = rowStart(section, row);
  tr.insert(pos, nodes.table_row.create(null, cells));
  return pos;
}

export const addRow = (side: "top" | "bottom"): Command =>
  tableCommand((tr, table) => insertRow(tr, table, table.rect[side]));

const removeTable = (tr: Transaction, { pos, node }: TableAt): Transaction => tr.delete(pos, pos + node.nodeSize);

export const deleteTable = tableCommand(removeTable);

/** Each cell of a section once, with its place in the grid. */
const cellsOf = ({ map, node }: Section) =>
  [...new Set(map.map)]
    .filter(Boolean)
    .map((cell) => ({ cell, node: node.nodeAt(cell) as Node, ...map.findCell(cell) }));

export const deleteColumn = tableCommand((tr, table) => {
  const { sections, rect } = table;
  if (sections.every(({ map }) => rect.left === 0 && map.width <= rect.right)) return removeTable(tr, table);
  for (const section of sections) {
    for (const { cell, node, left, right } of cellsOf(section)) {
      const lost = Math.min(right, rect.right) - Math.max(left, rect.left);
      const pos = tr.mapping.map(section.start + cell);
      if (lost === right - left) tr.delete(pos, pos + node.nodeSize);
      else if (lost > 0) growSpan(tr, section, cell, "colspan", -lost);
    }
  }
});

export const deleteRow = tableCommand((tr, table) => {
  const { section, sections, rect } = table;
  const { start, map } = section;
  if (rect.top === 0 && rect.bottom === map.height)
    return sections.length === 1 ? removeTable(tr, table) : tr.delete(start - 1, start - 1 + section.node.nodeSize);
  for (const { cell, node, left, top, bottom } of cellsOf(section)) {
    const lost = Math.min(bottom, rect.bottom) - Math.max(top, rect.top);
    if (lost <= 0 || lost === bottom - top) continue;
    if (top < rect.top) growSpan(tr, section, cell, "rowspan", -lost);
    else {
      // It starts in a row that goes, and reaches into one that stays.
      const pos = tr.mapping.map(start + map.positionAt(rect.bottom, left, section.node));
      tr.insert(pos, node.type.create({ ...node.attrs, rowspan: bottom - top - lost }, node.content));
    }
  }
  tr.delete(rowStart(section, rect.top), rowStart(section, rect.bottom));
});

/** Joins the selected cells, if they fill a rectangle. */
export const mergeCells: Command = (state, dispatch) => {
  const table = tableAt(state);
  if (!table) return false;
  const { section, rect } = table;
  const cells = cellsOf(section).filter(
    ({ left, right, top, bottom }) => left < rect.right && right > rect.left && top < rect.bottom && bottom > rect.top,
  );
  const [colspan, rowspan] = [rect.right - rect.left, rect.bottom - rect.top];
  const [first] = cells;
  const isInside = cells.every(
    ({ left, right, top, bottom }) =>
      left >= rect.left && right <= rect.right && top >= rect.top && bottom <= rect.bottom,
  );
  if (!first || cells.length < 2 || !isInside) return false;
  if (!dispatch) return true;
  const { tr } = state;
  for (const { cell, node } of cells.toSorted((a, b) => b.cell - a.cell))
    tr.delete(section.start + cell, section.start + cell + node.nodeSize);
  const content = cells.flatMap(({ node }) => (node.content.size > 2 || node.firstChild?.isLeaf ? node.children : []));
  const pos = section.start + first.cell;
  tr.insert(
    pos,
    first.node.type.create(
      { ...first.node.attrs, colspan, rowspan },
      content.length > 0 ? content : first.node.content,
    ),
  );
  dispatch(tr.setSelection(Selection.near(tr.doc.resolve(pos))));
  return true;
};

export const splitCell: Command = (state, dispatch) => {
  const table = tableAt(state);
  if (!table) return false;
  const { section, rect } = table;
  const cell = cellAt(section, rect.top, rect.left);
  const { type, attrs } = section.node.nodeAt(cell) as Node;
  if (attrs.colspan * attrs.rowspan === 1 || state.selection.ranges.length > 1) return false;
  const { tr } = state;
  for (let row = rect.bottom - 1; row >= rect.top; row--) {
    const cells = Array.from({ length: attrs.colspan - Number(row === rect.top) }, () =>
      newCell(type === nodes.table_header),
    );
    tr.insert(section.start + section.map.positionAt(row, rect.right, section.node), cells);
  }
  dispatch?.(tr.setNodeMarkup(section.start + cell, null, { ...attrs, colspan: 1, rowspan: 1 }));
  return true;
};

export function hasHeaderRow(state: EditorState): boolean {
  const row = tableAt(state)?.sections[0]?.node.firstChild;
  return !!row && isHeaderRow(row);
}

export const toggleHeaderRow = tableCommand((tr, { sections }) => {
  const { node, start } = sections[0] as Section;
  const row = node.child(0);
  const [type, tag] = isHeaderRow(row) ? [nodes.table_cell, "td"] : [nodes.table_header, "th"];
  row.forEach((cell, offset) => void tr.setNodeMarkup(start + 1 + offset, type, retagged(cell, tag)));
});

/** Tab goes from cell to cell, and from the last one into a new row. */
export const goToCell =
  (direction: 1 | -1): Command =>
  (state, dispatch) => {
    const table = tableAt(state);
    if (!table) return false;
    const { doc, tr, selection } = state;
    const cells = table.sections.flatMap(({ map, start }) =>
      [...new Set(map.map)].flatMap((cell) => (cell ? start + cell : [])),
    );
    const next = cells[cells.findLastIndex((pos) => pos < selection.from) + direction];
    if (next) tr.setSelection(TextSelection.between(doc.resolve(next + 1), doc.resolve(doc.resolve(next + 1).end())));
    else if (direction < 0) return false;
    else {
      const pos = insertRow(tr, table, table.section.map.height);
      tr.setSelection(Selection.near(tr.doc.resolve(pos)));
    }
    dispatch?.(tr.scrollIntoView());
    return true;
  };

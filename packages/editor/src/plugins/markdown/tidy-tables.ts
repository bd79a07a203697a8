import type { Node } from "prosemirror-model";
import { Selection } from "prosemirror-state";
import { retagged } from "../../commands/blocks.ts";
import { withAttributes } from "../../commands/elements.ts";
import { isMarkdown } from "../../document/markdown/output.ts";
import { alignmentOf, isPlainText, rowsOf } from "../../document/markdown/tables.ts";
import { nodes } from "../../document/schema.ts";
import { type Rule, retype } from "./rule.ts";

/** A cell holds one line of source, so its paragraphs become lines with breaks between them. */
const joinCell: Rule = (tr, cell, pos) => {
  if (
    !/cell/.test(cell.type.spec.tableRole) ||
    !isMarkdown(tr.doc.resolve(pos).node(-2)) ||
    !cell.children.every(isPlainText)
  )
    return;
  let end = pos + cell.nodeSize - 1;
  for (const block of cell.children.slice(1).reverse()) {
    end -= block.nodeSize;
    tr.insert(end + 1, nodes.hard_break.create()).join(end);
  }
  if (cell.child(0).type !== nodes.run) retype(tr, cell.child(0), pos + 1, nodes.run);
};

/** Only a whole column can be aligned. It follows a cell that has changed, and a new cell follows it. */
const alignColumns: Rule = (tr, table, pos, before) => {
  if (table.type !== nodes.table || !isMarkdown(table)) return;
  const old = new Map<number, string | undefined>();
  before.descendants((node) => {
    if (/cell/.test(node.type.spec.tableRole)) old.set(node.attrs.id, alignmentOf(node));
    return !node.isTextblock;
  });
  const columns: { cell: Node; at: number }[][] = [];
  table.descendants((cell, offset, _, index) => {
    if (!/cell/.test(cell.type.spec.tableRole)) return true;
    columns[index] = [...(columns[index] ?? []), { cell, at: pos + 1 + offset }];
    return false;
  });
  for (const column of columns) {
    const sides = column.map(({ cell }) => alignmentOf(cell));
    if (sides.includes(undefined) || column.some(({ cell }) => cell.attrs.colspan > 1)) continue;
    const changed = column.findIndex(
      ({ cell }, row) => sides[row] !== (cell.attrs.id === null ? "" : old.get(cell.attrs.id)),
    );
    const side = sides[changed < 0 ? column.findIndex(({ cell }) => cell.attrs.id !== null) : changed] ?? sides[0];
    for (const { cell, at } of column)
      if (alignmentOf(cell) !== side)
        tr.setNodeMarkup(at, null, withAttributes(cell, { style: side ? `text-align:${side}` : null }));
  }
};

/** The first row is the head: that of a table which was pasted with headers, or once a row has come or gone above. */
const headFirstRow: Rule = (tr, table, pos, before) => {
  if (
    table.type !== nodes.table ||
    !isMarkdown(table) ||
    table.children.some(({ type }) => type !== nodes.table_section)
  )
    return;
  const [head, ...body] = rowsOf(table) as [Node, ...Node[]];
  const cells = rowsOf(table).flatMap(({ children }) => children);
  const isSimple = cells.every(({ attrs }) => attrs.colspan * attrs.rowspan === 1);
  const first = table.child(0);
  if (!isSimple || (first.attrs.tag === "thead" && first.childCount === 1)) return;
  const old = before.nodeAt(Math.min(pos, before.content.size));
  const hasOtherRows =
    !!table.attrs.markdown && old?.attrs.id === table.attrs.id && rowsOf(old as Node).length !== body.length + 1;
  if (!hasOtherRows && head.children.some(({ type }) => type !== nodes.table_header)) return;

  const withCells = (row: Node, tag: string): Node => {
    const type = tag === "th" ? nodes.table_header : nodes.table_cell;
    return row.type.create(
      row.attrs,
      row.children.map((cell) => (cell.type === type ? cell : type.create(retagged(cell, tag), cell.content))),
    );
  };
  const sections = [nodes.table_section.create({ tag: "thead" }, withCells(head, "th"))];
  if (body.length > 0)
    sections.push(
      nodes.table_section.create(
        null,
        body.map((row) => (hasOtherRows ? withCells(row, "td") : row)),
      ),
    );
  // The rows keep their sizes, so only the sections' edges before the caret change.
  const { $from } = tr.selection;
  const { depth } = tr.doc.resolve(pos + 1);
  const isInside = $from.depth > depth + 1 && $from.before(depth) === pos;
  const caret =
    isInside && $from.pos - 2 * $from.index(depth) + ($from.index(depth) + $from.index(depth + 1) > 0 ? 2 : 0);
  tr.replaceWith(pos + 1, pos + table.nodeSize - 1, sections);
  if (caret) tr.setSelection(Selection.near(tr.doc.resolve(caret)));
};

export const TABLE_RULES = [joinCell, headFirstRow, alignColumns];

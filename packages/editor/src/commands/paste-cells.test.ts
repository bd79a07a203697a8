import fc from "fast-check";
import { Fragment, Slice } from "prosemirror-model";
import { EditorState, Selection } from "prosemirror-state";
import { expect, test } from "vitest";
import { nodes, schema } from "../document/schema.ts";
import { pasteCells } from "./paste-cells.ts";
import { Grid } from "./table-grid.ts";

const span = fc.constantFrom(1, 1, 1, 2, 3);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
/** Sections of rows of cells' spans. Rows are of any length, and spans may collide or reach past their section. */
const shapes = some(some(some(fc.record({ colspan: span, rowspan: span }))));

function tableOf(shape, prefix) {
  let count = 0;
  const cell = (spans) => nodes.table_cell.create(spans, nodes.run.create(null, schema.text(`${prefix}${count++};`)));
  const section = (rows, index) =>
    nodes.table_section.create(
      { tag: index === 0 && shape.length > 1 ? "thead" : "tbody" },
      rows.map((cells) => nodes.table_row.create(null, cells.map(cell))),
    );
  return nodes.table.create(null, shape.map(section));
}

test("pasted cells all arrive, and cells in other rows keep their text, in any table", () => {
  fc.assert(
    fc.property(shapes, shapes, fc.nat(), (own, other, pick) => {
      const [table, pasted] = [tableOf(own, "a"), tableOf(other, "b")];
      const { cells } = Grid.of(table, 0);
      const at = cells[pick % cells.length];
      const doc = nodes.doc.create(null, table);
      const { tr } = EditorState.create({ doc, selection: Selection.near(doc.resolve(at.pos + 1)) });
      pasteCells(tr, new Slice(Fragment.from(pasted), 0, 0), null);
      tr.doc.check();
      const { width, rows, cells: arrivals } = Grid.of(pasted, 0);
      const text = tr.doc.textContent;
      expect(arrivals.filter(({ node }) => !text.includes(node.textContent))).toEqual([]);
      const replaced = cells.filter(({ node }) => !text.includes(node.textContent));
      expect(replaced.filter(({ top }) => top < at.top || top >= at.top + rows.length)).toEqual([]);
      expect(replaced.length).toBeLessThanOrEqual(width * rows.length);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 100 * Number(process.env.MORE_RUNS ?? 1) },
  );
});

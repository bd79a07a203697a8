/** The members of a table's elements. Their lists are arrays, which do not follow later changes. */

const childrenNamed = (parent: Element, names: string): Element[] =>
  [...parent.children].filter(({ localName }) => names.split(" ").includes(localName));

const rowsOf = (parent: Element): Element[] =>
  ["thead", "tbody tr", "tfoot"]
    .flatMap((names) => childrenNamed(parent, names))
    .flatMap((part) => (part.localName === "tr" ? part : childrenNamed(part, "tr")));

function itemAt(items: Element[], index: number): Element {
  const item = index >= -1 && items.at(index);
  if (!item) throw new RangeError(`There is no row or cell at ${index}.`);
  return item;
}

function insertAmong(parent: Element, items: Element[], name: string, index = -1): Element {
  const created = parent.ownerDocument.createElement(name);
  if (index !== -1 && index !== items.length) itemAt(items, index).before(created);
  else if (items.length > 0) itemAt(items, -1).after(created);
  else parent.append(created);
  return created;
}

/** The table's part of that name. A new one goes before the first child that is among `followers`. */
function partOf(table: Element, name: string, followers: string): Element {
  return (
    childrenNamed(table, name)[0] ??
    table.insertBefore(table.ownerDocument.createElement(name), childrenNamed(table, followers)[0] ?? null)
  );
}

const getter = (get: (element: Element) => unknown): PropertyDescriptor => ({
  get(this: Element) {
    return get(this);
  },
});

const method = (run: (element: Element, index: number) => unknown): PropertyDescriptor => ({
  value(this: Element, index: number) {
    return run(this, index);
  },
});

const ROWS: PropertyDescriptorMap = {
  rows: getter(rowsOf),
  insertRow: method((parent, index) => {
    const rows = rowsOf(parent);
    const holder = parent.localName === "table" && rows.length === 0 ? partOf(parent, "tbody", "tfoot") : parent;
    return insertAmong(holder, rows, "tr", index);
  }),
  deleteRow: method((parent, index) => itemAt(rowsOf(parent), index).remove()),
};

const cellsOf = (row: Element | null): Element[] => (row ? childrenNamed(row, "td th") : []);
const CELL: PropertyDescriptorMap = { cellIndex: getter((cell) => cellsOf(cell.parentElement).indexOf(cell)) };
const indexIn = (parent: Element | null, row: Element): number => (parent ? rowsOf(parent).indexOf(row) : -1);

export const TABLE_PROPERTIES: Record<string, PropertyDescriptorMap> = {
  table: {
    ...ROWS,
    caption: getter((table) => childrenNamed(table, "caption")[0] ?? null),
    tHead: getter((table) => childrenNamed(table, "thead")[0] ?? null),
    tFoot: getter((table) => childrenNamed(table, "tfoot")[0] ?? null),
    tBodies: getter((table) => childrenNamed(table, "tbody")),
    createCaption: method((table) => partOf(table, "caption", "colgroup thead tbody tfoot tr")),
    createTHead: method((table) => partOf(table, "thead", "tbody tfoot tr")),
    createTFoot: method((table) => partOf(table, "tfoot", "")),
    createTBody: method((table) => insertAmong(table, childrenNamed(table, "tbody"), "tbody")),
  },
  thead: ROWS,
  tbody: ROWS,
  tfoot: ROWS,
  tr: {
    cells: getter(cellsOf),
    rowIndex: getter((row) => indexIn(row.closest("table"), row)),
    sectionRowIndex: getter((row) => indexIn(row.parentElement, row)),
    insertCell: method((row, index) => insertAmong(row, cellsOf(row), "td", index)),
    deleteCell: method((row, index) => itemAt(cellsOf(row), index).remove()),
  },
  td: CELL,
  th: CELL,
};

// The edits that the check chooses from. `pick` gives a seeded choice from an array.

import { NodeSelection } from "prosemirror-state";
import { addRule, insertBlock, setBlock, toggleQuote } from "../../packages/editor/src/commands/blocks.ts";
import { backspace, deleteForward } from "../../packages/editor/src/commands/delete.ts";
import { withAttributes } from "../../packages/editor/src/commands/elements.ts";
import { resizableImage, resizeImage } from "../../packages/editor/src/commands/image-size.ts";
import { liftItem, sinkItem, toggleList } from "../../packages/editor/src/commands/lists.ts";
import { moveBlock, moveBlockTo } from "../../packages/editor/src/commands/move-block.ts";
import { toggleStyle } from "../../packages/editor/src/commands/named-styles.ts";
import { enter } from "../../packages/editor/src/commands/split.ts";
import { toggleCaption, toggleHeaderColumn } from "../../packages/editor/src/commands/table-layout.ts";
import { alignText, setDirection } from "../../packages/editor/src/commands/text-layout.ts";
import { nodes } from "../../packages/editor/src/document/schema.ts";

const run = (command) => (draft) => draft.run(command);

function positions({ state }, test) {
  const found = [];
  state.doc.descendants((node, pos) => void (test(node) && found.push(pos)));
  return found;
}

/** Changes the attributes of one of the elements with this tag. */
const change = (tag, changes) => (draft, pick) => {
  const pos = pick(positions(draft, ({ attrs }) => attrs.tag === tag));
  const node = pos === undefined ? undefined : draft.state.doc.nodeAt(pos);
  if (node)
    draft.dispatch(draft.state.tr.setNodeMarkup(pos, null, withAttributes(node, changes(node.attrs.attributes ?? {}))));
};

function insertTable(draft) {
  const row = nodes.table_row.create(null, [nodes.table_cell.createAndFill(), nodes.table_cell.createAndFill()]);
  const { tr } = draft.state;
  insertBlock(tr, nodes.table.create(null, nodes.table_section.create(null, [row, row])));
  draft.dispatch(tr);
}

export const EDITS = {
  split: (draft) => draft.run(enter).type("x"),
  leave: (draft) => draft.run(enter).run(enter).type("x"),
  type: (draft) => draft.type("x"),
  backspace: run(backspace),
  delete: run(deleteForward),
  paragraph: run(setBlock("p")),
  h2: run(setBlock("h2")),
  h4: run(setBlock("h4")),
  code: run(setBlock("pre")),
  bullets: run(toggleList("ul")),
  numbers: run(toggleList("ol")),
  indent: run(sinkItem),
  outdent: run(liftItem),
  quote: run(toggleQuote),
  rule: (draft) => draft.dispatch(addRule(draft.state.tr)),
  table: insertTable,
  image(draft, pick) {
    const attributes = pick([
      { src: "/a.png", alt: "A" },
      { src: "/a.png", width: "30", height: "20" },
    ]);
    draft.run(enter).dispatch(draft.state.tr.replaceSelectionWith(nodes.leaf.create({ attributes })));
  },
  address: change("img", () => ({ src: "/b.png", alt: "B" })),
  resize: change("img", () => ({ width: "120", height: "80" })),
  align: change("figure", (old) => ({ class: `${(old.class ?? "").replace(/\s*\balign\w+/, "")} aligncenter` })),
  alignText: (draft, pick) => draft.run(alignText(pick(["center", "right", null]), draft.reply.catalog)),
  direction: (draft) => draft.run(setDirection("rtl", draft.reply.catalog)),
  style: (draft, pick) =>
    draft.run(
      toggleStyle({
        class: "own",
        elements: pick([["p", "h2"], ["ul", "table", "blockquote"], ["li", "td", "a"], ["span"]]),
      }),
    ),
  move: (draft, pick) => draft.run(moveBlock(pick([-1, 1]))),
  drop: (draft, pick) =>
    draft.run(moveBlockTo(pick(positions(draft, ({ attrs, type }) => attrs.fences && type !== nodes.list_item)) ?? 0)),
  caption: (draft) => draft.run(toggleCaption(draft.reply.catalog)),
  headerColumn: (draft) => draft.run(toggleHeaderColumn(draft.reply.catalog)),
  drag(draft, pick) {
    const { state, reply } = draft;
    const image = pick(positions(draft, ({ attrs }) => attrs.tag === "img"));
    const pos = image && resizableImage(NodeSelection.create(state.doc, image), reply.catalog);
    if (pos) draft.dispatch(resizeImage(state.tr, pos, { width: 400, height: 300 }, 240, reply.catalog));
  },
  copyRow(draft, pick) {
    const pos = pick(positions(draft, ({ type }) => type === nodes.table_row));
    if (pos !== undefined) draft.dispatch(draft.state.tr.insert(pos, draft.state.doc.nodeAt(pos)));
  },
  copyBlock(draft, pick) {
    const pos = pick(positions(draft, ({ attrs, type }) => attrs.fences && type !== nodes.list_item));
    if (pos === undefined) return;
    const { tr } = draft.state;
    insertBlock(tr, tr.doc.nodeAt(pos));
    draft.dispatch(tr);
  },
};

import { closeHistory, history, undo } from "prosemirror-history";
import { Schema } from "prosemirror-model";
import { EditorState } from "prosemirror-state";
import { expect, test } from "vitest";
import { joinLastStep, orderMarksBy } from "./prosemirror-internals.ts";

// What needs a view is tested in e2e/prosemirror-internals.spec.ts.

const schema = new Schema({
  nodes: { doc: { content: "text*" }, text: {} },
  marks: { ranked: { attrs: { rank: {} }, excludes: "" } },
});

test("a joined transaction is undone with the last step, however late it comes", () => {
  let state = EditorState.create({ schema, plugins: [history()] });
  state = state.apply(state.tr.insertText("a"));
  state = state.apply(closeHistory(state.tr.insertText("b")));
  state = state.apply(joinLastStep(state.tr.insertText("c", 0).setTime(Date.now() + 60_000), state));
  undo(state, (tr) => {
    state = state.apply(tr);
  });
  expect(state.doc.textContent).toBe("a");
});

test("marks of one type stand in their order, not in the order of adding", () => {
  orderMarksBy(schema.marks.ranked, ({ attrs }) => attrs.rank);
  const { tr } = EditorState.create({ doc: schema.node("doc", null, schema.text("a")) });
  for (const rank of [2, 3, 1]) tr.addMark(0, 1, schema.marks.ranked.create({ rank }));
  expect(tr.doc.firstChild.marks.map(({ attrs }) => attrs.rank)).toEqual([1, 2, 3]);
});

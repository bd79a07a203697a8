import { undo } from "prosemirror-history";
import { expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { setBlock } from "../commands/blocks.ts";
import { backspace } from "../commands/delete.ts";
import { enter, insertBreak } from "../commands/split.ts";

const ROWS = "<p>[box][box]a[/box][/box] [box]b[/box]\n</p>";
const SPREAD = "<p>a[tip]</p>\n<p>b</p>\n<p>[/tip]c</p>";

test.each([
  [ROWS, ["macro_container", "macro_container"]],
  [SPREAD, ["paragraph", "macro_container", "paragraph"]],
  ["<p class=x> [rule] a <b>[box]b[/box]</b></p>", ["macro_block", "paragraph", "container"]],
])("%j opens as the blocks of its page", async (source, types) => {
  const draft = await Draft.open(source);
  expect(draft.state.doc.children.map(({ type }) => type.name)).toEqual(types);
  expect(draft.source).toBe(source);
});

test.each(
  Object.entries({
    "a body is typed in": ["full_html", SPREAD, "b|", ["!"], SPREAD.replace("b", "b!")],
    "a heading is made in one column": ["classic", ROWS, "a|", [setBlock("h2")], ROWS.replace("a", "<h2>a</h2>")],
    "text beside a macro is split": ["full_html", "<p>ab[rule]</p>", "a|", [enter], "<p>a</p><p>b[rule]</p>"],
    "or becomes a heading": ["full_html", "<p>a[rule]b</p>", "a|", [setBlock("h2")], "<h2>a</h2><p>[rule]b</p>"],
    "a body ends the paragraph that it opened in": [
      "full_html",
      "<p>[box]ac</p>\n<p>d[/box]</p>",
      "a|",
      ["!"],
      "<p>[box]a!c</p>\n<p>d[/box]</p>",
    ],
    "and leaves no stray tag once it has blocks": [
      "full_html",
      "<p>[box]a</p>\n<p>d[/box]</p>",
      "a|",
      [setBlock("h2")],
      "<p>[box]<h2>a</h2>\n<p>d[/box]</p>",
    ],
    "leaving a body adds no tags": ["classic", "[tip]a[/tip]", "a|", [enter, enter, "b"], "[tip]a[/tip]\n\nb"],
    "a break keeps a macro inline": ["classic", "a [tip]b[/tip]", "|b", [insertBreak], "a [tip]<br>b[/tip]"],
    "two macros stay one sentence": [
      "classic",
      "a[tip]b[/tip]\n[tip]c[/tip]",
      "|a|",
      [backspace],
      "[tip]b[/tip]<br>\n[tip]c[/tip]",
    ],
    "an empty line ends a body": [
      "classic",
      "[tip]a[/tip]",
      "a|",
      [insertBreak, insertBreak],
      "[tip]a\n<br><br>[/tip]",
    ],
    "or a caption": [
      "classic",
      "[caption]<img src=a> b[/caption]",
      "b|",
      [insertBreak, insertBreak],
      "[caption]<img src=a> b\n<br><br>[/caption]",
    ],
    "a term stays in its list": [
      "classic",
      "[tip]<dl><dt>a</dl>[/tip]",
      "|a",
      [backspace],
      "[tip]<dl><dt>a</dl>[/tip]",
    ],
    "a line end stays last": [
      "classic",
      "<p>a <i></i>\n</p>",
      "a|",
      [(state, dispatch) => dispatch(state.tr.insertText("x", 4))],
      "<p>a <i></i>x\n</p>",
    ],
  }),
)("%s", async (_, [format, source, selection, steps, saved]) => {
  const draft = (await Draft.open(source, format)).select(selection);
  for (const step of steps) typeof step === "string" ? draft.type(step) : draft.run(step);
  expect(draft.source).toBe(saved);
});

test.each([
  ["full_html", "<p>a [tip]b[/tip]</p>", "<p>[tip]b[/tip]</p>", "macro_container"],
  ["classic", "<ul><li>a[tip]b[/tip]</li></ul>", "<ul><li>[tip]b[/tip]</li></ul>", "macro_container"],
  ["classic", "a [site:name]", " [site:name]", "macro"],
])("in %s, the macro in %j is rendered again once it is alone", async (format, source, saved, type) => {
  const draft = await (await Draft.open(source, format)).select("|a|").run(backspace).settle();
  expect(draft.nodesOfType(type).map(({ attrs }) => attrs.alone)).toEqual([true]);
  expect(draft.source).toBe(saved);
  undo(draft.state, draft.dispatch);
  expect(draft.source).toBe(source);
});

import { expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { setBlock } from "./blocks.ts";
import { backspace } from "./delete.ts";
import { liftItem, toggleList } from "./lists.ts";

const [bullets, numbers] = [toggleList("ul"), toggleList("ol")];
const list = (tag, ...items) => `<${tag}>\n${items.map((item) => `<li>${item}</li>\n`).join("")}</${tag}>`;

const FROM_FIVE = "<ol start=5 id='x'><li>a</li><li>b</li><li>c</li></ol>";

test.each([
  [
    "a parted list counts on, and has its id once",
    FROM_FIVE,
    "b|",
    [liftItem],
    "<ol start=5 id='x'><li>a</li></ol>\n<p>b</p>\n<ol start=6><li>c</li></ol>",
  ],
  ["a parted list is as it was when the item goes back", FROM_FIVE, "b|", [liftItem, numbers], FROM_FIVE],
  [
    "the rest of a nested list starts again",
    '<ul><li>z<ol id="x"><li>a</li><li>b</li><li>c</li></ol></li></ul>',
    "b|",
    [liftItem],
    '<ul><li>z<ol id="x"><li>a</li></ol></li><li>b<ol><li>c</li></ol></li></ul>',
  ],
  ["a paragraph joins the list above", `${list("ol", "a")}\n<p>b</p>`, "b|", [numbers], list("ol", "a", "b")],
  ["a paragraph joins the list below", `<p>a</p>\n${list("ol", "b")}`, "a|", [numbers], list("ol", "a", "b")],
  ["toggling twice changes nothing", list("ol", "a", "b", "c"), "b|", [numbers, numbers], list("ol", "a", "b", "c")],
  [
    "lists join when what parted them is deleted",
    `${list("ul", "a")}\n<p>x</p>\n${list("ul", "b")}`,
    "x|",
    [(state, dispatch) => dispatch(state.tr.delete(state.selection.from - 1, state.selection.from)), backspace],
    list("ul", "a", "b"),
  ],
  [
    "lists of two kinds stay apart",
    `${list("ol", "a")}\n<p>b</p>`,
    "b|",
    [bullets],
    `${list("ol", "a")}\n<ul><li>b</li></ul>`,
  ],
  [
    "lists that were written side by side stay apart",
    `${list("ul", "a")}${list("ul", "b", "c")}`,
    "b|",
    [(state, dispatch) => dispatch(state.tr.insertText("!"))],
    `${list("ul", "a")}${list("ul", "b!", "c")}`,
  ],
  ["lines become items", "<p>a<br>b<br><br>c</p>", "|a@b@@c|", [bullets], "<ul><li>a</li><li>b</li><li>c</li></ul>"],
  [
    "a selected list gives its items",
    `<p>a</p><ol><li>b</li></ol><p>c</p>`,
    "|abc|",
    [bullets],
    "<ul><li>a</li><li>b</li><li>c</li></ul>",
  ],
  [
    "a list is made at any depth of macros",
    "[tip][tip]<p>One</p><p>Two</p>[/tip][/tip]",
    "One|",
    [bullets],
    "[tip][tip]<ul><li>One</li></ul><p>Two</p>[/tip][/tip]",
  ],
  [
    "a list around a macro does not count inside it",
    "<ul><li>[tip]<p>a</p>[/tip]</li></ul>",
    "a|",
    [numbers],
    "<ul><li>[tip]<ol><li>a</li></ol>[/tip]</li></ul>",
  ],
  ["a list takes its text's direction", '<p dir="rtl">אב</p>', "אב|", [bullets], '<ul dir="rtl"><li>אב</li></ul>'],
  ["text takes its list's direction", '<ul dir="rtl"><li>אב</li></ul>', "אב|", [bullets], '<p dir="rtl">אב</p>'],
  [
    "a listing that is joined to text keeps its lines",
    "<p>ax</p><pre>yb\nc</pre>",
    "a|xy|b",
    [backspace],
    "<p>ab<br>c</p>",
  ],
  ["paragraphs become one listing", "<p>a</p>\n<p>b</p>\n<p>c</p>", "|abc|", [setBlock("pre")], "<pre>a\nb\nc</pre>"],
])("%s", async (_, source, at, commands, saved) => {
  const draft = await Draft.open(source);
  draft.select(at);
  for (const command of commands) draft.run(command);
  expect(draft.source).toBe(saved);
});

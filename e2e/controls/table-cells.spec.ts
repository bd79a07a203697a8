import { expect, test } from "../support/fixtures.ts";
import { bar, choose } from "./site.ts";

/** `a,b/c,d` as rows of cells. */
const rows = (text, tag = "td") =>
  text
    .split("/")
    .map((row) => `<tr><${tag}>${row.replaceAll(",", `</${tag}><${tag}>`)}</${tag}></tr>`)
    .join("");
const table = (body, head) =>
  `<table width="400">${head ? `<thead>${rows(head, "th")}</thead>` : ""}<tbody>${rows(body)}</tbody></table>`;

const cell = (editor, text) => editor.content.locator("td, th").getByText(text, { exact: true }).last();

async function drag(editor, from, to) {
  const { mouse } = editor.page;
  await cell(editor, from).hover();
  await mouse.down();
  const { x, y, width, height } = await cell(editor, to).boundingBox();
  await mouse.move(x + width / 2, y + height / 2, { steps: 4 });
  await mouse.up();
}

/** Through the system's clipboard, as from another program. */
async function pasteFromOutside(editor, data) {
  await editor.page.evaluate((data) => {
    const fill = (event) => {
      event.preventDefault();
      event.stopPropagation();
      for (const [type, value] of Object.entries(data)) event.clipboardData.setData(type, value);
    };
    document.addEventListener("copy", fill, { once: true, capture: true });
  }, data);
  await editor.press("Control+c", "Control+v");
}

test("Up and Down keep the column, through sections, lines and short rows, and leave at the ends", async ({ open }) => {
  const foot = "<tfoot><tr><td>y<td>z</tfoot>";
  const source = `<table><thead><tr><th>A<th>B</thead>${foot}<tr><td>c<td>d<br>e<tr><td>f<tr><td>g<td>h</table>`;
  const editor = await open(source);
  await editor.select("B|");
  for (const key of ["1", "2", "3", "4"]) await editor.press("ArrowDown", "End", key);
  await editor.press("ArrowUp", "5", "ArrowDown", "ArrowDown", "6");
  await editor.select("B|");
  await editor.press("ArrowUp", "7");
  expect(await editor.source()).toBe(
    `<p>7</p>${source.replace("d<br>e", "d1<br>e2").replace(">h<", ">h35<").replace(">z<", ">z4<")}\n<p>6</p>`.replace(
      "</p><table",
      "</p>\n<table",
    ),
  );
});

test("a selection crosses head and body, by mouse, Shift+click and keys", async ({ open, page }) => {
  const source = table("c,d/e,f", "A,B");
  for (const select of [
    (editor) => drag(editor, "B", "d"),
    (editor) => drag(editor, "d", "B"),
    (editor) => editor.select("B|").then(() => cell(editor, "d").click({ modifiers: ["Shift"] })),
    (editor) => editor.select("B|").then(() => editor.press("Shift+ArrowDown")),
  ]) {
    const editor = await open(source);
    await select(editor);
    await expect(editor.content.locator(".selectedCell")).toHaveText(["B", "d"]);
    await editor.press("Delete");
    expect(await editor.source()).toBe(table("c,/e,f", "A,"));
    await editor.press("Control+z");
    await expect(editor.content.locator(".selectedCell")).toHaveText(["B", "d"]);
  }
  const editor = await open(source);
  await drag(editor, "A", "d");
  await choose(page, bar(page).getByRole("button", { name: "Row", exact: true }), "Delete row");
  expect(await editor.source()).toBe(table("e,f"));
  await drag(editor, "e", "f");
  await editor.type("xy");
  expect(await editor.source()).toBe(table("xy,"));
});

test("cells are copied and cut with their source, and fill the cells they are pasted on", async ({ open }) => {
  const rich = "<B>caf&eacute;</B> [site:name] <img src='/img/a.png' width=9>";
  const withRich = (body, head) => table(body, head).replaceAll("*", rich);
  const editor = await open(`${withRich("a,*/c,d", "A,B")}<p>End</p>`);
  await editor.select("a|");
  await editor.press("Shift+ArrowDown", "Shift+ArrowRight", "Control+x");
  expect(await editor.source()).toBe(`${table(",/,", "A,B")}<p>End</p>`);
  await editor.press("Control+v");
  expect(await editor.source()).toBe(`${withRich("a,*/c,d", "A,B")}<p>End</p>`);
  await cell(editor, "d").click();
  await editor.press("Control+v");
  expect(await editor.source()).toBe(`${withRich("a,*,/c,a,*/,c,d", "A,B,")}<p>End</p>`);
  await editor.press("Control+z");
  await drag(editor, "A", "c");
  await editor.press("Control+c");
  await editor.select("End|");
  await editor.press("Enter", "Control+v");
  expect(await editor.source()).toContain(`<p>End</p>${table("a/c", "A")}`);
});

test("other programs get copied cells as tab-separated text", async ({ open, page }) => {
  const editor = await open(table("c,d", "A,B"));
  await drag(editor, "A", "d");
  await editor.press("Control+c");
  await page.evaluate(() => document.body.append(document.createElement("textarea")));
  await page.locator("textarea").press("Control+v");
  await expect(page.locator("textarea")).toHaveValue("A\tB\nc\td");
});

const SHEET = `<meta charset="utf-8"><style>td{}</style><table border=0 style="width:96pt"><col width=64 span=2>
  <tr height=20><td class=xl65 align=right>1</td><td>2</td></tr><tr><td>3</td><td></td></tr></table>`;
const AB = table("a,b/c,d");

for (const [name, source, at, data, expected] of [
  ["a spreadsheet's HTML", AB, "a|", { "text/html": SHEET, "text/plain": "1\t2\n3\t" }, table("1,2/3,")],
  ["HTML past the corner", AB, "d|", { "text/html": SHEET }, table("a,b,/c,1,2/,3,")],
  ["HTML over the head", table("c,d", "A,B"), "A|", { "text/html": SHEET }, table("3,", "1,2")],
  [
    "tab-separated text",
    AB,
    "c|",
    { "text/plain": '<1>\t"two\r\n""lines"""\r\n[site:name]\t"q"\r\n' },
    table('a,b/&lt;1&gt;,two<br>"lines"/[site:name],"q"'),
  ],
  ["one cell", AB, "a|", { "text/html": "<table><tr><td>1</td></tr></table>" }, table("a1,b/c,d")],
  ["words", AB, "a|", { "text/plain": "1 2" }, table("a1 2,b/c,d")],
  [
    "merged cells",
    AB,
    "a|",
    { "text/html": "<table><tr><td rowspan=2>1<td>2<tr><td>3</table>" },
    table("1,2/3").replace("<td>1", '<td rowspan="2">1'),
  ],
  [
    "cells over merged and missing ones",
    "<table><tr><td colspan=2>a</td></tr><tr><td>c</td></tr><tr><td>e</td></tr></table>",
    "a|",
    { "text/plain": "1\t2\n3\t4" },
    `<table>${rows("1,2/3,4/e")}</table>`,
  ],
]) {
  test(`pasting ${name} into a table`, async ({ open }) => {
    const editor = await open(source);
    await editor.select(at);
    await pasteFromOutside(editor, data);
    expect(await editor.source()).toBe(expected);
    await editor.press("Control+z");
    expect(await editor.source()).toBe(source);
  });
}

test("what is pasted repeats to fill the selected cells, and words stay words", async ({ open }) => {
  const editor = await open(table("a,b/c,d/e,fgh"));
  await drag(editor, "a", "d");
  await pasteFromOutside(editor, { "text/plain": "1\t2" });
  await editor.select("f|g|h");
  await editor.press("Control+c");
  await editor.select("e|");
  await editor.press("Control+v");
  expect(await editor.source()).toBe(table("1,2/1,2/eg,fgh"));
});

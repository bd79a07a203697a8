import { expect, test } from "../support/fixtures.ts";
import { bar, choose, tool } from "./site.ts";

const menu = (page, name) => bar(page).getByRole("button", { name, exact: true });

test("a new table is filled in with Tab", async ({ open, page }) => {
  const editor = await open("");
  await tool(page, "Table").click();
  await editor.form.getByLabel("Rows").fill("2");
  await editor.form.getByLabel("Columns").fill("0");
  await editor.press("Enter");
  await expect(editor.form.getByLabel("Columns")).toHaveAccessibleDescription(/from 1 to 20/);
  await editor.form.getByLabel("Columns").fill("2");
  await editor.apply();
  for (const text of "abcd") await editor.press(text, "Tab");
  await editor.type("e");
  expect(await editor.source()).toBe(
    "<table><thead><tr><th>a</th><th>b</th></tr></thead><tbody><tr><td>c</td><td>d</td></tr><tr><td>e</td><td></td></tr></tbody></table>",
  );
});

test("row and column commands reach every section and leave irregular rows alone", async ({ open, page }) => {
  const head = "<table><thead><tr><TH colspan=2>h</TH></tr></thead>";
  const source = `${head}<tr><td rowspan=2>a<td>b<tr><td>c<tr><td>d</table>`;
  for (const [at, opener, command, expected] of [
    [
      "a|",
      "Column",
      "Insert column after",
      source.replace("colspan=2", "colspan=3").replace(/(?=<td>[bc])|(?=<\/table)/g, "<td></td>"),
    ],
    [
      "b|",
      "Column",
      "Delete column",
      "<table><thead><tr><TH>h</TH></tr></thead><tr><td rowspan=2>a<tr><tr><td>d</table>",
    ],
    ["b|", "Row", "Delete row", `${head}<tr><td>a<td>c<tr><td>d</table>`],
    ["b|", "Row", "Insert row below", `${head}<tr><td rowspan=3>a<td>b<tr><td></td></tr><tr><td>c<tr><td>d</table>`],
    ["h|", "Row", "Delete row", "<table><tr><td rowspan=2>a<td>b<tr><td>c<tr><td>d</table>"],
    ["a|", "Table", "Split cell", `${head}<tr><td>a<td>b<tr><td></td><td>c<tr><td>d</table>`],
    ["a|", "Table", "Header row", source.replace("<TH colspan=2>h</TH>", "<td colspan=2>h</td>")],
    ["a|", "Table", "Delete table", ""],
  ]) {
    const editor = await open(source);
    await editor.select(at);
    await choose(page, menu(page, opener), command);
    expect.soft(await editor.source(), command).toBe(expected);
  }
});

test("cells are selected by dragging or with Shift, then cleared or merged", async ({ open, page }) => {
  const editor = await open("<table width=300><tr><td>aa</td><td>bb</td></tr><tr><td>cc</td><td>dd</td></tr></table>");
  await editor.select("cc|");
  await editor.press("Shift+ArrowRight", "Shift+ArrowUp");
  await expect(editor.content.locator(".selectedCell")).toHaveCount(4);
  await editor.press("Shift+ArrowDown", "Backspace");
  expect(await editor.source()).toBe(
    "<table width=300><tr><td>aa</td><td>bb</td></tr><tr><td></td><td></td></tr></table>",
  );
  await editor.content.getByText("aa").hover();
  await page.mouse.down();
  await editor.content.getByText("bb").hover();
  await editor.content.getByText("bb").hover({ position: { x: 90, y: 8 } });
  await page.mouse.up();
  await choose(page, menu(page, "Table"), "Merge cells");
  expect(await editor.source()).toContain('<tr><td colspan="2"><p>aa</p><p>bb</p></td></tr>');
});

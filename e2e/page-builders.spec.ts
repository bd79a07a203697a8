import { tagPair } from "../packages/server/src/index.ts";
import { expect, test } from "./support/fixtures.ts";

test("columns that share a paragraph stand side by side, and are typed in place", async ({ page, serve, open }) => {
  const row = tagPair({ name: "row", before: '<div style="display:flex">', after: "</div>" });
  await serve({ macros: [row, tagPair({ name: "column", before: '<div class="column">', after: "</div>" })] });
  const source = "<p>Intro[row][column]Calm[/column][column]Rough</p>\n<p>seas[/column][/row][row]End[/row]</p>";
  const editor = await open(source, "classic");
  const [left, right] = await Promise.all([0, 1].map((index) => page.locator(".column").nth(index).boundingBox()));
  expect(right.y).toBe(left.y);
  await page.getByText("Calm").click();
  await editor.press("End", "!", "Control+Alt+2");
  expect(await editor.source()).toBe(source.replace("Calm", "<h2>Calm!</h2>"));
});

test("a macro that is left alone becomes a block, and one undo goes back", async ({ open }) => {
  const source = "<p>So [tip]calm[/tip]</p>";
  const editor = await open(source);
  await editor.select("|So |");
  await editor.press("Backspace");
  await expect(editor.content.locator("> aside.tip")).toHaveText("calm");
  expect(await editor.source()).toBe("<p>[tip]calm[/tip]</p>");
  await editor.press("Control+z");
  await expect(editor.content.locator("p span.tip")).toHaveText("calm");
  expect(await editor.source()).toBe(source);
});

test("a new paragraph in a block post has its own comments", async ({ open }) => {
  const heading = '<!-- wp:heading -->\n<h2 class="wp-block-heading">Tides</h2>\n<!-- /wp:heading -->';
  const editor = await open(heading, "classic");
  await editor.select("Tides|");
  await editor.press("Enter", "x");
  expect(await editor.source()).toBe(`${heading}\n\n<!-- wp:paragraph -->\n<p>x</p>\n<!-- /wp:paragraph -->`);
});

test("an embed's address is changed in a form, and its comment with it", async ({ page, open }) => {
  const embed = (url) =>
    `<!-- wp:embed {"url":"${url}"} --><figure class="wp-block-embed"><div class="wp-block-embed__wrapper">\n${url}\n</div></figure><!-- /wp:embed -->`;
  const editor = await open(embed("https://a.example/1"), "classic");
  await page.getByText("https://a.example/1").click();
  await editor.form.getByRole("textbox", { name: "Address" }).fill("https://a.example/2");
  await editor.apply();
  expect(await editor.source()).toBe(embed("https://a.example/2"));
});

import { expect, test } from "../support/fixtures.ts";
import { tool } from "./site.ts";

test("after a click, Delete and Cut act on the macro, and typing goes into its form", async ({ open }) => {
  const source = 'a [site:name]\n\n[tip title="T"]x[/tip]\n\nb';
  for (const [target, keys, expected] of [
    ['[data-macro="[site:name]"]', ["Backspace", "c"], source.replace("[site:name]", "c")],
    [".tip-title", ["Delete"], "a [site:name]\n\nb"],
    [".tip-title", ["Control+x"], "a [site:name]\n\nb"],
    [".tip-title", ["Control+a", "U", "V", "Backspace", "Enter"], source.replace("T", "U")],
    [".tip-title", ["Tab", "End", "Backspace", "W", "Enter"], source.replace("T", "W")],
    [".tip-title", ["Escape"], source],
  ]) {
    const editor = await open(source, "classic");
    await editor.content.locator(target).click();
    await editor.form.waitFor();
    await editor.press(...keys);
    expect.soft(await editor.source(), keys.join()).toBe(expected);
    await expect(editor.form).toHaveCount(0);
  }
});

test("a key that deletes towards a block macro selects it first", async ({ open }) => {
  for (const macro of ["[rule]", "[tip]x[/tip]"]) {
    for (const [at, key] of [
      ["|b", "Backspace"],
      ["a|", "Delete"],
    ]) {
      const editor = await open(`a\n\n${macro}\n\nb`, "classic");
      await editor.select(at);
      await editor.press(key);
      await expect(editor.macro()).toHaveClass(/selectednode/);
      expect(await editor.source()).toBe(`a\n\n${macro}\n\nb`);
      await editor.press(key);
      expect(await editor.source()).toBe("a\n\nb");
    }
  }
});

for (const [name, typed, delay, expected] of [
  ["a form and a body", "\n[tip\nTitle\nBody text", 130, 'a\n\n[tip title="Title"]Body text[/tip]'],
  ["a form and a body, at speed", "\n[tip\nTitle\nBody text", 0, 'a\n\n[tip title="Title"]Body text[/tip]'],
  ["a token and a block", " [site:na\n!\n[rule\nb\nc", 0, "a [site:name]!\n\n[rule]\n\nb\n\nc"],
  ["an embed's address", "\n[emb\nhttps://example.org/v\n\nb", 0, "a\n\n[embed]https://example.org/v[/embed]\n\nb"],
]) {
  test(`keys for ${name} land in the same place with and without latency`, async ({ open, page }) => {
    for (const latency of [0, 300]) {
      const editor = await open("a", "classic");
      await page.route("**/macrobridge/*", (route) => setTimeout(() => route.continue().catch(() => {}), latency));
      await editor.select("a|");
      await page.keyboard.type(typed, { delay });
      expect(await editor.source()).toBe(expected);
    }
  });
}

test("corrections and a paste wait their turn too", async ({ open, page }) => {
  const editor = await open("ab", "classic");
  await editor.select("|ab|");
  await editor.press("Control+c", "End", "Enter");
  let answer = null;
  const answered = new Promise((resolve) => {
    answer = resolve;
  });
  await page.route("**/macrobridge/entries", (route) => answered.then(() => route.continue()));
  await tool(page, "Insert macro").click();
  await editor.type("tip\nTx");
  for (const key of ["Backspace", "ArrowLeft", "Control+v", "Enter", "y"]) await page.keyboard.press(key);
  answer();
  expect(await editor.source()).toBe('ab\n\n[tip title="abT"]y[/tip]');
});

test("input rules leave other programs' tags alone", async ({ open }) => {
  const editor = await open("<p>a</p>");
  await editor.select("a|");
  const tags = " *|FNAME|*, *|IF:A _b_ |* {{ x *y* }} {% if _z_ %}";
  await editor.type(`${tags} *so* \`|c|\``);
  expect(await editor.source()).toBe(`<p>a${tags} <em>so</em> <code>|c|</code></p>`);
});

test("keys wait for the forms' code, and the author is told if it does not come", async ({ open, serve, page }) => {
  let arrives = false;
  await page.route("**/panels*", (route) => (arrives ? setTimeout(() => route.continue(), 300) : route.abort()));
  let editor = await open("<p>a</p>");
  await editor.select("|a|");
  await editor.press("Control+k");
  await expect(page.getByRole("status")).toContainText("could not be loaded");

  arrives = true;
  await serve();
  editor = await open("<p>a</p>");
  await editor.select("|a|");
  await page.keyboard.press("Control+k");
  await editor.type("/b\n");
  expect(await editor.source()).toBe('<p><a href="/b">a</a></p>');
});

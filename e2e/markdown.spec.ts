import { expect, test } from "./support/fixtures.ts";

test("a page is written with real keys, as Markdown", async ({ open }) => {
  const editor = await open("", "gfm");
  await editor.content.click();
  await editor.type(
    "# Tides\nHigh **water** at 2 * 3 < 7, says [site:name].\n- [ ] Rope\nOars\n\n> [!TIP] Go early.\n\n```a < b",
  );
  expect(await editor.source()).toBe(
    "# Tides\n\nHigh **water** at 2 * 3 < 7, says [site:name].\n\n- [ ] Rope\n- [ ] Oars\n\n> [!TIP]\n> Go early.\n\n```\na < b\n```",
  );
  await editor.select("Oars|");
  await editor.type("[^a] Two of them.");
  expect(await editor.source()).toMatch(/Oars\[\^a\]\n.*```\n\n\[\^a\]: Two of them\.$/s);
  await expect(editor.content.locator("sup, .footnotes")).toHaveText(["1", "Two of them. ↩"]);
  await expect(editor.macro()).toHaveText("Harbour Post");
  await expect(editor.content.locator(".markdown-alert-tip")).toHaveText("TipGo early.");
});

test("boxes, languages, definitions and front matter are edited by click", async ({ open, page }) => {
  const source =
    "---\ntitle: Old\n---\n\n- [ ] Rope\n\n```js\nlet a\n```\n\n[Ferry][f] `[tip]`[site:name]\nnext\n\n[f]: /old\n[g]: /g\n";
  const editor = await open(source, "gfm");
  await editor.content.locator("input").click({ force: true });
  await editor.content.getByText("let a").click();
  await page.getByRole("button", { name: "Edit Language" }).click();
  await editor.form.getByLabel("Language").fill("ts");
  await editor.apply();
  await editor.select("\ufffc| next");
  await editor.type("!");
  await editor.content.getByRole("img", { name: "[f] +1" }).click();
  await editor.form.getByLabel("Source").fill("[f]: /new");
  await editor.apply();
  await expect(editor.content.getByRole("link")).toHaveAttribute("href", "/new");
  await page.getByRole("button", { name: "Front matter" }).click();
  await editor.form.getByLabel("Source").fill("---\ntitle: New\n---");
  await editor.apply();
  expect(await editor.source()).toBe(
    "---\ntitle: New\n---\n\n- [x] Rope\n\n```ts\nlet a\n```\n\n[Ferry][f] `[tip]`[site:name]!\nnext\n\n[f]: /new\n",
  );
  for (let step = 0; step < 5; step++) await editor.press("ControlOrMeta+z");
  expect(await editor.source()).toBe(source);
});

test("content is copied between Markdown and HTML, and pasted from elsewhere", async ({ open }) => {
  const markdown = await open("> _a_ \\* [b][r]\nc [site:name]\n\n[r]: /r", "gfm");
  const html = await open('<h2>T</h2><ul>\n  <li><b>x</b> * &amp; <a href="/y">y</a></li>\n</ul>', "full_html", {
    id: "second",
  });
  const copyAll = async (editor) => {
    await editor.content.click();
    await editor.press("ControlOrMeta+a", "ControlOrMeta+c");
  };
  const third = async (source, format) => {
    const editor = await open(source, format);
    await editor.content.click();
    await editor.press("ControlOrMeta+v");
    return editor;
  };
  await copyAll(markdown);
  expect(await (await third("", "full_html")).source()).toBe(
    '<blockquote><p><em>a</em> * <a href="/r">b</a> c [site:name]</p></blockquote>',
  );
  await copyAll(html);
  const editor = await third("---\na: b\n---\n", "gfm");
  expect(await editor.source()).toBe("---\na: b\n---\n\n## T\n\n- **x** * & [y](/y)\n");
  await editor.press("ControlOrMeta+a");
  await editor.paste({
    "text/html":
      "<p><b>a</b> <i>b</i></p><pre><code>c\nd</code></pre><table><tr><th>e</th></tr><tr><td>f</td></tr></table>",
  });
  expect(await editor.source()).toBe("---\na: b\n---\n\n**a** *b*\n\n```\nc\nd\n```\n\n| e |\n| --- |\n| f |\n");
  await editor.press("ControlOrMeta+a");
  await editor.paste({ "text/plain": "Title\n=====\n\n* _a_" });
  expect(await editor.source()).toBe("---\na: b\n---\n\nTitle\n=====\n\n* _a_\n");
});

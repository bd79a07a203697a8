import { expect, test } from "./support/fixtures.ts";
import { testMacros } from "./support/site.ts";

test("a page is written with real keys, as Markdown", async ({ open }) => {
  const editor = await open("", "gfm");
  await editor.content.click();
  await editor.type(
    "# Tides\nHigh **water** at 2 * 3 < 7, says [site:name] [here](/a).\n- [ ] Rope\nOars\n\n> [!TIP] Go early.\n\n```js\na < b",
  );
  expect(await editor.source()).toBe(
    "# Tides\n\nHigh **water** at 2 * 3 < 7, says [site:name] [here](/a).\n\n- [ ] Rope\n- [ ] Oars\n\n> [!TIP]\n> Go early.\n\n```js\na < b\n```",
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
  await expect(editor.form.getByLabel("Source")).toHaveValue("title: Old");
  await editor.form.getByLabel("Source").fill("title: New\n---");
  await editor.form.getByRole("button", { name: "Apply" }).click();
  await expect(editor.form).toContainText("leave out the lines of dashes");
  await editor.form.getByLabel("Source").fill("title: New");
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

test("keys do nothing that Markdown would have to pay for", async ({ open, serve, page }) => {
  await serve({ macros: testMacros(), formats: { hugo: { extends: "gfm", dialects: ["hugo"] } } });
  const editor = await open(
    "one\n\n[r]: /x\n\ntwo [r]\n\n- [x] done\n\n| cell |\n|---|\n\n> [!TIP]\n> alert\n\nend",
    "hugo",
  );
  await editor.select("|two");
  await editor.press("Backspace");
  await editor.select("|done");
  await editor.press("Enter");
  await editor.select("|cell");
  await editor.type("# of ");
  await editor.select("alert|");
  await page.getByRole("button", { name: "Edit Tip" }).click();
  await page.getByRole("menu").getByText("Warning").click();
  await editor.select("end|");
  await editor.type("\n[tip]so **a** < b\nc[/tip]");
  await expect(editor.macro("[tip]")).toHaveText("so a < bc");
  await editor.type("{{% box %}}");
  await expect(editor.macro("{{% box")).toHaveAttribute("data-mb-state", "ready");
  await editor.type("in\n{{% /box %}}");
  await expect(editor.macro("{{% box").locator("[data-mb-body]")).toHaveText("in");
  await editor.type("after");
  expect(await editor.source()).toBe(
    "onetwo [r]\n\n[r]: /x\n\n- [ ] \n- [x] done\n\n| # of cell |\n|---|\n\n> [!WARNING]\n> alert\n\nend\n\n[tip]\nso **a** < b\n\nc\n[/tip]\n\n{{% box %}}\n\nin\n\n{{% /box %}}\n\nafter",
  );
});

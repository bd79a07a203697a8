import { defineFilter } from "macrobridge/server";
import { expect, test } from "../support/fixtures.ts";
import { bar, choose, tool } from "./site.ts";

const labels = (page) =>
  page
    .getByRole("toolbar")
    .getByRole("button")
    .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));

test("the toolbar, its keys and the input rules offer only what the format allows", async ({ open, page }) => {
  await open("<p>a</p>");
  expect(await labels(page)).toEqual(expect.arrayContaining(["Image", "Table", "Horizontal rule"]));
  const editor = await open("<p>word</p>", "restricted_html");
  for (const name of ["Image", "Table", "Horizontal rule"]) expect(await labels(page)).not.toContain(name);
  await tool(page, "Block style").click();
  await expect(page.getByRole("menuitemradio", { name: "Heading 2" })).toBeVisible();
  await expect(page.getByRole("menuitemradio", { name: "Heading 1" })).toHaveCount(0);
  await editor.press("Escape");
  await editor.select("|word|");
  await editor.press("Control+u");
  await editor.select("|word");
  await editor.type("# ");
  expect(await editor.source()).toBe("<p># word</p>");
  await open("text", "markdown");
  expect(await labels(page)).toEqual([
    "Undo",
    "Redo",
    "Bold",
    "Italic",
    "Code",
    "Insert macro",
    "More tools",
    "Source",
  ]);
});

test("buttons and shortcuts format, show their state and undo", async ({ open, page }) => {
  const editor = await open("<P class=a>one two</P>");
  await expect(tool(page, "Undo")).toBeDisabled();
  await editor.select("|two|");
  await tool(page, "Bold").click();
  await expect(tool(page, "Bold")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator("[aria-live]")).toHaveText("Bold on");
  await editor.press("Control+i");
  await choose(page, tool(page, "More formatting"), "Strikethrough");
  expect(await editor.source()).toBe("<P class=a>one <strong><em><s>two</s></em></strong></P>");
  await choose(page, tool(page, "More formatting"), "Clear formatting");
  await choose(page, tool(page, "Block style"), "Heading 3");
  expect(await editor.source()).toBe("<h3 class=a>one two</h3>");
  await expect(tool(page, "Block style")).toHaveText("Heading 3");
  while (await tool(page, "Undo").isEnabled()) await tool(page, "Undo").click();
  expect(await editor.source()).toBe("<P class=a>one two</P>");
});

test("lists, quotes and rules", async ({ open, page }) => {
  const editor = await open("<p>one</p><p>two</p>");
  await editor.select("o|netw|o");
  await tool(page, "Bulleted list").click();
  await editor.select("two|");
  await editor.press("Tab");
  expect(await editor.source()).toBe("<ul><li>one<ul><li>two</li></ul></li></ul>");
  await editor.press("Shift+Tab");
  await tool(page, "Numbered list").click();
  expect(await editor.source()).toBe("<ol><li>one</li><li>two</li></ol>");
  await open("<p>one</p>");
  await editor.select("one|");
  await tool(page, "Quote").click();
  expect(await editor.source()).toBe("<blockquote><p>one</p></blockquote>");
  await tool(page, "Quote").click();
  await editor.select("o|ne");
  await tool(page, "Horizontal rule").click();
  expect((await editor.source()).replaceAll("\n", "")).toBe("<p>o</p><hr><p>ne</p>");
});

test("input rules", async ({ open }) => {
  for (const [typed, expected] of [
    ["## a", "<h2>a</h2>"],
    ["- a", "<ul><li>a</li></ul>"],
    ["3. a", '<ol start="3"><li>a</li></ol>'],
    ["> a", "<blockquote><p>a</p></blockquote>"],
    ["```a", "<pre>a</pre>"],
    ["---a", "<hr>\n<p>a</p>"],
    ["**a** *b* `c` d", "<p><strong>a</strong> <em>b</em> <code>c</code> d</p>"],
    ["a_b_ 2 * 3 * 4", "<p>a_b_ 2 * 3 * 4</p>"],
    ['[card title="a *b* c"', '<p>[card title="a *b* c"</p>'],
  ]) {
    const editor = await open("");
    await editor.content.focus();
    await editor.type(typed);
    expect(await editor.source()).toBe(expected);
  }
  const editor = await open("");
  await editor.content.focus();
  await editor.type("- ");
  await editor.press("Backspace");
  expect(await editor.source()).toBe("<p>- </p>");
});

test("a link keeps its token and its spelling, and refuses an unsafe address", async ({ open, page }) => {
  const editor = await open("<p><A class=x HREF='[site:url]/a?b&amp;c'>to <b>us</b></A> more</p>");
  await editor.select("t|o");
  await bar(page).getByRole("button", { name: "Edit link" }).click();
  const address = editor.form.getByLabel("Address");
  await expect(address).toHaveValue("[site:url]/a?b&c");
  await address.fill(" java\tscript:alert(1)");
  await editor.press("Enter");
  await expect(address).toHaveAccessibleDescription(/starts with/);
  await address.fill("[site:url]/z");
  await editor.apply();
  expect(await editor.source()).toBe("<p><A class=x HREF='[site:url]/z'>to <b>us</b></A> more</p>");
  await bar(page).getByRole("button", { name: "Unlink" }).click();
  await editor.select("|more|");
  await editor.press("Control+k");
  await editor.type("www.example.org\n");
  await expect(editor.content).toBeFocused();
  await editor.select("more|");
  await editor.press("ArrowRight", "!");
  await editor.select("|to|");
  await editor.paste({ "text/plain": "https://example.org/x" });
  expect(await editor.source()).toBe(
    '<p><a href="https://example.org/x">to</a> <b>us</b> <a href="https://www.example.org">more</a>!</p>',
  );
});

test("an image is inserted, described, aligned, linked and captioned", async ({ open, page }) => {
  const editor = await open("<p>a</p>");
  await editor.select("a|");
  await tool(page, "Image").click();
  await editor.form.getByLabel("Address").fill("/img/a.svg");
  await editor.apply();
  expect(await editor.source()).toBe('<p>a<img src="/img/a.svg" alt=""></p>');

  await open("<p><IMG src='/img/a.svg' width=120 /></p>");
  await editor.content.locator("img[src]").click();
  await bar(page).getByRole("button", { name: "Align right" }).click();
  await expect(editor.content.locator("img.align-right")).toBeVisible();
  await editor.press("Enter");
  await editor.form.getByLabel("Alternative text").fill('A "pier"');
  await editor.form.getByLabel("Link").fill("/pier");
  await editor.form.getByLabel("Caption").fill("At dawn");
  await editor.apply();
  await expect(editor.content.locator("figcaption")).toHaveText("At dawn");
  expect(await editor.source()).toBe(
    `<p><a href="/pier"><IMG src='/img/a.svg' width=120 data-align="right" alt="A &quot;pier&quot;" data-caption="At dawn" /></a></p>`,
  );
});

test("the floating bar opens each enclosing macro, and removes what the format refuses", async ({ open, page }) => {
  const editor = await open(
    '<p onclick="x()">[tip title="out"]a [tip title="in"]bc[/tip][/tip] <blink>old</blink></p>',
  );
  const before = await editor.content.boundingBox();
  await editor.select("b|c");
  await expect(bar(page).getByRole("button", { name: "Edit Tip" })).toHaveCount(2);
  expect(await editor.content.boundingBox()).toEqual(before);
  await bar(page).getByRole("button", { name: "Edit Tip" }).first().click();
  await expect(editor.form.getByLabel("Title")).toHaveValue("out");
  await editor.press("Escape");
  await editor.select("o|ld");
  await bar(page).getByRole("button", { name: "Remove <blink>" }).click();
  await bar(page).getByRole("button", { name: "Remove onclick" }).click();
  expect(await editor.source()).toBe('<p>[tip title="out"]a [tip title="in"]bc[/tip][/tip] old</p>');

  await open('<p><a href="/a">link</a></p>');
  await editor.content.getByText("link").hover();
  await bar(page).getByRole("button", { name: "Unlink" }).click();
  expect(await editor.source()).toBe("<p>link</p>");
});

test("diagnostics are marked and listed, in the source too, and opening changes nothing", async ({ open, page }) => {
  const source = '<p>fine</p>\n<p>[[asset:image:42 {"mode":"huge"}]]</p>';
  const editor = await open(source);
  await expect(editor.content.locator("[data-mb-problem]")).toHaveCount(1);
  await tool(page, "Problems: 1").click();
  await page.getByRole("menuitem", { name: /Line 2/ }).click();
  await expect(editor.macro()).toHaveClass(/selectednode/);
  await tool(page, "Source").click();
  await expect(tool(page, "Bold")).toBeDisabled();
  await expect(editor.content.locator("[data-mb-problem]")).toHaveText('[[asset:image:42 {"mode":"huge"}]]');
  await tool(page, "Source").click();
  await expect(tool(page, "Undo")).toBeDisabled();
  expect([await editor.source(), await page.evaluate("changes")]).toEqual([source, 0]);
});

test("the author is told of filters that are not shown, and of a server that is down", async ({
  serve,
  open,
  page,
}) => {
  const shout = defineFilter({ name: "shout", label: "Shouting", stage: "text", run: (text) => text });
  const site = await serve({ filters: [shout], formats: { loud: { extends: "full_html", filters: ["shout"] } } });
  const editor = await open("<p>a</p>", "loud");
  await expect(page.getByRole("note")).toHaveText("The published page also applies: Shouting.");
  site.stop();
  await editor.select("a|");
  await editor.type("b");
  await expect(page.getByRole("status")).toContainText("The server cannot be reached");
});

test("the toolbar floats, goes into an element or is left out, and destroy removes it", async ({ open, page }) => {
  const body = () => page.evaluate(() => document.querySelector("main").querySelectorAll("*").length);
  const editor = await open("<p>a</p>", "full_html", { toolbar: false });
  await expect(page.getByRole("toolbar")).toHaveCount(0);
  await open("<p>a</p>", "full_html", { inPlace: true });
  await expect(page.getByRole("toolbar")).toHaveCount(0);
  const before = await editor.content.boundingBox();
  await editor.select("|a|");
  await tool(page, "Bold").click();
  expect(await editor.content.boundingBox()).toEqual(before);
  await editor.run(async (old) => {
    old.destroy();
    const [element, toolbar] = document.querySelectorAll("main > div");
    window.editors.first = await macrobridge.createEditor(element, {
      endpoint: "/macrobridge",
      toolbar,
      strings: { bold: "Fett" },
    });
  });
  await expect(page.locator("#second").getByRole("button", { name: "Fett" })).toBeVisible();
  await editor.run((current) => current.destroy());
  expect(await body()).toBe(2);
});

test("the documented example opens a text and gives it back", async ({ serve, page }) => {
  await serve();
  const saved = await page.evaluate(async () => {
    const { createEditor } = window.macrobridge;
    const editor = await createEditor(document.getElementById("first"), {
      endpoint: "/macrobridge",
      format: "basic_html",
      source: "<p>Welcome to [site:name].</p>",
    });
    await editor.settled();
    const text = editor.getSource();
    return text;
  });
  await expect(page.getByRole("textbox")).toHaveText("Welcome to Harbour Post.");
  expect(saved).toBe("<p>Welcome to [site:name].</p>");
});

test("a repeated problem is one entry, and a block that shows nothing has a label", async ({ open, page }) => {
  const editor = await open(
    "<p><font>a</font> <font>b</font></p>\n<!-- wp:latest-posts /-->\n<!-- wp:rss /--><p>c</p>",
  );
  await expect(editor.content.getByRole("img", { name: "wp:latest-posts" })).toHaveCSS("opacity", "1");
  await tool(page, "Problems: 3").click();
  await expect(page.getByRole("menuitem")).toHaveText([/core\/latest-posts/, /core\/rss/, /obsolete\. \(×2\)/]);
});

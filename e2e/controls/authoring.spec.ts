import { expect, test } from "../support/fixtures.ts";
import { bar, choose, tool } from "./site.ts";

const styles = [
  { label: "Lead", elements: ["p"], class: "lead" },
  { label: "Term", elements: ["span"], class: "term" },
];
const formats = { styled: { extends: "full_html", styles } };

/** Checks the saved source, and that the published page has `published`. */
const checker =
  (site, editor, format) =>
  async (saved, published = saved) => {
    expect(await editor.source()).toBe(saved);
    expect((await site.renderer.render(saved, { format })).html).toContain(published);
  };

/** Handles are drawn in the text's own document. */
const handle = (root, kind) => root.locator(`[data-handle=${kind}]:visible`);

async function drag(page, from, by) {
  const { x, y, width, height } = await from.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + (by.x ?? 0), y + height / 2 + (by.y ?? 0), { steps: 4 });
  await page.mouse.up();
}

test("text is aligned, turned and styled, as far as the format allows", async ({ serve, open, page }) => {
  const site = await serve({ formats });
  const editor = await open("<h2>Tides</h2>\n<p>High water</p>", "styled");
  const check = checker(site, editor, "styled");
  const layout = tool(page, "Alignment and direction");
  await editor.select("Ti|des");
  await choose(page, layout, "Align centre");
  await check('<h2 style="text-align: center">Tides</h2>\n<p>High water</p>');
  expect(await editor.run((own) => own.isActive("alignCenter"))).toBe(true);
  await choose(page, layout, "Align left");
  await choose(page, layout, "Right to left");
  await check('<h2 dir="rtl">Tides</h2>\n<p>High water</p>');
  await choose(page, layout, "Left to right");
  await editor.select("High |water|");
  await choose(page, tool(page, "Styles"), "Lead");
  await choose(page, tool(page, "Styles"), "Term");
  await check('<h2>Tides</h2>\n<p class="lead">High <span class="term">water</span></p>');

  await open("<p>a</p>", "basic_html");
  await expect(tool(page, "Styles")).toHaveCount(0);
  await layout.click();
  await expect(page.getByRole("menu").getByRole("menuitemcheckbox")).toHaveText(["Left to right", "Right to left"]);
});

for (const iframe of [false, true]) {
  test(`handles and keys move blocks and size images and columns${iframe ? ", in an iframe" : ""}`, async ({
    serve,
    open,
    page,
  }) => {
    const site = await serve();
    const root = iframe ? page.frameLocator("iframe") : page;
    const editor = await open("One\n\n[tip]Two[/tip]\n\nThree", "classic", { iframe });
    const check = checker(site, editor, "classic");
    await editor.select("Tw|o");
    await editor.press("Alt+ArrowUp");
    await editor.type("w");
    await check("[tip]Twwo[/tip]\n\nOne\n\nThree", "<p>One</p>");
    await root.locator(".tip").hover({ position: { x: 2, y: 2 } });
    const [from, to] = [await handle(root, "block").boundingBox(), await root.getByText("Three").boundingBox()];
    await drag(page, handle(root, "block"), { y: to.y - from.y + 8 });
    await check("One\n\nThree\n\n[tip]Twwo[/tip]", "<p>Three</p>");

    const captioned = (width) =>
      `[caption width="${width}"]<img src="/img/a.png" width="${width}" height="${width / 2}"> Pier[/caption]`;
    await open(captioned(120), "classic", { iframe });
    await root.locator("img[src]").click();
    await drag(page, handle(root, "corner").last(), { x: 80 });
    await check(captioned(200), 'style="width: 200px"');
    await editor.press("Alt+Shift+ArrowLeft", "Alt+Shift+ArrowLeft");
    await check(captioned(180), 'width="180" height="90"');
    await expect(root.locator("figure")).toHaveCSS("width", "180px");

    const table = (more) => `<table><tr><td${more}>Tide</td><td>Time</td></tr></table>`;
    await open(table(' width="100"'), "classic", { iframe });
    const cell = await root.locator("td").first().boundingBox();
    await page.mouse.move(cell.x + cell.width - 2, cell.y + 8);
    await drag(page, handle(root, "column"), { x: 50 });
    await check(table(' width="150"'), '<td width="150">');
  });
}

test("forms and menus size an image and lay out a table", async ({ serve, open, page }) => {
  const site = await serve();
  const editor = await open('<p><img src="/img/a.png" alt="A"></p>');
  const check = checker(site, editor, "full_html");
  await editor.content.locator("img[src]").dblclick();
  await editor.form.getByLabel("Width").fill("60");
  await editor.apply();
  await check('<p><img src="/img/a.png" alt="A" width="60"></p>');

  await open("<table><tr><td>Tide</td><td>Time</td></tr></table>");
  const menu = (name) => bar(page).getByRole("button", { name });
  await editor.select("Ti|de");
  await choose(page, menu("Table"), "Header column");
  await choose(page, menu("Column"), "Column width");
  await editor.type("90\n");
  await choose(page, menu("Table"), "Caption");
  await expect(editor.content.locator("caption")).toHaveAttribute("data-mb-placeholder", "Caption");
  await editor.type("May");
  const head = '<th scope="row" style="width: 90px">Tide</th>';
  await check(
    `<table><caption>May</caption><tr>${head}<td>Time</td></tr></table>`,
    `<caption>May</caption><tbody><tr>${head}`,
  );
});

test("a typed address becomes a link, and the link form searches the host's content", async ({ serve, open, page }) => {
  const site = await serve();
  const editor = await open("");
  await page.evaluate(async () => {
    const pages = [
      { title: "Ferry <times>", url: "/ferry" },
      { title: "Ferry fares", url: "/fares" },
    ];
    const searchLinks = async (query) => {
      if (query === "down") throw new Error("No answer");
      return pages.filter(({ title }) => title.toLowerCase().includes(query));
    };
    const options = { endpoint: "/macrobridge", searchLinks, placeholder: "Write here" };
    editors.first.destroy();
    editors.first = await macrobridge.createEditor(document.getElementById("first"), options);
  });
  const check = checker(site, editor, "full_html");
  const shown = () => editor.content.locator("p").evaluate((line) => getComputedStyle(line, "::before").content);
  expect(await shown()).toBe('"Write here"');
  await check("");
  await editor.content.click();
  await editor.type("See https://example.org/a. ");
  expect(await shown()).toBe("none");
  await editor.press("Control+k");
  await editor.type("down");
  await expect(editor.form).toContainText("The search failed");
  await editor.press("Control+a");
  await editor.type("ferry");
  await expect(editor.form.getByRole("option")).toHaveText([/Ferry <times>/, /Ferry fares/]);
  await editor.press("ArrowDown", "Enter", "Enter");
  await editor.type(" www.example.org ");
  await editor.press("Backspace");
  await editor.type("me@example.org\n");
  await editor.type("b");
  const links = '<a href="https://example.org/a">https://example.org/a</a>. <a href="/fares">Ferry fares</a>';
  await check(`<p>See ${links} www.example.org <a href="mailto:me@example.org">me@example.org</a></p>\n<p>b</p>`);
});

test("find and replace, special characters, word count and full screen", async ({ serve, open, page }) => {
  const site = await serve();
  const text = (a, b, c) => `<p><a href="/tide">${a}</a> and ${b}</p>\n[tip title="tide"]<p>Low ${c}</p>[/tip]`;
  const editor = await open(text("Tide", "tide", "tide"));
  const check = checker(site, editor, "full_html");
  await editor.select("|Tide");
  await editor.press("Control+f");
  await editor.type("tide\n");
  await expect(editor.form.getByRole("status")).toHaveText("2 of 3");
  await expect(editor.content.locator(".mb-found")).toHaveCount(3);
  await editor.form.getByLabel("Replace with").fill("wave");
  await editor.press("Enter");
  await check(text("Tide", "wave", "tide"), "and wave");
  await editor.form.getByRole("button", { name: "Replace all" }).click();
  await check(text("wave", "wave", "wave"), "Low wave");
  await editor.press("Escape", "Control+z");
  await check(text("Tide", "wave", "tide"), "Low tide");
  await expect(editor.content.locator(".mb-found")).toHaveCount(0);

  const more = tool(page, "More tools");
  await editor.select("wave|");
  await choose(page, more, "Special characters");
  await editor.press("ArrowRight", "ArrowRight", "Enter");
  await editor.type(" so");
  await check(text("Tide", "wave… so", "tide"), "wave… so");
  await choose(page, more, "Word count");
  await expect(editor.form).toHaveText("Words: 6, Characters: 25");
  await editor.press("Escape");

  const frame = page.locator(".mb-editor");
  const before = await frame.boundingBox();
  await choose(page, more, "Full screen");
  expect(await frame.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
  await editor.type("!");
  await more.click();
  await editor.press("Escape");
  expect(await editor.run((own) => own.isActive("fullScreen"))).toBe(true);
  await editor.press("Escape");
  expect(await frame.boundingBox()).toEqual(before);
  await check(text("Tide", "wave… so!", "tide"), "wave… so!");
});

test("the source is coloured, continues Markdown's lists and takes Ctrl+B", async ({ serve, open, page }) => {
  const site = await serve();
  const editor = await open("- a", "markdown");
  await editor.select("a|");
  await editor.type("\nb");
  await editor.press("Shift+ArrowLeft", "Control+b", "End", "Enter", "Enter");
  await tool(page, "Italic").click();
  await editor.type("c");
  await checker(
    site,
    editor,
    "markdown",
  )("- a\n- **b**\n\n*c*", "<li><strong>b</strong></li>\n</ul>\n<p><em>c</em></p>");
  await expect(editor.content.getByText("**b**")).toHaveCSS("font-weight", "700");

  const lines = "<p>Calm</p>\n".repeat(1500);
  await open(`${lines}<p>Rough</p>`);
  await editor.select("|Rough|");
  await tool(page, "Source").click();
  await editor.content.locator(".mb-source-tag").first().waitFor();
  await tool(page, "Source").click();
  await expect(editor.content.locator("[class^=mb-source-]")).toHaveCount(0);
  await tool(page, "Source").click();
  await expect(editor.content).toHaveClass(/mb-source/);
  await editor.press("Control+b");
  expect(await editor.source()).toBe(`${lines}<p><strong>Rough</strong></p>`);
  await expect(editor.content.locator(".mb-source-tag").last()).toBeInViewport();
  expect(await editor.content.locator(".mb-source-tag").count()).toBeLessThan(1500);
});

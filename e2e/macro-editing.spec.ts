import { expect, test } from "./support/fixtures.ts";

const asset = (options) => `[[asset:image:42 ${JSON.stringify(options)}]]`;
const THUMBNAIL = `<p>${asset({ mode: "thumbnail" })}</p>`;

test("the preview follows the form, Escape cancels and one undo reverts", async ({ open }) => {
  const editor = await open(THUMBNAIL);
  const image = editor.macro().locator("img");
  await image.click();
  await editor.form.getByLabel("Mode").selectOption("medium");
  await expect(image).toHaveAttribute("width", "200");
  await editor.press("Escape");
  await expect(image).toHaveAttribute("width", "100");
  expect(await editor.source()).toBe(THUMBNAIL);
  expect(await editor.run(({ view }) => window.pm.undoDepth(view.state))).toBe(0);

  await editor.press("Enter");
  await editor.form.getByLabel("Mode").selectOption("full");
  await editor.form.getByLabel("Alternative text").pressSequentially("At dawn");
  await editor.apply();
  expect(await editor.source()).toBe(`<p>${asset({ mode: "full", alt: "At dawn" })}</p>`);
  await editor.press("Control+z");
  expect(await editor.source()).toBe(THUMBNAIL);
});

test("a late reply never overwrites a newer one", async ({ open, page }) => {
  const editor = await open(THUMBNAIL);
  const held = [];
  await page.route("**/preview", (route) =>
    route.request().postData().includes("full") ? held.push(route) : route.continue(),
  );
  const image = editor.macro().locator("img");
  await image.click();
  await editor.form.getByLabel("Mode").selectOption("full");
  await expect.poll(() => held.length).toBeGreaterThan(0);
  await expect(image).toHaveAttribute("width", "100");
  await editor.form.getByLabel("Mode").selectOption("medium");
  await expect(image).toHaveAttribute("width", "200");
  const answered = page.waitForResponse((response) => response.request() === held[0].request());
  for (const route of held) await route.continue();
  await answered;
  expect(await editor.source()).toBe(`<p>${asset({ mode: "medium" })}</p>`);
  await expect(image).toHaveAttribute("width", "200");
});

test("with the server down the editor says so, and typing and the source still work", async ({ open, page }) => {
  const editor = await open("<p>Hello [site:name]</p>");
  await page.route("**/macrobridge/*", (route) => route.abort());
  await editor.select("Hello|");
  await editor.type(",");
  await expect(page.getByText(/cannot be reached/).first()).toBeVisible();
  expect(await editor.source()).toBe("<p>Hello, [site:name]</p>");

  const late = await open("a\r\n[site:name]", "full_html", { id: "second" });
  await late.select("a|");
  await late.type("b");
  expect(await late.source()).toBe("ab\r\n[site:name]");
});

test("a form that was filled in while the server was down is applied once it is back", async ({ open, page }) => {
  const editor = await open(THUMBNAIL);
  await editor.macro().locator("img").click();
  await page.route("**/preview", (route) => route.abort());
  await editor.form.getByLabel("Alternative text").fill("Dawn");
  await expect(editor.form).toContainText("cannot be reached");
  await page.unroute("**/preview");
  await editor.apply();
  expect(await editor.source()).toBe(`<p>${asset({ mode: "thumbnail", alt: "Dawn" })}</p>`);
});

for (const value of ["6\" isn't [much]; save", "20% off, code A%20B &amp; <b>more</b> 🌊", "back\\slash] [/tip]"]) {
  test(`the title ${value} reads back as typed, and other arguments stay`, async ({ open }) => {
    const rest = " data-ref='k7' compact]Ask [user:name] for <em>this</em>.[/tip]";
    const editor = await open(`[tip title="Old"${rest}`);
    await editor.content.locator(".tip-title").click();
    await editor.form.getByLabel("Title").fill(value);
    await editor.apply();
    const saved = await editor.source();
    expect(saved.slice(-rest.length)).toBe(rest);
    await editor.open(saved);
    await editor.content.locator(".tip-title").click();
    await expect(editor.form.getByLabel("Title")).toHaveValue(value);
  });
}

test("changing an asset's mode keeps the spelling of its other options", async ({ open }) => {
  const options = {
    mode: "thumbnail",
    link: "/map?zone=2&day=sat",
    caption: "North pier\nSouth pier",
    own: [1, { a: "]" }],
  };
  const editor = await open(`<p>${asset(options)}</p>`);
  await editor.macro().locator("img").click();
  await editor.form.getByLabel("Mode").selectOption("full");
  await editor.apply();
  expect(await editor.source()).toBe(`<p>${asset({ ...options, mode: "full" })}</p>`);
  expect(editor.page.url()).not.toContain("map");
});

test("an edit reaches only the editor that was clicked", async ({ open }) => {
  const [first, second] = [await open(THUMBNAIL), await open(THUMBNAIL, "full_html", { id: "second" })];
  await first.run(({ view }) => view.focus());
  await second.macro().locator("img").click();
  await second.form.getByLabel("Mode").selectOption("full");
  await second.apply();
  expect([await first.source(), await second.source()]).toEqual([THUMBNAIL, `<p>${asset({ mode: "full" })}</p>`]);
});

test("a macro with empty output has a labelled placeholder that opens its form", async ({ open }) => {
  const editor = await open("<p>Hello [user:motto], welcome.</p>");
  await expect(editor.macro()).toHaveText("[user:motto]");
  await editor.macro().click();
  await expect(editor.form).toBeVisible();
  expect(await editor.source()).toBe("<p>Hello [user:motto], welcome.</p>");
});

const captions = [
  ['[caption width="320"]<img src="/img/pier.jpg" alt="Pier"> Pier¦[/caption]', ' at "low" tide'],
  [
    '<a href="/x"><img src="/img/pier.jpg" data-caption="<em>Old</em> Pier¦" data-align="left"></a>',
    " at &quot;low&quot; tide",
  ],
  ['<p>[[asset:image:42 {"caption":"Caf\\u00e9 Pier¦","mode":"medium"}]]</p>', ' at \\"low\\" tide'],
  ['<p>See [[asset:image:42 {"caption":"Pier¦","mode":"thumbnail"}]] here</p>', ' at \\"low\\" tide'],
];

for (const [marked, written] of captions) {
  test(`the caption of ${marked} is typed in place while previews refresh`, async ({ open, page }) => {
    const editor = await open(marked.replace("¦", ""));
    const caption = editor.content.locator("figcaption");
    const { width, height } = await caption.boundingBox();
    await caption.click({ position: { x: width - 2, y: height - 6 } });
    await expect(editor.form).toHaveCount(0);
    for (const words of [" at", ' "low"', " tide"]) {
      const refreshed = page.waitForResponse("**/refresh");
      await editor.type(words);
      await refreshed;
    }
    await expect(editor.content).toBeFocused();
    expect(await editor.source()).toBe(marked.replace("¦", written));
  });
}

test("macros nest in themselves, and each level is selected and edited", async ({ open }) => {
  const nested = (outer, inner, text) =>
    `<p>[tip title="${outer}"]</p>\n<p>Outer</p>\n[tip title="${inner}"]${text}[/tip]\n<p>[/tip]</p>`;
  const editor = await open(nested("A", "B", "Inner"));
  await expect(editor.content.locator("p")).toHaveText(["Outer"]);
  await editor.select("Inner|");
  await editor.type("most");
  await editor.press("Escape", "Enter");
  await editor.form.getByLabel("Title").fill("Two");
  await editor.apply();
  await editor.press("Escape", "Enter");
  await editor.form.getByLabel("Title").fill("One");
  await editor.apply();
  await expect(editor.content.locator("aside.tip > .tip-title")).toHaveText(["One", "Two"]);
  expect(await editor.source()).toBe(nested("One", "Two", "Innermost"));
});

test("a title that is added to a macro appears around its body", async ({ open }) => {
  const editor = await open("<p>Read [tip]this[/tip] now</p>");
  await editor.select("th|is");
  await editor.press("Escape", "Enter");
  await editor.form.getByLabel("Title").fill("Note");
  await editor.apply();
  await expect(editor.content).toHaveText("Read Note this now");
  await editor.select("th|is");
  await editor.type("-");
  expect(await editor.source()).toBe('<p>Read [tip title="Note"]th-is[/tip] now</p>');
});

test("in Markdown a click in the preview edits that macro's text", async ({ open, page }) => {
  const text = (mode) => `# Hi\r\n\r\n${asset({ mode: "thumbnail" })} *and* ${asset({ mode })} \`[site:name]\``;
  const editor = await open(text("thumbnail"), "markdown");
  const preview = page.getByRole("region", { name: "Preview" });
  await preview.locator("img").nth(1).click();
  await editor.form.getByLabel("Mode").selectOption("medium");
  await editor.apply();
  await expect(preview.locator("img").nth(1)).toHaveAttribute("width", "200");
  expect(await editor.source()).toBe(text("medium"));
  await editor.select("Hi|");
  await editor.type(" there");
  await expect(preview.locator("h1")).toHaveText("Hi there");
  await expect(preview.locator("code")).toHaveText("[site:name]");
});

test("opening makes one request, and pasted macros share one", async ({ open, serve, page }) => {
  await serve();
  const routes = [];
  page.on("request", (request) => request.method() === "POST" && routes.push(request.url().split("/").at(-1)));
  const editor = await open("<p>[site:name] and [tip]x[/tip]</p>".repeat(50));
  await editor.select("x|");
  await editor.paste({ "text/plain": `[user:name] [site:url] ${asset({})}` });
  await expect(editor.macro("[site:url")).toHaveText("https://harbour.example");
  expect(routes.filter((route) => route !== "refresh").slice(0, 2)).toEqual(["open", "preview"]);
  await expect(editor.macro("[user")).toHaveText("Guest");
});

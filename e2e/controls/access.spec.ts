import axe from "axe-core";
import { expect, test } from "../support/fixtures.ts";
import { bar, tool, withLibrary } from "./site.ts";

const SOURCE = `<h1>News</h1><p>See <a href="/contact">our page</a> and [card title="this" stars="9"].</p>
<p>[[asset:image:42 {"mode":"medium"}]]</p><table><tr><th>Boat</th></tr><tr><td onclick="x()">Ferry</td></tr></table>
[gallery ids="4,9"]<p>End</p>`;

/** Opens every menu and form in turn. */
async function tour(page, editor, press, visit) {
  const inText = async (at, then) => {
    await editor.select(at);
    await then();
  };
  const button = (name) => () => inText("End|", () => press(tool(page, name)));
  const stops = {
    ...Object.fromEntries(
      ["Block style", "More formatting", "Link", "Image", "Table", "Media library", "Insert macro", "Problems"].map(
        (name) => [name, button(name)],
      ),
    ),
    layout: button("Alignment and direction"),
    ...Object.fromEntries(
      ["Find and replace", "Special characters", "Word count"].map((name) => [
        name,
        () => button("More tools")().then(() => press(page.getByRole("menuitem", { name }))),
      ]),
    ),
    card: () => press(editor.macro("[card")),
    asset: () => press(editor.macro("[[asset").locator("img")),
    async gallery() {
      await press(editor.macro("[gallery"));
      await press(editor.form.getByRole("button", { name: "Add" }));
      await editor.form.getByRole("button", { name: "Photo 1", exact: true }).waitFor();
    },
    row: () => inText("Fer|ry", () => press(bar(page).getByRole("button", { name: "Row" }))),
    list: () => inText("End|", () => editor.type("[")),
  };
  for (const [name, openIt] of Object.entries(stops)) {
    await openIt();
    const popover = page.locator(".mb-popover");
    await expect(popover).not.toContainText("Loading");
    await visit(name, popover);
    await editor.press("Escape");
    await expect(popover).toHaveCount(0);
  }
}

async function violations(page) {
  const { violations } = await page.evaluate(() => window.axe.run("main"));
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
}

test("axe finds no violation with any menu or form open", async ({ serve, open, page }) => {
  await serve(withLibrary());
  await page.evaluate(axe.source);
  const editor = await open(SOURCE);
  await tour(
    page,
    editor,
    (target) => target.click(),
    async (name) => {
      expect.soft(await violations(page), name).toEqual([]);
    },
  );
});

test.describe("on a phone, in the dark, right to left", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true, colorScheme: "dark" });

  test("every menu and form fits, can be read and opens by touch", async ({ serve, open, page }) => {
    await serve(withLibrary());
    await page.evaluate(axe.source);
    await page.evaluate(() => {
      document.dir = "rtl";
      document.head.append(
        Object.assign(document.createElement("meta"), { name: "viewport", content: "width=device-width" }),
      );
    });
    await page.addStyleTag({
      content:
        ":root { color-scheme: light dark } body { width: auto; margin: 8px; background: Canvas } img { max-width: 100%; height: auto } .gallery img { width: 60px }",
    });
    const editor = await open(SOURCE);
    await expect(page.locator(".mb-head")).toHaveCSS("background-color", "rgb(29, 33, 40)");
    await tour(
      page,
      editor,
      (target) => target.tap(),
      async (name, popover) => {
        await expect.soft(popover, name).toBeInViewport({ ratio: 1 });
        expect.soft(await violations(page), name).toEqual([]);
      },
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await editor.press("Alt+F10", "ArrowLeft");
    await expect(tool(page, "Redo")).toBeFocused();
  });
});

test("the keyboard reaches everything, and the focus comes back", async ({ open, page }) => {
  const editor = await open('<p><a href="/a">link</a> [site:name]</p>');
  await editor.select("li|nk");
  await editor.press("Alt+F10");
  await expect(bar(page).getByRole("button", { name: "Edit link" })).toBeFocused();
  await editor.press("Enter", "Shift+Tab");
  await expect(editor.form.getByRole("button", { name: "Apply" })).toBeFocused();
  await editor.press("Escape");
  await expect(editor.content).toBeFocused();
  await editor.press("Shift+Tab", "End");
  await expect(tool(page, "Source")).toBeFocused();
  await editor.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowDown");
  await expect(page.getByRole("menuitemradio", { name: "Paragraph" })).toBeFocused();
  await editor.press("Escape");
  await expect(tool(page, "Block style")).toBeFocused();
  await editor.press("Enter", "ArrowDown", "ArrowDown", "Enter");
  await expect(editor.content).toBeFocused();
  expect(await editor.source()).toBe('<h2><a href="/a">link</a> [site:name]</h2>');
});

test("the page's CSS sets the colours but does not break the controls", async ({ open, page }) => {
  const editor = await open("<p>[site:name]</p>");
  await editor.macro().click();
  const sizes = async () =>
    Promise.all(
      [editor.form, page.getByRole("toolbar")].map((part) =>
        part.evaluate((dom) => [dom.offsetWidth, dom.offsetHeight]),
      ),
    );
  const before = await sizes();
  await page.addStyleTag({
    content: `:root { --mb-accent: rgb(1, 2, 3) } main { font: 30px serif; letter-spacing: 3px }
      main form, main form p, main label, main select, main button:not(.a), main svg { display: block; width: 99%; margin: 20px; padding: 20px; float: left }`,
  });
  expect(await sizes()).toEqual(before);
  await expect(editor.form.getByRole("button", { name: "Apply" })).toHaveCSS("background-color", "rgb(1, 2, 3)");
});

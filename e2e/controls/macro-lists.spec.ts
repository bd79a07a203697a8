import { defineMacro, html } from "macrobridge/server";
import { tab, tabs } from "../../demo/server/tabs.ts";
import { expect, test } from "../support/fixtures.ts";
import { bar, choose } from "./site.ts";

const TABS = '[tabs]\n[tab title="One"]<p>first</p>[/tab]\n[tab title="Two"]<p>second</p>[/tab]\n[/tabs]';

test("the demo's tabs load their files, switch in the editor, and are added, moved and removed", async ({
  page,
  demo,
}) => {
  await page.goto(`${demo}/playground`);
  await page.locator(".ProseMirror").waitFor();
  for (const options of [{}, { iframe: { stylesheets: ["/theme.css"] } }]) {
    await page.evaluate(
      async ([source, options]) => {
        window.drawn = 0;
        const onPreview = ({ signal }) => {
          window.drawn++;
          signal.onabort = () => window.drawn--;
        };
        window.editor = await playground.open(source, "full_html", { ...options, onPreview });
      },
      [`${TABS}\n<p>End</p>`, options],
    );
    const text = (options.iframe ? page.frameLocator(".mb-frame") : page).locator(".ProseMirror");
    const source = () => page.evaluate(() => editor.settled().then(editor.getSource));
    const arrange = (name) => choose(page, bar(page).getByRole("button", { name: "Arrange" }), name);
    await expect(text.getByText("second")).toBeHidden();
    await text.getByRole("button", { name: "Two" }).click();
    await expect(page.getByRole("dialog")).toBeHidden();
    await text.getByText("second").click();
    await arrange("Move Two up");
    await expect(text.getByRole("button")).toHaveText(["Two", "One"]);
    await arrange("One");
    await page.keyboard.type("the ");
    await expect(text.getByText("the first")).toBeVisible();
    await arrange("Add Tab");
    await page.keyboard.type("Three\nthird");
    await expect(text.getByText("third")).toBeVisible();
    await arrange("Two");
    await arrange("Remove Two");
    expect(await source()).toBe(
      '[tabs]\n[tab title="One"]<p>the first</p>[/tab]\n[tab title="Three"]third[/tab]\n[/tabs]\n<p>End</p>',
    );
    await expect(text.getByRole("button")).toHaveText(["One", "Three"]);
    expect(await page.evaluate(() => [drawn, editor.destroy(), drawn])).toEqual([3, undefined, 0]);
  }
});

test("a published article gets the files of its tabs", async ({ page, demo }) => {
  const data = { title: "Tabs", format: "classic", source: TABS };
  const { id } = await (await page.request.post(`${demo}/api/articles`, { data })).json();
  await page.goto(`${demo}/articles/${id}`);
  await expect(page.getByText("second")).toBeHidden();
  await page.getByRole("button", { name: "Two" }).click();
  await expect(page.getByText("second")).toBeVisible();
});

test("a pane that only CSS hides is shown while the caret is in it", async ({ serve, open, page }) => {
  await serve({ macros: [{ ...tabs, styles: undefined, scripts: undefined }, tab] });
  await page.addStyleTag({ content: ".tab + .tab { display: none }" });
  const editor = await open("<p>End</p>", "classic");
  await editor.select("End|");
  await editor.type("\n[tabs");
  await page.getByRole("option", { name: /^Tabs/ }).click();
  await expect(editor.content.locator(".tab")).toHaveCount(2);
  await editor.content.locator(".tab-body").first().click();
  await choose(page, bar(page).getByRole("button", { name: "Arrange" }), "Tab 2");
  await editor.type("hidden");
  await expect(editor.content.getByText("hidden")).toBeVisible();
  await editor.select("|End");
  await expect(editor.content.getByText("hidden")).toBeHidden();
  expect(await editor.source()).toBe("<p>End</p>\n\n[tabs]\n[tab][/tab]\n[tab]hidden[/tab]\n[/tabs]");
});

test("a lookup searches the server, and the server's words are translated", async ({ serve, open, page }) => {
  const products = ["Anchor", "Buoy", "Bell"].map((label, index) => ({ value: `${index + 1}`, label }));
  const id = {
    type: "lookup",
    label: "Product",
    required: true,
    search: (query) => products.filter(({ label }) => label.startsWith(query)),
    find: (value) => products[value - 1],
  };
  await serve({
    macros: [
      defineMacro({ name: "buy", args: { id }, render: ({ args }) => html`<b>${products[args.id - 1].label}</b>` }),
    ],
  });
  const messages = { Product: "Ware", Buy: "Kaufen", "{field} is required.": "{field} fehlt." };
  const editor = await open('<p>[buy id="1"] [buy]</p>', "full_html", { messages });
  await editor.macro('[buy id="1"]').click();
  const box = editor.form.getByRole("combobox", { name: "Ware" });
  await expect(box).toHaveValue("Anchor");
  await editor.type("B");
  await expect(page.getByRole("option")).toHaveText(["Buoy", "Bell"]);
  await editor.press("ArrowDown", "Enter");
  await expect(editor.content.locator("b")).toHaveText("Bell");
  await box.fill("");
  await expect(editor.form).toContainText("Ware fehlt.");
  // Enter waits for the search.
  await editor.type("Bu\n\n");
  expect(await editor.source()).toBe('<p>[buy id="2"] [buy]</p>');
  await page.getByRole("button", { name: "Problems" }).click();
  await expect(page.getByRole("menu")).toContainText("Kaufen: Ware fehlt.");
});

import { bar, choose, tool } from "../controls/site.ts";
import { expect, test } from "../support/fixtures.ts";

const CSS = ":root { --ink: rgb(1, 2, 3) } body.theme { color: var(--ink); min-height: 100vh; margin: 20px }";
const iframe = { stylesheets: ["/site.css"], css: CSS, bodyClass: "theme" };
const textIn = (page) => page.frameLocator(".mb-frame").locator(".ProseMirror");

test("the site's rules reach only the iframe, where forms, bars and the clipboard work", async ({ open, page }) => {
  const editor = await open('<p>one <a href="/a">two</a></p>\n<p>[tip title="T"]x[/tip] [site:name]</p>', "full_html", {
    iframe,
  });
  const text = textIn(page);
  await expect(text).toHaveCSS("color", "rgb(1, 2, 3)");
  await expect(page.locator("body")).toHaveCSS("color", "rgb(0, 0, 0)");
  expect(await editor.run(({ view }) => view.dom.ownerDocument.compatMode)).toBe("CSS1Compat");
  expect((await page.locator(".mb-frame").boundingBox()).height).toBeLessThan(400);

  await text.getByText("two").click();
  await expect(bar(page)).toBeVisible();
  const [link, floating] = [await text.getByText("two").boundingBox(), await bar(page).boundingBox()];
  expect(Math.abs(floating.x - link.x) + Math.abs(floating.y - link.y)).toBeLessThan(60);

  await editor.select("|one| two");
  await tool(page, "Bold").click();
  await editor.press("Control+c");
  await editor.select("x|");
  await editor.press("Control+v");
  await choose(page, tool(page, /Block style/), "Paragraph");
  await editor.select("|one| two");
  await editor.press("Control+k");
  await editor.type("/b\n");
  expect(await editor.source()).toMatch(/href="\/b">one.*\n.*x<strong>one<\/strong>\[\/tip\]/);

  // A key that is typed after a click on a macro crosses from the frame to the form.
  await text.locator(".tip-title").click();
  await expect(editor.form).toBeVisible();
  await editor.type("ab");
  await text.getByText("two").click();
  await expect(editor.form).toBeHidden();
  expect(await editor.source()).toMatch(/title="(Tab|abT)"/);

  await editor.run((editor) => editor.setSource("<p>a</p>"));
  await editor.select("a|");
  await editor.type(" [site:na");
  await expect(page.getByRole("option").first()).toBeVisible();
  await editor.type("\n!");
  expect(await editor.source()).toBe("<p>a [site:name]!</p>");
});

test("in an iframe, images are dragged, cells selected, and the text outlives a move", async ({ open, page }) => {
  const table = "<table><tr><td>a</td><td>b</td></tr></table>";
  const editor = await open(`<p><img src="/img/a.svg" alt=""></p><p>end</p>${table}`, "full_html", { iframe });
  const text = textIn(page);
  await text.locator("img[src]").dragTo(text.getByText("end"));
  expect(await editor.source()).toContain('end<img src="/img/a.svg" alt="">');
  await text.locator("img[src]").dblclick();
  await expect(editor.form).toHaveAccessibleName("Image");
  await editor.press("Escape");
  await text.locator("td").first().dragTo(text.locator("td").last());
  await expect(text.locator(".selectedCell")).toHaveCount(2);

  await editor.run((editor) => editor.setSource("<p>a</p><p>b</p>"));
  await page.evaluate(() => document.querySelector("main").append(document.getElementById("first")));
  await expect(text).toHaveCSS("color", "rgb(1, 2, 3)");
  await text.getByText("b").click();
  await editor.press("End", "Enter");
  await editor.type("c");
  expect(await editor.source()).toMatch(/<p>b<\/p>\s*<p>c<\/p>$/);

  // The page follows the caret.
  for (let line = 0; line < 30; line++) await page.keyboard.press("Enter");
  await expect(text.locator("p").last()).toBeInViewport();
});

test("a textarea with an iframe fires input, and change when the author leaves", async ({ serve, page }) => {
  await serve();
  await page.evaluate(async (iframe) => {
    document.getElementById("first").innerHTML = '<textarea dir="rtl"><p>a</p></textarea><button>Next</button>';
    window.heard = [];
    for (const type of ["input", "change"]) document.addEventListener(type, () => heard.push(type));
    await macrobridge.upgradeTextarea("textarea", { endpoint: "/macrobridge", iframe });
  }, iframe);
  await expect(textIn(page)).toHaveCSS("direction", "rtl");
  await textIn(page).click();
  await page.keyboard.type("b");
  await page.getByRole("button", { name: "Next" }).click();
  await expect.poll(() => page.evaluate(() => heard)).toEqual(["input", "change"]);
  await expect(page.locator("textarea")).toHaveValue(/ab|ba/);
});

import { PNG } from "../demo/test/support.ts";
import { button, pressEdit, storedArticle, switchRole } from "./support/demo.ts";
import { expect, test } from "./support/fixtures.ts";

test("an administrator makes a format in three steps, and its help page follows", async ({ page, demo }) => {
  await page.goto(`${demo}/formats/guide`);
  await expect(page.getByLabel("Heading anchors")).toBeDisabled();
  await switchRole(page, "Administrator");
  await page.goto(`${demo}/formats`);
  await page.getByRole("link", { name: "New format" }).click();
  const verdict = page.locator("#verdict");
  await page.getByLabel("Name", { exact: true }).fill("Notice");
  await page.getByLabel("Machine name").fill("notice");
  await expect(verdict).toContainText("WYSIWYG");
  await page.getByLabel("Typography", { exact: true }).check();
  await expect(verdict).toContainText(/Approximate.*Why:.*Typography/s);
  await page.getByRole("radio", { name: "Markdown", exact: true }).check();
  await expect(verdict).toContainText(/Source.*Why:.*Markdown/s);
  await page.getByLabel("Allowed tags and attributes").fill("<p> <ul> <li>");
  await page.getByLabel("List classes").check();
  const prefix = page.locator('[name="filters.list_classes.prefix"]');
  await prefix.fill("not a class");
  await button(page, "Save").click();
  await expect(page.locator("#toast")).toContainText("prefix: must be usable as a class name");
  await prefix.fill("note");
  await button(page, "Save").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Notice");
  await expect(prefix).toHaveValue("note");

  const data = { source: "- *a*", format: "notice" };
  const { html } = await (await page.request.post(`${demo}/macrobridge/render`, { data })).json();
  expect(html).toContain('<li class="note-item-01 first last">a</li>');
  await page.getByRole("link", { name: "a help page" }).click();
  await expect(page.locator(".tags code")).toHaveText(["<p>", "<ul>", "<li>"]);
  await expect(page.locator("main")).toContainText(/\[site:name\].*Harbour Post.*\[tip title=/s);

  await page.goto(`${demo}/formats/notice`);
  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Delete").click();
  await expect(page.getByRole("link", { name: "Guide" })).toBeVisible();
  await expect(page.getByRole("link", { name: "Notice" })).toHaveCount(0);
});

test("saving a format's screen untouched changes no article", async ({ page, demo }) => {
  const published = async (id) => {
    const { source, format } = await storedArticle(page, demo, id);
    return (await page.request.post(`${demo}/macrobridge/render`, { data: { source, format } })).json();
  };
  await page.goto(demo);
  await switchRole(page, "Administrator");
  for (const id of [1, 2, 3, 4, 5, 6]) {
    const before = await published(id);
    await page.goto(`${demo}/formats/${(await storedArticle(page, demo, id)).format}`);
    await button(page, "Save").click();
    await expect(page.locator("#toast")).toHaveText("Saved.");
    expect(await published(id)).toEqual(before);
  }
});

test("a file is uploaded to the library, found there, and picked in the editor", async ({ page, demo }) => {
  await page.goto(`${demo}/assets`);
  const upload = async (buffer) => {
    await page.getByLabel("File").setInputFiles({ name: "Buoy.png", mimeType: "image/png", buffer });
    await button(page, "Upload").click();
  };
  await upload(Buffer.from("<html>"));
  await expect(page.locator("#toast")).toContainText("none of these kinds");
  await upload(PNG);
  await page.getByLabel("Alternative text").fill("A bouée");
  // The field is there before its page has loaded, and that load must not be taken for the one after saving.
  await page.waitForLoadState();
  await Promise.all([page.waitForEvent("load"), button(page, "Save").click()]);
  await page.goto(`${demo}/assets`);
  await page.getByLabel("Words").fill("BOUEE");
  await button(page, "Search").click();
  await expect(page.locator(".tile h2")).toHaveText(["Buoy"]);

  await page.goto(`${demo}/articles/1`);
  await pressEdit(page);
  await page.locator('[data-macro^="[[asset:image:42"] img').click();
  const form = page.getByRole("dialog");
  await form.getByRole("button", { name: /Change|Choose/ }).click();
  await form.getByRole("searchbox").fill("buoy");
  await form.getByText("Buoy").click();
  await button(form, "Apply").click();
  await button(page, "Save").click();
  await expect(page.locator("#toast")).toHaveText("Saved.");
  await expect(page.getByAltText("A bouée")).toHaveJSProperty("naturalWidth", 1);
});

test("the playground keeps source, editor, result, stages and diagnostics in step", async ({ page, demo }) => {
  await page.goto(`${demo}/playground`);
  const opened = await page.evaluate(async () => {
    const [first, second] = await Promise.all([
      window.playground.open("One", "classic"),
      window.playground.open("Two", "markdown"),
    ]);
    const third = await window.playground.open("<p>By [site:name].</p>", "full_html");
    const widths = [third.view.dom, document.getElementById("playground-published")].map(
      ({ clientWidth }) => clientWidth,
    );
    return { destroyed: [first, second, third].map(({ view }) => view.isDestroyed), widths };
  });
  expect(opened.destroyed).toEqual([true, true, false]);
  expect(opened.widths[0]).toBe(opened.widths[1]);
  const [editor, published, source] = [".ProseMirror", "#playground-published", "#playground-source"].map((selector) =>
    page.locator(selector),
  );
  await expect(published).toHaveText("By Harbour Post.");

  await editor.press("ControlOrMeta+End");
  await page.keyboard.type(" Hello");
  await expect(source).toHaveValue("<p>By [site:name]. Hello</p>");
  await expect(published).toHaveText("By Harbour Post. Hello");

  await source.fill('<p>Lost:\n[[asset:image:7 {"mode":"full"}]]</p><script>alert(1)</script>');
  await expect(editor).toContainText("Lost:");
  await expect(page.locator("#playground-diagnostics")).toContainText("Line 2, column 1: There is no asset 7.");
  const stage = (name) => page.locator("#playground-stages details", { hasText: name });
  await expect(stage("HTML generated")).toContainText("<script>");
  await expect(stage("Sanitized")).not.toContainText("<script>");

  await page.getByLabel("Start from an article").selectOption({ label: "How to watch the regatta" });
  await expect(page.getByLabel("Format", { exact: true })).toHaveValue("markdown");
  await expect(published.locator("table")).toBeVisible();
});

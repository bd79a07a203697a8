import { button, pressEdit, storedArticle, switchRole, typeAtEnd } from "./support/demo.ts";
import { expect, test } from "./support/fixtures.ts";

const MARKET = 6;
const ending = (source, text) => source.replace("Thursday noon.", `Thursday noon.${text}`);

test("a new article is written in the form, and [node:title] follows the title", async ({ page, demo }) => {
  await page.goto(demo);
  await page.getByRole("link", { name: "New article" }).click();
  await typeAtEnd(page, "Read [node:title] by [node:author:name]!");
  await page.getByLabel("Title").pressSequentially("Fog & <ice>");
  await expect(page.locator(".ProseMirror")).toHaveText("Read Fog & <ice> by Demo author!");

  await page.getByLabel("Format", { exact: true }).selectOption("markdown");
  await expect(page.locator(".ProseMirror")).toContainText("[node:title]");
  await page.reload();
  await expect(page.getByLabel("Title")).toHaveValue("Fog & <ice>");
  await button(page, "Save").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Fog & <ice>");
  await expect(page.locator(".prose")).toHaveText("Read Fog & <ice> by Demo author!");
  expect(await storedArticle(page, demo, page.url().split("/").at(-1))).toMatchObject({ format: "markdown" });

  await page.goto(`${demo}/articles/new`);
  await page.locator(".ProseMirror").waitFor();
  await expect(page.getByLabel("Title")).toHaveValue("");
  await expect(page.locator("#toast")).toBeEmpty();
});

test("the form changes a title and leaves the text byte for byte", async ({ page, demo }) => {
  const source = "\n<P>One</P>\r\n\r\nTwo\r\n";
  await page.request.put(`${demo}/api/articles/1`, { data: { source, revision: 1 } });
  await page.goto(`${demo}/articles/1/edit`);
  await page.locator(".ProseMirror").waitFor();
  await page.getByLabel("Title").fill("Another title");
  await button(page, "Save").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Another title");
  expect((await storedArticle(page, demo, 1)).source).toBe(source);
});

test("unsaved work survives a reload, a failed save, Discard and a closed tab", async ({ page, demo, context }) => {
  const { source } = await storedArticle(page, demo, MARKET);
  await page.goto(`${demo}/articles/${MARKET}`);
  await pressEdit(page);
  await typeAtEnd(page, " Or Friday.");
  await page.reload();
  await expect(page.locator(".ProseMirror")).toContainText("Or Friday.");

  await page.route("**/api/articles/*", (route) => route.abort());
  await button(page, "Save").click();
  await expect(page.locator("#toast")).toContainText("Not saved. The server cannot be reached.");
  await button(page, "Discard").click();
  await expect(page.locator(".prose")).not.toContainText("Or Friday.");
  await button(page, "Bring them back").click();
  await expect(page.locator(".ProseMirror")).toContainText("Or Friday.");
  await page.goto("about:blank");

  const later = await context.newPage();
  await later.goto(`${demo}/articles/${MARKET}`);
  await button(later, "Restore").click();
  await button(later, "Save").click();
  await expect(later.locator("#toast")).toHaveText("Saved.");
  expect((await storedArticle(later, demo, MARKET)).source).toBe(ending(source, " Or Friday."));
  await later.reload();
  await expect(later.locator("#toast")).toBeEmpty();
});

test("a save over a newer revision is refused, and both versions are kept", async ({ page, demo, context }) => {
  const { source } = await storedArticle(page, demo, MARKET);
  await page.goto(`${demo}/articles/${MARKET}`);
  await pressEdit(page);
  await typeAtEnd(page, " Mine.");
  const theirs = ending(source, " Theirs.");
  await page.request.put(`${demo}/api/articles/${MARKET}`, { data: { source: theirs, revision: 1 } });
  // Work that comes back after a reload is still based on the old revision.
  await page.reload();
  await button(page, "Save").click();
  await expect(page.locator("#toast")).toContainText("saved a newer revision");
  expect((await storedArticle(page, demo, MARKET)).source).toBe(theirs);

  const [revisions] = await Promise.all([
    context.waitForEvent("page"),
    page.getByRole("link", { name: "Compare both" }).click(),
  ]);
  await expect(revisions.locator("section")).toContainText([/Not published.*Mine\./s, /Published.*Theirs\./s]);
  await button(page, "Publish mine").click();
  await expect(page.locator("#toast")).toHaveText("Saved.");
  expect((await storedArticle(page, demo, MARKET)).source).toBe(ending(source, " Mine."));

  await revisions.reload();
  await button(revisions, "Publish revision 2").click();
  await expect(revisions.locator(".prose")).toContainText("Theirs.");
});

test("a visitor reads, and is not offered the editor", async ({ page, demo }) => {
  await page.goto(`${demo}/articles/3`);
  await expect(page.locator(".prose")).toContainText("Demo author");
  await switchRole(page, "Visitor");
  await expect(page.locator(".prose")).toContainText("Demo visitor");
  await expect(button(page, "Edit")).toHaveCount(0);
  expect((await page.goto(`${demo}/articles/3/edit`)).status()).toBe(403);
});

test("the feed is well-formed, and holds XHTML with full URLs", async ({ page, demo }) => {
  const source = '<p>A\u0008&nbsp;]]><br><a href="/articles/2">b</a></p>';
  await page.request.post(`${demo}/api/articles`, { data: { title: "R&D \uffff", format: "full_html", source } });
  const feed = await (await page.request.get(`${demo}/feed.xml`)).text();
  const { errors, titles, urls } = await page.evaluate((feed) => {
    const parse = (xml) => new DOMParser().parseFromString(xml, "application/xml");
    const channel = parse(feed);
    const bodies = [...channel.querySelectorAll("item description")].map(({ textContent }) =>
      parse(`<div>${textContent}</div>`),
    );
    const all = (documents, selector) => documents.flatMap((document) => [...document.querySelectorAll(selector)]);
    return {
      errors: all([channel, ...bodies], "parsererror").map(({ textContent }) => textContent),
      titles: all([channel], "item title").map(({ textContent }) => textContent),
      urls: all(bodies, "[href], [src]").map((element) => element.getAttribute("href") ?? element.getAttribute("src")),
    };
  }, feed);
  expect(errors).toEqual([]);
  expect(titles.slice(0, 2)).toEqual(["R&D \ufffd", "The pier opens again"]);
  expect(urls).toEqual(expect.arrayContaining([`${demo}/articles/2`, `${demo}/img/pier.svg`]));
  expect(urls.filter((url) => !url.startsWith(`${demo}/`) && !url.startsWith("#"))).toEqual([]);
});

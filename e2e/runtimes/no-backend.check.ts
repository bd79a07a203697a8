import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { build } from "vite";
import { inProject, ROOT, run, test } from "./support.ts";

/** Every request to a handler is a POST. */
async function blockHandlers(page) {
  const refused = [];
  await page.context().route("**", (route) => {
    if (route.request().method() === "GET") return route.fallback();
    refused.push(route.request().url());
    return route.abort();
  });
  page.on("response", (response) => response.status() >= 400 && refused.push(response.url()));
  return refused;
}

test("the static playground edits with no handler, below any path", async ({ page, host }) => {
  await run(ROOT, "npm", "run", "build:playground", "--", inProject("playground"));
  const refused = await blockHandlers(page);
  await page.goto(await host(inProject("playground")));
  const [editor, published] = [page.locator(".ProseMirror"), page.locator("#playground-published")];
  await editor.locator("[data-macro] img").click();
  await page.getByRole("dialog").getByLabel("Mode").selectOption("medium");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await editor.locator(".lead").click({ position: { x: 5, y: 10 } });
  await page.keyboard.press("End");
  await page.keyboard.type(" Hi");
  await expect(published.locator(".lead")).toHaveText("Welcome to Harbour Post. Hi");
  await expect(published.locator("img")).toHaveAttribute("width", "420");
  await expect(page.getByLabel("Stored text")).toHaveValue(
    /\[site:name\]\. Hi<\/p>\n.*42 \{"mode":"medium","align":"right"\}/,
  );

  for (const [label, tag] of [
    ["How to watch the regatta", "strong"],
    ["Four boats a day to the island", "table"],
  ]) {
    await page.getByLabel("Start from an article").selectOption({ label });
    await expect(published.locator(tag).first()).toBeVisible();
  }
  expect(refused).toEqual([]);
});

for (const example of ["no-backend", "no-backend-worker"]) {
  test(`the example ${example} edits, built by Vite with no settings`, async ({ page, host }) => {
    const [input, outDir] = [inProject(`${example}.html`), inProject(example)];
    writeFileSync(
      input,
      `<!doctype html><title>Test</title><script type="module" src="examples/${example}.ts"></script>`,
    );
    const options = { outDir, rolldownOptions: { input } };
    await build({ root: inProject(), base: "./", configFile: false, logLevel: "error", build: options });
    const refused = await blockHandlers(page);
    await page.goto(`${await host(outDir)}${example}.html`);
    await page.locator(".ProseMirror p").click();
    await page.keyboard.type(", [site:name]");
    await expect(page.locator("[data-macro]")).toHaveText(["Harbour Post", "Harbour Post"]);
    expect(refused).toEqual([]);
  });
}

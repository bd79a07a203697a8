import { expect, test } from "./support/fixtures.ts";

test("an author edits an asset and a token in place, and only those two macros change", async ({ page, demo }) => {
  const stored = async () => (await (await page.request.get(`${demo}/api/articles/1`)).json()).source;
  const before = await stored();
  await page.goto(`${demo}/articles/1`);
  await page.getByRole("button", { name: "Edit", exact: true }).click();

  const form = page.getByRole("dialog");
  await page.locator('[data-macro^="[[asset:image:42"] img').click();
  await form.getByLabel("Mode").selectOption("medium");
  await expect(page.locator("[data-macro] img.asset-medium")).toBeVisible();
  await form.getByRole("button", { name: "Apply" }).click();
  await page.locator('[data-macro="[site:name]"]').first().click();
  await form.getByRole("combobox", { name: "Token" }).selectOption("site:slogan");
  await form.getByRole("button", { name: "Apply" }).click();
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.locator(".ProseMirror")).toHaveCount(0);

  await page.reload();
  await expect(page.locator(".prose img.asset-medium")).toBeVisible();
  await expect(page.locator(".prose")).toContainText("News from the water's edge");
  await expect(page.locator("[data-macro]")).toHaveCount(0);
  expect(await stored()).toBe(
    before.replace('"mode":"thumbnail"', '"mode":"medium"').replace("[site:name]", "[site:slogan]"),
  );
});

import { expect, test } from "./support/fixtures.ts";

test("cutting and pasting everything keeps a macro and an image", async ({ open }) => {
  const source = '<p>a [site:name] <img src="/img/quay.svg" alt=""> b</p>';
  const editor = await open(source);
  await editor.select("a|");
  await editor.press("Control+a", "Control+x");
  expect(await editor.source()).toBe("");
  await editor.press("Control+v");
  expect(await editor.source()).toBe(source);
});

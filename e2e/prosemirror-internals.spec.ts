import { expect, test } from "./support/fixtures.ts";

test("the caret's prop at a macro's edge stays editable", async ({ open }) => {
  const editor = await open("<p>a [tip]b[/tip] c</p>");
  await editor.select("a |");
  const prop = editor.content.locator("img.ProseMirror-separator").first();
  await expect(prop).toBeAttached();
  await expect(prop).not.toHaveAttribute("contenteditable");
});

test("a destroyed editor can be collected, also after an edit and a selected node", async ({ open, page }) => {
  const editor = await open("<p>a</p><hr>");
  await editor.select("a|");
  await editor.type("b");
  await editor.content.locator("hr").click();
  await editor.run((opened) => {
    window.gone = new WeakRef(opened.view);
    opened.destroy();
    window.editors = {};
  });
  await page.mouse.click(5, 5);
  const isCollected = () => page.requestGC().then(() => page.evaluate(() => !window.gone.deref()));
  await expect.poll(isCollected).toBe(true);
});

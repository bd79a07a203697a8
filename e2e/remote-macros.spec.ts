import { once } from "node:events";
import { remoteMacros } from "macrobridge/server";
import { host } from "../examples/macro-host.js";
import { expect, test } from "./support/fixtures.ts";

test.beforeAll(() => once(host.listen(0, "127.0.0.1"), "listening"));
test.afterAll(() => host.close().closeAllConnections());

test("a host's undeclared macros are typed in or edited by a form of their written arguments", async ({
  serve,
  open,
}) => {
  await serve({ macros: [await remoteMacros({ url: `http://127.0.0.1:${host.address().port}` })] });
  const editor = await open("[note  Old=1 keep='x' bare]Mind[/note]\n<p>Say [shout]hi[/shout]</p>");
  await editor.select("Mind|");
  await editor.type(" this");

  await editor.macro("[shout").click();
  await editor.form.getByLabel("Content").fill("a & b");
  await expect(editor.macro("[shout")).toHaveText("A & B");
  await editor.apply();

  const note = editor.content.locator("aside");
  await editor.page.addStyleTag({ content: "aside { padding: 20px }" });
  await note.click({ position: { x: 5, y: 5 } });
  await expect(editor.form.getByLabel("Value 1", { exact: true })).toHaveValue("bare");
  await editor.form.getByRole("button", { name: "Remove old" }).click();
  await editor.type("no good");
  await editor.press("Enter");
  await expect(editor.form).toContainText("Use letters");
  await editor.form.getByLabel("New argument").fill("title");
  await editor.press("Enter");
  await editor.type("Hi");
  await expect(note).toHaveAttribute("title", "Hi");
  await editor.apply();
  expect(await editor.source()).toBe(
    `[note keep='x' bare title="Hi"]Mind this[/note]\n<p>Say [shout]a & b[/shout]</p>`,
  );
});

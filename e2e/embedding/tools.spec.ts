import { choose, tool } from "../controls/site.ts";
import { Driver } from "../support/driver.ts";
import { expect, test } from "../support/fixtures.ts";

test("a host chooses the toolbar, adds tools and plugins, and follows the selection", async ({ serve, page }) => {
  await serve();
  await page.evaluate(async () => {
    const shout = new pm.Plugin({
      props: { handleKeyDown: (view, { key }) => key === "F2" && !view.dispatch(view.state.tr.insertText("!")) },
    });
    const ask = (editor) =>
      editor.openForm({
        title: "Greet",
        fields: [{ name: "who", type: "text", label: "Who", required: true }],
        onApply: ({ who }) => editor.insert(` ${who}`),
      });
    window.errors = [];
    const first = await macrobridge.createEditor(document.getElementById("first"), {
      endpoint: "/macrobridge",
      source: "<p>a <b>b</b></p>",
      plugins: [shout],
      tools: [
        "bold",
        "|",
        { name: "sign", label: "Sign off", key: "Mod-j", run: (editor) => editor.insert("[site:name]") },
        {
          name: "own",
          label: "Own",
          items: ["italic", { name: "greet", label: "Greet", load: async () => ({ run: ask }) }],
        },
        { name: "fail", label: "Fail", run: () => Promise.reject(new Error("No luck")) },
      ],
      onSelectionChange: (editor) => (window.isBold = editor.isActive("bold")),
      onError: ({ message }) => errors.push(message),
    });
    window.editors = { first };
  });
  const editor = new Driver(page);
  await expect(tool(page, /./)).toHaveText(["", "Sign off", "Own", "Fail"]);
  await editor.select("|b|");
  expect(await page.evaluate(() => isBold)).toBe(true);
  await editor.select("a| b");
  expect(await page.evaluate(() => isBold)).toBe(false);
  await tool(page, "Sign off").click();
  await editor.type("x");
  await choose(page, tool(page, "Own"), "Greet");
  await editor.type("Ann\n");
  expect(await editor.source()).toBe("<p>a[site:name]x Ann <b>b</b></p>");
  await tool(page, "Fail").click();
  expect(await page.evaluate(() => errors)).toEqual(["No luck"]);

  // A tool runs whether or not the toolbar shows it.
  await editor.run((editor) => editor.setSource("<p>a</p>"));
  await editor.select("a|");
  expect(await editor.run((editor) => [editor.run("heading2"), editor.isActive("heading2")])).toEqual([true, true]);
  await editor.press("F2");
  await editor.run((editor) => editor.toggleSource());
  await editor.press("F2", "Control+j");
  expect(await editor.run((editor) => [editor.run("bold"), editor.isEnabled("sign")])).toEqual([false, true]);
  await editor.run((editor) => editor.toggleSource());
  await editor.press("F2");
  expect(await editor.source()).toBe("<h2>a!![site:name]!</h2>");
  await editor.run((editor) => editor.setReadOnly(true));
  expect(await editor.run((editor) => editor.run("sign"))).toBe(false);
  await expect(editor.run((editor) => editor.run("blod"))).rejects.toThrow(/no tool "blod".*bold/);
  await expect(editor.open("", "full_html", { tools: ["blod"] })).rejects.toThrow(/no tool "blod"/);
  await expect(editor.open("", "full_html", { tools: [{ name: "x" }] })).rejects.toThrow(/needs "name", and "run"/);
});

test("insert puts stored text at the caret, as one undo step", async ({ open }) => {
  const cases = [
    ["full_html", "<p>ab</p>", "a|b", " <em>x</em> &amp; ", "<p>a <em>x</em> &amp; b</p>"],
    ["full_html", "<p><b>abc</b></p>", "a|b|c", "[site:name]", "<p><b>a[site:name]c</b></p>"],
    ["full_html", "<p>ab</p>", "ab|", '[tip title="T"]x[/tip].', '<p>ab[tip title="T"]x[/tip].</p>'],
    ["full_html", "<p>ab</p>", "ab|", "<h2>x</h2>\n<p>y</p>", "<p>ab</p>\n<h2>x</h2>\n<p>y</p>"],
    ["full_html", "<p>ab</p>", "a|b", "<hr>", "<p>a</p>\n<hr>\n<p>b</p>"],
    ["full_html", "<p>ab</p>", "a|b", '<img src="/img/a" alt="">', '<p>a<img src="/img/a" alt="">b</p>'],
    ["full_html", "<p>ab</p>", "a|b", "[rule]", "<p>a</p>\n[rule]\n<p>b</p>"],
    ["classic", "ab", "a|b", "[site:name]", "a[site:name]b"],
    ["classic", "ab", "ab|", "x\n\ny", "ab\n\nx\n\ny"],
    ["markdown", "ab", "a|b", "**x**\ny", "a**x**\nyb"],
  ];
  for (const [format, source, caret, text, expected] of cases) {
    const editor = await open(source, format);
    await editor.select(caret);
    await editor.run((editor, text) => editor.insert(text), text);
    expect.soft(await editor.source()).toBe(expected);
    await editor.press("Control+z");
    expect.soft(await editor.source()).toBe(source);
  }
});

test("the element takes its tools from an attribute, and runs them", async ({ serve, page }) => {
  await serve();
  const result = await page.evaluate(async () => {
    macrobridge.defineEditorElement();
    document.getElementById("first").innerHTML =
      '<macrobridge-editor endpoint="/macrobridge" tools="bold | link"></macrobridge-editor>';
    const element = document.querySelector("macrobridge-editor");
    await new Promise((resolve) => element.addEventListener("load", resolve));
    const heard = [];
    element.addEventListener("selectionchange", () => heard.push(element.isActive("heading3")));
    await Promise.all([element.insert("a"), element.insert("b")]);
    element.run("heading3");
    return [element.value, heard.at(0), heard.at(-1)];
  });
  expect(result).toEqual(["<h3>ab</h3>", false, true]);
  await expect(tool(page, /./)).toHaveCount(2);
});

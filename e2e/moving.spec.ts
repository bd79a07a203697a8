import { followSteps } from "./support/caret-cases.ts";
import { CLIPBOARD_CASES } from "./support/clipboard-cases.ts";
import { Driver } from "./support/driver.ts";
import { expect, test } from "./support/fixtures.ts";

const RICH =
  '<p class=a>A &amp; [site:name] <img src="../img/a.svg" alt=""><!-- note --></p>\n<hr>\n' +
  '<video src="v.webm" controls></video>\n[tip title="T"]<ul><li>b</ul>[/tip]';

async function copyAll(editor) {
  await editor.run(({ view }) => view.focus());
  await editor.press("Control+a", "Control+c");
}

async function pasteAtEnd(editor) {
  await editor.run(({ view }) => view.focus());
  await editor.press("Control+End", "Control+v");
  return editor.source();
}

for (const clipboardCase of CLIPBOARD_CASES) {
  test(`clipboard: ${clipboardCase.name}`, async ({ open }) => {
    expect(await followSteps(await open(""), clipboardCase)).toBe(clipboardCase.saved);
  });
}

test("a copy goes whole into another editor on the page", async ({ open }) => {
  await copyAll(await open(RICH));
  expect(await pasteAtEnd(await open("<p>x</p>", "full_html", { id: "second" }))).toBe(`<p>x</p>\n${RICH}`);
});

test("a copy goes whole into an editor on another page, forbidden markup too", async ({ open, page }) => {
  const source = `${RICH}\n<script>window.ran = 1</script>`;
  await copyAll(await open(source));
  await page.reload();
  expect(await pasteAtEnd(await open("<p>x</p>"))).toBe(`<p>x</p>\n${source}`);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("words from another page keep their spaces, and come before what is typed meanwhile", async ({ open, page }) => {
  const first = await open("<p>one [site:name] two</p>");
  await first.select("one| @ |two");
  await first.press("Control+c");
  await page.reload();
  const editor = await open("<p>ab</p>");
  await page.route("**/open", (route) => setTimeout(() => route.continue(), 300));
  await editor.select("a|b");
  await editor.press("Control+v");
  await editor.type("x");
  await editor.source();
  await editor.type("y");
  expect(await editor.source()).toBe("<p>a [site:name] xyb</p>");
});

test("a copy is respelled for a text whose blank lines make paragraphs, and back", async ({ open }) => {
  await copyAll(await open("<p>a\n<!-- c -->b</p>"));
  const classic = await open("x\ny", "classic", { id: "second" });
  expect(await pasteAtEnd(classic)).toBe("x\ny\n\na <!-- c -->b");
  await copyAll(classic);
  expect(await pasteAtEnd(await open(""))).toBe("<p>x<br>\ny</p>\n<p>a <!-- c -->b</p>");
});

test("what the other format forbids is simplified, and the author is told", async ({ open, page }) => {
  await copyAll(await open("<h1>a</h1><table><tr><td>b</td></tr></table>"));
  expect(await pasteAtEnd(await open("", "basic_html", { id: "second" }))).not.toMatch(/<h1|<table/);
  await expect(page.getByText("could not be kept as it was")).toBeVisible();
});

test("forged nodes on the clipboard are never shown, and their forbidden source is not taken", async ({
  open,
  page,
}) => {
  const view = [["iframe", { srcdoc: "<script>parent.ran = 1</script>" }]];
  const forged = (source) => ({
    "text/html": "<p>b</p>",
    "application/x-macrobridge+json": JSON.stringify({
      format: "full_html",
      slice: { content: [{ type: "kept_block", attrs: { source, view } }] },
    }),
  });
  const editor = await open("<p>a</p>");
  await editor.select("a|");
  await editor.paste(forged("<script>window.ran = 1</script>"));
  expect(await editor.source()).toBe("<p>ab</p>");
  await editor.paste(forged("<hr>"));
  expect(await editor.source()).toBe("<p>ab</p>\n<hr>");
  expect(await page.locator("iframe").count()).toBe(0);
});

test("a comment moves among other comments", async ({ open }) => {
  const editor = await open("<!-- a -->\n<!-- b -->\n<!-- c -->");
  await editor.run(({ view }) => view.focus());
  await editor.press("Control+x");
  expect(await editor.source()).toBe("<!-- b -->\n<!-- c -->");
  await editor.press("Control+a", "Control+v");
  expect(await editor.source()).toBe("<!-- a -->");
});

test("text with no tags is as it was when the block that parted it is put back", async ({ open }) => {
  const editor = await open("a\n<hr>\nb");
  await editor.content.locator("hr").click();
  await editor.press("Control+x");
  expect(await editor.source()).toBe("<p>a</p>\n<p>b</p>");
  await editor.press("Control+v");
  expect(await editor.source()).toBe("a\n<hr>\nb");
});

test("dragging into a field outside the editor takes nothing away", async ({ open, page }) => {
  const source = "<p>some words<!-- note --> here</p>";
  const editor = await open(source);
  await page.evaluate(() => document.querySelector("main").append(document.createElement("textarea")));
  await editor.select("|some words@ here|");
  await editor.content.locator("p").dragTo(page.locator("textarea"), { sourcePosition: { x: 20, y: 10 } });
  await expect(page.locator("textarea")).toHaveValue("some words here");
  expect(await editor.source()).toBe(source);
});

test("dragging an image moves it, and dragging it to another editor copies it", async ({ open }) => {
  const image = '<img src="img/a.svg" alt="A">';
  const editor = await open(`<p>a${image}</p>\n<h2>c</h2>`);
  const other = await open("x", "classic", { id: "second" });
  await editor.content.locator("img[src]").dragTo(editor.content.locator("h2"));
  expect(await editor.source()).toBe(`<p>a</p>\n<h2>c${image}</h2>`);
  await editor.content.locator("img[src]").dragTo(other.content.locator("p"));
  expect(await other.source()).toBe(`x${image}`);
});

for (const [name, plugin, key] of [
  ["a cut whose copy throws", "{ props: { transformCopied: fail } }", "Control+x"],
  ["a key whose command throws", "{ props: { handleKeyDown: (_, { key }) => key === 'F2' && fail() } }", "F2"],
  ["typing that a plugin throws at", "{ appendTransaction: ([tr]) => tr.docChanged && fail() }", "x"],
]) {
  test(`${name} changes nothing, and the author is told`, async ({ serve, page }) => {
    await serve();
    await page.evaluate(`macrobridge.createEditor(first, {
      endpoint: "/macrobridge", source: "<p>one</p>", onError: (error) => { window.failure = error.message; },
    }).then((editor) => {
      window.editors = { first: editor };
      const fail = () => { throw new Error("broken"); };
      const { state } = editor.view;
      editor.view.updateState(state.reconfigure({ plugins: [new pm.Plugin(${plugin}), ...state.plugins] }));
    })`);
    const editor = new Driver(page);
    await editor.select("|on|e");
    await editor.press(key);
    await expect(page.getByText("That change could not be made")).toBeVisible();
    expect(await editor.source()).toBe("<p>one</p>");
    await expect(editor.content).toHaveText("one");
    expect(await page.evaluate(() => window.failure)).toBe("broken");
  });
}

test("the source toggle keeps the selection, both ways", async ({ open }) => {
  const editor = await open("<p>one</p>\n<p>t&amp;<b>wo</b></p>");
  await editor.select("t&|");
  await editor.run((opened) => opened.toggleSource());
  await editor.type("X");
  await editor.press("ArrowUp", "End", ..."....".split("").map(() => "ArrowLeft"));
  await editor.run((opened) => opened.toggleSource());
  await editor.type("Y");
  expect(await editor.source()).toBe("<p>oneY</p>\n<p>t&amp;X<b>wo</b></p>");
});

for (const [format, source, saved] of [
  ["classic", "One\n\nTwo", "One\n\nMid\n\nTwo"],
  ["full_html", "<p>One</p>\n<p>Two</p>", "<p>One</p>\n<p>Mid</p>\n<p>Two</p>"],
]) {
  test(`a blank line goes when the caret leaves it, in ${format}`, async ({ open }) => {
    const editor = await open(source, format);
    await editor.select("One|");
    await editor.press("Enter", "Enter");
    await editor.type("Mid");
    await expect(editor.content.locator("p")).toHaveText(["One", "Mid", "Two"]);
    await editor.press("Enter");
    await editor.content.getByText("Two").click();
    await expect(editor.content.locator("p")).toHaveText(["One", "Mid", "Two"]);
    expect(await editor.source()).toBe(saved);
  });
}

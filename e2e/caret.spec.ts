import { CARET_CASES, followSteps } from "./support/caret-cases.ts";
import { expect, test } from "./support/fixtures.ts";
import { PIER } from "./support/site.ts";

for (const caretCase of CARET_CASES) {
  test(`caret: ${caretCase.name}`, async ({ open }) => {
    expect(await followSteps(await open(""), caretCase)).toBe(caretCase.saved);
  });
}

test("a click reaches both sides of a macro at the ends of a line", async ({ open, page }) => {
  for (const macro of [
    "[site:name]",
    "[tip]this[/tip] or [tip]that[/tip]",
    '[[asset:image:42 {"mode":"thumbnail"}]]',
  ]) {
    const editor = await open(`<p style="padding-left: 40px">a</p><p style="padding-left: 40px">${macro}</p>`);
    const { x, y, height } = await editor.content.locator("p").nth(1).boundingBox();
    await page.mouse.click(x + 500, y + height - 10);
    await editor.type("!");
    await page.mouse.click(x + 10, y + height - 10);
    await editor.type("¡");
    expect(await editor.source()).toContain(`>¡${macro}!</p>`);
  }
});

test("a click between two block macros starts a paragraph there", async ({ open, page }) => {
  for (const macro of ["[rule]", "[tip]<p>a</p>[/tip]", '<img src="/img/a.png" data-caption="A">']) {
    const editor = await open(`${macro}\n${macro}`);
    const { x, y } = await editor.macro().nth(1).boundingBox();
    await page.mouse.click(x + 50, y - 10);
    await editor.type("and");
    expect(await editor.source()).toBe(`${macro}\n<p>and</p>\n${macro}`);
  }
});

test.describe("by touch", () => {
  test.use({ hasTouch: true });

  test("a tap between an embed and a floated one starts a paragraph there", async ({ open, page }) => {
    const embed = (more) =>
      `<drupal-media data-entity-type="media" data-entity-uuid="${PIER.uuid}"${more}></drupal-media>`;
    const editor = await open(`${embed("")}\n${embed(' data-align="right"')}<p>End</p>`);
    const { x, y, height } = await editor.macro().first().boundingBox();
    await page.touchscreen.tap(x + 50, y + height + 10);
    await editor.type("and");
    expect(await editor.source()).toBe(`${embed("")}\n<p>and</p>\n${embed(' data-align="right"')}<p>End</p>`);
  });
});

const compositions = [
  ["<p>Read [tip]this¦[/tip] now</p>", "this|"],
  ["<p>Read [tip]¦this[/tip] now</p>", "|this"],
  ["<p>Read [tip]this[/tip]¦ now</p>", "| now"],
  ["<p>Read ¦[tip]this[/tip] now</p>", "Read |"],
  ["<p>Read [site:name]¦</p>", "@|"],
  ["<p>¦[site:name] now</p>", "|@"],
  ['[tip title="T"]Block¦[/tip]', "Block|"],
  ['<img src="/img/a.png" data-caption="Pier¦">', "Pier|"],
];

for (const [marked, caret] of compositions) {
  test(`a composition lands at ${marked}, across a refresh`, async ({ open, page }) => {
    const editor = await open(marked.replace("¦", ""));
    const devTools = await page.context().newCDPSession(page);
    await editor.select(caret);
    const refreshed = page.waitForResponse("**/refresh");
    await devTools.send("Input.imeSetComposition", { text: "う", selectionStart: 1, selectionEnd: 1 });
    await refreshed;
    await devTools.send("Input.imeSetComposition", { text: "うみ", selectionStart: 2, selectionEnd: 2 });
    await devTools.send("Input.insertText", { text: "海" });
    await expect.poll(() => editor.source()).toBe(marked.replace("¦", "海"));
  });
}

test("a token that is composed comes alive when it is committed", async ({ open, page }) => {
  const editor = await open("<p>By </p>");
  const devTools = await page.context().newCDPSession(page);
  await editor.select("By |");
  await devTools.send("Input.imeSetComposition", { text: "[site:name]", selectionStart: 11, selectionEnd: 11 });
  await devTools.send("Input.insertText", { text: "[site:name]" });
  await expect(editor.macro()).toHaveText("Harbour Post");
  expect(await editor.source()).toBe("<p>By [site:name]</p>");
});

test.describe("on Android", () => {
  test.use({
    userAgent: "Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 Chrome/130.0.0.0 Mobile Safari/537.36",
    hasTouch: true,
    isMobile: true,
  });

  test("the on-screen keyboard's Backspace removes a token whole", async ({ open, page }) => {
    const editor = await open("<p>Hi [user:name] welcome</p>");
    await editor.select("@|");
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Input.dispatchKeyEvent", {
      type: "keyDown",
      key: "Unidentified",
      windowsVirtualKeyCode: 229,
      commands: ["deleteBackward"],
    });
    await expect.poll(() => editor.source()).toBe("<p>Hi  welcome</p>");
    await editor.type("all");
    expect(await editor.source()).toBe("<p>Hi all welcome</p>");
  });
});

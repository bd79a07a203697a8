import { expect, test } from "./support/fixtures.ts";

const IMAGE = '<img src="/img/pier.svg" alt="p" width="90" height="60">';
const block = (name, markup) => `<!-- wp:${name} -->\n${markup}\n<!-- /wp:${name} -->`;
const paragraph = (text) => block("paragraph", `<p>${text}</p>`);
const figure = (name, markup) => block(name, `<figure class="wp-block-${name}">${markup}</figure>`);
const player = (tag) => `<${tag} controls src="/a.webm"></${tag}>`;

/** Players ignore the pointer, so Playwright's own click and drag would wait for ever. */
async function pointAt(target) {
  const { x, y, width, height } = await target.boundingBox();
  await target.page().mouse.move(x + width / 2, y + height / 2, { steps: 4 });
  return target.page().mouse;
}

async function click(target) {
  const mouse = await pointAt(target);
  await mouse.down();
  await mouse.up();
}

async function drag(from, to) {
  const mouse = await pointAt(from);
  await mouse.down();
  await pointAt(to);
  await mouse.up();
}

test("paragraphs stay paragraphs between texts with and without block comments", async ({ open }) => {
  async function carry(source, format, target, targetFormat = "classic") {
    const from = await open(source, format);
    await from.select("One|");
    await from.press("Control+a", "Control+c");
    const to = await open(target, targetFormat, { id: "second" });
    await to.select("End|");
    await to.press("Enter", "Control+v");
    return to.source();
  }
  const blocks = [paragraph("One"), "<!-- wp:latest-posts /-->", paragraph("Two"), paragraph("Three")].join("\n\n");
  expect(await carry(blocks, "classic", "Aa\n\nBb\nCc\n\nEnd")).toBe(
    `<p>Aa</p>\n\n<p>Bb<br>\nCc</p>\n\n<p>End</p>\n\n${blocks}`,
  );
  for (const format of ["classic", "full_html"]) {
    expect(await carry("<p>One\nsame line</p>\n<p>Two</p>", "full_html", paragraph("End"), format)).toBe(
      ["End", "One\nsame line", "Two"].map(paragraph).join("\n\n"),
    );
  }
});

test("the caret passes a figure's edge, both ways", async ({ open }) => {
  const table = (text) => figure("table", `<table><tbody><tr><td>${text}</td></tr></tbody></table>`);
  for (const [keys, saved] of [
    [["ArrowDown"], `${table("a")}\n\n${paragraph("x")}`],
    [["ArrowUp"], `${paragraph("x")}\n\n${table("a")}`],
    [["ArrowDown", "ArrowUp"], table("ax")],
  ]) {
    const editor = await open(table("a"), "classic");
    await editor.select("a|");
    await editor.press(...keys);
    await editor.type("x");
    expect(await editor.source()).toBe(saved);
  }
});

test("the first click on a leading figure's image selects it", async ({ open }) => {
  const editor = await open(`<figure>${IMAGE}<figcaption>Cap</figcaption></figure><p>End</p>`);
  await click(editor.content.locator("img[src]"));
  await editor.press("Shift");
  expect(await editor.run(({ view }) => view.state.selection.node?.attrs.tag)).toBe("img");
});

test("a player is deleted and cut with its block", async ({ open }) => {
  for (const [tag, keys, rest] of [
    ["video", ["Delete"], []],
    ["audio", ["Control+x", "Control+End", "Control+v"], [figure("audio", player("audio"))]],
  ]) {
    const editor = await open(`${figure(tag, player(tag))}\n\n${paragraph("End")}`, "classic");
    await click(editor.content.locator(tag));
    await editor.press(...keys);
    expect(await editor.source()).toBe([paragraph("End"), ...rest].join("\n\n"));
  }
});

test("what is not selected is dragged whole", async ({ open }) => {
  for (const [selector, source] of [
    ["img[src]", `[caption width="90"]${IMAGE} Cap[/caption]`],
    ["video", player("video")],
    ["audio", figure("audio", player("audio"))],
    ["mb-marker", "<!--more-->"],
  ]) {
    const wrap = source.includes("wp:") ? paragraph : String;
    const editor = await open([wrap("One"), source, wrap("Two"), wrap("End")].join("\n\n"), "classic");
    await editor.select("On|e");
    await drag(editor.content.locator(selector), editor.content.getByText("End"));
    const saved = await editor.source();
    expect(saved.split("End")).toEqual([expect.not.stringContaining(source), expect.stringContaining(source)]);
  }
});

test("a comment is cut right after a click on its marker", async ({ open }) => {
  const editor = await open("One\n\n<!--more-->\n\nTwo", "classic");
  await editor.select("On|e");
  await editor.content.locator("mb-marker").click();
  await expect(editor.form).toBeVisible();
  await editor.press("Control+x");
  expect(await editor.source()).toBe("One\n\nTwo");
  await expect(editor.form).toBeHidden();
});

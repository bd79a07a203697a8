import { expect, test } from "../support/fixtures.ts";
import { tool, withLibrary } from "./site.ts";

test.beforeEach(({ serve }) => serve(withLibrary()));

const options = (page) => page.getByRole("listbox").getByRole("option");

function sendFile(locator, type, name, size = 10) {
  return locator.evaluate(
    (element, { type, name, size }) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(size)], name, { type: "image/png" }));
      const { right, top } = element.getBoundingClientRect();
      const init = {
        bubbles: true,
        cancelable: true,
        clipboardData: data,
        dataTransfer: data,
        clientX: right - 2,
        clientY: top + 5,
      };
      element.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
    },
    { type, name, size },
  );
}

test("typing [ lists macros and tokens with their values", async ({ open, page }) => {
  const editor = await open("<p>Hi</p>");
  await editor.select("Hi|");
  await editor.type(" [site");
  await expect(options(page)).toHaveText([/Harbour Post/, /harbour\.example/]);
  await editor.press("ArrowDown");
  await expect(editor.content).toHaveAttribute("aria-activedescendant", await options(page).last().getAttribute("id"));
  await editor.press("Enter");
  await editor.type("!");
  await expect(editor.macro()).toHaveText("https://harbour.example");
  expect(await editor.source()).toBe("<p>Hi [site:url]!</p>");
});

test("the list keeps out of the way of prose and of a macro typed in full", async ({ open, page }) => {
  const editor = await open("<p>a</p>");
  await editor.select("a|");
  await editor.type(" [");
  await expect(options(page).first()).toBeVisible();
  await editor.type("zzz\n[site:name] [sic] [the site\n[s");
  await expect(options(page).first()).toBeVisible();
  await editor.press("Escape");
  await editor.type("i\nb");
  expect(await editor.source()).toBe("<p>a [zzz</p>\n<p>[site:name] [sic] [the site</p>\n<p>[si</p>\n<p>b</p>");
  await expect(editor.macro()).toHaveCount(1);
});

test("the Insert menu opens the form, and a body is typed next or taken from the selection", async ({ open, page }) => {
  const insert = async (name) => {
    await tool(page, "Insert macro").click();
    await page.getByRole("combobox", { name: "Search" }).fill(name);
    await options(page).first().click();
  };
  const editor = await open("");
  await insert("tip");
  await editor.form.getByLabel("Title").fill("Note");
  await editor.apply();
  await editor.type("Body");
  expect(await editor.source()).toMatch(/^(<p>)?\[tip title="Note"\](<p>)?Body(<\/p>)?\[\/tip\](<\/p>)?$/);

  await open("<p>one two</p>");
  await editor.select("|two|");
  await insert("tip");
  await editor.form.getByLabel("Title").waitFor();
  await editor.apply();
  expect(await editor.source()).toBe("<p>one [tip]two[/tip]</p>");

  await open("<p>one</p>");
  await editor.select("one|");
  await insert("teaser");
  await expect(editor.form.getByLabel("Title")).toBeFocused();
  await editor.press("Enter");
  await expect(editor.form.getByLabel("Title")).toHaveAccessibleDescription(/required/);
  await editor.press("Escape");
  expect(await editor.source()).toBe("<p>one</p>");

  await editor.select("one|");
  await insert("rule");
  await editor.source();
  await editor.type("two");
  expect(await editor.source()).toBe("<p>one</p>\n[rule]\n<p>two</p>");

  await open("one", "markdown");
  await editor.select("one|");
  await insert("site name");
  await expect(page.getByRole("region", { name: "Preview" })).toHaveText("oneHarbour Post");
});

test("every type of field writes its argument, and errors appear at the field", async ({ open, page }) => {
  const editor = await open("");
  await editor.run(async (old) => {
    old.destroy();
    const swatch = ({ id, value, onChange }) => {
      const input = Object.assign(document.createElement("input"), { id, type: "color", value: value ?? "#000000" });
      input.addEventListener("input", () => onChange(input.value));
      return input;
    };
    const source = '<p>[card title="A" note="x &amp; <I>y</I>"]</p>';
    window.editors.first = await macrobridge.createEditor(document.getElementById("first"), {
      endpoint: "/macrobridge",
      source,
      fieldTypes: { swatch },
    });
  });
  await editor.macro().click();
  const field = (name) => editor.form.getByLabel(name, { exact: true });
  await field("Stars").fill("9");
  await field("Target").fill("javascript:x");
  await expect(field("Target")).toHaveAccessibleDescription(/web address/);
  await editor.form.getByRole("button", { name: "Apply" }).click();
  await expect(field("Stars")).toBeFocused();
  await expect(field("Stars")).toHaveAccessibleDescription(/at most 5/);
  await field("Stars").fill("4");
  await field("Target").fill("/b");
  await field("Wide").check();
  await field("Tone").selectOption("loud");
  await field("Colour").fill("#ff0000");
  await expect(field("Note").locator("i")).toHaveText("y");
  await field("Note").click();
  await editor.press("Control+a", "Control+b");
  await expect(page.locator(".card strong")).toHaveText("x & y");
  await editor.apply();
  const source = await editor.source();
  for (const part of [
    "&lt;I&gt;y&lt;/I&gt;",
    'stars="4"',
    'url="/b"',
    'wide="true"',
    'tone="loud"',
    'colour="#ff0000"',
  ])
    expect(source).toContain(part);
});

test("the form stays put beside an image that grows and is aligned", async ({ open }) => {
  const editor = await open('<p>[[asset:image:42 {"mode":"thumbnail"}]]</p>');
  await editor.macro().locator("img").click();
  await expect(editor.form).toContainText("Photo 42");
  const box = await editor.form.boundingBox();
  await editor.form.getByLabel("Mode").selectOption("full");
  await editor.form.getByRole("button", { name: "Align right" }).click();
  const image = editor.content.locator("img.align-right.asset-full");
  expect((await image.boundingBox()).x).toBeGreaterThan(box.x + box.width);
  expect(await editor.form.boundingBox()).toEqual(box);
  await editor.form.getByRole("button", { name: "Align right" }).click();
  expect(await editor.source()).toBe('<p>[[asset:image:42 {"mode":"full"}]]</p>');
});

test("a broken macro shows why, and is repaired in place", async ({ open }) => {
  const editor = await open('<p>[[asset:image:42 {"mode":}]] [[asset:image:99999 {}]]</p>');
  await editor.macro().first().click();
  await expect(editor.form).toContainText("not valid JSON");
  await editor.form.getByRole("textbox", { name: "Source" }).fill("[[asset:image:42 {}]]");
  await editor.apply();
  await editor.macro().last().click();
  await expect(editor.form).toContainText("There is no asset 99999");
  await editor.form.getByRole("button", { name: "Choose" }).click();
  await editor.form.getByRole("button", { name: "Photo 3", exact: true }).click();
  await editor.apply();
  expect(await editor.source()).toBe("<p>[[asset:image:42 {}]] [[asset:image:3 {}]]</p>");
  await expect(editor.content.locator("[data-mb-state=broken]")).toHaveCount(0);
});

test("the picker pages through and searches 10,000 assets", async ({ open, page }) => {
  const editor = await open("<p>a</p>");
  await editor.select("a|");
  await editor.type("[asset");
  await options(page).first().click();
  const tiles = editor.form.getByRole("button", { name: /^Photo/ });
  await expect(tiles).toHaveCount(40);
  await editor.form.getByRole("button", { name: "Next page" }).click();
  await expect(tiles.first()).toHaveText("Photo 41");
  await expect(tiles).toHaveCount(40);
  await editor.form.getByRole("searchbox").fill("Photo 999");
  await expect(tiles).toHaveCount(11);
  await editor.press("ArrowDown", "ArrowRight", "Enter");
  expect(await editor.source()).toMatch(/^<p>a\[\[asset:image:9990 /);
  await expect(editor.content).toBeFocused();
});

test("a list of assets is added to, ordered and shortened", async ({ open }) => {
  const editor = await open('[gallery ids="4,9"]');
  await editor.macro().click();
  for (const name of ["Add…", "Photo 2", "Move Photo 2 up", "Remove Photo 4"])
    await editor.form.getByRole("button", { name, exact: true }).click();
  await editor.apply();
  expect(await editor.source()).toBe('[gallery ids="2,9"]');
});

test("files are uploaded by button, drop and paste, with progress and reasons", async ({ serve, open, page }) => {
  let finish = null;
  const held = new Promise((resolve) => {
    finish = resolve;
  });
  await serve(withLibrary({ onUpload: () => held }));
  const editor = await open("<p>a</p><p>b</p>");
  await editor.select("a|");
  await sendFile(editor.content, "paste", "pasted.png");
  await expect(page.getByRole("progressbar", { name: "Uploading pasted.png" })).toHaveAttribute("value", "1");
  await editor.select("b|");
  await editor.type("c");
  finish();
  await expect(editor.macro()).toHaveCount(1);
  await editor.type("d");
  expect(await editor.source()).toMatch(/^<p>a\[\[asset:image:10001 .*\]\]<\/p><p>bcd<\/p>$/);
  await sendFile(editor.content.locator("p").last(), "drop", "dropped.png");
  await expect(editor.macro()).toHaveCount(2);

  await tool(page, "Media library").click();
  const search = editor.form.getByRole("searchbox");
  await sendFile(search, "drop", "notes.txt");
  await expect(editor.form).toContainText("notes.txt: Only PNG files are accepted.");
  await sendFile(search, "paste", "huge.png", 2 ** 20 + 1);
  await expect(editor.form).toContainText("huge.png is larger than 1 MB.");
  await expect(page.getByRole("status")).toHaveText("");
  const chooser = page.waitForEvent("filechooser");
  await editor.form.getByRole("button", { name: "Upload" }).click();
  await (await chooser).setFiles({ name: "chosen.png", mimeType: "image/png", buffer: Buffer.from("x") });
  await expect(editor.macro()).toHaveCount(3);
});

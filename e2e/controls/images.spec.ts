import { expect, test } from "../support/fixtures.ts";
import { bar } from "./site.ts";

const img = (more = "") => `<img${more} src="/img/a.png" alt="A">`;
const picture = (editor) => editor.content.locator("img[src]").first();
const CENTRED = "display: block; margin-left: auto; margin-right: auto";

test("an image is aligned in the way that it already has", async ({ open, page }) => {
  const inText = (more) => `<p>${img(more)} text</p>`;
  const inFigure = (names) => `<figure class="${names}">${img()}</figure>`;
  for (const [source, button, expected] of [
    [inText(" class='a alignright b'"), "left", inText(" class='a alignleft b'")],
    [inText(' class="alignright"'), "right", inText(' class="alignnone"')],
    [inText(' class="wp-image-7"'), "centre", inText(' class="wp-image-7 aligncenter"')],
    [inText(' class="pull-left"'), "right", inText(' class="pull-right"')],
    [inText(" ALIGN=left"), "right", inText(" ALIGN=right")],
    [inText(" align=left"), "centre", inText().replace('"A"', `"A" style="${CENTRED}"`)],
    [inText(' style="width: 9em; float: left;"'), "right", inText(' style="width: 9em; float: right;"')],
    [inText(` style="${CENTRED}"`), "left", inText(' style="float: left"')],
    [inText(' align="left" class="alignleft"'), "right", inText(' align="right" class="alignright"')],
    [inText(' data-align="left"'), "left", inText()],
    [inFigure("wp-block-image"), "centre", inFigure("wp-block-image aligncenter")],
    [inFigure("alignleft wp-block-image"), "left", inFigure("wp-block-image")],
  ]) {
    const editor = await open(source);
    await picture(editor).click();
    await bar(page)
      .getByRole("button", { name: `Align ${button}` })
      .click();
    expect.soft(await editor.source()).toBe(expected);
    await expect(picture(editor)).toHaveClass(/selectednode/);
  }
});

test("a double click opens the form, which shows the alignment and drops the old entity", async ({ open }) => {
  const entity = ' data-entity-type="file" data-entity-uuid="u"';
  const editor = await open(`<p>a ${img(` class="alignleft"${entity}`)} <a href="/node/1"${entity}>link</a></p>`);
  await picture(editor).dblclick();
  await expect(editor.form.getByLabel("Alignment")).toHaveValue("left");
  await editor.press("Tab", "Control+a", "B", "Enter");
  expect(await editor.source()).toContain(`${entity} src="/img/a.png" alt="B">`);
  await picture(editor).dblclick();
  await editor.form.getByLabel("Address").fill("/img/b.png");
  await editor.form.getByLabel("Alignment").selectOption("right");
  await editor.apply();
  await editor.select("li|nk");
  await editor.press("Control+k", "Control+a");
  await editor.type("/b\n");
  expect(await editor.source()).toBe(
    '<p>a <img class="alignright" src="/img/b.png" alt="B"> <a href="/b">link</a></p>',
  );
});

test("an image that is deleted or cut takes its figure, unless that holds more", async ({ open }) => {
  const captioned = `<figure><a href="/">${img()}</a><figcaption>C</figcaption></figure>`;
  for (const [figure, keys, expected] of [
    [`<figure>${img()}</figure>`, ["Delete"], "<p>a</p>"],
    [captioned, ["Backspace"], "<p>a</p>"],
    [`<div class="wp-block-image"><figure>${img()}</figure></div>`, ["Delete"], "<p>a</p>"],
    [`<figure>${img()}${img(" id=b")}</figure>`, ["Delete"], `<p>a</p>\n<figure>${img(" id=b")}</figure>`],
    [captioned, ["Control+x"], "<p>a</p>"],
    [captioned, ["Control+c", "Delete", "Control+v"], `<p>a</p>\n${captioned}`],
    [captioned, ["Control+x", "Control+v"], `<p>a</p>\n${captioned}`],
  ]) {
    const editor = await open(`<p>a</p>\n${figure}`);
    await picture(editor).click();
    await editor.press(...keys);
    expect.soft(await editor.source(), keys.join()).toBe(expected);
  }
});

test("a captioned image offers its address and alternative text", async ({ open }) => {
  const old = img(' data-entity-uuid="u" srcset="/img/c.png 2x"');
  const changed = '<img src="/img/b.png" alt="B &quot;b&quot;">';
  for (const around of [
    (image) => `[caption width="120"]<a href="/">${image}</a> The <em>pier</em>[/caption]`,
    (image) => image.replace(">", ' data-caption="Pier">'),
  ]) {
    const editor = await open(around(old), "classic");
    await picture(editor).click();
    await editor.form.getByLabel("Address").fill("/img/b.png");
    await editor.form.getByLabel("Alternative text").fill('B "b"');
    await editor.apply();
    expect(await editor.source()).toBe(around(changed));
    await editor.press("Control+z");
    expect(await editor.source()).toBe(around(old));
  }
});

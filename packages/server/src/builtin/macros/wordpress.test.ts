import { decodeHTMLAttribute } from "entities";
import { tokens } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { rendererWith } from "../../../test/support/macros.ts";

const { page, render } = rendererWith([]);
const IMAGE = '<img src="/pier.jpg" alt="Pier">';
const LINKED = `<a href="/big.jpg">${IMAGE}</a>`;
const captionOf = (words) => `<figcaption class="wp-caption-text">${words}</figcaption>`;

describe.each(["full_html", "classic"])("[caption] in %s", (format) => {
  test.each([
    [
      `[caption align="alignleft" width="320"]${LINKED} The pier at <em>dawn</em>[/caption]`,
      `<figure class="wp-caption alignleft" style="width: 320px">${LINKED} ${captionOf("The pier at <em>dawn</em>")}</figure>`,
    ],
    [
      `<p>[wp_caption id="attachment_5" class="wide" caption="Old <em>form</em>"]${LINKED}[/wp_caption]</p>`,
      `<figure id="attachment_5" class="wp-caption alignnone wide">${LINKED}${captionOf("Old <em>form</em>")}</figure>`,
    ],
    [
      `[caption align=right width=90px]${IMAGE}By <a href="/ann">Ann</a>[/caption]`,
      `<figure class="wp-caption alignright" style="width: 90px">${IMAGE}${captionOf('By <a href="/ann">Ann</a>')}</figure>`,
    ],
    [`[caption width=""]${IMAGE}[/caption]`, `<figure class="wp-caption alignnone">${IMAGE}</figure>`],
  ])("%s", async (source, html) => expect(await render(source, { format })).toMatchObject({ html, diagnostics: [] }));
});

describe("data-caption", () => {
  test("is decoded once, and its wrapper carries the exact source", async () => {
    const source = '<img src="/sign.jpg" data-caption="Write &amp;lt;b&amp;gt; for &lt;b&gt;bold&lt;/b&gt;">';
    expect(await page(source)).toBe(
      '<figure class="caption"><img src="/sign.jpg"><figcaption>Write &lt;b&gt; for <b>bold</b></figcaption></figure>',
    );
    expect(decodeHTMLAttribute(/data-macro="([^"]*)"/.exec(await page(source, { mode: "edit" }))[1])).toBe(source);
  });

  test("goes with a link and an alignment, and is sanitized", async () => {
    const source = `<a href="/x"><img src="/o.png" class="wide" data-align="left" data-caption="<i onclick=x>Owl</i>"></a>`;
    expect(await page(source)).toBe(
      '<figure class="caption wide align-left"><a href="/x"><img src="/o.png"></a><figcaption><i>Owl</i></figcaption></figure>',
    );
  });
});

test("captions pass on only the attributes that the format allows", async () => {
  const formats = { strict: { policy: { allow: "img[src|data-caption]" }, filters: ["caption"] } };
  const source =
    '[caption id="x1" class="x2" caption_id="x3"]<img src="/a">b[/caption]<img src="/a" class="x4" data-caption="c">';
  const rendered = await rendererWith([], { formats }).page(source, { format: "strict" });
  expect(rendered.match(/<figure/g)).toHaveLength(2);
  expect(rendered).not.toMatch(/x\d/);
});

describe("players and embeds need no options", () => {
  const audio = (sources) =>
    `<div class="wp-audio"><audio class="wp-audio-shortcode" controls="" preload="none">${sources}<a href="/a.mp3">/a.mp3</a></audio></div>`;
  const link = '<a href="https://v.example/?a=1&amp;b=2">https://v.example/?a=1&amp;b=2</a>';

  test.each([
    ["[audio /a.mp3]", audio('<source src="/a.mp3">')],
    ["[audio /a.mp3|titles=A]", audio('<source src="/a.mp3">')],
    ['<p>[audio src="/a.mp3" loop="" autoplay="off"][/audio]</p>', audio('<source src="/a.mp3">')],
    [
      '[audio mp3="/a.mp3" ogg="/a.ogg"]',
      audio('<source src="/a.mp3" type="audio/mpeg"><source src="/a.ogg" type="audio/ogg">'),
    ],
    [
      '<p>See [video loop v.mp4 width="64" height="36" poster="/p.jpg"]</p>',
      '<p>See <video class="wp-video-shortcode" controls="" preload="metadata" poster="/p.jpg" width="64" height="36" loop=""><source src="v.mp4"><a href="v.mp4">v.mp4</a></video></p>',
    ],
    ["[embed]https://v.example/?a=1&amp;b=2[/embed]", `<p>${link}</p>`],
    [`<p>[embed width="400"]\n${link}<br>[/embed]</p>`, `<p>${link}</p>`],
    ['<p>See [embed src="https://v.example/?a=1&b=2"]</p>', `<p>See ${link}</p>`],
    ["<p>https://v.example/1</p>", "<p>https://v.example/1</p>"],
  ])("%s", async (source, html) => {
    const diagnostics = source.includes("[embed") ? [{ code: "embed-unlisted" }] : [];
    expect(await render(source)).toMatchObject({ html, diagnostics });
  });

  test.each(["[video of the storm]", "[audio]", "[embed]javascript:x[/embed]", "[caption needed]"])(
    "%s loses no words, and is reported once",
    async (source) => {
      const html = `<p>A ${source} here</p>`;
      expect(await render(html)).toMatchObject({ html, diagnostics: [{ severity: "warning" }] });
    },
  );

  test("a video keeps its subtitle tracks, and nothing else of its body", async () => {
    const source = '[video mp4="/a.mp4"]<track srclang="en" src="/a.vtt" onload="x" default></track><b>x</b>[/video]';
    expect(await page(source)).toContain('type="video/mp4"><track src="/a.vtt" srclang="en" default=""><a');
  });

  test("an address may hold a token, and is checked", async () => {
    const site = rendererWith([tokens({ site: { url: "https://h.example" } })]);
    expect(await site.page('[audio src="[site:url]/a.mp3"]')).toContain('<source src="https://h.example/a.mp3">');
    expect(await page('[audio mp3="javascript:x"]')).not.toMatch(/="javascript/);
  });
});

import { assets, createRenderer, html, tokens } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { jsonRequest, rendererWith, replyOf } from "../../../../test/support/macros.ts";

const LIBRARY = [
  { id: "42", uuid: "u-42", type: "image", url: "/pier.jpg", alt: "Pier", width: 600, height: 300 },
  { id: "7", type: "document", url: "/tides.pdf", title: "Tides", mimeType: "application/pdf" },
  { id: "8", type: "audio", url: "/gulls.mp3" },
  { id: "9", type: "video", url: "/storm.mp4", title: "Storm", thumbnailUrl: "/storm.jpg" },
  { id: "10", type: "image", url: "/buoy.jpg", title: "Buoy", caption: "A <buoy>" },
  { id: "13", uuid: "u-13", type: "image", url: "/secret.jpg", title: "Secret", denied: true },
  { id: "42", entityType: "node", type: "article", url: "/node/42", title: "News" },
];
const modes = {
  thumbnail: { width: 100, url: ({ url }) => `/small${url}` },
  full: {},
  card: { render: (_, { title, overrides }) => html`<cite>${title}: ${overrides.field_credit}</cite>` },
};
const user = tokens({ user: { name: (context) => context?.name ?? "Ann" } });
const setUp = (options, rendererOptions) =>
  rendererWith([assets({ load: () => LIBRARY, modes, ...options }), user], rendererOptions);
const { page, render } = setUp();

const media = (attributes = "", uuid = "u-42") =>
  `<drupal-media data-entity-type="media" data-entity-uuid="${uuid}" ${attributes}></drupal-media>`;
const entity = (attributes) => `<drupal-entity data-entity-type="media" data-entity-id="42" ${attributes}/>`;
const thumbnail = (alt = "Pier", classes = "") =>
  `<img src="/small/pier.jpg" alt="${alt}" width="100" height="50" class="asset asset-image asset-thumbnail${classes}">`;
const expectPage = async (source, html) => expect(await render(source)).toMatchObject({ html, diagnostics: [] });

describe("[[asset]]", () => {
  test.each([
    ['[[asset:image:42 {"mode":"thumbnail","align":"left"}]]', thumbnail("Pier", " align-left")],
    ['[[asset:file:42\n{\n "mode" : "thumbnail",<br />\n&nbsp;"alt":"a }]] [b]"\n}]]', thumbnail("a }]] [b]")],
    ['[[asset:image:42 {"x":[[{"y":[[true]]}]],"mode":"thumbnail","alt":"A &amp; B"}]]', thumbnail("A &amp; B")],
    [
      String.raw`[[asset:image:42 {&quot;mode&quot;:&quot;thumbnail&quot;,&quot;alt&quot;:&quot;6\&quot; &amp; up&quot;}]]`,
      thumbnail("6&quot; &amp; up"),
    ],
    ["[[asset:image:42 {&amp;quot;mode&amp;quot;:&amp;quot;thumbnail&amp;quot;}]]", thumbnail()],
    [
      '[[asset:image:42 {"mode":"thumbnail","align":"right","link":"/map?a=1&copy=2","caption":"By <em>[user:name]</em>"}]]',
      `<figure class="caption align-right"><a href="/map?a=1&amp;copy=2">${thumbnail()}</a><figcaption>By <em>Ann</em></figcaption></figure>`,
    ],
    [
      '[[asset:document:7 {"title":"Tides & <times>"}]]',
      '<a href="/tides.pdf" type="application/pdf" class="asset asset-document asset-full">Tides &amp; &lt;times&gt;</a>',
    ],
    [
      "[[asset:audio:8 {}]]",
      '<audio src="/gulls.mp3" controls="" preload="metadata" title="gulls.mp3" class="asset asset-audio asset-full"></audio>',
    ],
    [
      '[[asset:video:9 {"mode":"thumbnail"}]]',
      '<video src="/storm.mp4" controls="" preload="metadata" title="Storm" poster="/storm.jpg" width="100" class="asset asset-video asset-thumbnail"></video>',
    ],
    ['[[asset:document:7 {"mode":"card","field_credit":"<Ann>"}]]', "<cite>Tides: &lt;Ann&gt;</cite>"],
  ])("%s", expectPage);

  test.each([
    ["[[asset:image:42 {mode: small}]] x", /^<img[^>]*asset-full"> x$/, "macro-malformed"],
    ['[[asset:image:42 {"mode":"nope"}]] x', /^<img[^>]*asset-full"> x$/, "macro-argument"],
    [
      '<p>[[asset:image:42 {"mode":"a</p><p>b]]</p>',
      /^<p>\[\[asset:image:42 \{"mode":"a<\/p><p>b\]\]<\/p>$/,
      "macro-malformed",
    ],
    ["[[asset:image:0 {}]]", /^\[\[asset:image:0 \{\}\]\]$/, "macro-argument"],
    ['[[asset:image:42 {"link":"javascript:x"}]]', /^<img[^>]*>$/, "macro-argument"],
  ])("the mistake in %s is reported", async (source, html, code) => {
    expect(await render(source)).toMatchObject({ html: expect.stringMatching(html), diagnostics: [{ code }] });
  });
});

describe("Drupal's elements", () => {
  const block = `<div class="media">${thumbnail()}</div>`;
  test.each([
    [media('data-view-mode="thumbnail" alt=""'), block.replace(/alt="[^"]+"/, 'alt=""')],
    [`<p>${entity('data-view-mode="thumbnail"')}</p><p>After</p>`, `${block}<p>After</p>`],
    [entity('data-entity-embed-display="view_mode:media.thumbnail"'), block],
    [entity('data-entity-embed-display-settings="{&quot;image_style&quot;:&quot;thumbnail&quot;}"'), block],
    [
      media('data-view-mode="thumbnail" alt="&quot;&quot;" class="wide" data-align="center" onclick="x"', "U-42"),
      `<div class="media wide align-center">${thumbnail("")}</div>`,
    ],
    [
      `<a href="/[user:name]" hreflang="de" onclick="x">${media('data-view-mode="thumbnail" data-align="left" data-caption="A &lt;em&gt;pier&lt;/em&gt;"')}</a>`,
      `<figure class="caption align-left"><a hreflang="de" href="/Ann">${thumbnail()}</a><figcaption>A <em>pier</em></figcaption></figure>`,
    ],
    [
      '<drupal-entity data-entity-type="node" data-entity-id="42">&nbsp;</drupal-entity>',
      '<div class="media"><a href="/node/42" class="asset asset-article asset-full">News</a></div>',
    ],
  ])("%s", expectPage);

  test("they work in a format that allows neither them nor classes", async () => {
    const strict = setUp({}, { formats: { strict: { policy: { allow: "p" } } } });
    expect(await strict.page(media('data-view-mode="thumbnail" class="x"'), { format: "strict" })).toBe(block);
  });
});

describe("Media's JSON", () => {
  test.each([
    ['[[{"type":"media","view_mode":"thumbnail","fid":42,"attributes":{"alt":"Owl"}}]]', thumbnail("Owl")],
    [
      '[[{"fid":"42","view_mode":"thumbnail","fields":{"alignment":"right","field_file_image_alt_text[und][0][value]":"Bird"},"attributes":{"alt":"Owl"}}]]',
      thumbnail("Bird", " align-right"),
    ],
    [
      '[[{"fid":"42","view_mode":"media_large","attributes":{"width":"9","style":"width: 80px; float: left"}}]]',
      '<img src="/pier.jpg" alt="Pier" width="80" height="40" class="asset asset-image asset-full align-left">',
    ],
    [
      '[[{"fid":"7","view_mode":"card","link_text":"Table","fields":{"field_credit[und][0][value]":"A%20B","field_credit[und][0][format]":"html"}}]]',
      "<cite>Table: A B</cite>",
    ],
    ['[[{"a":1}]] [[{x}]]', '[[{"a":1}]] [[{x}]]'],
  ])("%s", expectPage);

  test("bad JSON stays as typed", async () => {
    const html = '[[{"fid":"42",}]]';
    expect(await render(html)).toMatchObject({ html, diagnostics: [{ code: "macro-malformed" }] });
  });
});

describe("[gallery]", () => {
  const shown = async (source, options) => (await setUp(options).page(source)).match(/(?<=src="\/small\/)\w+/g);

  test("has WordPress's markup", () =>
    expectPage(
      '<p>[gallery ids="10" columns=2]</p>',
      '<div class="gallery gallery-columns-2 gallery-size-thumbnail"><figure class="gallery-item"><div class="gallery-icon"><a href="/buoy.jpg"><img src="/small/buoy.jpg" alt="" width="100" class="asset asset-image asset-thumbnail"></a></div><figcaption class="wp-caption-text gallery-caption">A &lt;buoy&gt;</figcaption></figure></div>',
    ));

  test("keeps the written order unless told to sort", async () => {
    expect(await shown('[gallery ids="42, 10" orderby="rand"]')).toEqual(["pier", "buoy"]);
    expect(await shown('[gallery include="42,10" orderby="ID"]')).toEqual(["buoy", "pier"]);
  });

  test("leaves out what is missing or denied, and says so", async () => {
    expect(await shown('[gallery ids="1,42,13"]')).toEqual(["pier"]);
    expect(await setUp().codes('[gallery ids="1,42,13"]')).toEqual(["asset-missing", "asset-denied"]);
  });

  test("without ids it shows the attached images, or nothing", async () => {
    const attached = (postId) => (postId === "5" ? [LIBRARY[4]] : [LIBRARY[0], LIBRARY[4]]);
    expect(await shown("[gallery exclude=10] [gallery id=5]", { attached })).toEqual(["pier", "buoy"]);
    expect(await render("[gallery]")).toMatchObject({ html: "", diagnostics: [{ code: "gallery-empty" }] });
  });
});

test.each([
  ["[[asset:image:1 {}]]", "asset-missing"],
  ['[[{"fid":"1"}]]', "asset-missing"],
  [media("", "u-1"), "asset-missing"],
  ['[[asset:image:13 {"caption":"Hidden"}]]', "asset-denied"],
  [media('data-caption="Hidden"', "u-13"), "asset-denied"],
])("%s shows nothing", async (source, code) => {
  const result = await render(source);
  expect(result).toMatchObject({ html: "", diagnostics: [{ code, line: 1, column: 1 }] });
  expect(JSON.stringify(result)).not.toMatch(/secret/i);
});

test("all dialects share one batch, at any depth", async () => {
  const batches = [];
  const load = (refs, context) => batches.push([refs, context.name]) && LIBRARY;
  const source = `[[asset:image:42 {}]] [caption][[{"fid":7}]] x[/caption] ${media()} ${entity("")} [gallery ids="42,10"]`;
  await setUp({ load }).page(source, { context: { name: "Bo" } });
  expect(batches).toEqual([[[{ id: "42" }, { id: "7" }, { uuid: "u-42" }, { id: "10" }], "Bo"]]);
});

test("a failing loader costs only the assets", async () => {
  const { render } = setUp({ load: () => Promise.reject(new Error("database down")) });
  expect(await render("[user:name][[asset:image:42 {}]]")).toMatchObject({
    html: "Ann",
    diagnostics: [{ code: "macro-failed", message: "Asset could not be rendered." }],
  });
});

describe("with the cache", () => {
  test.each(["[[asset:image:42 {}]]", '[[{"fid":42}]]', media(), "[gallery ids=42]"])(
    "invalidating its tag refreshes %s, missing or not",
    async (source) => {
      let stored = [LIBRARY[0]];
      const renderer = createRenderer({ macros: [assets({ load: () => stored, maxAge: Infinity })] });
      const show = async () => (await renderer.render(source)).html;
      expect(await show()).toContain("/pier.jpg");
      stored = [];
      expect(await show()).toContain("/pier.jpg");
      await renderer.invalidate("asset:42");
      expect(await show()).toBe("");
      stored = [{ ...LIBRARY[0], url: "/new.jpg" }];
      await renderer.invalidate("asset:42");
      expect(await show()).toContain("/new.jpg");
    },
  );

  test("one user's token in an argument never reaches another", async () => {
    const renderer = createRenderer({ macros: [assets({ load: () => LIBRARY, maxAge: Infinity }), user] });
    for (const name of ["Ann", "Bo"]) {
      const { html } = await renderer.render('[[asset:image:42 {"alt":"[user:name]"}]]', { context: { name } });
      expect(html).toContain(`alt="${name}"`);
    }
  });
});

test.each([
  [media("data-view-mode='full'"), { mode: "card", link: "/x" }, `<a href="/x">${media("data-view-mode='card'")}</a>`],
  [
    entity('data-entity-embed-display="view_mode:media.full"'),
    { mode: "card", uuid: "u-42" },
    '<drupal-entity data-entity-type="media" data-entity-embed-display="view_mode:media.card" data-entity-uuid="u-42"/>',
  ],
  [
    '[[{"fid":"42","view_mode":"full","fields":{"format":"full"}}]]',
    { mode: "card", align: "left" },
    '[[{"fid":"42","view_mode":"card","fields":{"format":"card","alignment":"left"}}]]',
  ],
])("a form's changes to %s go where its module keeps them", async (source, changes, expected) => {
  const handler = setUp().renderer.handler({ authorize: () => ({ formats: "all" }) });
  const { results } = await replyOf(handler(jsonRequest("preview", { macros: [{ source, changes, alone: true }] })));
  expect(results[0].preview).toMatchObject({ source: expected, values: changes });
});

test.each([
  [{ load: undefined }, "assets.load"],
  [{ modes: ["full"] }, "assets.modes"],
  [{ maxUploadBytes: 0 }, "assets.maxUploadBytes"],
  [{ insertAs: "img" }, "assets.insertAs"],
])("%j is refused", (options, path) => expect(() => setUp(options)).toThrow(`${path}: `));

test.each([
  "[",
  "[[gallery ",
  '[gallery ids="',
  `"[gallery '" `,
  "[gallery a=„",
  '[[asset:image:1 {"a":',
  '[[asset:image:1 {"a":"',
  '[[{"fid":',
  "[user:a",
])("thousands of unclosed %j stay as typed", async (unit) => {
  const source = unit.repeat(3000);
  expect(await page(source)).toBe(source);
});

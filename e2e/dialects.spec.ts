import { once } from "node:events";
import { createServer } from "node:http";
import { defineMacro, html, oembed, tokens } from "macrobridge/server";
import { test as base, expect } from "./support/fixtures.ts";
import { PIER } from "./support/site.ts";

/** `{{name:value}}`: a dialect of the host's own. */
const braces = {
  name: "braces",
  patterns: () => ({ opener: "\\{\\{key:", complete: "\\{\\{key:[\\w%]*\\}\\}" }),
  parse(source, start) {
    const pattern = /\{\{key:([\w%]*)\}\}/y;
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    return match ? { kind: "single", name: "key", end: pattern.lastIndex, args: { key: match[1] } } : undefined;
  },
  print: (_, { key }, original) => (key === undefined ? (original ?? "{{key:}}") : `{{key:${key ?? ""}}}`),
};

const PLAYER = `<p>Playing</p><script>try { parent.document.title = "reached" } catch { document.body.append("Sandboxed") }</script>`;

const test = base.extend({
  /** A site with every dialect, and an oEmbed provider on loopback. */
  site: async ({ serve }, use) => {
    const provider = createServer((request, response) => {
      const title = `Clip ${new URL(request.url, "http://provider").searchParams.get("url").at(-1)}`;
      response.end(JSON.stringify({ version: "1.0", type: "video", title, width: 320, height: 180, html: PLAYER }));
    });
    await once(provider.listen(0, "127.0.0.1"), "listening");
    const endpoint = `http://127.0.0.1:${provider.address().port}/`;
    const macros = [
      oembed({ providers: [{ name: "Videos", endpoint, urls: ["https://videos.example/*"] }] }),
      tokens({ node: { title: (context) => context?.draft?.title } }),
      defineMacro({
        name: "key",
        dialect: braces,
        args: { key: { type: "text" } },
        render: ({ args }) => html`<kbd>${args.key}</kbd>`,
      }),
    ];
    const site = await serve({ macros });
    await use(site);
    provider.closeAllConnections();
    provider.close();
    expect(site.errors).toEqual([]);
  },
});

const media = `<drupal-media data-entity-type="media" data-entity-uuid="${PIER.uuid}"`;
const choose = (label, value) => (form) => form.getByLabel(label, { exact: true }).selectOption(value);
const fill = (label, value) => (form) => form.getByLabel(label, { exact: true }).fill(value);

/** `click` is on the page before the edit and `shown` after it, in the editor and when published. */
const CASES = {
  "a shortcode": {
    source: `[gallery  ids='42' columns=3 data-x="y" /]`,
    click: ".gallery-columns-3 img",
    edit: fill("Columns", "2"),
    shown: ".gallery-columns-2 img",
    saved: `[gallery  ids='42' columns=2 data-x="y" /]`,
  },
  "a tag pair": {
    source: "[tip title=“Low tide” compact]Wear <em>boots</em>.[/tip]",
    click: ".tip-title",
    edit: fill("Title", `6" isn't [much] & 5%`),
    shown: `.tip-title:text("isn't [much] & 5%")`,
    saved: `[tip title="6&quot; isn't &#91;much&#93; & 5%" compact]Wear <em>boots</em>.[/tip]`,
  },
  "[caption]": {
    source: '[caption id="attachment_5" align="alignleft" caption="Pier"]<img src="/img/a.svg">[/caption]',
    click: "figure.alignleft img",
    edit: choose("Alignment", "alignright"),
    shown: "figure.alignright figcaption",
    saved: '[caption id="attachment_5" align="alignright" caption="Pier"]<img src="/img/a.svg">[/caption]',
  },
  "[audio]": {
    source: "[audio /a.mp3]",
    click: "audio",
    edit: (form) => form.getByLabel("Loop").check(),
    shown: "audio[loop]",
    saved: '[audio /a.mp3 loop="true"]',
  },
  "[video]": {
    source: '[video width="320" mp4="/a.mp4"][/video]',
    click: "video",
    edit: fill("Address", "/b.mp4"),
    shown: 'video:has(source[src="/b.mp4"])',
    saved: '[video width="320" mp4="/b.mp4"][/video]',
  },
  "[embed]": {
    source: "[embed]https://videos.example/1[/embed]",
    click: 'iframe[title="Clip 1"]',
    edit: fill("Address", "https://videos.example/2"),
    shown: 'iframe[title="Clip 2"]',
    saved: "[embed]https://videos.example/2[/embed]",
  },
  "a bare address": {
    source: "https://videos.example/1",
    click: 'iframe[title="Clip 1"]',
    edit: fill("Address", "https://videos.example/?a&b=2"),
    shown: 'iframe[title="Clip 2"]',
    saved: "https://videos.example/?a&b=2",
  },
  "a token": {
    source: "By [site:name].",
    click: 'span:text("Harbour Post")',
    edit: choose("Token", "user:name"),
    shown: ':text("Guest")',
    saved: "By [user:name].",
  },
  "an asset": {
    source: "[[asset:image:42 {&quot;mode&quot;:&quot;thumbnail&quot;,\n &quot;x&quot;:[1]}]]",
    click: "img.asset-thumbnail",
    edit: choose("Mode", "medium"),
    shown: "img.asset-medium",
    saved: "[[asset:image:42 {&quot;mode&quot;:&quot;medium&quot;,\n &quot;x&quot;:[1]}]]",
  },
  "Media's JSON": {
    source: '[[{"fid":"42","view_mode":"thumbnail","type":"media","attributes":{"alt":"Owl"}}]]',
    click: "img[alt=Owl]",
    edit: fill("Alternative text", 'A "pier"'),
    shown: `img[alt='A "pier"']`,
    saved: String.raw`[[{"fid":"42","view_mode":"thumbnail","type":"media","attributes":{"alt":"A \"pier\""}}]]`,
  },
  "<drupal-media>": {
    source: `${media} data-view-mode='thumbnail' data-caption="Pier" data-align="left" />`,
    click: "figure.align-left img",
    edit: fill("Link", "[site:url]/pier"),
    shown: 'figure.align-left a[href="https://harbour.example/pier"] img',
    saved: `<a href="[site:url]/pier">${media} data-view-mode='thumbnail' data-caption="Pier" data-align="left" /></a>`,
  },
  "<drupal-entity>": {
    source: `<drupal-entity data-entity-type="media" data-entity-id="42" data-entity-embed-display="view_mode:media.thumbnail"></drupal-entity>`,
    click: "img.asset-thumbnail",
    edit: choose("Mode", "medium"),
    shown: "img.asset-medium",
    saved: `<drupal-entity data-entity-type="media" data-entity-id="42" data-entity-embed-display="view_mode:media.medium"></drupal-entity>`,
  },
  "a captioned image": {
    source: "<img src='/img/a.svg' data-caption='Pier'>",
    click: "figure img",
    edit: choose("Alignment", "right"),
    shown: "figure.align-right img",
    saved: `<img src='/img/a.svg' data-caption='Pier' data-align="right">`,
  },
  "a dialect of the host's own": {
    source: "Press {{key:Tab}}.",
    click: "kbd",
    edit: fill("Key", "Esc"),
    shown: 'kbd:text("Esc")',
    saved: "Press {{key:Esc}}.",
  },
};

for (const [name, { source, click, edit, shown, saved }] of Object.entries(CASES)) {
  test(`${name} renders, is edited by click and is saved in its own syntax`, async ({ page, site, open }) => {
    const inText = (macro) => `Before\n\n${macro}\n\nAfter`;
    const editor = await open(inText(source), "classic");
    // Players let the pointer through to their macro, which Playwright takes for being covered.
    await editor.content.locator(click).click({ force: true });
    await edit(editor.form);
    await expect(editor.content.locator(shown)).toBeVisible();
    await editor.apply();
    expect(await editor.source()).toBe(inText(saved));

    const published = await site.renderer.render(inText(saved), { format: "classic" });
    expect(published.diagnostics).toEqual([]);
    await page.setContent(published.html);
    await expect(page.locator(shown)).toBeVisible();
  });
}

for (const [name, before, after] of [
  ["<drupal-media>", `${media} data-caption="Pier`, '"></drupal-media>'],
  ["an asset", '[[asset:image:42 {"mode":"medium","caption":"Pier', '"}]]'],
]) {
  test(`the caption of ${name} is typed in place`, async ({ site, open }) => {
    const editor = await open(before + after);
    await editor.select("Pier|");
    await editor.type(' & "sea" <3 }]]');
    const { html } = await site.renderer.render(await editor.source());
    expect(html).toContain('<figcaption>Pier &amp; "sea" &lt;3 }]]</figcaption>');
    expect((await editor.source()).startsWith(before)).toBe(true);
  });
}

test("a pasted address of a provider comes alive, and its scripts cannot reach the page", async ({
  page,
  site: _,
  open,
}) => {
  const editor = await open("<p></p>");
  await editor.content.click();
  await editor.paste({ "text/plain": "https://videos.example/1" });
  await expect(editor.content.frameLocator("iframe").locator("body")).toContainText("Sandboxed");
  expect(await page.title()).toBe("Test");
  expect(await editor.source()).toBe("https://videos.example/1");
});

test("an address that is still being typed is saved as it stands", async ({ site: _, open }) => {
  const editor = await open("<p></p>");
  await editor.content.click();
  await editor.type("https://videos.example/1");
  expect(await editor.source()).toBe("<p>https://videos.example/1</p>");
});

for (const typed of [
  '[[{"fid":"42","view_mode":"thumbnail"}]]',
  `${media}></drupal-media>`,
  "[gallery ids=42 x=it's]",
]) {
  test(`${typed} comes alive when it is typed`, async ({ site: _, open }) => {
    const editor = await open("<p></p>");
    await editor.content.click();
    await editor.type(typed);
    await expect(editor.content.locator("img.asset")).toBeVisible();
    expect(await editor.source()).toContain(typed);
  });
}

test("a player comes alive without its closing tag", async ({ site: _, open }) => {
  const editor = await open("<p></p>");
  await editor.content.click();
  await editor.type("[video /a.mp4]");
  await expect(editor.content.locator("video")).toBeVisible();
});

test("a token shows the draft's unsaved field", async ({ site: _, open }) => {
  const editor = await open("<p>[node:title]</p>", "full_html", { draft: { title: "Not saved yet" } });
  await expect(editor.macro()).toHaveText("Not saved yet");
});

import { defineMacro, entityLinks } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { cases, htmlIn, inFullHtml, rendererFor, withFilter } from "../../../test/support/formats.ts";

/* What text from WordPress and Drupal expects of a render. */

describe("autolink", () => {
  const link = (text, href = text) => `<a href="${href}">${text}</a>`;
  cases(withFilter("autolink"), [
    [
      "(At https://a.example/x.) https://a.example/y?!",
      `(At ${link("https://a.example/x")}.) ${link("https://a.example/y")}?!`,
    ],
    ...["https://bo:pw@a.example/x", "irc://a.example/x", "http://a_b.example/"].map((url) => [url, link(url)]),
    ["bo@a.b.c.d.e.example", link("bo@a.b.c.d.e.example", "mailto:bo@a.b.c.d.e.example")],
  ]);
});

describe("typography as in WordPress", () =>
  cases(withFilter("typography", { rules: "wordpress" }), [
    ["a - b -- c---d e--f xn--g...", "a – b — c—d e–f xn--g…"],
    [`A 32" sail, a 6' oar, "a 27" screen" and "7"`, "A 32″ sail, a 6′ oar, “a 27″ screen” and “7”"],
    ["800x600 0x1F (tm)", "800×600 0x1F ™"],
    [`'12.50' in '99, 'bout right, it's <code>"so"</code>`, `‘12.50’ in ’99, ’bout right, it’s <code>"so"</code>`],
  ]));

describe("align", () => cases(inFullHtml(), ['<table><tbody><tr><td data-align="right">1</td></tr></tbody></table>']));

describe("a comment's angle brackets", () =>
  cases(htmlIn({ extends: "restricted_html", filters: [{ name: "autolink", enabled: false }] }), [
    ["Bo <bo@a.example> <https://a.example>", "<p>Bo &lt;bo@a.example&gt; &lt;https://a.example&gt;</p>"],
    ["if a<b it's <em>low</em>, if x<y and y>z", "<p>if a&lt;b it's <em>low</em>, if x&lt;y and y&gt;z</p>"],
    ["if x<y", "<p>if x&lt;y</p>"],
    ['a<em>b</em>c<u>d</u><a href="/" title="<">e</a>', '<p>a<em>b</em>cd<a href="/">e</a></p>'],
  ]));

describe("a responsive iframe", () => {
  const frame = (style) => `<iframe style="${style}" src="https://v.example/1"></iframe>`;
  const pinned = frame("position:absolute;top:0;left:0;height:100%");
  const box = (style, content) => `<div style="${style}">${content}</div>`;
  cases(inFullHtml({ iframeHosts: ["v.example"] }), [
    box("padding:56% 0 0;position:relative", pinned),
    [box("padding:56%", pinned), box("padding:56%", frame("height:100%"))],
    [
      box("position:relative;display:contents", pinned),
      box("position:relative;display:contents", frame("height:100%")),
    ],
    [
      box("position:relative;top:-9em;height:0", frame("position:fixed;left:9em;height:100%")),
      box("height:0; position:relative", frame("height:100%")),
    ],
  ]);
});

test("entity links are resolved in one call, and what comes back is checked", async () => {
  const calls = [];
  const addresses = { 1: "/about?x=1", u1: "/files/a.png", u2: "/news", 3: "javascript:alert(1)" };
  const resolve = async (refs) => calls.push(refs) && refs.map(({ id, uuid }) => addresses[id ?? uuid]);
  const renderer = rendererFor(
    { extends: "full_html", filters: ["entity_links"] },
    { filters: [entityLinks({ resolve })] },
  );
  const byUuid = (uuid) => `data-entity-type="node" data-entity-uuid="${uuid}"`;
  const page = (first, image, link, rest) =>
    `<p><a${first}>a</a></p><p><img src="${image}" ${byUuid("u1")}><a href="${link}#b" ${byUuid("u2")}>b</a>` +
    `<a href="/old" ${byUuid("u9")}>c</a>${rest}</p>`;
  const source = page(
    ' href="entity:node/1?y=2#z"',
    "/old.png",
    "/node/2",
    '<a href="entity:node/2">d</a><a href="entity:node/3">e</a>',
  );
  expect((await renderer.render(source, { format: "test" })).html).toBe(
    page(' href="/about?x=1&amp;y=2#z"', "/files/a.png", "/news", "<a>d</a><a>e</a>"),
  );
  expect(calls.map((refs) => refs.length)).toEqual([6]);
});

test("[name=value] fills the first positional argument, and is printed in its place", async () => {
  const render = ({ args, rawArgs }) => `${args.url} ${rawArgs[0]} ${rawArgs.w}`;
  const clip = defineMacro({ name: "clip", args: { url: { type: "text" } }, positional: ["url"], render });
  expect(await inFullHtml({}, { macros: [clip] })('[clip=/v?a=1 w=2] [clip="a b" w=3]')).toBe(
    "/v?a=1 =/v?a=1 2 a b =a b 3",
  );
  expect(clip.dialect.print(clip, { url: "/b" }, "[clip=/a w=2]")).toBe("[clip=/b w=2]");
});

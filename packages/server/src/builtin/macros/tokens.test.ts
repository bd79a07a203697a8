import { createRenderer, html, tokens } from "macrobridge/server";
import { expect, test } from "vitest";
import { jsonRequest, rendererWith, replyOf } from "../../../test/support/macros.ts";

const macros = tokens(
  {
    site: { name: "Fish & <Chips>", url: "https://harbour.example", logo: html`<b>H</b>`, script: "javascript:x" },
    node: async (context) => ({
      title: context?.draft?.title ?? "[site:name] [caption]x[/caption]",
      author: { "": "Ann", name: () => Promise.resolve("Ann Lee") },
      editor: null,
      tags: ["sea", "sand"],
      comments: 0,
      created: new Date(0),
    }),
    query: { "*": (_, { rest }) => (rest === "none" ? undefined : `(${rest})`) },
  },
  { descriptions: { "site:url": "The address of the site" } },
);
const { renderer, page, render } = rendererWith([macros]);

test.each([
  ["[site:name]", "Fish &amp; &lt;Chips&gt;"],
  ["[site:logo]", "<b>H</b>"],
  ["[node:author:name], [node:author]", "Ann Lee, Ann"],
  ["[node:tags] [node:comments] [node:created]", "sea, sand 0 1970-01-01T00:00:00.000Z"],
  ["([node:editor][node:editor:name])", "()"],
  ["[query:a b:c&amp;d]", "(a b:c&amp;d)"],
  ["[see [node:author]]", "[see Ann]"],
  [
    '<a href="[site:url]/contact" title="[node:author]">x</a>',
    '<a href="https://harbour.example/contact" title="Ann">x</a>',
  ],
  ['<a href="[site:script]">x</a>', "<a>x</a>"],
])("%s", async (source, expected) => expect(await page(source)).toBe(expected));

test("a token's value is never scanned for macros", async () => {
  expect(await page("[node:title]")).toBe("[site:name] [caption]x[/caption]");
});

test.each(["[site:nope]", "[site:name:length]", "[site:constructor]", "[site:__proto__]", "[query:none]"])(
  "%s stays as typed, with a warning",
  async (source) => {
    expect(await render(source)).toMatchObject({ html: source, diagnostics: [{ code: "macro-unknown" }] });
  },
);

test("markup may come from the context", async () => {
  const badges = createRenderer({ macros: [tokens({ user: (context) => context.user })] });
  const context = { user: { badge: html`<b>A</b>` } };
  expect((await badges.render("[user:badge]", { context })).html).toBe("<b>A</b>");
});

test("prose is left alone", async () => {
  const source = "[site: the old one] [note:later] [site:] [12:30]";
  expect(await render(source)).toMatchObject({ html: source, diagnostics: [] });
});

test("an attribute gets no wrapper in edit mode, and no markup", async () => {
  expect(await page('<a href="[site:url]/x">x</a>', { mode: "edit" })).toBe(
    '<a href="https://harbour.example/x">x</a>',
  );
  expect((await render('<a title="[site:logo]">x</a>')).diagnostics).toMatchObject([{ code: "macro-in-attribute" }]);
});

test("the insert list has descriptions and current values, from the draft too", async () => {
  const handler = renderer.handler({ authorize: (_, { draft }) => ({ formats: "all", context: { draft } }) });
  const { entries } = await replyOf(handler(jsonRequest("entries", { draft: { title: "Unsaved" } })));
  const listed = Object.fromEntries(entries.map((entry) => [entry.source, entry]));
  expect(listed).toMatchObject({
    "[site:url]": { description: "The address of the site", value: "https://harbour.example" },
    "[node:title]": { value: "Unsaved" },
    "[node:author]": { value: "Ann" },
    "[node:author:name]": { value: "Ann Lee" },
  });
  expect(Object.keys(listed).filter((source) => source.startsWith("[query"))).toEqual([]);
});

test("a token that never answers does not hold up the list", async () => {
  const slow = rendererWith([macros, tokens({ slow: { a: () => new Promise(() => {}) } })], {
    limits: { macroMs: 20 },
  });
  const { entries } = await replyOf(
    slow.renderer.handler({ authorize: () => ({ formats: "all" }) })(jsonRequest("entries")),
  );
  expect(entries.map(({ source }) => source)).toContain("[site:url]");
  expect(slow.errors).toHaveLength(1);
});

test("the cache never shows an old value", async () => {
  let count = 0;
  const values = {
    plain: "a",
    computed: () => count,
    get read() {
      return count;
    },
  };
  const cached = createRenderer({ macros: [tokens({ x: values })] });
  const show = async () => (await cached.render("[x:plain] [x:computed] [x:read]")).html;
  expect(await show()).toBe("a 0 0");
  count++;
  expect(await show()).toBe("a 1 1");
  values.plain = "b";
  expect(await show()).toBe("b 1 1");
});

import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  createRenderer,
  defineFilter,
  defineMacro,
  html,
  memoryCache,
  redisCache,
  tagPair,
  tokens,
} from "macrobridge/server";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { redisPath, startRedis } from "../../test/redis-server.ts";
import { RELEASE } from "./fingerprint.ts";
import { REMEMBERED_TAGS } from "./store.ts";

function gate() {
  let open = null;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** `[item id=1]` shows `titles[1]`, with the tag `item:1`. */
function createSite(cache, options = {}) {
  const site = { titles: { 1: "One", 2: "Two" }, runs: [], pause: undefined };
  const item = defineMacro({
    name: "item",
    args: { id: { type: "text" }, age: { type: "number" } },
    async render({ args, dependsOn }) {
      site.runs.push(args.id);
      dependsOn({ tags: [`item:${args.id}`], maxAge: args.age });
      const title = site.titles[args.id];
      await site.pause;
      if (!title) throw new Error("no such item");
      return html`<b>${title}</b>`;
    },
  });
  const macros = [item, tokens({ user: { name: (context) => context.user } }), ...(options.macros ?? [])];
  const renderer = createRenderer({ cache, onError() {}, ...options, macros });
  return Object.assign(site, renderer, { html: async (...given) => (await renderer.render(...given)).html });
}

afterEach(() => vi.useRealTimers());

describe.each(["memory", "redis"])("the contract of a store: %s", (kind) => {
  const it = test.skipIf(kind === "redis" && !redisPath);
  const caches = [];
  let redis = null;
  beforeAll(async () => {
    if (kind === "redis" && redisPath) redis = await startRedis();
  });
  afterAll(async () => {
    await Promise.all(caches.map((cache) => cache.close()));
    await redis?.stop();
  });
  const newCache = () => {
    caches.push(redis ? redisCache({ url: redis.url, prefix: randomUUID(), timeoutMs: 20_000 }) : memoryCache());
    return caches.at(-1);
  };

  it("serves a second render whole, with its diagnostics and tags", async () => {
    const site = createSite(newCache());
    const source = '[item id=1]\n<p onclick="x()">\ud800 😀</p>';
    const first = await site.render(source);
    expect(first.diagnostics).toMatchObject([{ code: "attribute-not-allowed", line: 2 }]);
    expect(first.cache).toEqual({ tags: ["item:1"], contextKeys: [], maxAge: Infinity });
    const expected = structuredClone(first);
    first.cache.tags.length = 0;
    first.diagnostics[0].line = 99;
    expect(await site.render(source)).toEqual(expected);
    expect(site.runs).toEqual(["1"]);
  });

  it("tells apart texts that UTF-8 would spell alike", async () => {
    const site = createSite(newCache());
    for (const source of ["\ud800", "\ud801", "\ufffd"]) expect(await site.html(source)).toBe(source);
  });

  it("refreshes exactly the texts with an invalidated tag", async () => {
    const site = createSite(newCache());
    const all = () =>
      Promise.all(["[item id=1]", "[item id=2]", "[item id=1][item id=2]"].map((source) => site.html(source)));
    await all();
    Object.assign(site, { titles: { 1: "New", 2: "Two" }, runs: [] });
    await site.invalidate("item:1", "item", "epoch", 'odd\n"tag"');
    expect(await all()).toEqual(["<b>New</b>", "<b>Two</b>", "<b>New</b><b>Two</b>"]);
    await all();
    expect(site.runs.sort()).toEqual(["1", "1", "2"]);
  });

  it.each([
    ["its own tag", () => ["item:1"]],
    [
      "its tag, and then more than are remembered",
      () => ["item:1", ...Array.from({ length: REMEMBERED_TAGS }, (_, n) => `${n}`)],
    ],
  ])("neither shares nor keeps a render that is under way when %s is invalidated", async (_, listTags) => {
    const site = createSite(newCache());
    const { open, opened } = gate();
    site.pause = opened;
    const early = site.html("[item id=1]");
    await vi.waitUntil(() => site.runs.length === 1, 30_000);
    site.titles[1] = "New";
    site.pause = undefined;
    const tags = listTags();
    while (tags.length > 0) await site.invalidate(...tags.splice(0, 10_001));
    await site.invalidate("other");
    expect(await site.html("[item id=1]")).toBe("<b>New</b>");
    open();
    expect(await early).toBe("<b>One</b>");
    expect(await site.html("[item id=1]")).toBe("<b>New</b>");
  });

  it("keeps a render that is under way when another tag is invalidated", async () => {
    const site = createSite(newCache());
    const { open, opened } = gate();
    site.pause = opened;
    const early = site.html("[item id=1]");
    await vi.waitUntil(() => site.runs.length === 1, 30_000);
    await site.invalidate("item:2");
    open();
    await early;
    await site.html("[item id=1]");
    expect(site.runs).toEqual(["1"]);
  });

  it("runs overlapping renders once, and gives each user their own name", async () => {
    const site = createSite(newCache());
    const users = Array.from({ length: 30 }, (_, index) => `User ${index}`);
    const pages = await Promise.all(users.map((user) => site.html("[item id=1] [user:name]", { context: { user } })));
    expect(pages).toEqual(users.map((user) => `<b>One</b> ${user}`));
    expect(site.runs).toEqual(["1"]);
  });

  it("counts the shortest age down, and then renders again", async () => {
    const site = createSite(newCache());
    const source = "[item id=1 age=600][item id=2 age=900]";
    vi.useFakeTimers({ toFake: ["Date"] });
    expect((await site.render(source)).cache.maxAge).toBe(600);
    vi.setSystemTime(Date.now() + 590_000);
    expect((await site.render(source)).cache.maxAge).toBe(10);
    expect(site.runs).toHaveLength(2);
    vi.setSystemTime(Date.now() + 10_000);
    await site.render(source);
    expect(site.runs).toHaveLength(4);
  });

  it("tries a failed macro again, and only that one", async () => {
    const site = createSite(newCache());
    const failed = await site.render("[item id=1] [item id=3]");
    expect(failed).toMatchObject({ diagnostics: [{ code: "macro-failed" }], cache: { maxAge: 0 } });
    site.titles[3] = "Three";
    expect(await site.render("[item id=1] [item id=3]")).toMatchObject({
      html: "<b>One</b> <b>Three</b>",
      diagnostics: [],
    });
    expect(site.runs).toEqual(["1", "3", "3"]);

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
    site.runs = [];
    for (let count = 0; count < 3; count++) await site.html("[item id=1] [item id=3]");
    expect(site.runs, "once it works, it is cached too").toEqual(["1", "3"]);
  });

  it("caches a macro that had failed as soon as its tag is invalidated", async () => {
    const site = createSite(newCache());
    await site.html("[item id=3]");
    site.titles[3] = "Three";
    await site.invalidate("item:3");
    for (let count = 0; count < 3; count++) expect(await site.html("[item id=3]")).toBe("<b>Three</b>");
    expect(site.runs).toEqual(["3", "3"]);
  });

  it("tries a macro again that timed out", async () => {
    const site = createSite(newCache(), { limits: { macroMs: 5 } });
    site.pause = sleep(60_000, undefined, { ref: false });
    expect((await site.render("[item id=1]")).diagnostics).toMatchObject([{ code: "macro-timeout" }]);
    site.pause = undefined;
    expect(await site.html("[item id=1]")).toBe("<b>One</b>");
  });

  const shout = (run) => ({
    filters: [defineFilter({ name: "shout", stage: "text", run })],
    formats: { full_html: { extends: "full_html", filters: ["shout"] } },
  });
  const tip = (before) => ({ macros: [tagPair({ name: "tip", before, after: "</i>" })] });
  it.each([
    ["the format's policy", {}, { formats: { full_html: { policy: { allow: "p" } } } }],
    ["the site's policy", {}, { policy: { ids: { prefix: "x-" } } }],
    ["a filter's code", shout((text) => text), shout((text) => text.replace("Hi", "HI"))],
    ["a token's value", { macros: [tokens({ site: { name: "A" } })] }, { macros: [tokens({ site: { name: "B" } })] }],
    ["a tag pair's markup", tip("<i>"), tip("<i>!")],
  ])("shares nothing between renderers that differ in %s", async (_, one, other) => {
    const cache = newCache();
    const source = '<p id="a"><em>Hi</em> [site:name] [tip]x[/tip] [item id=1]</p>';
    const first = await createSite(cache, one).html(source);
    const same = createSite(cache, one);
    expect([await same.html(source), same.runs]).toEqual([first, []]);
    const expected = await createSite(false, other).html(source);
    expect(expected).not.toBe(first);
    expect(await createSite(cache, other).html(source)).toBe(expected);
  });

  it("keeps formats, modes and page options apart", async () => {
    const options = { policy: { ids: { perDocument: true } } };
    const [site, plain] = [createSite(newCache(), options), createSite(false, options)];
    const variants = [
      {},
      { format: "plain_text" },
      { mode: "edit" },
      { output: "xhtml" },
      { documentId: "a" },
      { documentId: "b" },
    ];
    const pages = new Set();
    for (const variant of variants) {
      const page = await site.html('<p id="x">[item id=1]<br></p>', variant);
      expect(page).toBe(await plain.html('<p id="x">[item id=1]<br></p>', variant));
      pages.add(page);
    }
    expect(pages.size).toBe(variants.length);
  });
});

test("the memory cache keeps within its bytes, and drops what was used longest ago", async () => {
  const site = createSite(memoryCache({ maxBytes: 50_000 }));
  const text = (id, letter, length = 10_000) => `[item id=${id}]${letter.repeat(length)}`;
  for (const source of [text(1, "a"), text(2, "b"), text(1, "a"), text(1, "c"), text(1, "huge")])
    await site.html(source);
  site.runs = [];
  for (const source of [text(1, "a"), text(1, "c")]) await site.html(source);
  expect(site.runs).toEqual([]);
  for (const source of [text(1, "huge"), text(2, "b")]) await site.html(source);
  expect(site.runs).toEqual(["1", "2"]);
});

test.each([
  [undefined, 1],
  [false, 2],
])("with cache: %s, two renders run a macro %i times", async (cache, runs) => {
  const site = createSite(cache);
  await site.html("[item id=1]");
  expect((await site.render("[item id=1]")).cache.tags).toEqual(["item:1"]);
  expect(site.runs).toHaveLength(runs);
});

test("wrong settings and tags are named", async () => {
  expect(() => createRenderer({ cache: {} })).toThrow("cache: must be false, or a result of");
  expect(() => memoryCache({ maxBytes: 0 })).toThrow("cache.maxBytes");
  expect(() => redisCache({ url: undefined })).toThrow("cache.url");
  await expect(createRenderer().invalidate(["a"])).rejects.toThrow("tags must be a list of strings");
});

test("the release in the cache key is the package's version", () => {
  expect(RELEASE).toBe(JSON.parse(readFileSync(new URL("../../../../package.json", import.meta.url), "utf8")).version);
});

import {
  assets,
  createRenderer,
  defineFilter,
  defineMacro,
  html,
  tagPair,
  tokens,
  toNodeHandler,
} from "macrobridge/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { jsonRequest, rendererWith, replyOf } from "../../test/support/macros.ts";

const dialectWith = (members) => ({
  name: "mention",
  patterns: () => ({ opener: "@x" }),
  parse: (_source, start) => ({ kind: "single", name: "x", end: start + 2, args: {} }),
  print: () => "@x",
  ...members,
});
const mention = (members) => defineMacro({ name: "x", dialect: dialectWith(members), render: () => "X" });

describe("a wrong set-up names its path", () => {
  test.each([
    ["options:", () => createRenderer("classic")],
    ["macro: is not a setting", () => createRenderer({ macro: [] })],
    ["macros: must be a list", () => createRenderer({ macros: mention() })],
    ["macros[0][0]: must be a result of defineMacro", () => createRenderer({ macros: [[{ name: "x" }]] })],
    ["filters[0]: must be a result of defineFilter", () => createRenderer({ filters: ["typography"] })],
    ["limits: must be an object", () => createRenderer({ limits: 5 })],
    ["onError: must be a function", () => createRenderer({ onError: "log" })],
    ["tokens:", () => tokens("site")],
    ["tagPair:", () => tagPair("tip")],
    ["filters.f.select:", () => defineFilter({ name: "f", stage: "dom", select: "a[", run() {} })],
    ["filters.f.verbatim:", () => defineFilter({ name: "f", stage: "generate", verbatim: "(", run: String })],
    [
      "dialects.mention.patterns.opener:",
      () => createRenderer({ macros: [mention({ patterns: () => ({ opener: "(" }) })] }),
    ],
    ["toNodeHandler takes", () => toNodeHandler(createRenderer())],
  ])("%s", (message, setUp) => expect(setUp).toThrow(message));
});

describe.each(["render", "inspect"])("a wrong call of %s is never taken for full_html", (method) => {
  test.each([
    ["restricted_html", "options: must be an object"],
    [{ fromat: "restricted_html" }, "options.fromat: is not a setting"],
    [{ format: null }, "options.format: must be text"],
    [{ output: "xml" }, "options.output: must be one of"],
  ])("%j", (options, message) => expect(createRenderer()[method]("a", options)).rejects.toThrow(message));

  test("a source that is no string", () => expect(createRenderer()[method](null)).rejects.toThrow("must be a string"));
});

describe("a macro's mistake keeps a harmless body, and shows nothing of the code", () => {
  test.each([
    ["a body in a plain string", ({ body }) => `<b>${body}</b>`, "html template"],
    ["a function as the result", () => () => "secret", "must return text"],
    ["false as the result", () => false, "must return text"],
    ["a function in a template", () => html`<b>${() => "secret"}</b>`, "function or a promise"],
    ["a promise in a template", ({ renderText }) => html`<b>${renderText("a")}</b>`, "function or a promise"],
    ["html called with a string", () => html("<b>"), "template tag"],
    ["a loader that leaves a key out", ({ load }) => load(() => [], 1), "for each key"],
    ["a loader that gives a Map", ({ load }) => load(() => new Map([[1, "a"]]), 1), "for each key"],
  ])("%s", async (_, render, message) => {
    const { page, errors } = rendererWith([defineMacro({ name: "m", body: "rich", bodyPolicy: "harmless", render })]);
    expect(await page("a [m]words[/m] b")).toBe("a words b");
    expect(errors[0].message).toContain(message);
  });

  test("a validate that answers true", async () => {
    const args = { n: { type: "number", validate: (n) => n > 0 } };
    const { codes, errors } = rendererWith([defineMacro({ name: "m", args, render: () => "M" })]);
    expect(await codes("[m n=1]")).toEqual(["macro-failed"]);
    expect(errors[0].message).toContain("what is wrong as text");
  });
});

describe("an unknown key gives one warning", () => {
  const warningsOf = (declare) => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    declare();
    declare();
    return warn.mock.calls.flat();
  };
  const render = () => "";
  test.each([
    ["macros.a.arguments", () => defineMacro({ name: "a", arguments: {}, render })],
    ["macros.a.args.b.requred", () => defineMacro({ name: "a", args: { b: { type: "url", requred: true } }, render })],
    ["macros.a.args.b.min", () => defineMacro({ name: "a", args: { b: { type: "text", min: 1 } }, render })],
    ["macros.a.inlin", () => tagPair({ name: "a", before: "", after: "", inlin: {} })],
    ["filters.a.selector", () => defineFilter({ name: "a", stage: "dom", selector: "p", run() {} })],
    ["assets.maxage", () => assets({ load: () => [], maxage: 5 })],
    ["handler.formats", () => createRenderer().handler({ authorize: () => false, formats: ["basic_html"] })],
    ["tokens.description", () => tokens({}, { description: {} })],
  ])("%s", (path, declare) => expect(warningsOf(declare)).toEqual([expect.stringContaining(`${path} is not a`)]));

  test("and the built-in declarations give none", () =>
    expect(warningsOf(() => createRenderer({ macros: [assets({ load: () => [] }), tokens({ a: {} })] }))).toEqual([]));
});

test("the host hears once of each element that is removed from a macro's output", async () => {
  const heard = [];
  const render = () => html`<style>b{}</style><link rel="stylesheet" href="/a.css"><b>a</b><script>go()</script>`;
  const onError = (error, where) => heard.push(`${where} ${/<\w+>/.exec(error.message)}`);
  const { page } = rendererWith([defineMacro({ name: "m", render })], { onError });
  for (const source of ["[m]<style></style>", "[m]"]) expect(await page(source)).toBe("<b>a</b>");
  expect(heard).toEqual(['macro "m" <style>', 'macro "m" <link>', 'macro "m" <script>']);
});

describe("a filter's mistake costs only that filter", () => {
  const rejects = () => Promise.reject(new Error("late"));
  test.each([
    ["a text filter that returns nothing", { stage: "text", run() {} }],
    ["a text filter that resolves to a number", { stage: "text", run: async () => 1 }],
    ["a generator that rejects", { stage: "generate", run: rejects }],
    ["a URL filter that rejects", { stage: "sanitize", run: rejects }],
    ["a selector that the DOM does not know", { stage: "dom", select: "a:nonsense", run() {} }],
  ])("%s", async (_, filter) => {
    const { render } = rendererWith([], { filters: [defineFilter({ name: "f", ...filter })], defaultFilters: ["f"] });
    const { html, diagnostics } = await render('<a href="/a">words</a>');
    expect(html).toMatch(/^<a[^>]*>words<\/a>$/);
    expect(diagnostics.map(({ code }) => code)).toContain("filter-failed");
  });
});

describe("a dialect's mistake costs only its own tag", () => {
  test.each([
    ["no end", () => ({ kind: "single", name: "x", args: {} })],
    ["no arguments", (_, start) => ({ kind: "single", name: "x", end: start + 2 })],
    ["an escape with no text", (_, start) => ({ kind: "escape", name: "x", end: start + 2 })],
    ["async", () => Promise.reject(new Error("late"))],
  ])("parse: %s", async (_, parse) => {
    const { page, errors } = rendererWith([mention({ parse })]);
    expect(await page("a @x b")).toBe("a @x b");
    expect(errors[0].message).toContain("parse must return");
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["returns nothing", () => {}],
  ])("print %s", async (_, print) => {
    const { renderer, errors } = rendererWith([mention({ print }), tokens({ site: { name: "Harbour Post" } })]);
    const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
    const macros = [{ source: "@x", changes: { a: "b" } }, { source: "[site:name]" }];
    const { results } = await replyOf(handler(jsonRequest("preview", { macros })));
    expect(results.map(({ preview }) => preview)).toMatchObject([
      { source: "@x", problem: expect.stringContaining("could not be written") },
      { view: ["Harbour Post"] },
    ]);
    expect(errors).toHaveLength(1);
  });
});

test("a URL is a token's value, not a group", async () => {
  const { page } = rendererWith([tokens({ site: { url: new URL("https://harbour.example/") } })]);
  expect(await page("[site:url]")).toBe("https://harbour.example/");
});

describe("assets", () => {
  const library = [
    { id: "1", type: "image", url: "/a.png" },
    { id: "2", type: "document", url: "/b.pdf" },
    { id: "3", type: "video", url: "/c.webm", denied: true },
  ];
  const { renderer, page, errors } = rendererWith([assets({ load: () => library })]);

  test("picking one of another type changes the type that is written", async () => {
    const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
    const macros = ["2", "3", "9"].map((id) => ({ source: "[[asset:image:1 {}]]", changes: { id } }));
    const { results } = await replyOf(handler(jsonRequest("preview", { macros })));
    expect(results.map(({ preview }) => preview.source)).toEqual([
      "[[asset:document:2 {}]]",
      "[[asset:image:3 {}]]",
      "[[asset:image:9 {}]]",
    ]);
  });

  test("an object where text belongs is the author's mistake, not the server's", async () => {
    expect(await page('[[{"fid":"1","attributes":{"style":{"toString":1}}}]]')).toContain('src="/a.png"');
    expect(errors).toEqual([]);
  });
});

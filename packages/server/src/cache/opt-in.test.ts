import { AsyncLocalStorage } from "node:async_hooks";
import { assets, createRenderer, defineFilter, defineMacro, pathCorrection, tagPair, tokens } from "macrobridge/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";

const current = new AsyncLocalStorage();
const user = () => current.getStore();
const filter = (definition) => ({ filters: [defineFilter({ name: "f", ...definition })], defaultFilters: ["f"] });
const macro = (definition) => ({ macros: [defineMacro({ name: "m", ...definition })] });
const image = () => [{ id: "1", type: "image", url: `/${user()}.png` }];
const LINK = '<a href="/a">a</a>';

describe("code that declares nothing is run for each reader, and forbids sharing the page", () => {
  test.each([
    ["a macro", "[m]", macro({ render: user })],
    ["a macro with a body", "[m]a[/m]", macro({ body: "rich", render: async () => user() })],
    ["a macro in an attribute", '<a title="[m]">a</a>', macro({ render: user })],
    ["a macro in a caption", '[caption caption="[m]"]a[/caption]', macro({ render: user })],
    [
      "a macro with no tags in its list",
      "[m]",
      macro({ render: ({ dependsOn }) => dependsOn({ tags: [] }) ?? user() }),
    ],
    ["a batch loader", "[m]", macro({ render: ({ load }) => load((keys) => keys.map(user), 1) })],
    ["a token function", "[u:name]", { macros: [tokens({ u: { name: user } })] }],
    [
      "a token function below a tagged one",
      "[u:name]",
      { macros: [tokens({ u: (_, { dependsOn }) => dependsOn({ tags: ["u"] }) ?? { name: user } })] },
    ],
    ["an asset loader", "[[asset:image:1]]", { macros: [assets({ load: image })] }],
    ["attached images", "[gallery]", { macros: [assets({ load: () => [], attached: image })] }],
    ["a generator", "a", filter({ stage: "generate", run: user })],
    ["a URL filter", LINK, filter({ stage: "sanitize", run: () => `/${user()}` })],
    ["a DOM filter", LINK, filter({ stage: "dom", select: "a", run: (link) => link.append(user()) })],
    ["a text filter", "a", filter({ stage: "text", run: user })],
    ["path correction", LINK, { filters: [pathCorrection({ alter: user })], defaultFilters: ["path_correction"] }],
    ["an attribute check", '<b x="1">a</b>', { policy: { elements: { b: { attributes: { x: user } } } } }],
  ])("%s", async (_, source, options) => {
    const renderer = createRenderer(options);
    const renderFor = (name) => current.run(name, () => renderer.render(source));
    const overlapping = await Promise.all(["Ann", "Bob"].map(renderFor));
    for (const [index, { html, cache }] of [...overlapping, await renderFor("Cy")].entries()) {
      expect(html).toContain(["Ann", "Bob", "Cy"][index]);
      expect(cache.maxAge).toBe(0);
    }
  });
});

describe.each([
  ["pure", { pure: true }, {}, Infinity],
  ["a tag", {}, { tags: ["a"] }, Infinity],
  ["an age", {}, { maxAge: 60 }, 60],
])("with %s", (_, declaration, dependencies, maxAge) => {
  test.each([
    ["a macro", (count) => macro({ ...declaration, render: count })],
    ["a filter", (count) => filter({ ...declaration, stage: "text", run: (_text, call) => count(call) })],
  ])("%s is stored", async (_, optionsFor) => {
    let runs = 0;
    const renderer = createRenderer(optionsFor(({ dependsOn }) => dependsOn(dependencies) ?? `run ${++runs}`));
    await renderer.render("[m]");
    expect(await renderer.render("[m]")).toMatchObject({ html: "run 1", cache: { maxAge } });
  });
});

test("a misspelt dependency is reported once, and nothing is shared", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const render = ({ dependsOn }) => dependsOn({ maxAge: 60, contextKey: ["user"] }) ?? user();
  for (const [source, options] of [
    ["[m]", macro({ render })],
    ["[m]", macro({ pure: true, render })],
    ["[m]", macro({ render: (call) => call.dependsOn({ tags: ["a"] }) ?? render(call) })],
    ["[u:name]", { macros: [tokens({ u: { name: (_, call) => render(call) } }, { pure: true })] }],
    ["a", filter({ stage: "text", run: (_, call) => render(call) })],
  ]) {
    const renderer = createRenderer(options);
    for (const name of ["Ann", "Bob"])
      expect(await current.run(name, () => renderer.render(source))).toMatchObject({
        html: name,
        cache: { maxAge: 0 },
      });
  }
  expect(warn.mock.calls).toEqual([[expect.stringContaining("dependsOn.contextKey is not a setting")]]);
});

test("the text around an undeclared macro stays cached", async () => {
  let [ticks, filtered] = [0, 0];
  const renderer = createRenderer({
    ...macro({ render: () => ++ticks }),
    ...filter({ stage: "dom", select: "h2", local: true, pure: true, run: () => filtered++ }),
  });
  for (const tick of [1, 2, 3])
    expect((await renderer.render("<h2>a</h2><p>[m]</p>")).html).toBe(`<h2>a</h2><p>${tick}</p>`);
  expect(filtered).toBe(1);
});

test("built-in parts, and undeclared ones that a text does not use, leave it shareable", async () => {
  const renderer = createRenderer({
    ...filter({ stage: "dom", select: "table", run: user }),
    macros: [
      defineMacro({ name: "m", render: user }),
      tagPair({ name: "tip", before: "<i>", after: "</i>" }),
      tokens({ site: { name: "Harbour" } }),
      tokens({ year: { now: () => 2000 } }, { pure: true }),
    ],
  });
  const source = `[tip][site:name] [year:now][/tip] [audio /a.mp3] [embed]https://a.example/[/embed] www.example.org
    [caption]<img src="/a.png"> b[/caption] <img src="/a.png" data-caption="c" data-align="left"> <h2>"d"</h2>`;
  for (const { name: format } of renderer.describe().formats)
    expect((await renderer.render(source, { format })).cache).toEqual({ tags: [], contextKeys: [], maxAge: Infinity });
});

test("every built-in filter is pure", async () => {
  const { BUILT_IN_FILTERS } = await import("../builtin/filters/index.ts");
  expect(BUILT_IN_FILTERS.filter(({ pure }) => !pure)).toEqual([]);
});

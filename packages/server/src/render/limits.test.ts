import { createRenderer, defineFilter, defineMacro, html, tokens } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../base/limits.ts";

const enclosing = (name, render) => defineMacro({ name, body: "rich", render });
const macros = [
  tokens({ site: { name: "Harbour" } }),
  enclosing("box", ({ body }) => html`<div>${body}</div>`),
  enclosing("twice", ({ body }) => html`${body}${body}`),
  defineMacro({ name: "pad", args: { n: { type: "number" } }, render: ({ args }) => "x".repeat(args.n) }),
  defineMacro({ name: "deep", render: () => html`${Array(300).fill(html`<div>`)}` }),
  defineMacro({ name: "never", render: () => new Promise(() => {}) }),
  defineMacro({
    name: "fan",
    args: { n: { type: "number" } },
    render: ({ args, renderText }) => renderText(`[fan n=${args.n + 1}][fan n=${args.n + 1}]`),
  }),
];

const attributes = (count, value = "") =>
  Array.from({ length: count }, (_, index) => ` data-a${index}${value}`).join("");
const nested = (open, close, count, inner = "x") => open.repeat(count) + inner + close.repeat(count);
const unclosedFormatting = (count) =>
  `<p>${Array.from({ length: count }, (_, index) => `<b title="${index}${" ".repeat(50)}">`).join("")}`;

describe.each([true, false])("with cache: %s", (cache) => {
  const render = (source, limits) => createRenderer({ macros, limits, cache }).render(source);

  test.each([
    ["sourceBytes", 100, (count) => "é".repeat(50) + "a".repeat(count - 100)],
    ["depth", 20, (count) => nested("<div>", "</div>", count)],
    ["depth", 20, (count) => nested("<div>", "</div>", count - 10, nested("[box]<b>", "</b>[/box]", 5))],
    ["attributes", 20, (count) => `<p${attributes(count, '="a"')}>x</p>`],
    ["attributes", 20, (count) => `<p${attributes(count, "=a")}>x</p>`],
    ["macros", 20, (count) => "[site:name]".repeat(count)],
    ["macroDepth", 5, (count) => nested("[box]", "[/box]", count)],
    ["expandedLength", 1000, (count) => `[twice][pad n=400][/twice][pad n=${count - 800}]`],
  ])("a text at the limit %s renders, and one past it is refused by name (%#)", async (name, maximum, textOf) => {
    const within = await render(textOf(maximum), { [name]: maximum });
    expect(within).toMatchObject({ html: expect.stringMatching(/./), diagnostics: [] });
    expect(within.overLimit).toBeUndefined();
    const message = expect.stringContaining(`${name} (${maximum})`);
    expect(await render(textOf(maximum + 1), { [name]: maximum })).toMatchObject({
      html: "",
      overLimit: name,
      diagnostics: [{ code: "limit-exceeded", severity: "error", message }],
      cache: { maxAge: 0 },
    });
  });

  test.each([
    ["macroMs", "[never]", { macroMs: 5 }],
    ["expandedLength", "[pad n=1001]", { expandedLength: 1000 }],
    ["depth", "[deep]", {}],
    ["macroDepth", "[fan n=1]", { macroDepth: 3 }],
    ["macros", "[fan n=1]", { macros: 20 }],
  ])("a macro that breaks %s costs only itself", async (name, macro, limits) => {
    const result = await render(`<p>a ${macro} [site:name]</p>`, limits);
    expect(result.html).toBe("<p>a  Harbour</p>");
    expect(result.diagnostics[0]).toMatchObject({ column: 6, message: expect.stringContaining(`limit ${name} `) });
  });
});

/* None of these is timed. They are large enough that quadratic work would not end within the test's time. */
describe("with the default limits", () => {
  const renderer = createRenderer({ macros, cache: false });

  test.each([
    ["sourceBytes", () => "a".repeat(DEFAULT_LIMITS.sourceBytes + 1)],
    ["depth", () => "<div>".repeat(1_000_000)],
    ["depth", () => "<table><td>".repeat(100_000)],
    ["depth", () => "<form><div></form>".repeat(300)],
    ["depth", () => nested(`[box]${"<b>".repeat(250)}`, "[/box]", 32)],
    ["depth", () => "[box]".repeat(10_000) + "<div>".repeat(200_000) + "[/box]".repeat(10_000)],
    ["attributes", () => `<p${attributes(300_000)}>`],
    ["macros", () => "[box]".repeat(1_000_000)],
    ["macros", () => nested("[twice]", "[/twice]", 20, "")],
    ["macroDepth", () => nested("[box]", "[/box]", 20_000)],
    ["expandedLength", () => nested("[twice]", "[/twice]", 32)],
    ["expandedLength", () => unclosedFormatting(200) + "<p>x".repeat(1_000_000)],
    ["expandedLength", () => `<p><b title="${"a".repeat(1_000_000)}">${"<p>x".repeat(100_000)}`],
  ])("a hostile text is refused for %s (%#)", async (name, textOf) => {
    expect((await renderer.render(textOf())).overLimit).toBe(name);
  });

  test.each([
    ["runs of [", () => "[".repeat(2_000_000)],
    ["unfinished tokens", () => "[site:".repeat(300_000)],
    ["unclosed macros", () => "[box] ".repeat(20_000)],
    ["closing tags alone", () => "[/box]".repeat(20_000)],
    ["unclosed quotes", () => `[box a="${"b".repeat(200)}`.repeat(10_000)],
    ["white space before macros", () => `${" ".repeat(1_000_000)}${"[box]\n".repeat(5000)}`],
    ["openers in an attribute", () => `<p title="${"[site:".repeat(300_000)}">`],
    ["top-level blocks", () => "<p>x</p>".repeat(100_000)],
    ["text moved out of a table", () => `<table>${"x<br>".repeat(100_000)}`],
    ["a misnested tag around many children", () => `<b><div>${"<br>".repeat(100_000)}</b>`],
    ["markers left in the parser", () => "<table><td><object></table>".repeat(10_000)],
  ])("it renders %s", async (_, textOf) => {
    const result = await renderer.render(`${textOf()} end`);
    expect(result.overLimit).toBeUndefined();
    expect(result.html).toContain("end");
  });

  test.each(["full_html", "classic"])("the deepest text that is allowed renders and opens in %s", async (format) => {
    const source = nested(
      `[box]${"<div>".repeat(6)}`,
      "[/box]",
      32,
      nested("<b>", "</b>", 31, '<img src="/a" data-align="left">'),
    );
    expect((await renderer.render(source, { format })).html).toContain("align-left");
    expect((await post("open", { source, format })).status).toBe(200);
  });

  const post = (route, body) => {
    const request = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ format: "full_html", ...body }),
    };
    return renderer.handler({ authorize: () => ({ formats: "all" }) })(
      new Request(`http://localhost/${route}`, request),
    );
  };

  test.each([
    ["render", "depth", () => ({ source: "<div>".repeat(300) })],
    ["open", "attributes", () => ({ source: `<p${attributes(300)}>` })],
    ["open", "expandedLength", () => ({ source: nested("[twice]", "[/twice]", 32) })],
    ["preview", "batch", () => ({ macros: Array(201).fill({ source: "[box]" }) })],
    ["preview", "expandedLength", () => ({ macros: Array(30).fill({ source: "[pad n=1000000]" }) })],
    ["render", "requestBytes", () => ({ source: "a".repeat(DEFAULT_LIMITS.requestBytes) })],
  ])("the route %s answers 413 past %s", async (route, name, bodyOf) => {
    const response = await post(route, bodyOf());
    expect([response.status, await response.text()]).toEqual([413, expect.stringContaining(name)]);
  });
});

test.each(["dom", "text"])("a %s filter that never answers is given up", async (stage) => {
  const errors = [];
  const renderer = createRenderer({
    filters: [defineFilter({ name: "stuck", stage, run: () => new Promise(() => {}) })],
    formats: { page: { extends: "full_html", filters: ["stuck"] } },
    limits: { macroMs: 5 },
    onError: (error) => errors.push(error.message),
  });
  const result = await renderer.render("<p>x</p>", { format: "page" });
  expect(result).toMatchObject({ html: "<p>x</p>", diagnostics: [{ code: "filter-failed" }], cache: { maxAge: 0 } });
  expect(errors).toEqual(["took longer than the limit macroMs (5)"]);
});

test.each([
  [{ depht: 5 }, "limits.depht: is not a limit"],
  [{ depth: 0 }, "limits.depth: must be a whole number above 0"],
  [{ macros: "5" }, "limits.macros: must be a whole number above 0"],
  [{ macroMs: 2 ** 31 }, "limits.macroMs: must be at most"],
])("the limits %j are refused", (limits, message) => {
  expect(() => createRenderer({ limits })).toThrow(message);
});

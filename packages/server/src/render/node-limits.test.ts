import {
  createRenderer,
  defineFilter,
  defineMacro,
  html,
  parseFormats,
  stringifyFormats,
  tokens,
} from "macrobridge/server";
import { describe, expect, test } from "vitest";

const macros = [
  tokens({ site: { name: "Harbour" }, user: { page: (context) => context.page } }),
  defineMacro({ name: "box", body: "rich", render: ({ body }) => html`<div>${body}</div>` }),
  defineMacro({ name: "twice", body: "rich", render: ({ body }) => html`${body}${body}` }),
  defineMacro({ name: "rules", render: () => html`${Array(60).fill(html`<hr>`)}` }),
];

async function post(renderer, route, body) {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const handler = renderer.handler({ authorize: () => ({ formats: "all" }) });
  const response = await handler(new Request(`http://localhost/${route}`, init));
  return response.ok ? "ok" : `${response.status} ${/limit (\w+)/.exec((await response.json()).error.message)?.[1]}`;
}

describe.each([true, false])("the limit nodes, with cache: %s", (cache) => {
  const renderer = createRenderer({ macros, cache, limits: { nodes: 100 } });

  test.each([
    ["elements, and text as a quarter", "full_html", "<p>a</p>\n", 66],
    ["attributes", "full_html", '<hr class="a">', 50],
    ["comments", "full_html", "<!-- -->", 100],
    ["forbidden elements, with their diagnostics", "basic_html", "<x></x>", 33],
    ["tags that the parser ignores", "full_html", "</b><td>", 50],
    ["lines", "plain_text", "a\n", 66],
    ["lines in elements", "restricted_html", "<em>a\nb</em>", 36],
    ["macros", "full_html", "[site:name]", 99],
    ["macros' output", "full_html", "[rules]", 1],
    ["bodies, as often as they are shown", "full_html", `[twice]${"<br>".repeat(12)}[/twice]`, 2],
    ["Markdown's marks that make no element", "markdown", " *a", 49],
  ])("counts %s", async (_, format, unit, most) => {
    expect((await renderer.render(unit.repeat(most), { format })).overLimit).toBeUndefined();
    expect(await renderer.render(unit.repeat(most + 1), { format })).toMatchObject({ html: "", overLimit: "nodes" });
  });

  test("counts a text once, though it is built again to place a mistake or for a filter", async () => {
    const long = `<div>${`<p>${"a".repeat(100)}</p>`.repeat(900)}<x></x><img src="/a" data-align="left"></div>`;
    const { html, diagnostics } = await createRenderer({ cache, limits: { nodes: 1400 } }).render(long);
    expect(html).toContain("align-left");
    expect(diagnostics).toMatchObject([{ code: "element-not-allowed" }]);
  });
});

test.each(["bbcode", "textile"])("the limit nodes holds before %s is parsed", async (filter) => {
  const renderer = createRenderer({ formats: { forum: { filters: [filter] } }, limits: { nodes: 100 } });
  expect((await renderer.render("[*".repeat(101), { format: "forum" })).overLimit).toBe("nodes");
});

describe("the limit domNodes", () => {
  const filters = [
    defineFilter({
      name: "grow",
      stage: "dom",
      select: "h2",
      run: (heading) => heading.insertAdjacentHTML("afterend", "<hr>".repeat(101)),
    }),
  ];
  const formats = { growing: { extends: "full_html", filters: ["grow"] } };
  const renderer = createRenderer({ macros, filters, formats, limits: { domNodes: 100 } });
  const overLimit = async (source, format) => (await renderer.render(source, { format })).overLimit;

  test("counts what DOM filters look at or make", async () => {
    expect(await overLimit("<img src=/a data-align=left>".repeat(34), "full_html")).toBe("domNodes");
    expect(await overLimit("a@example.org ".repeat(101), "plain_text")).toBe("domNodes");
    expect(await overLimit("<h2>a</h2>", "growing")).toBe("domNodes");
  });

  test("leaves out the paragraphs that hold no address", async () => {
    const { html } = await renderer.render(`${"a\n".repeat(500)}\nwww.example.org`, { format: "plain_text" });
    expect(html).toContain('<p><a href="https://www.example.org">');
  });

  test.each([
    ["open", { source: "<p>a".repeat(101) }],
    ["refresh", { source: `<table>${"<tr><td>a".repeat(50)}` }],
    ["open", { source: "&lt;".repeat(1000) }],
    ["open", { source: "a  ".repeat(1000) }],
    ["preview", { macros: [{ source: "[rules]" }, { source: "[rules]" }] }],
  ])("bounds the route %s (%#)", async (route, body) => {
    expect(await post(renderer, route, { format: "full_html", ...body })).toBe("413 domNodes");
    expect(await post(createRenderer({ macros }), route, { format: "full_html", ...body })).toBe("ok");
  });
});

test("an address is linked in each reader's page, whoever's page was cached", async () => {
  const renderer = createRenderer({ macros, formats: { page: { extends: "classic", filters: ["autolink"] } } });
  const render = async (page) => (await renderer.render("www[user:page]", { format: "page", context: { page } })).html;
  expect(await render("!")).toBe("<p>www!</p>");
  expect(await render(".example.org")).toContain('href="https://www.example.org"');
});

describe("what a short text repeats counts as expanded text", () => {
  const renderer = createRenderer({ macros, limits: { expandedLength: 50_000 } });
  const long = "a".repeat(5000);

  test.each([
    ["render", "markdown", `[a]: /${long}\n\n${"[a] ".repeat(20)}`],
    ["open", "full_html", `<b title="${long}">${"a<br>".repeat(20)}</b>`],
    ["open", "full_html", `${"[box]".repeat(20)}${long}${"[/box]".repeat(20)}`],
  ])("in the route %s, in %s (%#)", async (route, format, source) => {
    expect(await post(renderer, route, { format, source })).toBe("413 expandedLength");
  });
});

describe("a format's own limits", () => {
  const formats = {
    comment: { extends: "restricted_html", limits: { sourceBytes: 20, depth: 2, nodes: 1_000_000 } },
    reply: { extends: "comment", limits: { sourceBytes: 30 } },
  };
  const renderer = createRenderer({ formats: parseFormats(stringifyFormats(formats)), limits: { nodes: 5 } });
  const overLimit = async (source, format) => (await renderer.render(source, { format })).overLimit;

  test("hold for that format alone, in every route", async () => {
    const source = "a".repeat(21);
    expect([await overLimit(source, "comment"), await overLimit(source, "classic")]).toEqual([
      "sourceBytes",
      undefined,
    ]);
    for (const route of ["render", "open", "refresh"]) {
      expect(await post(renderer, route, { format: "comment", source })).toBe("413 sourceBytes");
    }
  });

  test("are inherited one by one, and never raise the renderer's", async () => {
    expect(await overLimit("a".repeat(30), "reply")).toBeUndefined();
    expect(await overLimit("<em><em><em>", "reply")).toBe("depth");
    expect(await overLimit("<br>".repeat(6), "reply")).toBe("nodes");
  });

  test.each([
    [{ node: 5 }, "formats.a.limits.node: is not a setting"],
    [{ requestBytes: 5 }, "formats.a.limits.requestBytes: is not a setting"],
    [{ nodes: 0 }, "formats.a.limits.nodes: must be a whole number above 0"],
  ])("%j is refused", (limits, message) => {
    expect(() => createRenderer({ formats: { a: { limits } } })).toThrow(message);
  });
});

import fc from "fast-check";
import { ConfigError, createRenderer, defineFilter, parseFormats, stringifyFormats } from "macrobridge/server";
import { describe, expect, test } from "vitest";
import { htmlIn, rendererFor } from "../../test/support/formats.ts";
import { sampleMacros } from "../../test/support/sample-macros.ts";

describe("the built-in formats", () => {
  const renderer = createRenderer({ macros: sampleMacros() });
  const source = '<h2 class="x">[site:name]</h2>\n\n*a*<!-- c -->';
  test.each([
    ["full_html", "wysiwyg", '<h2 class="x">Harbour Post</h2>\n\n*a*<!-- c -->'],
    ["basic_html", "wysiwyg", "<h2>Harbour Post</h2>\n\n*a*"],
    ["restricted_html", "wysiwyg", "<h2>[site:name]</h2>\n\n<p>*a*</p>"],
    ["classic", "wysiwyg", '<h2 class="x">Harbour Post</h2>\n\n<p>*a*</p><!-- c -->'],
    ["markdown", "source", '<h2 class="x">Harbour Post</h2>\n<p><em>a</em><!-- c --></p>\n'],
    ["plain_text", "source", '<p>&lt;h2 class="x"&gt;[site:name]&lt;/h2&gt;</p>\n\n<p>*a*&lt;!-- c --&gt;</p>'],
  ])("%s is %s", async (format, editability, html) => {
    expect((await renderer.render(source, { format })).html).toBe(html);
    expect(renderer.editability(format)).toBe(editability);
  });
});

test.each([
  [["autolink", "heading_anchors", "path_correction", "auto_paragraphs"], "wysiwyg"],
  [["typography"], "approximate"],
  [["rules"], "approximate"],
  [["typography", "textile"], "source"],
  [["bbcode"], "source"],
  [["verbatim_code"], "source"],
])("a format with %j is %s", (filters, editability) => {
  expect(rendererFor({ filters }).editability("test")).toBe(editability);
});

describe("inheritance", () => {
  test("a format can switch off a filter, choose macros and write XHTML", async () => {
    const render = htmlIn({
      extends: "classic",
      filters: [{ name: "auto_paragraphs", enabled: false }],
      macros: ["site"],
      output: "xhtml",
    });
    expect(await render("[site:name]<br>[link to=/]")).toBe("Harbour Post<br />[link to=/]");
    expect(await render("<br>", { output: "html" })).toBe("<br>");
  });

  test("a format can extend the built-in one of its own name", async () => {
    const renderer = createRenderer({ formats: { full_html: { extends: "full_html", policy: { forbid: "u" } } } });
    expect((await renderer.render("<u>a</u><b>b</b>", { format: "classic" })).html).toBe("<p>a<b>b</b></p>");
  });

  test("site-wide defaults reach every format that does not say otherwise", async () => {
    const renderer = createRenderer({
      policy: { allow: "u, b", forbid: "b", svg: false, ids: { prefix: "s-" } },
      defaultFilters: ["link_rel", { name: "typography", enabled: false, settings: { quotes: "german" } }],
      formats: {
        bare: {},
        own: {
          extends: "full_html",
          policy: { forbid: "u", ids: { blocked: ["y"] } },
          filters: ["typography", { name: "link_rel", enabled: false }],
        },
      },
    });
    const source = '<u><b>"a"</b></u><a id="x" href="//t.example"></a><svg></svg>';
    const render = async (format) => (await renderer.render(source, { format })).html;
    expect(await render("bare")).toBe('<u>"a"</u>');
    expect(await render("full_html")).toBe('<u>"a"</u><a id="s-x" href="//t.example" rel="nofollow noopener"></a>');
    expect(await render("own")).toBe('„a“<a id="s-x" href="//t.example"></a>');
  });
});

describe("a wrong setting", () => {
  const policy = (settings) => ({ policy: settings });
  const filter = (name, settings) => ({ filters: [{ name, settings }] });
  const rule = (own) => filter("rules", { sets: [{ rules: [{ pattern: "(a)", replacement: "", ...own }] }] });
  test.each([
    [{ lable: "x" }, "lable", '"label", "extends"'],
    [{ extends: "full" }, "extends", '"full_html"'],
    [{ extends: "test" }, "extends", "circle"],
    [{ output: "xml" }, "output", '"html", "xhtml"'],
    [{ macros: ["tpi"] }, "macros", '"tip"'],
    [{ filters: "align" }, "filters", "a list"],
    [{ filters: ["align", "captoin"] }, "filters[1]", '"caption"'],
    [filter("typography", { quote: 1 }), "filters.typography.settings.quote", '"quotes"'],
    [filter("typography", { quotes: "dutch" }), "filters.typography.settings.quotes", '"english"'],
    [
      filter("blocked_hosts", { hosts: ["https://a.example"] }),
      "filters.blocked_hosts.settings.hosts",
      '"example.org"',
    ],
    [filter("path_correction", { style: "full" }), "filters.path_correction.settings.baseUrl", "must have a host"],
    [filter("rules", { sets: "[" }), "filters.rules.settings.sets", "JSON"],
    [rule({ pattern: "(a)\\1" }), "filters.rules.settings.sets[0].rules[0].pattern", "back-references"],
    [rule({ replacement: "$2" }), "filters.rules.settings.sets[0].rules[0].replacement", "0 to 1"],
    [
      rule({ subrules: [{ pattern: "b", replacement: "" }] }),
      "filters.rules.settings.sets[0].rules[0].subrules[0].group",
      "required",
    ],
    [policy({ allow: "p, a[href" }), "policy.allow", '"a[href"'],
    [policy({ allow: ["p"] }), "policy.allow", "text"],
    [policy({ comments: "yes" }), "policy.comments", "true or false"],
    [policy({ disallowed: "strip" }), "policy.disallowed", '"unwrap", "drop", "escape"'],
    [policy({ schemes: ["https", "JavaScript"] }), "policy.schemes[1]", "script"],
    [policy({ iframeHosts: ["https://a.example"] }), "policy.iframeHosts[0]", '"player.example"'],
    [policy({ ids: { prefix: "a b" } }), "policy.ids.prefix", "letters"],
    [policy({ modernize: { add: ["blink"] } }), "policy.modernize.add[0]", '"center"'],
    [policy({ elements: { script: {} } }), "policy.elements.script", "never"],
    [policy({ elements: { tr: { children: "flow" } } }), "policy.elements.tr.children", "fixed"],
    [policy({ elements: { x: { children: "some" } } }), "policy.elements.x.children", '"empty", "inline", "flow"'],
    [policy({ elements: { x: { attributes: { v: "colour" } } } }), "policy.elements.x.attributes.v", '"color"'],
    [policy({ elements: { x: { attributes: { v: "enum" } } } }), "policy.elements.x.attributes.v.values", "required"],
    [
      policy({ elements: { x: { attributes: { onclick: "text" } } } }),
      "policy.elements.x.attributes.onclick",
      "script",
    ],
  ])("%j fails at %s", (format, path, hint) => {
    const error = expect.objectContaining({
      name: "ConfigError",
      path: `formats.test.${path}`,
      message: expect.stringContaining(hint),
    });
    expect(() => rendererFor(format)).toThrow(error);
  });

  test("in the site's defaults is named there", () => {
    expect(() => createRenderer({ policy: { svg: 1 } })).toThrow(/^policy\.svg: /);
    expect(() => createRenderer({ defaultFilters: ["nope"] })).toThrow(/^defaultFilters\[0\]: /);
  });
});

describe("formats as JSON", () => {
  test("come back as they were written", () => {
    const formats = {
      notes: {
        extends: "basic_html",
        policy: { alsoAllow: "<mark>" },
        filters: [{ name: "rules", settings: { sets: [] } }],
      },
    };
    expect(JSON.parse(stringifyFormats(formats))).toEqual({ version: 1, formats });
    expect(parseFormats(`\ufeff${stringifyFormats(formats)}`)).toEqual(formats);
  });

  test.each([
    ["{", "formats: is not valid JSON"],
    ["[]", "formats: must be saved as"],
    ['{"version":2,"future":1}', "version: must be 1"],
    ['{"version":1}', "formats: is required"],
    ['{"version":1,"formats":{"__proto__":{}}}', "formats.__proto__: must be a name"],
    ['{"version":1,"formats":{"a":{"policy":{"ids":0}}}}', "formats.a.policy.ids: must be true, false or"],
  ])("%s is refused", (json, message) => expect(() => parseFormats(json)).toThrow(message));

  test("a function is refused rather than lost", () => {
    expect(() => stringifyFormats({ a: { policy: { elements: { x: { attributes: { v: () => true } } } } } })).toThrow(
      "formats.a.policy.elements.x.attributes.v: is a function",
    );
  });
});

describe("defineFilter", () => {
  const mark = (name, stage, more) => defineFilter({ name, stage, run: (text) => `${text} ${name}`, ...more });

  test("stages run in their order, and before and after order one stage", async () => {
    const dom = defineFilter({ name: "dom", stage: "dom", run: (root) => root.append(" dom") });
    const filters = [
      mark("last", "text"),
      mark("text", "text", { before: ["last"] }),
      dom,
      mark("second", "generate", { after: ["first"] }),
      mark("first", "generate"),
    ];
    expect(await htmlIn({ filters: filters.map(({ name }) => name) }, { filters })("go")).toBe(
      "go first second dom text last",
    );
  });

  test("settings are typed, have defaults and reach the help text", async () => {
    const repeat = defineFilter({
      name: "repeat_text",
      stage: "generate",
      settings: { times: { type: "number", default: 1 }, glue: { type: "text", default: "-" } },
      help: ({ times }) => `Shown ${times} times.`,
      run: (text, { settings, context }) =>
        Array(settings.times)
          .fill(text + context)
          .join(settings.glue),
    });
    const renderer = rendererFor(
      { filters: [{ name: "repeat_text", settings: { times: "2" } }] },
      { filters: [repeat] },
    );
    expect((await renderer.render("a", { format: "test", context: "!" })).html).toBe("a!-a!");
    expect(renderer.describe().formats.at(-1).filters).toMatchObject([
      { label: "Repeat text", help: "Shown 2 times." },
    ]);
  });

  test.each([
    ["generate", (text) => `${text}<img src="x" onerror="go()"><script>go()</script>`],
    ["text", (text) => `${text}<img src="x" onerror="go()"><script>go()</script>`],
    ["dom", (root) => root.insertAdjacentHTML("beforeend", '<img src="x" onerror="go()"><script>go()</script>')],
  ])("a %s filter cannot add script", async (stage, run) => {
    const render = htmlIn(
      { extends: "full_html", filters: ["own"] },
      { filters: [defineFilter({ name: "own", stage, run })] },
    );
    expect(await render("a")).toBe('a<img src="x">');
  });

  test("what a DOM filter misnests is repaired", async () => {
    const run = (link, { document }) =>
      link.append(Object.assign(document.createElement("a"), { innerHTML: "<div>b</div>" }));
    const render = htmlIn(
      { extends: "full_html", filters: ["own"] },
      { filters: [defineFilter({ name: "own", stage: "dom", select: "a", run })] },
    );
    expect(await render('<p><a href="/">a</a> c</p>')).toBe('<a href="/">a<div>b</div></a><p> c</p>');
  });

  test.each(["generate", "dom", "text"])("a %s filter that throws costs only its own work", async (stage) => {
    const filters = [defineFilter({ name: "own", stage, run: () => JSON.parse("secret") })];
    const result = await rendererFor({ filters: ["own"] }, { filters, onError() {} }).render("a<script>go()</script>", {
      format: "test",
    });
    expect(result.html).toBe("a");
    expect(result.diagnostics.map(({ code }) => code)).toContain("filter-failed");
    expect(JSON.stringify(result)).not.toContain("secret");
  });

  test("a wrong declaration is refused", () => {
    expect(() => mark("a", "late")).toThrow('filters.a.stage: must be one of "generate"');
    expect(() => mark("a", "text", { run: 1 })).toThrow(ConfigError);
    expect(() => mark("a", "text", { before: "b" })).toThrow("filters.a.before");
    const filters = [mark("a", "text", { before: ["b"] }), mark("b", "text", { before: ["a"] })];
    expect(() => rendererFor({ filters: ["a", "b"] }, { filters })).toThrow("circle");
  });
});

test("the order of the built-in filters in a format never changes the output", async () => {
  const settings = {
    rules: { sets: [{ rules: [{ pattern: "\\(c\\)", replacement: "©" }] }] },
    blocked_hosts: { hosts: ["spam.example"] },
    path_correction: { baseUrl: "https://example.org/site/", style: "full" },
  };
  const all = createRenderer()
    .describe()
    .filters.map(({ name }) => ({ name, settings: settings[name] }));
  const source = `<h2>"Tides" -- www.example.org/t</h2>\n\n*[site:name]* (c) [b]b[/b] <code>a<b</code> https://spam.example...\n\n
    <ul><li><img src="a.png" width="1" height="1" data-align="left" data-caption="It's at https://a.example"><li><img src="//t.example/a"></ul>`;
  const render = (filters) =>
    htmlIn({ policy: { allow: "*[*], h2, p, ul, li, img, code, a, em, strong" }, filters })(source);
  const lists = fc
    .subarray(all, { minLength: 2 })
    .chain((list) => fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })));
  await fc.assert(
    fc.asyncProperty(lists, async ([list, shuffled]) => void expect(await render(shuffled)).toBe(await render(list))),
    { seed: 7, numRuns: 60, examples: [[[all, all.toReversed()]]] },
  );
});

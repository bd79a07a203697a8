import fc from "fast-check";
import {
  createRenderer,
  defineMacro,
  html,
  hugoDialect,
  liquidDialect,
  markdocDialect,
  mergeDialect,
  parseFormats,
  stringifyFormats,
  tokens,
} from "macrobridge/server";
import { expect, test } from "vitest";
import { rendererWith } from "../../../test/support/macros.ts";

const NAMES = ["hugo", "liquid", "nunjucks", "markdoc", "merge"];
const formats = Object.fromEntries(
  NAMES.flatMap((name) => [
    [name, { extends: "markdown", dialects: [name] }],
    [`${name}_html`, { extends: "full_html", dialects: [name] }],
  ]),
);
const { renderer, render, errors } = rendererWith(
  [hugoDialect, liquidDialect, markdocDialect]
    .flatMap((dialect) => [
      defineMacro({ name: "home", dialect, args: {}, render: () => "/start" }),
      defineMacro({ name: "note", dialect, body: "rich", render: ({ body }) => html`<aside>${body}</aside>` }),
    ])
    .concat(tokens({ shop: { name: "A & B" }, first: "Ann" }, { dialect: mergeDialect })),
  { formats },
);

/** With each chip between « and », and no line ends between tags. */
const shown = async (source, format) =>
  (await render(source, { format })).html
    .replace(/<code class="macro-tag".*?<\/code>/g, (chip) => `«${chip.replace(/<[^>]+>/g, "")}»`)
    .replace(/(?: class="macro-tags")? style="[^"]*"|(?<=>)\n/g, "")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");

test.each([
  ["hugo", "a {{< b c=`*d*` >}}", "<p>a «{{< b c=`*d*` >}}»</p>"],
  ["hugo", "{{% a %}}\n*b*\n{{% /a %}}", "<div><div>«{{% a %}}»</div><p><em>b</em></p><div>«{{% /a %}}»</div></div>"],
  [
    "hugo",
    "{{< t lang=js >}}\n`<!-- *b*\n{{< /t >}}",
    "<div><div>«{{< t lang=js >}}»</div><pre><code>`<!-- *b*</code></pre><div>«{{< /t >}}»</div></div>",
  ],
  [
    "hugo",
    "`{{</* a */>}}` `{{< b >}}` `{{< home >}}` {{%/* c */%}}",
    "<p><code>{{< a >}}</code> <code>{{< b >}}</code> <code>/start</code> {{% c %}}</p>",
  ],
  [
    "hugo",
    "{{% note %}}\n```\n{{% /note %}}\n```\n{{% /note %}}",
    "<aside><pre><code>{{% /note %}}\n</code></pre></aside>",
  ],
  [
    "hugo",
    '[a]({{< ref "x y" >}}) [b]({{< home >}})',
    '<p><a href="{{< ref &quot;x y&quot; >}}">a</a> <a href="/start">b</a></p>',
  ],
  [
    "hugo",
    '<a href="{{< ref "x" >}}">a</a> {{ b }} {% note %}',
    '<p><a href="{{< ref &quot;x&quot; >}}">a</a> {{ b }} {% note %}</p>',
  ],
  ["liquid", "[a]\n\n[a]: {{ b | c: 'd' }}/x", `<p><a href="{{ b | c: 'd' }}/x">a</a></p>`],
  [
    "liquid",
    "{% raw %}`{%`{% endraw %} {% raw %}*{% home %}*{% endraw %}",
    "<p><code>{%</code> <em>{% home %}</em></p>",
  ],
  ["liquid", "```\n{% raw %}{% home %}&amp;{% endraw %}\n```", "<pre><code>{% home %}&amp;amp;\n</code></pre>"],
  ["liquid", "a{% comment %}<!-- b{% endcomment %}{% # c %} {{ shop.name }} {{ first }}", "<p>a A &amp; B Ann</p>"],
  ["liquid", "> {% if a %}b\n> c{% endif %}", "<blockquote><p>«{% if a %}»b\nc«{% endif %}»</p></blockquote>"],
  ["liquid", "    <ul{% a %}>{% b %}<li>", "<pre><code><ul{% a %}>{% b %}<li>\n</code></pre>"],
  ["nunjucks", "{% verbatim %}{{ a }}{% endverbatim %}{# b #}", "<p>{{ a }}</p>"],
  [
    "markdoc",
    "`{% home /%}` \\{% a %}\n```\n{% home /%}\n```",
    "<p><code>{% home /%}</code> {% a %}</p><pre><code>/start\n</code></pre>",
  ],
  ["markdoc", "``` {% process=false %}\n{% home /%}\n```", '<pre><code class="language-{%">{% home /%}\n</code></pre>'],
  [
    "merge_html",
    '<a href="/{{ id }}">{{ first }} {{ last }} {{ a + b }}</a>',
    '<a href="/{{ id }}">Ann «{{ last }}» {{ a + b }}</a>',
  ],
  [
    "liquid_html",
    '<ul>{% for a in b %}<li{% if a > 1 %} class="c"{% endif %}>d</li>{% endfor %}</ul>',
    '<ul><!--{% for a in b %}--><li class="c">d</li><!--{% endfor %}--></ul>',
  ],
  ["liquid_html", "{% if a %}<div>{% endif %}b</div>", "<div>«{% if a %}»</div><div>«{% endif %}»b</div>"],
  [
    "full_html",
    "{{< home >}} {{< a >}} {{</* home */>}} {% raw %}{% home %}{% endraw %}",
    "/start {{< a >}} {{< home >}} {% home %}",
  ],
])("%s shows %j", async (format, source, page) => {
  expect(await shown(source, format)).toBe(page);
});

test("a tag cannot carry anything past the policy", async () => {
  const source = `{{ <script>x</script> }}<a href="javascript:{{ a }}" onclick="{{ b }}">c</a>{% raw %}<script>d</script>{% endraw %}
    <table>{% if --><img src=x onerror=e> %}<tr><td>f</td></tr></table>{% highlight %}<script>g</script>{% endhighlight %}`;
  expect((await render(source, { format: "liquid_html" })).html).not.toMatch(/<script|javascript:|onclick|<img/);
});

test("a tag that never ends, or closes nothing, is reported", async () => {
  const { diagnostics } = await render("{% endif %} {% if a", { format: "liquid" });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "{% endif %} closes a tag that is not open.",
    '{% if has no closing "%}".',
  ]);
});

test("findMacros and rewriteMacros reach the tags in code, and both halves of any pair", async () => {
  const source = "> {{< a x=1 >}}\n> b\n> {{< /a >}}\n\n```\n{{< a x=2 >}}c{{< /a >}} {{</* a */>}}\n```";
  const found = await renderer.findMacros(source, { format: "hugo" });
  expect(found.map(({ name, args }) => [name, args.x])).toEqual([
    ["a", 1],
    ["a", 2],
  ]);
  expect(await renderer.rewriteMacros(source, () => ({ name: "z" }), { format: "hugo" })).toBe(
    source.replace(/(?<=< \/?)a/g, "z"),
  );
});

test("the setting is checked, inherited and stored", async () => {
  const make = (dialects) => () => createRenderer({ formats: { a: { dialects } } });
  expect(make(["jinja"])).toThrow(/formats.a.dialects\[0\].*"hugo"/);
  expect(make(["liquid", "markdoc"])).toThrow(/only one of/);
  const stored = parseFormats(stringifyFormats({ ...formats, child: { extends: "hugo" } }));
  expect((await createRenderer({ formats: stored }).render("{{< a >}}", { format: "child" })).html).toContain(
    "macro-tag",
  );
});

test("any text renders with no internal error, and the same from the cache", async () => {
  const cached = createRenderer({ formats });
  const plain = createRenderer({ formats, cache: false });
  const pieces = `{{< a >}}|{{< /a >}}|{{% note %}}|{{% /note %}}|{{< highlight >}}|{{< /highlight >}}|{{</*|*/>}}|{% raw %}|{% endraw %}|{% if a %}|{% endif %}|{% /if %}|{% comment %}|{% endcomment %}|{% /comment %}|{{ a }}|{{|{%|%}|{#|#}|\`|\n\`\`\`\n|\n|\n\n|<table>|<tr>|<td>|<ul>|<code>|</code>|<a href="|"|<b|>|<!--|\\|x`;
  const text = fc.string({ unit: fc.constantFrom(...pieces.split("|")), maxLength: 14, size: "max" });
  const property = fc.asyncProperty(text, fc.constantFrom(...Object.keys(formats)), async (source, format) => {
    expect((await render(source, { format })).html).not.toMatch(/[\ue000-\uf8ff]/);
    await cached.render(source, { format });
    expect((await cached.render(source, { format })).html).toBe((await plain.render(source, { format })).html);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
  expect(errors).toEqual([]);
});

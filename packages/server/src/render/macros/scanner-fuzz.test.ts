import fc from "fast-check";
import { assets, createRenderer, defineMacro, html, tokens } from "macrobridge/server";
import { expect, test } from "vitest";
import { createEngine } from "../../renderer/engine.ts";
import { createRequest } from "../request.ts";
import { liftMacros } from "./lift.ts";

const macros = [
  tokens({ site: { name: "Harbour" } }),
  assets({ load: () => [{ id: "1", type: "image", url: "/1.png" }] }),
  defineMacro({
    name: "box",
    body: "rich",
    args: { title: { type: "richText" } },
    render: ({ args, body }) => html`<span>${args.title}${body}</span>`,
  }),
  defineMacro({ name: "raw", body: "text", render: ({ bodySource }) => bodySource ?? "" }),
  defineMacro({ name: "rule", display: "block", render: () => html`<hr>` }),
];
const engine = createEngine({ macros });

const FRAGMENTS =
  `[|]|[[|]]|[/|/]|[box|[box]|[box]|[/box]|[/box]|[[box]]|[raw]|[/raw]|[rule]|[/rule]|[caption]|[/caption]|[site:|[site:name]|[gallery ids="1"]
|[[asset:image:1|[[asset:image:1]]|[[{"fid":"1"|{"caption":"|}| title="| title='| data-caption="|="|"|'|\\|=|&quot;|&#91;|&| |\n|\n\n|\r\n|\u00a0|\0|\ud800|word
|<|>|</|<p>|</p>|<br>|<div>|</div>|<li>|<table><tr><td>|</td>|<code>|</code>|<script>|</script>|<textarea>|<svg>|<!--|-->|<!-- wp:x -->|<a href="|<a href="/">|</a>|<img src="/a"
|<img src="/a" data-caption="c">|<drupal-media |<drupal-media data-entity-uuid="1">|</drupal-media>|<constructor>|\`|\`\`\`|*|https://a.example/`.split(
    "|",
  );

const text = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 24, size: "max" }).map((pieces) => pieces.join(""));
const format = fc.constantFrom("full_html", "classic", "markdown", "basic_html");
const runs = (count) => ({ seed: 9, numRuns: Number(process.env.FUZZ_RUNS ?? count) });

function expectLossless(passage) {
  expect(passage.placeholders.replace(passage.text, (call) => call.source)).toBe(
    passage.source.slice(passage.start, passage.end),
  );
  for (const { body, openEnd, closeStart } of passage.calls) {
    if (!body) continue;
    expect(openEnd <= body.start && body.start <= body.end && body.end <= closeStart).toBe(true);
    expectLossless(body);
  }
}

test("lifting macros out and putting them back gives the source, at every level", () => {
  const property = fc.property(text, format, (source, name) => {
    const request = createRequest(engine, engine.formatNamed(name));
    expectLossless(liftMacros(source, request, { format: request.format }).passage);
  });
  fc.assert(property, runs(5000));
}, 600_000);

test.each([
  ["<div><pre>*</div>*", 1],
  ["<table><tr><td><pre>*</td><td>*</table>*", 2],
  ["<table><tr><td><pre>*<td>*<tr><td><code>*<tr><td>*</table>*", 3],
  ["<p><code>*</p><p>*</code>*", 1],
  ["<pre><table><tr><td>*</table>*</pre>*", 1],
])("code ends where a browser ends it: %s", async (source, expanded) => {
  const { html } = await createRenderer({ macros }).render(source.replaceAll("*", "[site:name]"));
  expect(html.match(/Harbour/g)).toHaveLength(expanded);
});

test("a dialect that throws costs only the tag that it was reading", async () => {
  const dialect = {
    name: "percent",
    patterns: () => ({ opener: "<%" }),
    print: () => "",
    parse(source, start) {
      if (source[start + 2] === "!") throw new Error("secret");
      return source.startsWith("<%a>", start) ? { kind: "single", name: "a", end: start + 4, args: {} } : undefined;
    },
  };
  const errors = [];
  const renderer = createRenderer({
    macros: [defineMacro({ name: "a", dialect, render: () => "A" })],
    onError: (_, where) => errors.push(where),
  });
  expect(await renderer.render("<%! <%b <%a>")).toMatchObject({
    html: "&lt;%! &lt;%b A",
    diagnostics: [{ code: "macro-malformed", column: 1, message: "This macro could not be read." }],
  });
  expect(errors).toEqual(['dialect "percent"']);
});

test("any text renders without an internal error or a stray placeholder, and its diagnostics lie inside it", async () => {
  const errors = [];
  const renderer = createRenderer({ macros, cache: false, onError: (error) => errors.push(error) });
  const property = fc.asyncProperty(text, format, fc.constantFrom("view", "edit"), async (source, name, mode) => {
    const result = await renderer.render(source, { format: name, mode });
    expect(errors.splice(0)).toEqual([]);
    expect(JSON.stringify(result)).not.toMatch(/[\ue000-\uf8ff]|%EF%A3%B0/i);
    expect(
      result.diagnostics.filter(({ offset, length }) => offset < 0 || length < 0 || offset + length > source.length),
    ).toEqual([]);
  });
  await fc.assert(property, runs(1000));
}, 600_000);

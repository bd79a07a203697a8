import { describe, expect, test } from "vitest";
import { toDiagnostics } from "../base/diagnostics.ts";
import { tagPair, tokens } from "../index.ts";
import { expandSource } from "../render/pipeline.ts";
import { createRequest } from "../render/request.ts";
import { createEngine } from "../renderer/engine.ts";
import { checkDocument } from "./check-document.ts";

const engine = createEngine({
  macros: [tokens({ site: { name: "Harbour Post" } }), tagPair({ name: "tip", before: "<aside>", after: "</aside>" })],
});

/** Each finding of the check, and the broken markup that rendering finds, as its code and the source that it points at. */
async function check(source, { format = "full_html", mode = "view", ...options } = {}) {
  const request = createRequest(engine, engine.formatNamed(format), { mode });
  const expanded = await expandSource(source, request, { locate: true });
  const broken = expanded.findings.filter(({ code }) => code === "markup-broken");
  return toDiagnostics(source, [...broken, ...checkDocument(expanded, request, options)]).map(
    ({ code, offset, length }) => `${code} ${source.slice(offset, offset + length)}`,
  );
}

describe.each(["view", "edit"])("in %s mode", (mode) => {
  test.each([
    ["<p>a <b>b</p>", "markup-unclosed <b>"],
    ["<p><b>a<p>b<p>c", "markup-unclosed <b>"],
    ["<div>a", "markup-unclosed <div>"],
    ["<div/>a", "markup-unclosed <div/>"],
    ["<b><i>a</b></i>", "markup-misnested </i>"],
    ["<b><i>a</b>b</i>", "markup-misnested </i>"],
    ["<b><p>a</b>b</p>", "markup-misnested </b>"],
    ["<span><div>a</span></div>", "markup-misnested </span>"],
    ["<p><div>a</div></p>", "markup-misnested </p>"],
    ["<h2>a</h3>", "markup-misnested </h3>"],
    ["a</div>", "markup-stray-end-tag </div>"],
    ["[site:name] [tip]a</em>[/tip]", "markup-stray-end-tag </em>"],
    ["<td>a", "markup-misplaced <td>"],
    ["<li>a</li>", "markup-misplaced <li>"],
    ["<table>a<tr><th>b</table>", "markup-misplaced <table>"],
    ['<p>a</p><a href="x>b', "markup-broken <"],
    ['<p class="a"id="b">a</p>', "markup-broken i"],
    ['<p id="a" id="b">a</p>', "markup-broken ="],
    ['<p>a</p id="b">', 'markup-broken </p id="b">'],
    ["a<!-- b", "markup-broken <"],
    ["a &nosuch; b", "markup-broken &"],
    ["<center>a</center>", "markup-obsolete <center>"],
    ["<P ALIGN=right>a</P>", "markup-obsolete <P ALIGN=right>"],
    ['<p id="a">a</p>[tip]<b id=a>b</b>[/tip]', "id-duplicate <b id=a>"],
    ["[gallery]", "macro-unknown [gallery]"],
    ['a [map lat="1"] b', 'macro-unknown [map lat="1"]'],
    ["[box]a[/box]", "macro-unknown [box]"],
    ["<p>[toc]</p>", "macro-unknown [toc]"],
    ["[contact_form]", "macro-unknown [contact_form]"],
    ['<a href="[node:url]">a</a>', "macro-unknown [node:url]"],
    ['[[asset:image:4 {"mode":"a"}]]', 'macro-unknown [[asset:image:4 {"mode":"a"}]]'],
    ['[[{"fid":"7"}]]', 'macro-unknown [[{"fid":"7"}]]'],
    ["<drupal-entity></drupal-entity>", "macro-unknown <drupal-entity>"],
    ['[site:name]<img src="a.png">', 'a11y-missing-alt <img src="a.png">'],
    ['<a href="/"><img src="a.png" alt=""></a>', 'a11y-empty-link <a href="/">'],
    ["<h2>a</h2>[tip]<h4>b</h4>[/tip]", "a11y-heading-skipped <h4>"],
    ["<table><tr><td>a</table>", "a11y-table-headers <table>"],
  ])("%s", async (source, finding) => expect(await check(source, { mode })).toEqual([finding]));

  test.each([
    "<ul><li>a<li>b</ul><p>c<p>d<table><tr><th>e<td>f</table><br/>",
    "a < b && c, AT&T",
    '<svg viewBox="0 0 1 1"><linearGradient></linearGradient><path d=""/></svg><script>a[b_c]</b></script>',
    "He said [sic] that [1], [John 3:16], [note: later], [10:30], [http://a.example], a[i] and [see figure 2] hold.",
    "<code>[gallery]</code> <!-- [gallery] --> [[gallery]] &#91;gallery]",
    "<p>[tip]one</p><p>two[/tip]</p>",
    '<h3>a</h3><h4>b</h4><h2>c</h2><a name="x"></a><a href="/"><img src="a.png" alt="Home"></a>',
  ])("finds nothing in %s", async (source) => expect(await check(source, { mode })).toEqual([]));
});

test("each accessibility level adds to the one before", async () => {
  const source = '<img src="a"><h2>a</h2><h4>b</h4><a href="/">click here</a>';
  const counts = await Promise.all(
    [0, 1, 2, 3].map(async (accessibility) => (await check(source, { accessibility })).length),
  );
  expect(counts).toEqual([0, 1, 2, 3]);
});

test("Markdown is checked as what it becomes", async () => {
  const source = "## One\n\n`<b>` [a_b](/x) <https://a.example>\n\n#### Two\n\n[gallery]";
  expect(await check(source, { format: "markdown" })).toEqual(["a11y-heading-skipped Two", "macro-unknown [gallery]"]);
});

test("plain text has no markup to fault", async () => {
  expect(await check("<b><center>", { format: "plain_text" })).toEqual([]);
});

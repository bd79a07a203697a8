import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRenderer, tagPair, tokens } from "../index.ts";
import { createEngine } from "../renderer/engine.ts";
import { tidy } from "./tidy.ts";

const macros = [tokens({ site: { name: "Harbour" } }), tagPair({ name: "tip", before: "<aside>", after: "</aside>" })];
const engine = createEngine({ macros });
const run = (source, options = {}) => tidy(source, engine, options).replace(/\n$/, "");
const sample = (name) => readFileSync(new URL(`../../../../e2e/clipboard/${name}.txt`, import.meta.url), "utf8");

test.each([
  ["<UL><LI CLASS=a>one<LI><B>two</UL>", {}, '<ul>\n  <li class="a">one</li>\n  <li><b>two</b></li>\n</ul>'],
  ["<div><p> a  b </div>", { indentSpaces: 4 }, "<div>\n    <p>a b</p>\n</div>"],
  ["<div><p>a</div>", { indent: false }, "<div>\n<p>a</p>\n</div>"],
  ["<b><i>a</b>b</i></span>", {}, "<b><i>a</i></b><i>b</i>"],
  ["<p>one two\nthree four five</p>", { wrap: 16 }, "<p>one two three\n  four five</p>"],
  ["one two three\nfour\n\n\nfive", { wrap: 5, format: "classic" }, "one two three\nfour\n\nfive"],
  ["<div><pre>\n\n a  <b>b</b>\n</pre></div>", { wrap: 3 }, "<div>\n  <pre>\n\n a  <b>b</b>\n</pre>\n</div>"],
  ['<p style="white-space: pre">a  b</p>', {}, '<p style="white-space: pre">a  b</p>'],
  ["<div>\nhttps://a.example/v\n</div>", { wrap: 80 }, "<div>\n  https://a.example/v\n</div>"],
  ["see https://a.example/long", { wrap: 10 }, "see https://a.example/long"],
  ["<script>if (a<b) c()</script><x-y onclick=a>b</x-y>", {}, '<script>if (a<b) c()</script><x-y onclick="a">b</x-y>'],
  ["&eacute; & &nbsp;😀", {}, "é &amp; &nbsp;😀"],
  ["é&nbsp;<", { namedEntities: true }, "&eacute;&nbsp;&lt;"],
  ["é&nbsp;😀[site:name]", { numericEntities: true }, "&#233;&#160;&#128512;[site:name]"],
  ["<input checked>&nbsp;<br><!-- a--b -->", { outputXhtml: true }, '<input checked="" />&#160;<br /><!-- a- -b -->'],
  ["<script>a<b</script>", { outputXhtml: true }, "<script>/*<![CDATA[*/a<b/*]]>*/</script>"],
  ["<o:p>a</o:p>", { outputXhtml: true }, '<o:p xmlns:o="urn:x-prefix:o">a</o:p>'],
  ["“a” – b’s… <code>“c”</code> [x y=“z”]", { bare: true }, '"a" - b\'s... <code>“c”</code> [x y=“z”]'],
  ["<p>a</p><p>&nbsp;</p><p id=b></p>", { dropEmptyParas: true }, '<p>a</p>\n<p id="b"></p>'],
  ["a<p></p>b", { dropEmptyParas: true }, "a\n<p></p>\nb"],
  [
    "<!-- x --><!-- wp:more --><!--more--><!-- /wp:more -->",
    { hideComments: true },
    "<!-- wp:more --><!--more--><!-- /wp:more -->",
  ],
  ["<title>a</title>", { showBodyOnly: true }, "<title>a</title>"],
  ["<html><title>a</title><p>b", { showBodyOnly: true }, "<p>b</p>"],
  [
    '<p class="lead" style="color: red">a</p>',
    { word2000: true, gdoc: true },
    '<p class="lead" style="color: red">a</p>',
  ],
  [
    "<center><font color=red>a</font></center>",
    { clean: true },
    '<div style="text-align: center"><span style="color: red">a</span></div>',
  ],
  [
    "<center><table></table></center>",
    { clean: true, indent: false },
    '<div style="text-align: center">\n<table style="margin-left: auto; margin-right: auto"></table>\n</div>',
  ],
  ['<font color="[site:name]">a</font>', { clean: true }, '<font color="[site:name]">a</font>'],
  ["", {}, ""],
])("%j with %j", (source, options, expected) => expect(run(source, options)).toBe(expected));

test("a page keeps its doctype, and declares the encoding that it now has", () => {
  expect(run('<!doctype html><meta charset="windows-1252"><title>a</title><p>é')).toBe(
    '<!DOCTYPE html>\n<html>\n<head>\n  <meta charset="utf-8">\n  <title>a</title>\n</head>\n<body>\n  <p>é</p>\n</body>\n</html>',
  );
  expect(run("<html><p>é")).toContain('<meta charset="utf-8">');
});

describe("macros come through byte for byte", () => {
  const options = { wrap: 10, bare: true, clean: true, numericEntities: true, outputXhtml: true, hideComments: true };
  test.each([
    "[tip]a  <B>é</B><!-- c -->[/tip]",
    "[gallery  ids='1,2'\n title=\"a <b> & “c”\"]",
    "[box]a   <BR> é[/box]",
    "[code]<div>  a && b[/code]",
    "[youtube https://a.example/?a=1&copy=2]",
    "[node:field:a  é]",
    '[[asset:image:42 {"caption":"<b>a</b>  &amp; é"}]]',
    "[[asset:image:42 {&quot;mode&quot;:&quot;full&quot;}]]",
    '[[{"fid":"7",  "alt":"é"}]]',
    "<drupal-media  data-entity-uuid='a' />",
    "<drupal-entity data-entity-id=1>é</drupal-entity>",
    "<IMG SRC=a.png data-caption='<b>é</b>'>",
    "[[gallery  ids=1]]",
    "&#91;gallery&#93;",
    "<?php echo  $a->b ?>",
    '<!-- wp:image {"a":"é  b"} /-->',
  ])("%s", (macro) => expect(run(`<P>before ${macro} after`, options)).toContain(macro));

  test("in attributes and between rows", () => {
    expect(run(`<a href='[url id="3"]&a' [extra]>b</a>`)).toBe(`<a href='[url id="3"]&amp;a' [extra]>b</a>`);
    expect(run("<table>[rows]<tr><td>a</table>")).toMatch(/^<table>\n {2}\[rows\]\n {2}<tbody>/);
  });

  test("an element that starts in a body keeps its end tag", () => {
    expect(run("[a]<span>[/a]b</span>")).toBe("[a]<span>[/a]b</span>");
  });
});

test.each([
  ['a <a href="b>c d', {}, /never ends/],
  ['<td title="[site:name]">a', {}, /would be lost/],
  ["# a", { format: "markdown" }, /not HTML/],
  ["<div>".repeat(1000), {}, /limit depth/],
])("it refuses rather than lose text (%#)", (source, options, message) => {
  expect(() => run(source, options)).toThrow(message);
});

describe("clean-up", () => {
  const flat = (source, options) => run(source, { showBodyOnly: true, ...options }).replace(/\n\s*/g, "");

  test("Word", () => {
    const tidied = flat(sample("word"), { word2000: true });
    expect(tidied).toContain('<ol><li>Moor<ol type="a"><li>Bow</li><li>Stern</li></ol></li><li>Unload</li></ol>');
    expect(run(sample("word"), { word2000: true })).not.toMatch(/mso|<span|o:p|style|<!--|xmlns|microsoft/i);
  });

  test("Word's filtered pages", () => {
    const item = (marker, text) => `<p class=MsoListParagraph>${marker}<span>&nbsp;&nbsp;&nbsp; </span>${text}</p>`;
    expect(flat(item("3.", "a [site:name]") + item("4.", "b"), { word2000: true })).toBe(
      '<ol start="3"><li>a [site:name]</li><li>b</li></ol>',
    );
  });

  test("Google Docs, copied and downloaded", () => {
    expect(flat(sample("google-docs"), { gdoc: true })).toContain("<li>Boats<ol><li>Ferries</li></ol></li>");
    const download =
      '<html><style>.c1{font-weight:700}</style><ul class="lst-kix_a-0 start"><li><span class="c1">a</span></ul>' +
      '<ul class="lst-kix_a-1 start"><li>b</ul><ul class="lst-kix_a-0"><li>c</ul>';
    expect(flat(download, { gdoc: true })).toBe("<ul><li><strong>a</strong><ul><li>b</li></ul></li><li>c</li></ul>");
  });
});

test.each([
  ["<i><h1>heading</h1></i>", "<h1><i>heading</i></h1>"],
  ['<b id="x"><u>a<h2>h</h2></u></b>', '<b id="x"><u>a</u></b><h2><b><u>h</u></b></h2>'],
  ['<a href="/"><h2>h</h2></a>', '<a href="/"><h2>h</h2></a>'],
  ["<h1><hr>a</h1><h2>b<hr>c</h2>", "<hr><h1>a</h1><h2>b</h2><hr><h2>c</h2>"],
  ['<a href="#x">text<a> more <a href="y">z</a>', '<a href="#x">text</a> more <a href="y">z</a>'],
  ['<a href="#x">a<a>b</a><!-- <a href=y> <a> -->', '<a href="#x">a</a><a>b</a><!-- <a href=y> <a> -->'],
  ["<li>a<li>b</li><p>c</p><div><li>d</div>", "<ul><li>a</li><li>b</li></ul><p>c</p><div><ul><li>d</li></ul></div>"],
])("corrects %s as HTML Tidy does", (source, tidied) => expect(run(source).replace(/\n */g, "")).toBe(tidied));

test("any markup keeps its published text and structure, and settles", async () => {
  const renderer = createRenderer({ macros, cache: false });
  const pieces = `<p>|</p>|<div>|</div>|<b>|</b>|<i>|</i>|<ul><li>|<li>|</ul>|<blockquote>|</blockquote>|<h2>|</h2>|<br>|<hr>|<form>|</form>|<pre> a\n</pre>|<table><tr><td>|</td></tr></table>|<!-- c -->|one|two| | |\n|\n\n|&amp;|&nbsp;|[site:name]|[x a="1"]|&#91;site:name]`;
  const sources = fc.array(fc.constantFrom(...pieces.split("|")), { maxLength: 14 }).map((parts) => parts.join(""));
  const page = async (source, format) =>
    (await renderer.render(source, { format })).html
      .replace(/<!--.*?-->|<\/?[bi]>/g, "")
      .replace(/[\n ]*(<\/?(?:p|div|ul|li|blockquote|h2|hr|br|pre|t\w+)>)[\n ]*/g, "$1")
      .replace(/[\n ]+/g, " ")
      .trim();
  const property = fc.asyncProperty(
    sources,
    fc.constantFrom("classic", "full_html"),
    fc.constantFrom(0, 12),
    async (source, format, wrap) => {
      const tidied = tidy(source, engine, { format, wrap });
      // Emphasis around a heading and a rule inside one are moved on purpose.
      if (!/<[bi]>.*<h2>|<h2>.*<hr>/s.test(source)) expect(await page(tidied, format)).toBe(await page(source, format));
      expect(tidy(tidied, engine, { format, wrap })).toBe(tidied);
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 500 });
});

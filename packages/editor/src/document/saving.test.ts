import { describe, expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { savesAs } from "../../test/saves-as.ts";
import { setBlock, toggleQuote } from "../commands/blocks.ts";
import { backspace, deleteForward } from "../commands/delete.ts";
import { liftItem, sinkItem, toggleList } from "../commands/lists.ts";
import { toggleMark } from "../commands/marks.ts";
import { fitSlice } from "../commands/open-slices.ts";
import { enter, insertBreak } from "../commands/split.ts";

const bold = toggleMark("strong");
const wp = (name, inner) => `<!-- wp:${name} -->\n${inner}\n<!-- /wp:${name} -->`;

describe("structural edits give tidy source", () =>
  savesAs("full_html", {
    "a split keeps the class but not the id": [
      "<P id=a CLASS='x'>onetwo</P>",
      "one|",
      [enter],
      "<P id=a CLASS='x'>one</P>\n<P CLASS='x'>two</P>",
    ],
    "a split at the start leaves the id with the text": [
      '<h2 id="a">one</h2>',
      "|one",
      [enter],
      '<p></p>\n<h2 id="a">one</h2>',
    ],
    "a split follows the indentation": [
      "<div>\r\n  <p>ab</p>\r\n</div>",
      "a|",
      [enter],
      "<div>\r\n  <p>a</p>\r\n  <p>b</p>\r\n</div>",
    ],
    "a split inside marks closes and reopens them": [
      "<p><B>a<i>bc</i></B></p>",
      "ab|",
      [enter],
      "<p><B>a<i>b</i></B></p>\n<p><B><i>c</i></B></p>",
    ],
    "a paragraph follows a heading": ["<h2>a</h2>", "a|", [enter, "b"], "<h2>a</h2>\n<p>b</p>"],
    "a join keeps entities": ["<p>a&amp;</p>\n<p class=x>&eacute;</p>", "|é", [backspace], "<p>a&amp;&eacute;</p>"],
    "items join backwards": ["<ul>\n <li>a</li>\n <li>b</li>\n</ul>", "|b", [backspace], "<ul>\n <li>ab</li>\n</ul>"],
    "items join forwards": ["<ul><li>a</li><li>b</li></ul>", "a|", [deleteForward], "<ul><li>ab</li></ul>"],
    "a paragraph joins the list before it": [
      "<ul><li>a</li></ul>\n<p>b</p>",
      "|b",
      [backspace],
      "<ul><li>ab</li></ul>",
    ],
    "a new item omits its end tag like the others": [
      "<ul>\n<li>a\n<li>b\n</ul>",
      "a|",
      [enter, "c"],
      "<ul>\n<li>a\n<li>c\n<li>b\n</ul>",
    ],
    "an empty item leaves the list": [
      "<ul><li>a</li></ul>",
      "a|",
      [enter, enter, "b"],
      "<ul><li>a</li></ul>\n<p>b</p>",
    ],
    "paragraphs become items without p": [
      "<p>a</p>\n<p>b</p>",
      "|ab|",
      [toggleList("ul")],
      "<ul><li>a</li><li>b</li></ul>",
    ],
    "a list changes its kind": ["<UL class=x><li>a</li></UL>", "a|", [toggleList("ol")], "<ol class=x><li>a</li></ol>"],
    "an item is nested": ["<ol><li>a</li><li>b</li></ol>", "b|", [sinkItem], "<ol><li>a<ol><li>b</li></ol></li></ol>"],
    "an item is lifted out": [
      "<ul>\n\t<li>a</li>\n\t<li>b</li>\n\t<li>c</li>\n</ul>",
      "b|",
      [liftItem],
      "<ul>\n\t<li>a</li>\n</ul>\n<p>b</p>\n<ul>\n\t<li>c</li>\n</ul>",
    ],
    "a list is made from inside a macro": [
      "<p>a [tip]bc[/tip]</p>",
      "b|",
      [toggleList("ul")],
      "<ul><li>a [tip]bc[/tip]</li></ul>",
    ],
    "a macro in a macro gets a break": [
      "<p>a [tip][tip]b[/tip][/tip]</p>",
      "b|",
      [enter],
      "<p>a [tip][tip]b<br>[/tip][/tip]</p>",
    ],
    "a quote is added": ["<p>a</p>\n\n<p>b</p>", "b|", [toggleQuote], "<p>a</p>\n\n<blockquote><p>b</p></blockquote>"],
    "a heading keeps the attributes": ["<p class='x'>a</p>", "a|", [setBlock("h2")], "<h2 class='x'>a</h2>"],
    "bold is taken from a b": ["<p><b>abc</b></p>", "a|b|c", [bold], "<p><b>a</b>b<b>c</b></p>"],
    "bold goes around a link": [
      '<p>a <a href="/">b</a> c</p>',
      "|a b c|",
      [bold],
      '<p><strong>a <a href="/">b</a> c</strong></p>',
    ],
    "bold is taken from around a macro's body": [
      "<p><b>a [tip]b[/tip] c</b></p>",
      "|a b c|",
      [bold],
      "<p>a [tip]b[/tip] c</p>",
    ],
    "a cell's text becomes paragraphs": [
      "<table><tr><td>ab</td></tr></table>",
      "a|",
      [enter],
      "<table><tr><td><p>a</p><p>b</p></td></tr></table>",
    ],
    "an omitted end tag is written once it is needed": ["<div>a", "a|", [enter, "b"], "<div>a</div>\n<div>b"],
    "a line end at the start of a pre is kept": ["<pre>a</pre>", "|a", [enter], "<pre>\n\na</pre>"],
    "an empty text stays empty": ["<p>a</p>", "|a|", [backspace], "<p></p>"],
  }));

describe("an edit leaves the markup around it", () =>
  savesAs("full_html", {
    "attributes, and an element around a token": [
      '<p class="note" lang="cy" data-seen="1"><dfn title="us">[site:name]</dfn> is</p>',
      "is|",
      [" here"],
      '<p class="note" lang="cy" data-seen="1"><dfn title="us">[site:name]</dfn> is here</p>',
    ],
    "items with no paragraphs": [
      "<ol><li>Ask [user:name]</li><li>Go</li></ol>",
      "Go|",
      ["!"],
      "<ol><li>Ask [user:name]</li><li>Go!</li></ol>",
    ],
  }));

test.each(["[site:name]", "[tip]b[/tip]", '[[asset:image:42 {"link":"/m?a=1&b=2"}]]'])(
  "%s stays in its sentence, and a second save equals the first",
  async (macro) => {
    const draft = (await Draft.open(`<p>a ${macro} c</p>`)).select(" c|").type("!");
    expect(draft.state.doc.children.map(({ childCount }) => childCount)).toEqual([3]);
    expect((await Draft.open(draft.source)).source).toBe(`<p>a ${macro} c!</p>`);
  },
);

describe("comments stay in place", () =>
  savesAs("full_html", {
    "a join leaves one pair": [
      `${wp("paragraph", "<p>a</p>")}\n\n${wp("paragraph", "<p>b</p>")}`,
      "|b",
      [backspace],
      wp("paragraph", "<p>ab</p>"),
    ],
    "Backspace does not silently eat one": [
      "<p>a</p><!--more--><p>b</p>",
      "|b",
      [backspace],
      "<p>a</p><!--more--><p>b</p>",
    ],
    "between items when one is split": [
      "<ul><li>a</li><!-- c --><li>bc</li></ul>",
      "b|",
      [enter],
      "<ul><li>a</li><!-- c --><li>b</li><li>c</li></ul>",
    ],
    "between items when they are joined": [
      "<ul><li>a</li><!-- c --><li>b</li></ul>",
      "|b",
      [backspace],
      "<ul><li>a</li><!-- c --><li>b</li></ul>",
    ],
  }));

describe("text stays text", () =>
  savesAs("full_html", {
    "typed markup": ["<p>a</p>", "a|", ["<b>&amp;"], "<p>a&lt;b&gt;&amp;amp;</p>"],
    "a letter after a bare <": ["<p>1 < 2</p>", "<|", ["b"], "<p>1 &lt;b 2</p>"],
    "a word after a bare &": ["<p>R&D</p>", "&|", ["copy"], "<p>R&amp;copyD</p>"],
    "a harmless word after a bare &": ["<p>R&D</p>", "&|", ["Q"], "<p>R&QD</p>"],
    "a token that a deletion forms": [
      "<p>[sixte:name]</p>",
      "six|",
      [(state, dispatch) => dispatch(state.tr.delete(4, 5))],
      "<p>&#91;site:name]</p>",
    ],
    "an escaped macro beside an edit": ["<p>Type [[rule]] here</p>", "]|", ["!"], "<p>Type [[rule]]! here</p>"],
    "an escaped macro that is edited": ["<p>Type [[rule]]</p>", "rule|", [" x=1"], "<p>Type &#91;rule x=1]</p>"],
    "a sample that leaves code": [
      "<p><code>[site:name]</code></p>",
      "|[site:name]|",
      [toggleMark("code")],
      "<p>&#91;site:name]</p>",
    ],
    "brackets around a macro": ["<p>a[tip]b[/tip]c</p>", "a|", ["["], "<p>a&#91;[tip]b[/tip]c</p>"],
    "a closing tag inside a body": ["<p>a [tip]b[/tip]</p>", "b|", ["[/tip]"], "<p>a [tip]b&#91;/tip][/tip]</p>"],
    "markup in a caption attribute": [
      "<img src=a data-caption='b'>",
      "b|",
      ["<i>'"],
      "<img src=a data-caption='b&amp;lt;i&amp;gt;&#39;'>",
    ],
    "an edit in a caption with bare markup": [
      '<img src=a data-caption="<b>A</b> & c">',
      "c|",
      ["!"],
      '<img src=a data-caption="<b>A</b> & c!">',
    ],
  }));

describe("in classic", () =>
  savesAs("classic", {
    "a split is a blank line": ["ab\n\nc", "a|", [enter], "a\n\nb\n\nc"],
    "a join removes it": ["a\n\n\nb", "|b", [backspace], "ab"],
    "a break is a line end": ["ab", "a|", [insertBreak], "a\nb"],
    "a tag keeps two breaks apart": ["a<br><b>\nb</b>", "a|", ["c"], "ac<br><b>\nb</b>"],
    "two breaks are no paragraph": ["ab", "a|", [insertBreak, insertBreak], "a\n<br>b"],
    "an emptied line is no paragraph": ["a\nb\nc", "|b|", [backspace], "a\n<br>c"],
    "text after a heading": ["<h2>a</h2>\nb", "a|", [enter, "c"], "<h2>a</h2>\n\nc\n\nb"],
    "a heading becomes plain text": ["a\n<h2>b</h2>\nc", "b|", [setBlock("p")], "a\n\nb\n\nc"],
    "a paragraph becomes a heading": ["a\n\nb", "b|", [setBlock("h2")], "a\n\n<h2>b</h2>"],
    "a paragraph in a macro's body": ["[tip]\nab\n[/tip]", "a|", [enter], "[tip]\na\n\nb\n[/tip]"],
    "a written p stays one": ["<p>ab</p>", "a|", [enter], "<p>a</p>\n\n<p>b</p>"],
    "block comments switch it off": [
      wp("paragraph", "<p>a</p>"),
      "a|",
      [insertBreak, "b"],
      wp("paragraph", "<p>a<br>b</p>"),
    ],
  }));

describe("a selection across an edge deletes on both sides and joins nothing", () => {
  const table = (...cells) => `<table><tr><td>${cells[0]}</td><td>${cells[1]}</td></tr></table>`;
  const image = (caption) => `<img src=a data-caption="${caption}">`;
  savesAs("full_html", {
    "into a body": ["<p>ab</p>[tip]<p>cd</p>[/tip]", "a|bc|", ["x"], "<p>ax</p>[tip]<p>d</p>[/tip]"],
    "out of a body": ["[tip]<p>ab</p>[/tip]<hr><p>cd</p>", "a|b@c|", [backspace], "[tip]<p>a</p>[/tip]<p>d</p>"],
    "into a caption": [`<p>ab</p>${image("cd")}`, "a|bc|", [backspace], `<p>a</p>${image("d")}`],
    "out of a whole caption": [`${image("ab")}<p>cd</p>`, "|abc|", ["x"], `${image("x")}<p>d</p>`],
    "between two bodies": [
      "<p>[tip]ab[/tip] [tip title=T]cd[/tip]</p>",
      "a|b c|",
      [backspace],
      "<p>[tip]a[/tip][tip title=T]d[/tip]</p>",
    ],
    "by Enter": ["<p>ab [tip]cd[/tip]</p>", "a|b c|", [enter], "<p>a</p>\n<p>[tip]d[/tip]</p>"],
    "into a table": [`<p>ab</p>${table("c", "de")}`, "a|bcd|", [backspace], `<p>a</p>${table("", "e")}`],
    "out of a table": [`${table("ab", "c")}<p>de</p>`, "a|bcd|", [backspace], `${table("a", "")}<p>e</p>`],
    "but all of a body is the macro": ["<p>ab [tip]c[/tip] d</p>", "a|b c|", [backspace], "<p>a d</p>"],
    "and all cells are the table": [`${table("a", "b")}<p>cd</p>`, "|abc|", ["x"], "<p>xd</p>"],
  });
});

describe("a key at the edge of a container moves no block into it or out of it", () => {
  const figure = (caption) => `<figure><img src=a><figcaption>${caption}</figcaption></figure>`;
  savesAs("full_html", {
    "after a list of terms": [
      "<dl><dt>a</dt><dd>b</dd></dl><p>c</p>",
      "|c",
      [backspace],
      "<dl><dt>a</dt><dd>bc</dd></dl>",
    ],
    "at the end of a figure": [`${figure("a")}<p>b</p>`, "a|", [deleteForward], figure("ab")],
    "at the start of a caption": [figure("a"), "|a", [backspace], figure("a")],
    "after a rule": ["<div><hr></div><p>b</p>", "|b", [backspace], "<div><hr></div><p>b</p>"],
    "at the end of a table's caption": [
      "<table><caption>a</caption><tr><td>b</table>",
      "a|",
      [deleteForward, deleteForward],
      "<table><caption>a</caption><tr><td>b</table>",
    ],
    "in an empty line": ["<p>a</p><div><h2>b</h2></div>", "|a|", [backspace, deleteForward], "<div><h2>b</h2></div>"],
  });
});

test("lines of code that are pasted into a paragraph stay lines", async () => {
  const draft = await Draft.open("<pre>a\n\nb</pre>\n\nc", "classic");
  const copied = draft.select("|a\n\nb|").state.selection.content();
  const { tr, selection } = draft.select("c|").state;
  draft.dispatch(tr.replaceSelection(fitSlice(copied, selection.$from)));
  expect(draft.source).toBe("<pre>a\n\nb</pre>\n\nc\n\n<pre>a\n\nb</pre>");
});

test("a link that is pasted into a link around blocks becomes its text", async () => {
  const draft = await Draft.open("<a href=x><h2>a</h2></a><p>b <a href=y>c</a> d</p>");
  const copied = draft.select("|b c d|").state.selection.content();
  draft.dispatch(draft.select("a|").state.tr.replaceSelection(copied));
  expect(draft.source).toBe("<a href=x><h2>ab c d</h2></a><p>b <a href=y>c</a> d</p>");
});

test.each([
  ["<!-- note", "-->"],
  ["<?php echo", ">"],
  ["<script>x()", "</script>"],
  ['<iframe src="/a" />rest', "</iframe>"],
  ["<video><source src=a>", "</video>"],
  ['<img src="/a', '">'],
  ["<a href=/a", "></a>"],
  ["<!-- whole -->", ""],
  ["<img src=a>", ""],
])("a text that stops at %s does not swallow what is added after it", async (end, missing) => {
  const draft = (await Draft.open(`<p>a</p>${end}`)).select("a|").type("b");
  expect(draft.source).toBe(`<p>ab</p>${end}`);
  const { tr, doc, schema } = draft.state;
  draft.dispatch(tr.insert(doc.content.size, schema.node("paragraph", null, schema.text("c"))));
  expect(draft.source.replace("\n", "")).toBe(`<p>ab</p>${end}${missing}<p>c</p>`);
  expect((await Draft.open(draft.source)).state.doc.lastChild.textContent).toBe("c");
});

test.each([
  ["classic", '[tip title="T"]\none\ntwo\n[/tip]', '[tip title="T"]\none\n\ntwo\n[/tip]'],
  ["full_html", "[tip]\n1 < 2 [site:name]\n[/tip]", "[tip]\n<p>1 &lt; 2 [site:name]</p>\n[/tip]"],
  ["full_html", "[tip]one\ntwo[/tip]", "[tip]\n<p>one</p>\n<p>two</p>\n[/tip]"],
  ["full_html", "[tip]a [tip]b[/tip] c[/tip]", "[tip]a [tip]b[/tip] c[/tip]"],
])("in %s, typing %j makes one macro", async (format, typed, source) => {
  const draft = (await Draft.open("", format)).withLiveMacros();
  for (const key of typed) key === "\n" ? draft.run(enter) : draft.type(key);
  expect(draft.nodesOfType("macro").map(({ attrs }) => attrs.source)).toEqual([source]);
  expect(draft.state.doc.childCount).toBe(1);
});

describe("islands are as small as can be", () => {
  test.each([
    ["<p>a <b>b<i>c</b>d</i> e</p>", ["<b>b<i>c</b>d</i>"]],
    ["<p>a</p><p><b>b</p><p>c</b></p><p>d</p>", ["<p><b>b</p><p>c</b></p>"]],
    ["<p>a</p><table>x<tr><td>b</td></tr></table><p>c</p>", ["<table>x<tr><td>b</td></tr></table>"]],
    ["<p>a</p><table>[tip]<tr><td>b</td></tr>[/tip]</table>", ["<table>[tip]<tr><td>b</td></tr>[/tip]</table>"]],
    ["<p>a</span>b</p></div>", ["</span>", "</div>"]],
    ["<p><b>never closed</p><p>still editable</p>", []],
    ["<h2>a</h3><p>b</p>", []],
    ["a<td></b></p>b", ["<td></b></p>"]],
  ])("%s", async (source, islands) => {
    const draft = await Draft.open(source);
    expect(draft.nodesOfType("kept", "kept_block").map(({ attrs }) => attrs.source)).toEqual(islands);
    expect(draft.source).toBe(source);
  });
});

test.each(["x<video><p>a</p></video>y", "x<video><img data-caption=a></video>", "x\n<b><!-- c -->"])(
  "in classic, %j is saved as it was opened",
  async (source) => expect((await Draft.open(source, "classic")).source).toBe(source),
);

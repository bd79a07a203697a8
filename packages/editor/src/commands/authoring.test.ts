import { NodeSelection } from "prosemirror-state";
import { describe, expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { typingRules } from "../plugins/input-rules.ts";
import { selectedCells } from "./cell-selection.ts";
import { deleteForward } from "./delete.ts";
import { findText, replaceMatches } from "./find-text.ts";
import { resizableImage, resizeImage } from "./image-size.ts";
import { moveBlock, moveBlockTo } from "./move-block.ts";
import { toggleStyle } from "./named-styles.ts";
import { columnWidth, toggleCaption, toggleHeaderColumn } from "./table-layout.ts";
import { alignText, setDirection } from "./text-layout.ts";

const wp = (name, markup, settings = "") =>
  `<!-- wp:${name} ${settings && `${settings} `}-->\n${markup}\n<!-- /wp:${name} -->`;
const table = (...rows) => `<table>${rows.map((row) => `<tr>${row}</tr>`).join("")}</table>`;
const wpTable = (cells, more = "", classes = "", settings = "") =>
  wp(
    "table",
    `<figure class="wp-block-table${classes}"><table><tbody><tr>${cells}</tr></tbody></table>${more}</figure>`,
    settings,
  );

/** The source after some commands. Each is made from the catalog. */
async function savedAfter(source, at, ...commands) {
  const draft = (await Draft.open(source, "classic")).select(at);
  for (const command of commands) draft.run(command(draft.reply.catalog));
  draft.state.doc.check();
  return draft.source;
}

describe("alignment and direction", () => {
  const align = (side) => (catalog) => alignText(side, catalog);
  const turn = (direction) => (catalog) => setDirection(direction, catalog);
  const [centre, centred] = [align("center"), 'style="text-align: center"'];

  test.each([
    ["a\n\nb", [centre], `<p ${centred}>a</p>\n\nb`],
    ["a\n\nb", [centre, align(null)], "a\n\nb"],
    ["<h2 style='color:red;'>a</h2>", [centre], "<h2 style='color:red; text-align: center;'>a</h2>"],
    ['<p style="TEXT-ALIGN:right;color:red">a</p>', [centre], '<p style="TEXT-ALIGN:center;color:red">a</p>'],
    ['<p style="color:red;text-align:right">a</p>', [align(null)], '<p style="color:red">a</p>'],
    ["<P ALIGN=right>a</P>", [centre], "<P ALIGN=center>a</P>"],
    ['<p class="x text-align-right y">a</p>', [centre], '<p class="x text-align-center y">a</p>'],
    ["<ul><li>a</li></ul>", [centre], `<ul><li ${centred}>a</li></ul>`],
    ["[tip]a[/tip]", [centre], `[tip]<p ${centred}>a</p>[/tip]`],
    [
      wp("paragraph", "<p>a</p>"),
      [centre],
      wp("paragraph", '<p class="has-text-align-center">a</p>', '{"align":"center"}'),
    ],
    [wp("heading", "<h2>a</h2>"), [centre, align(null)], wp("heading", "<h2>a</h2>")],
    [wp("paragraph", "<p>a</p>"), [align("justify")], wp("paragraph", "<p>a</p>")],
    [wp("list", "<ul><li>a</li></ul>"), [centre, turn("rtl")], wp("list", "<ul><li>a</li></ul>")],
    [wpTable("<td>a</td>"), [centre], wpTable('<td class="has-text-align-center" data-align="center">a</td>')],
    ["<h2>a</h2>", [turn("rtl")], '<h2 dir="rtl">a</h2>'],
    ['<h2 dir="rtl">a</h2>', [turn("ltr")], "<h2>a</h2>"],
    ["<ul><li>a</li></ul>", [turn("rtl")], '<ul dir="rtl"><li>a</li></ul>'],
    [wp("paragraph", "<p>a</p>"), [turn("rtl")], wp("paragraph", '<p dir="rtl">a</p>', '{"direction":"rtl"}')],
  ])("%j", async (source, commands, saved) => expect(await savedAfter(source, "a|", ...commands)).toBe(saved));

  test("a format with no style and no class has no alignment", async () => {
    const draft = (await Draft.open("<p>a</p>", "basic_html")).select("a|");
    expect(alignText("center", draft.reply.catalog)(draft.state)).toBe(false);
  });
});

describe("named styles", () => {
  const style =
    (name, ...elements) =>
    () =>
      toggleStyle({ label: name, class: name, elements });
  const [lead, key] = [style("lead", "p"), style("key", "span")];
  const red = '{"textColor":"red"}';

  test.each([
    ["a\n\nb", "|ab|", [lead], '<p class="lead">a</p>\n\n<p class="lead">b</p>'],
    ["<p class='x lead'>a</p>", "a|", [lead], "<p class='x'>a</p>"],
    ["<h2>a</h2>", "a|", [lead], "<h2>a</h2>"],
    ["<ul><li>a</li></ul>", "a|", [style("ticks", "ul")], '<ul class="ticks"><li>a</li></ul>'],
    ['<a href="/">ab</a>', "a|b", [style("button", "a")], '<a href="/" class="button">ab</a>'],
    ["abc", "a|b|c", [key], 'a<span class="key">b</span>c'],
    ["abc", "a|b|c", [key, key], "abc"],
    ['<span class="key" lang="fr">a</span>', "|a|", [key], '<span lang="fr">a</span>'],
    [
      wp("paragraph", '<p class="has-red-color">a</p>', red),
      "a|",
      [lead],
      wp("paragraph", '<p class="has-red-color lead">a</p>', '{"textColor":"red","className":"lead"}'),
    ],
    [
      wp("paragraph", '<p class="has-red-color">a</p>', red),
      "a|",
      [lead, lead],
      wp("paragraph", '<p class="has-red-color">a</p>', red),
    ],
    [wpTable("<td>a</td>"), "a|", [style("s", "table")], wpTable("<td>a</td>", "", " s", '{"className":"s"}')],
  ])("%j", async (source, at, commands, saved) => expect(await savedAfter(source, at, ...commands)).toBe(saved));
});

describe("moving", () => {
  const [up, down] = [() => moveBlock(-1), () => moveBlock(1)];
  const [a, b, raw] = [wp("paragraph", "<p>a</p>"), wp("heading", "<h2>b</h2>"), wp("html", "<p>x</p><p>y</p>")];

  test.each([
    ["<p>a</p>\n\n\n<h2>b</h2>\n<p>c</p>", "<h2>b</h2>\n\n\n<p>a</p>\n<p>c</p>"],
    ["a\n\n[tip]b[/tip]\n\nc", "[tip]b[/tip]\n\na\n\nc"],
    ["[tip]a[/tip]\n\nb", "b\n\n[tip]a[/tip]"],
    ["<ul>\n<li>a</li>\n<li>b</li>\n</ul>", "<ul>\n<li>b</li>\n<li>a</li>\n</ul>"],
    [table("<td>a</td><td>x</td>", "<td>b</td>"), table("<td>b</td>", "<td>a</td><td>x</td>")],
    [
      "<figure><img src=x><figcaption>a</figcaption></figure>\n<hr>",
      "<hr>\n<figure><img src=x><figcaption>a</figcaption></figure>",
    ],
    [`${a}\n\n${b}`, `${b}\n\n${a}`],
    [`${a}\n\n${raw}\n\n${b}`, `${raw}\n\n${a}\n\n${b}`],
  ])("%j goes down, and back up", async (source, moved) => {
    expect(await savedAfter(source, "a|", down)).toBe(moved);
    expect(await savedAfter(source, "a|", down, up)).toBe(source);
  });

  test("a block is dropped past several, or into a macro", async () => {
    const drop = (pos) => () => moveBlockTo(pos);
    expect(await savedAfter("a\n\nb\n\nc", "a|", drop(9))).toBe("b\n\nc\n\na");
    expect(await savedAfter("a\n\n[tip]<h2>b</h2>[/tip]", "a|", drop(7))).toBe("[tip]<h2>b</h2>\n\na[/tip]");
  });

  test("text stays apart from the macro that it comes to stand beside", async () => {
    expect(await savedAfter("a\n<h2>b</h2>\n[tip]c[/tip]", "a|", down)).toBe("<h2>b</h2>\n\na\n\n[tip]c[/tip]");
  });

  test.each([["<p>b</p><p>a</p>"], [table("<td rowspan=2>a</td><td>x</td>", "<td>y</td>", "<td>z</td>")]])(
    "%j has nowhere to go",
    async (source) => expect(await savedAfter(source, "a|", down)).toBe(source),
  );
});

describe("an image of 200 by 100 is made 100 wide", () => {
  const img = (more) => `<img src="/a.png" alt=""${more}>`;
  const block = (more, classes, settings) =>
    wp("image", `<figure class="wp-block-image${classes}">${img(more)}</figure>`, settings);

  test.each([
    [img(""), img(' width="100"')],
    [img(" width=200 height='100'"), img(" width=100 height='50'")],
    [img(' style="width:40%; height:auto"'), img(' style="width:20%; height:auto"')],
    [img(' style="height: 100px; width: 200px;"'), img(' style="height: 50px; width: 100px;"')],
    [img(' width="200" data-caption="A"'), img(' width="100" data-caption="A"')],
    [
      `[caption width="210"]${img(' width="200"')} A[/caption]`,
      `[caption width="110"]${img(' width="100"')} A[/caption]`,
    ],
    [`<figure style="width:50%">${img("")}</figure>`, `<figure style="width:25%">${img("")}</figure>`],
    [block("", ""), block(' width="100" height="50"', " is-resized", '{"width":100,"height":50}')],
    [
      block(' style="width:200px"', " is-resized", '{"width":"200px"}'),
      block(' style="width:100px"', " is-resized", '{"width":"100px"}'),
    ],
  ])("%j", async (source, saved) => {
    const draft = await Draft.open(source, "classic");
    const { catalog } = draft.reply;
    const found = [];
    draft.state.doc.descendants((node, pos) => {
      if (!node.isText) found.push(resizableImage(NodeSelection.create(draft.state.doc, pos), catalog));
    });
    const pos = found.find((at) => at !== undefined);
    draft.dispatch(resizeImage(draft.state.tr, pos, { width: 200, height: 100 }, 100, catalog));
    expect(draft.source).toBe(saved);
  });
});

test("a pull quote whose citation is joined to its text becomes classic HTML", async () => {
  const quote = (inner) => `<figure class="wp-block-pullquote"><blockquote>${inner}</blockquote></figure>`;
  const saved = await savedAfter(wp("pullquote", quote("<p>a</p><cite>b</cite>")), "a|", () => deleteForward);
  expect(saved).toBe(quote("<p>a<cite>b</cite></p>"));
});

describe("tables", () => {
  const type = () => (state, dispatch) => dispatch(state.tr.insertText("C"));
  const widen = (pixels) => (catalog) => (state, dispatch) => {
    const { grid, rect } = selectedCells(state.selection);
    dispatch(columnWidth(state.doc, grid, rect.left, catalog)?.set(state.tr, pixels, 100) ?? state.tr);
  };
  const cols = (width) =>
    `<table><colgroup><col width="10"><col width="${width}"></colgroup><tr><td>x</td><td>a</td></tr></table>`;

  test.each([
    [table("<td>a</td>"), [toggleCaption, type], "<table><caption>C</caption><tr><td>a</td></tr></table>"],
    ["<table><caption>C</caption><tr><td>a</td></tr></table>", [toggleCaption], table("<td>a</td>")],
    [
      wpTable("<td>a</td>"),
      [toggleCaption, type],
      wpTable("<td>a</td>", '<figcaption class="wp-element-caption">C</figcaption>'),
    ],
    [
      table("<th>x</th><th>y</th>", "<td>a</td><td>b</td>"),
      [toggleHeaderColumn],
      table("<th>x</th><th>y</th>", '<th scope="row">a</th><td>b</td>'),
    ],
    [table('<th scope="row">a</th><td>b</td>'), [toggleHeaderColumn], table("<td>a</td><td>b</td>")],
    [table("<td>x</td>", "<td>a</td>"), [widen(150)], table('<td style="width: 150px">x</td>', "<td>a</td>")],
    [
      table("<td width=20%>x</td>", "<td width=100>a</td>"),
      [widen(150)],
      table("<td width=30%>x</td>", "<td width=150>a</td>"),
    ],
    [table('<td style="width: 9em">a</td>'), [widen(null)], table("<td>a</td>")],
    [cols(100), [widen(150)], cols(150)],
    [wpTable("<td>a</td>"), [widen(150)], wpTable("<td>a</td>")],
  ])("%j", async (source, commands, saved) => expect(await savedAfter(source, "a|", ...commands)).toBe(saved));
});

test.each([
  [
    '<a href="/tip" title="tip">Tip</a> [tip title="tip"]a tip[/tip]',
    { text: "tip" },
    "hint",
    '<a href="/tip" title="tip">hint</a> [tip title="tip"]a hint[/tip]',
  ],
  ["ca<b>f&eacute;</b> café", { text: "café" }, "cafés", "ca<b>f&eacute;s</b> cafés"],
  ["Cat cat cats", { text: "cat", matchCase: true, wholeWords: true }, "", "Cat  cats"],
  ["a.b axb it’s", { text: "a.b axb it's" }, "<$&>", "&lt;$&amp;&gt;"],
  ["a[site:name]b", { text: "ab" }, "x", "a[site:name]b"],
])("replaces in %j", async (source, query, replacement, saved) => {
  const draft = await Draft.open(source);
  draft.dispatch(replaceMatches(draft.state.tr, findText(draft.state.doc, query), replacement));
  expect(draft.source).toBe(saved);
});

test.each([
  ["https://example.org/a", "{https://example.org/a}"],
  ["(http://example.org/a_(b)).", "({http://example.org/a_(b)})."],
  ["www.example.org,", '<a href="https://www.example.org">www.example.org</a>,'],
  ["me@example.org.", '<a href="mailto:me@example.org">me@example.org</a>.'],
  ["[video src= https://example.org/a"],
  ["index.html"],
  ["https://"],
  ["https://example.org/a", undefined, "restricted_html"],
])("a space after %s", async (typed, linked = typed, format = "full_html") => {
  const draft = (await Draft.open("<p>a</p>", format)).select("a|").type(` ${typed}`);
  const { handleTextInput } = typingRules(draft.reply.catalog).props;
  handleTextInput(draft, 0, 0, " ", () => draft.state.tr.insertText(" "));
  const saved = draft.type("b").source.replace("&#91;", "[");
  expect(saved).toBe(`<p>a ${linked.replace(/\{(.*)\}/, '<a href="$1">$1</a>')} b</p>`);
});

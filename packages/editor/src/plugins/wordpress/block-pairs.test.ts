import { undo } from "prosemirror-history";
import { TextSelection } from "prosemirror-state";
import { expect, test } from "vitest";
import { Draft } from "../../../test/documents.ts";
import { addRule, setBlock, toggleQuote } from "../../commands/blocks.ts";
import { backspace } from "../../commands/delete.ts";
import { withAttributes } from "../../commands/elements.ts";
import { liftItem, sinkItem, toggleList } from "../../commands/lists.ts";
import { enter } from "../../commands/split.ts";
import { nodes } from "../../document/schema.ts";

const wp = (opener, inner) => `<!-- wp:${opener} -->\n${inner}\n<!-- /wp:${opener.split(" ")[0]} -->`;
const all = (...blocks) => blocks.join("\n\n");
const p = (text) => wp("paragraph", `<p>${text}</p>`);
const heading = (text) => wp("heading", `<h2 class="wp-block-heading">${text}</h2>`);
const items = (...texts) => all(...texts.map((text) => wp("list-item", `<li>${text}</li>`)));
const list = (...texts) => wp("list", `<ul>${items(...texts)}</ul>`);
const group = (inner) => wp("group", `<div class="wp-block-group">${inner}</div>`);
const quote = (inner) => wp("quote", `<blockquote class="wp-block-quote">${inner}</blockquote>`);
const code = (text) => wp("code", `<pre class="wp-block-code"><code>${text}</code></pre>`);
const image = (settings, classes) =>
  wp(`image${settings}`, `<figure class="wp-block-image${classes}"><img src="/a.png" alt=""></figure>`);
const embed = (url) =>
  wp(
    `embed {"url":"${url}"}`,
    `<figure class="wp-block-embed"><div class="wp-block-embed__wrapper">\n${url}\n</div></figure>`,
  );
const red = '<p class="has-red-color has-text-align-right">a</p>';

const edit = (change) => (state, dispatch) => dispatch(change(state.tr));
const setClass = (pos, value) =>
  edit((tr) => tr.setNodeMarkup(pos, null, withAttributes(tr.doc.nodeAt(pos), { class: value })));
const addImage = edit((tr) => tr.replaceSelectionWith(nodes.leaf.create({ attributes: { src: "/a.png", alt: "" } })));

test.each(
  Object.entries({
    "each half of a split has a pair": [p("ab"), "a|", [enter], all(p("a"), p("b"))],
    "a paragraph follows a heading": [heading("a"), "a|", [enter, "b"], all(heading("a"), p("b"))],
    "a level is set": [
      heading("a"),
      "a|",
      [setBlock("h4")],
      wp('heading {"level":4}', '<h4 class="wp-block-heading">a</h4>'),
    ],
    "a heading becomes a paragraph": [heading("a"), "a|", [setBlock("p")], p("a")],
    "colour and alignment carry over": [
      wp('paragraph {"align":"right","textColor":"red"}', red),
      "a|",
      [setBlock("h2")],
      wp(
        'heading {"textAlign":"right","textColor":"red"}',
        '<h2 class="wp-block-heading has-red-color has-text-align-right">a</h2>',
      ),
    ],
    "paragraphs become a list": [all(p("a"), p("b")), "|ab|", [toggleList("ul")], list("a", "b")],
    "an item is added": [list("a"), "a|", [enter, "b"], list("a", "b")],
    "an item is nested": [list("a", "b"), "b|", [sinkItem], list(`a${list("b")}`)],
    "an item leaves its list": [list("a", "b", "c"), "b|", [liftItem], all(list("a"), p("b"), list("c"))],
    "a list is numbered": [list("a"), "a|", [toggleList("ol")], wp('list {"ordered":true}', `<ol>${items("a")}</ol>`)],
    "an old list stays old": [
      wp("list", "<ul><li>a</li></ul>"),
      "a|",
      [enter],
      wp("list", "<ul><li>a</li><li></li></ul>"),
    ],
    "a quote holds its paragraph": [p("a"), "a|", [toggleQuote], quote(p("a"))],
    "a quote is taken away": [quote(p("a")), "a|", [toggleQuote], p("a")],
    "code has its inner element": [p("a"), "a|", [setBlock("pre"), "b"], code("ab")],
    "emptied code keeps it": [code("a"), "|a|", [backspace], code("")],
    "and loses it as a paragraph": [code("a"), "a|", [setBlock("p")], p("a")],
    "a rule is a separator": [
      p("ab"),
      "a|",
      [edit(addRule)],
      all(p("a"), wp("separator", '<hr class="wp-block-separator has-alpha-channel-opacity">'), p("b")),
    ],
    "a new image has a figure": [p("a"), "a|", [enter, addImage, "b"], all(p("a"), image("", ""), p("b"))],
    "Enter beside an image leaves its figure": [
      all(image("", ""), p("a")),
      "a|",
      [edit((tr) => tr.setSelection(TextSelection.create(tr.doc, 2))), enter, "b"],
      all(image("", ""), p("b"), p("a")),
    ],
    "an image is aligned": [
      all(image("", ""), p("a")),
      "a|",
      [setClass(0, "wp-block-image alignleft")],
      all(image(' {"align":"left"}', " alignleft"), p("a")),
    ],
    "an embed follows its address": [
      all(embed("https://a.example/1"), p("a")),
      "a|",
      [edit((tr) => tr.setNodeAttribute(1, "source", tr.doc.nodeAt(1).attrs.source.replace("/1", "/2")))],
      all(embed("https://a.example/2"), p("a")),
    ],
    "a split inside a group that is in an item": [
      list(group(p("ab"))),
      "a|",
      [enter],
      list(group(all(p("a"), p("b")))),
    ],
    "a split inside a group": [group(p("ab")), "a|", [enter], group(all(p("a"), p("b")))],
    "a list inside a pair that has no markup": [wp("x/y", p("a")), "a|", [toggleList("ul")], wp("x/y", list("a"))],
    "custom HTML holds anything": [wp("html", "<p>ab</p>"), "a|", [enter], wp("html", "<p>a</p>\n<p>b</p>")],
    "text in an unknown block": [wp("x/y", "<div><p>a</p></div>"), "a|", ["b"], wp("x/y", "<div><p>ab</p></div>")],
    "an unknown block that changes is classic": [
      wp("x/y", "<div><p>ab</p></div>"),
      "a|",
      [enter],
      "<div><p>a</p><p>b</p></div>",
    ],
    "and inside a group has the classic pair": [
      group(wp('paragraph {"customFontSize":9}', '<p style="font-size:9px">a</p>')),
      "a|",
      [setBlock("h2")],
      group(wp("freeform", '<h2 style="font-size:9px">a</h2>')),
    ],
    "classic HTML beside blocks stays classic": [all(p("a"), "<p>b</p>"), "b|", ["c"], all(p("a"), "<p>bc</p>")],
    "typing mends nothing": [wp("heading", "<h3>a</h3><p>b</p>"), "a|", ["c"], wp("heading", "<h3>ac</h3><p>b</p>")],
  }),
)("%s", async (_, [source, selection, steps, saved]) => {
  const draft = (await Draft.open(source, "classic")).select(selection);
  for (const step of steps) typeof step === "string" ? draft.type(step) : draft.run(step);
  expect(draft.source).toBe(saved);
  while (undo(draft.state, draft.dispatch));
  expect(draft.source).toBe(source);
});

test.each([
  ["one\n\ntwo", "one\n\ntwo\n\n<p>a</p>"],
  ["", p("a")],
])("a block that is pasted into the classic text %j does not switch its paragraphs off", async (source, saved) => {
  const block = (await Draft.open(p("a"), "classic")).state.doc.firstChild;
  const draft = await Draft.open(source, "classic");
  draft.dispatch(
    draft.state.tr.replaceWith(source ? draft.state.doc.content.size : 0, draft.state.doc.content.size, block),
  );
  expect(draft.source).toBe(saved);
});

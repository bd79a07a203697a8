import { tests as examples } from "commonmark-spec";
import { describe, expect, test } from "vitest";
import { Draft } from "../../../test/documents.ts";
import { savesAs } from "../../../test/saves-as.ts";
import { addRule, setBlock, toggleQuote } from "../../commands/blocks.ts";
import { withLanguage } from "../../commands/code-language.ts";
import { backspace } from "../../commands/delete.ts";
import { findElement, linkSelection, rewrite, withAttributes } from "../../commands/elements.ts";
import { liftItem, sinkItem, toggleList } from "../../commands/lists.ts";
import { toggleMark } from "../../commands/marks.ts";
import { moveBlock } from "../../commands/move-block.ts";
import { enter, insertBreak } from "../../commands/split.ts";
import { addColumn, addRow, deleteColumn, deleteRow } from "../../commands/tables.ts";
import { alignText } from "../../commands/text-layout.ts";
import { compileSyntax } from "../source-output.ts";
import { writeSource } from "../write-source.ts";

const [bold, italic, code, strike, underline] = ["strong", "em", "code", "s", "u"].map(toggleMark);
const ALIGNS = (await Draft.open("", "gfm")).reply.catalog;
const [bullets, numbers] = [toggleList("ul"), toggleList("ol")];
const rule = (state, dispatch) => dispatch(addRule(state.tr));
const link = (attributes) => (state, dispatch) => dispatch(linkSelection(state.tr, { state }, attributes));
const change = (tag, attrsOf) => (state, dispatch) => {
  const placed = findElement(state.selection, tag);
  dispatch(rewrite(state.tr, placed, attrsOf(placed.owner)));
};
const set = (tag, changes) => change(tag, (owner) => withAttributes(owner, changes));
const removeLast = ({ tr, doc }, dispatch) =>
  dispatch(tr.delete(doc.content.size - doc.lastChild.nodeSize, doc.content.size));

describe("the examples of the CommonMark specification", () => {
  const sources = examples.map(({ markdown }) => markdown.replaceAll("→", "\t"));

  test.each(["\n", "\r\n"])("are saved as they were opened, with %j", async (lineEnd) => {
    expect(sources.length).toBeGreaterThan(600);
    for (const source of sources.map((text) => text.replaceAll("\n", lineEnd)))
      expect((await Draft.open(source, "gfm")).source).toBe(source);
  });

  test("are mostly saved so even by a writer that has not seen them opened", async () => {
    let changed = 0;
    for (const source of sources) {
      const { state, syntax } = await Draft.open(source, "gfm");
      changed += Number(writeSource(state.doc, compileSyntax(syntax.patterns, syntax.markdown)) !== source);
    }
    expect(changed / sources.length).toBeLessThan(0.08);
  });
});

describe("what was not edited stays", () =>
  savesAs("gfm", {
    "in a paragraph": [
      "_a_ __b__ &copy; \\* `` ` `` [c][R]  \r\n   one\\\r\ntwo <kbd>k</kbd>\r\n\r\n[r]: <u> 't'\r\n",
      "on|e",
      ["X"],
      "_a_ __b__ &copy; \\* `` ` `` [c][R]  \r\n   onXe\\\r\ntwo <kbd>k</kbd>\r\n\r\n[r]: <u> 't'\r\n",
    ],
    "in odd quotes and lists": [
      ">a\nlazy\n>\n>  *\tb\n>\n>   \tc",
      "la|zy",
      ["X"],
      ">a\nlaXzy\n>\n>  *\tb\n>\n>   \tc",
    ],
    "in a table": ["a  | b\n:--|--:\nx\\|y | z | extra\nw", "|z", ["X"], "a  | b\n:--|--:\nx\\|y | Xz | extra\nw"],
    "in a fence": ["- ~~~~ js {1}\n  a\n\n  b\n  ~~~~~", "a|", ["*<"], "- ~~~~ js {1}\n  a*<\n\n  b\n  ~~~~~"],
    "in HTML": ["<div>\n*a* &amp; b\n</div>", "b|", ["*<"], "<div>\n*a* &amp; b*&lt;\n</div>"],
    "in a macro's body in a quote": [
      "> [tip]\n> a\n> b\n> [/tip]",
      "a|",
      [enter, "c"],
      "> [tip]\n> a\n>\n> c\n> b\n> [/tip]",
    ],
    "in a footnote, where it is written": [
      "a[^n]\n\n[^n]:\n    note\n\nb",
      "note|",
      [enter, "c"],
      "a[^n]\n\n[^n]:\n    note\n\n    c\n\nb",
    ],
    "front matter": ["---\na: [site:name]\n---\n\nb", "|b|", ["c"], "---\na: [site:name]\n---\n\nc"],
    "an address in angle brackets": ["<https://a.example/b>", "e/|b", ["c"], "<https://a.example/cb>"],
    "a link's label": ["[Ref] b\n\n[ref]: /x", "R|ef", ["i"], "[Rief][Ref] b\n\n[ref]: /x"],
    "a link's address, once its definition has gone": ["[a][r]\n\n[r]: /x 'T'", "a|", [removeLast], '[a](/x "T")'],
  }));

describe("new markup follows the text's habits", () =>
  savesAs("gfm", {
    emphasis: ["_a_ __b__ c d", "|c|", [bold, italic], "_a_ __b__ ___c___ d"],
    "emphasis inside a word": ["_a_ bcd", "b|c|d", [italic], "_a_ b*c*d"],
    "emphasis leaves out its spaces": ["a b c", "a| b |c", [bold], "a **b** c"],
    "bold beside bold": ["**a**b", "|b|", [bold], "**ab**"],
    strikethrough: ["a b", "|b|", [strike], "a ~~b~~"],
    "code that holds a backtick": ["a \\`b", "|`b|", [code], "a `` `b ``"],
    bullets: ["* a\n\nb\n\nc", "c|", [bullets], "* a\n\nb\n\n* c"],
    "an item": ["+   a\r\n+   c", "a|", [enter, "b"], "+   a\r\n+   b\r\n+   c"],
    "an item of a loose list": ["- a\n\n- c", "a|", [enter, "b"], "- a\n\n- b\n\n- c"],
    "rising numbers": ["9) a\n10) b", "b|", [enter, "c"], "9) a\n10) b\n11) c"],
    "equal numbers": ["1. a\n1. c", "a|", [enter, "b"], "1. a\n1. b\n1. c"],
    "an underlined heading": ["A\n=\n\nTitle", "Title|", [setBlock("h2")], "A\n=\n\nTitle\n-----"],
    "a heading's closing marks": ["## A ##", "A|", [setBlock("h3")], "### A ###"],
    "a break": ["a  \nb c", "b|", [insertBreak], "a  \nb  \n c"],
    "a fence": ["~~~\na\n~~~\n\n*b* &amp;", "b|", [setBlock("pre")], "~~~\na\n~~~\n\n~~~\nb &\n~~~"],
    "a nested list": ["-\ta\n\t-\tb\n-\tc\n-\td", "d|", [sinkItem, enter, "e"], "-\ta\n\t-\tb\n-\tc\n\t-\td\n\t-\te"],
    "a rule at the start is no front matter": ["a\n\n---", "|a", [rule], "***\n\na\n\n---"],
    "a rule": ["* * *\n\na", "a|", [rule], "* * *\n\na\n\n* * *"],
  }));

describe("blocks that move take the marks of their new place", () =>
  savesAs("gfm", {
    "into a quote": ["a\nb\n\nc", "a|", [toggleQuote], "> a\n> b\n\nc"],
    "out of one": ["> a\nb\n> c", "a|", [toggleQuote], "a\nb\nc"],
    "into an item": ["1. a\n2. b\n   c", "b|", [sinkItem], "1. a\n   1. b\n      c"],
    "out of one ": ["- a\n- b\n  c\n- d", "b|", [liftItem], "- a\n\nb\nc\n\n- d"],
    "to numbers": ["- a\n  ```\n  x\n  ```", "a|", [numbers], "1. a\n   ```\n   x\n   ```"],
    "past each other": ["1. a\n2. b\n3. c", "a|", [moveBlock(1)], "1. b\n2. a\n3. c"],
    "out of an alert": ["> [!TIP]\n> a", "a|", [toggleQuote], "a"],
    "to bullets": ["7. a", "a|", [bullets], "- a"],
    "a paragraph joins a heading": ["# a\n\nb\nc", "|b", [backspace], "# ab c"],
    "code becomes text": ["```js\n*a*\n```", "a|", [setBlock("p")], "\\*a\\*"],
  }));

describe("typed text is escaped only where it would be misread", () => {
  test.each([
    ["2 * 3 * 4, snake_case_name, a < b & c, [note], C:\\dir, #1, ~/a ~/b, 1. x", undefined],
    ["https://example.org/__init__.py", undefined],
    ["*a* _b_ ~c~", "\\*a\\* \\_b\\_ \\~c\\~"],
    ["`a`", "\\`a`"],
    ["[a](b) [ref] <b> &amp; \\*", "\\[a\\](b) \\[ref\\] \\<b> \\&amp; \\\\*"],
    ["# a", "\\# a"],
    ["1. a", "1\\. a"],
    ["> a", "\\> a"],
    ["---", "\\---"],
    ["[site:name]", "\\[site:name]"],
    ["    a", "a"],
  ])("%s", async (typed, saved = typed) => {
    const draft = (await Draft.open("x\n\n[ref]: /r", "gfm")).select("|x|").type(typed);
    expect(draft.source).toBe(`${saved}\n\n[ref]: /r`);
  });

  savesAs("gfm", {
    "at the start of a wrapped line": ["a\nb", "|b", ["- "], "a\n\\- b"],
    "spaces before a line end": ["a\nb", "a|", ["  "], "a\nb"],
    "in a cell": ["| a |\n|---|\n| b |", "b|", ["|c"], "| a |\n|---|\n| b\\|c |"],
    "at the end of a heading": ["# a", "a|", [" #"], "# a \\#"],
    "a fence in a fence": ["```\na\n```", "a|", ["\n```"], "````\na\n```\n````"],
  });
  savesAs("hugo", {
    "a tag in text": ["a", "a|", [" {{< b >}}"], "a &#123;{< b >}}"],
    "a tag in code": ["```\na\n```", "a|", [" {{< b >}}"], "```\na {{</* b */>}}\n```"],
    "a body that is code stays so": [
      "{{< highlight go >}}\na\n{{< /highlight >}}",
      "a|",
      [setBlock("h2"), bullets, "*"],
      "{{< highlight go >}}\na*\n{{< /highlight >}}",
    ],
    "an edit in such an escape": ["`{{</* b */>}}`", "b|", ["c"], "`{{</* bc */>}}`"],
  });
});

describe("tools", () => {
  const table = "| a     | b     |\n| ----- | ----: |\n| c     | d     |";
  savesAs("gfm", {
    "a link": ["a b", "|b|", [link({ href: "/x (y", title: 'T"' })], 'a [b](/x%20\\(y "T\\"")'],
    "another address": [
      "[a][r]\n\n[r]: /x",
      "|a|",
      [set("a", { href: "[site:url]/y" })],
      "[a]([site:url]/y)\n\n[r]: /x",
    ],
    "a language": [
      "~~~js {1}\na\n~~~",
      "a|",
      [change("pre", (block) => withLanguage(block, "ts"))],
      "~~~ts {1}\na\n~~~",
    ],
    "a row": [table, "c|", [addRow("bottom")], `${table}\n|       |       |`],
    "a row above the head": ["| a |\n|---|", "a|", [addRow("top")], "|  |\n| --- |\n| a |"],
    "the head deleted": [table, "a|", [deleteRow], "| c     | d     |\n| --- | --: |"],
    "a column": [
      table,
      "c|",
      [addColumn("right")],
      "| a     |     | b     |\n| ----- | --- | ----: |\n| c     |     | d     |",
    ],
    "one less": [table, "c|", [deleteColumn], "| b     |\n| ----: |\n| d     |"],
    "a column's alignment": [table, "c|", [alignText("center", ALIGNS)], table.replace("-----", ":---:")],
    "Enter in a cell": [table, "c|", [enter, "e"], table.replace("c", "c<br>e")],
  });

  describe("write HTML for what Markdown cannot spell", () =>
    savesAs("gfm", {
      underline: ["a *b*", "|b|", [underline], "a *<u>b</u>*"],
      "an emphasis that would not be read": ["a(b)c", "a|(b)|c", [italic], "a<em>(b)</em>c"],
      "a link with a target": [
        "[*a*](/x) b",
        "|a|",
        [set("a", { target: "_blank" })],
        '<a href="/x" target="_blank">*a*</a> b',
      ],
      "a centred paragraph": [
        "*a* \\*\nb\n# c",
        "b|",
        [set("p", { align: "center" })],
        '<p align="center"><em>a</em> *\nb</p>\n\n# c',
      ],
      "a heading in a cell": [
        "| a |\n|---|\n| *b* |",
        "b|",
        [setBlock("h2")],
        "<table>\n<thead>\n<tr>\n<th>a</th>\n</tr>\n</thead>\n<tbody>\n<tr>\n<td><h2><em>b</em></h2></td>\n</tr>\n</tbody>\n</table>",
      ],
    }));
});

test("what cannot be mapped is kept as one block, and its neighbours stay editable", async () => {
  const draft = await Draft.open("- a\n\n  b <div>c</div>\n  d\n- e", "gfm");
  expect(draft.nodesOfType("kept_block").map(({ attrs }) => attrs.source)).toEqual(["b <div>c</div>\nd"]);
  expect(draft.select("e|").run(numbers).source).toBe("1. a\n\n   b <div>c</div>\n   d\n2. e");
});

test("footnotes stand at the end, and are numbered anew when their references change", async () => {
  const draft = await Draft.open("[^b]: B\n\none[^a] two[^b]\n\n[^a]: A\n\n[^unused]: U", "gfm");
  const notes = () => draft.nodesOfType("list_item").map((note) => [note.textContent, note.attrs.attributes.value]);
  expect(notes()).toEqual([
    ["A", "1"],
    ["B", "2"],
  ]);
  draft.select("one|@|").type(".");
  expect(notes()).toEqual([
    ["B", "1"],
    ["A", undefined],
  ]);
  expect(draft.source).toBe("[^b]: B\n\none. two[^b]\n\n[^a]: A\n\n[^unused]: U");
});

test("a template's pair holds its body in a quote or an item, and no `<` in the text hides it", async () => {
  for (const source of [
    "> {% a %}\n> b\n> {% /a %}",
    "- c\n  - d\n\n    {% a %}\n    b\n    {% /a %}",
    "x<y, or\n\n{% a %}\nb\n{% /a %}\n\n> z",
  ]) {
    const draft = await Draft.open(source, "markdoc");
    expect(draft.nodesOfType("macro_container").map(({ textContent }) => textContent)).toEqual(["b"]);
    expect(draft.source).toBe(source);
  }
});

test("nor does one hide the end of a raw pair", async () => {
  const draft = await Draft.open("x<y & z\n\n{% raw %}\na\n{% endraw %}\n\n{% raw %}\nb\n{% endraw %}", "liquid");
  expect(draft.nodesOfType("macro_container").map(({ textContent }) => textContent)).toEqual(["a", "b"]);
});

describe("indented HTML stays one block", () => {
  const cell = (content) => `<table>\n  <tr>\n    <td>${content}\n    </td>\n    <td>b</td>\n  </tr>\n</table>`;
  savesAs("gfm", {
    "when its text is deleted": [
      cell("\n      a"),
      "|a|",
      [backspace],
      cell("\n      ").replace("\n    </td>", "</td>"),
    ],
  });

  test("when Markdown is moved into it", async () => {
    const draft = await Draft.open(`# *a*\n\n${cell("\n      <p>c</p>")}`, "gfm");
    const { tr, doc, selection } = draft.select("c|").state;
    draft.dispatch(tr.insert(selection.$from.after(), doc.firstChild).delete(0, doc.firstChild.nodeSize));
    expect(draft.source).toBe(cell("\n      <p>c</p>\n      <h1><em>a</em></h1>"));
  });
});

describe("a template's tag in code", () =>
  savesAs("liquid", {
    "stays a tag there": ["<p><code>{{ a }}</code></p>", "}}|", ["b"], "<p><code>{{ a }}b</code></p>"],
    "and in a code span": ["`{{ a }}`", "}}|", ["b"], "`{{ a }}b`"],
    "is text once it has left the code": ["`{{ a }}`", "|{{ a }}|", [code], "&#123;{ a }}"],
  }));

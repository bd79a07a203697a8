import { tests as examples } from "commonmark-spec";
import { describe, expect, test } from "vitest";
import { testMacros } from "../../test/sample-macros.ts";
import { createRenderer } from "../index.ts";

const renderer = createRenderer({
  macros: testMacros(),
  formats: {
    visual: { extends: "markdown", visual: true },
    source: { extends: "gfm", visual: false },
    both: { extends: "markdown", filters: ["gfm"] },
    plain: { filters: ["gfm"], visual: true, policy: { allow: "p, em, ul, li" } },
  },
});
const render = async (source, format = "gfm", mode = undefined) =>
  (await renderer.render(source, { format, mode })).html.replace(/\s*\n\s*/g, "");

describe("gfm renders", () =>
  test.each([
    ["~a~ ~~b~~ ~~~c~~~", "<p><del>a</del> <del>b</del> ~~~c~~~</p>"],
    [
      "See www.example.org/__a__.py.",
      '<p>See <a href="https://www.example.org/__a__.py">www.example.org/__a__.py</a>.</p>',
    ],
    [
      "- [x] a\n- [ ]b\n\n[ ] c",
      '<ul><li><input type="checkbox" disabled="" checked=""> a</li><li>[ ]b</li></ul><p>[ ] c</p>',
    ],
    ['a <input name=b> <input type="checkbox">', "<p>a  </p>"],
    [
      "> [!tip]\n> a\n\n> [!TIP]",
      '<div class="markdown-alert markdown-alert-tip"><p class="markdown-alert-title">Tip</p><p>a</p></div><blockquote><p>[!TIP]</p></blockquote>',
    ],
    ["\ufeff---\n# c\ntitle: [site:name]\n---\na", "<p>a</p>"],
    ['+++\r\ntitle = "T"\r\n+++\r\na', "<p>a</p>"],
    ["---\nNo key\n---", "<hr><h2>No key</h2>"],
    [
      "[tip]\n[a][r]\n[/tip]\n\n[r]: [site:url]/x",
      '<aside class="tip"><p><a href="https://harbour.example/x">a</a></p></aside>',
    ],
    [
      "> [tip]\n>     a\n>     - b\n> [/tip]",
      '<blockquote><aside class="tip"><p>a</p><ul><li>b</li></ul></aside></blockquote>',
    ],
    ["[a](javascript:x) <script>x</script>", "<p><a>a</a> </p>"],
  ])("%j", async (source, html) => expect(await render(source)).toBe(html)));

test("footnotes are numbered by their first references, and published at the end", async () => {
  const mark = (number, id = ` id="fnref-${number}"`) =>
    `<sup class="footnote-ref"><a href="#fn-${number}"${id}>${number}</a></sup>`;
  const note = (number, text) =>
    `<li id="fn-${number}" value="${number}"><p>${text} <a href="#fnref-${number}" class="footnote-backref" aria-label="Back to reference ${number}">↩</a></p></li>`;
  expect(await render("[^long-label]: *A*\n[^b]: B\n[^c]: C\n\n`[^c]` [^B] [^long-label] [^b] [^none]")).toBe(
    `<p><code>[^c]</code> ${mark(1)} ${mark(2)} ${mark(1, "")} [^none]</p><section class="footnotes"><ol>${note(1, "B")}${note(2, "<em>A</em>")}</ol></section>`,
  );
});

test("the page and the editor read the specification's examples alike", async () => {
  const plain = (html) => html.replace(/<!--.*?-->|\s/g, "");
  for (const { markdown } of examples) {
    const source = markdown.replaceAll("→", "\t");
    expect(plain(await render(source, "gfm", "edit")), source).toBe(plain(await render(source)));
  }
});

test("a setting says whether Markdown is edited visually", async () => {
  const formats = ["gfm", "visual", "plain", "markdown", "source", "both"];
  expect(formats.map(renderer.editability)).toEqual(["wysiwyg", "wysiwyg", "wysiwyg", "source", "source", "source"]);
  expect(await render("---\na: b\n---\n- [x] ~c~", "markdown")).toBe("<hr><h2>a: b</h2><ul><li>[x] ~c~</li></ul>");
  expect(await render("~c~ [site:name]", "both")).toBe("<p><del>c</del> Harbour Post</p>");
  expect(await render("- [x] **a**", "plain")).toBe("<ul><li> a</li></ul>");
});

import { describe, expect, test } from "vitest";
import { cases, htmlIn, rendererFor } from "../../../test/support/formats.ts";

describe("in Markdown, macros stay as typed in code and expand after it", () => {
  const render = htmlIn({ extends: "markdown" });
  const sample = "[[tip]] <code> [site:name]";
  test.each([
    ["a fence that starts an item", `- \`\`\`\n  ${sample}\n  \`\`\``],
    ["a fence in a nested item", `1. a\n   - b\n\n     ~~~\n     ${sample}\n     ~~~`],
    ["a fence in a quote", `> \`\`\`js\n> ${sample}\n> \`\`\``],
    ["a fence that shows a fence", `\`\`\`\`\n\`\`\`\n${sample}\n\`\`\`\`\``],
    ["a fence with CRLF", `\`\`\`\r\n${sample}\r\n\`\`\`\r`],
    ["a span of three backticks at a line's start", `\`\`\`${sample}\`\`\` a`],
    ["a span over a line end", `\`a\n${sample}\``],
  ])("%s", async (_, code) => {
    const html = await render(`${code}\n\n[site:name] \`a\``);
    expect(html).toContain("[[tip]] &lt;code&gt; [site:name]");
    expect(html).toContain("<p>Harbour Post <code>a</code></p>");
  });

  cases(render, [
    ["If a<b, ask [site:name] -> now", "<p>If a&lt;b, ask Harbour Post -&gt; now</p>\n"],
    ["A ` mark\n\n[site:name] `a`", "<p>A ` mark</p>\n<p>Harbour Post <code>a</code></p>\n"],
    ['<a href="[site:url]">a</a>', '<p><a href="https://harbour.example">a</a></p>\n'],
  ]);
});

describe("a wrapper in stored text is published as an ordinary element", () => {
  cases(htmlIn({ extends: "full_html" }), [
    [
      '<span class="edit-editable-macro" data-macro="[site:name]" data-macro-provider="token">a</span>',
      "<span>a</span>",
    ],
    ['<div class="a edit-editable-macro" DATA-MACRO>a</div>', '<div class="a">a</div>'],
  ]);
});

describe("what hides the rest of a text is reported where it starts", () => {
  test.each([
    ["basic_html", "One\nif x<y then more", 2, 5],
    ["full_html", '[site:name] <a href="/x>b</a> <i>c</i>', 1, 13],
    ["full_html", "[tip]a</b [/tip]", 1, 7],
    ["classic", "a\r\n<!-- b <i>c", 2, 1],
    ["markdown", '# a\n\n<div title="b>c', 3, 1],
  ])("%s: %j", async (format, source, line, column) => {
    for (const mode of ["view", "edit"]) {
      const { diagnostics } = await rendererFor({}).render(source, { format, mode });
      expect(diagnostics).toMatchObject([{ code: "markup-broken", severity: "error", line, column }]);
    }
  });
});

describe("in plain text a block-editor comment is text, and paragraphs stay", () => {
  cases(htmlIn({ extends: "plain_text" }), [["<!-- wp:a -->\n\nb", "<p>&lt;!-- wp:a --&gt;</p>\n\n<p>b</p>"]]);
});

describe("Textile reads a text with a null character", () => {
  cases(htmlIn({ extends: "full_html", filters: ["textile"] }), [["\0", "<p>\ufffd</p>"]]);
});

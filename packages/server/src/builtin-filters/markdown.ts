import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { defineFilter } from "../filters/define.ts";
import { hasPlaceholder } from "../macros/placeholders.ts";

type Parser = ReturnType<typeof MarkdownIt>;
let parser: Parser | undefined;

function createParser(): Parser {
  const create = createRequire(import.meta.url)("markdown-it") as typeof MarkdownIt;
  const markdown = create({ html: true });
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  // Percent-encoding would destroy a token in a link. The policy checks every URL afterwards.
  markdown.normalizeLink = (url) => (hasPlaceholder(url) ? url : normalizeLink(url));
  markdown.validateLink = () => true;
  return markdown;
}

const FENCE = (mark: string): string => `(?<=^|\\n) {0,3}${mark}{3}[^]*?(?:\\n {0,3}${mark}{3,}|$)`;

export const markdown = defineFilter({
  name: "markdown",
  label: "Markdown",
  description: "Reads the text as CommonMark, with tables and strikethrough.",
  help: "Write Markdown: **bold**, *italic*, [a link](https://example.com), # Heading, - list item.",
  stage: "generate",
  markup: true,
  verbatim: [FENCE("`"), FENCE("~"), "``(?:[^`\\n]|`(?!`))+``", "`[^`\\n]+`", "\\\\[\\\\[`<]"].join("|"),
  run(text) {
    parser ??= createParser();
    return parser.render(text);
  },
});

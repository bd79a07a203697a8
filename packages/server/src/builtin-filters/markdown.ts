import type MarkdownIt from "markdown-it";
import { defineFilter } from "../filters/define.ts";
import { hasPlaceholder } from "../macros/placeholders.ts";
import { lazily } from "./lazy.ts";

const parser = lazily("markdown-it", (create: typeof MarkdownIt) => {
  const markdown = create({ html: true });
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  // Percent-encoding would destroy a token in a link. The policy checks every URL afterwards.
  markdown.normalizeLink = (url) => (hasPlaceholder(url) ? url : normalizeLink(url));
  markdown.validateLink = () => true;
  return markdown;
});

const FENCE = (mark: string): string => `(?<=^|\\n) {0,3}${mark}{3}[^]*?(?:\\n {0,3}${mark}{3,}|$)`;

/** The bracket of a link such as `[video](/v)`, whose text would otherwise be read as a shortcode. */
const LINK_START = String.raw`\[(?=[^/\[\]=:\n][^\[\]=:\n]{0,200}\](?:\([^()\n]{0,2000}\)(?!\[/)|\[\d*\]))`;

export const markdown = defineFilter({
  name: "markdown",
  label: "Markdown",
  description: "Reads the text as CommonMark, with tables and strikethrough.",
  help: "Write Markdown: **bold**, *italic*, [a link](https://example.com), # Heading, - list item.",
  stage: "generate",
  markup: true,
  verbatim: [LINK_START, FENCE("`"), FENCE("~"), "``(?:[^`\\n]|`(?!`))+``", "`[^`\\n]+`", "\\\\[\\\\[`<]"].join("|"),
  run: (text) => parser().render(text),
});

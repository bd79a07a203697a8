import { defineFilter } from "../../api/filter.ts";
import { hasPlaceholder } from "../../base/placeholders.ts";
import type { Tally } from "../../base/tally.ts";
import { tallyFor } from "../../render/filters/calls.ts";
import { lazily } from "./lazy.ts";

/** In nodes. */
const COST_OF_TOKEN = 2;

const parser = lazily(async () => {
  const { default: create } = await import("markdown-it");
  const markdown = create({ html: true });
  const normalizeLink = markdown.normalizeLink.bind(markdown);
  // Percent-encoding would destroy a token in a link. The policy checks every URL afterwards.
  markdown.normalizeLink = (url) => (hasPlaceholder(url) ? url : normalizeLink(url));
  markdown.validateLink = () => true;
  // Tokens cost more than the nodes that they become, so they are counted as they are made.
  for (const stage of [markdown.block, markdown.inline]) {
    const State = stage.State as typeof markdown.block.State;
    stage.State = class extends State {
      override push(type: string, tag: string, nesting: -1 | 0 | 1) {
        if (nesting >= 0 && type !== "inline") (this.env.tally as Tally).add(COST_OF_TOKEN);
        return super.push(type, tag, nesting);
      }
    };
  }
  return markdown;
});

/** A line's start, with the marks of the quotes and list items that it stands in. */
const LINE_START = String.raw`(?<=^|\n)[\t >]*(?:(?:[-*+]|\d{1,9}[.)])[\t ][\t >]*){0,8}`;

/** It ends at a line that holds only a run of its mark, at least as long. */
const fence = (group: string, mark: string, info = ""): string =>
  String.raw`(?<${group}>${mark}{3,})(?!${mark})${info}[^]*?(?:\n[\t >]*\k<${group}>${mark}*[\t\r ]*(?=\n|$)|$)`;

const FENCE = `${LINE_START}(?:${fence("ticks", "`", "(?![^\\n`]*`)")}|${fence("tildes", "~")})`;

/** It may go on over a line end, but not into another block. */
const CODE_SPAN =
  "(?<!`)(?<span>`{1,8})(?!`)(?:[^\\n]|\\n(?![\\t\\r ]*(?:[\\n>#|<]|[-*+] |\\d+[.)] |```|~~~))){1,2000}?(?<!`)\\k<span>(?!`)";

const ATTRIBUTE = String.raw`\s+[a-zA-Z_:][\w.:-]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?`;

/** Unlike in HTML, the `<` in `a<b` starts no tag, and so hides no macros after it. */
const NOT_A_TAG = String.raw`<(?=[a-zA-Z])(?![a-zA-Z][\w:-]*(?:${ATTRIBUTE}){0,64}\s*/?>)`;

/** The bracket of a link such as `[video](/v)`, whose text would otherwise be read as a shortcode. */
const LINK_START = String.raw`\[(?=[^/\[\]=:\n][^\[\]=:\n]{0,200}\](?:\([^()\n]{0,2000}\)(?!\[/)|\[\d*\]))`;

export const markdown = defineFilter({
  name: "markdown",
  label: "Markdown",
  description: "Reads the text as CommonMark, with tables and strikethrough.",
  help: "Write Markdown: **bold**, *italic*, [a link](https://example.com), # Heading, - list item.",
  stage: "generate",
  pure: true,
  markup: true,
  verbatim: [LINK_START, FENCE, CODE_SPAN, NOT_A_TAG, "\\\\[\\\\[`<]"].join("|"),
  load: parser.load,
  run(text, call) {
    const markdown = parser();
    const env = { tally: tallyFor(call) };
    const tokens = markdown.parse(text, env);
    // An address that is defined once can be referred to any number of times.
    for (const { children } of tokens) {
      for (const { attrs } of children ?? [])
        if (attrs)
          env.tally.addCopy(attrs.reduce((sum, [, value]) => sum + markdown.utils.escapeHtml(String(value)).length, 0));
    }
    return markdown.renderer.render(tokens, markdown.options, env);
  },
});

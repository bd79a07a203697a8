/* The stretches of Markdown in which the scanner looks for no macros. */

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

export const WHOLE_TAG = new RegExp(String.raw`^(?![^]*\n[\t\r ]*\n)<[a-zA-Z][\w:-]*(?:${ATTRIBUTE}){0,64}\s*/?>$`);

/** The bracket of a link such as `[video](/v)`, whose text would otherwise be read as a shortcode. */
const LINK_START = String.raw`\[(?=[^/\[\]=:\n][^\[\]=:\n]{0,200}\](?:\([^()\n]{0,2000}\)(?!\[/)|\[\d*\]))`;

export const VERBATIM = [LINK_START, FENCE, CODE_SPAN, NOT_A_TAG, "\\\\[\\\\[`<]"].join("|");

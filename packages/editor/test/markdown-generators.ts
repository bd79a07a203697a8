import fc from "fast-check";
import { inside, joined, tagSoup } from "./generators.ts";

const oneOf = fc.constantFrom;

const WORDS = [
  ...[
    "tide",
    "Caf&eacute;",
    "AT&T",
    "a &amp; b",
    "1 < 2",
    "海",
    "snake_case",
    "2 * 3",
    "\\*star\\*",
    "[note]",
    "a\\|b",
  ],
  ...["[site:name]", "![Pier](/a.png 'T')", "`a*b`", "`` c`d ``", "<https://example.org/a>", "www.example.org/_a_"],
];
const EMPHASES = ["*", "_", "**", "__", "~~"].map((sign) => [sign, sign]);
const OTHERS = [
  ["[", "](/x)"],
  ["[", ']([site:url]/x "t")'],
  ["[", "][ref]"],
  ["<kbd>", "</kbd>"],
  ["[tip]", "[/tip]"],
];

const words = joined(oneOf(...WORDS), 2, fc.constant(" ")).map((text) => `on ${text} it`);
const unlinked = words.filter((text) => !text.includes("<https"));
const phrase = fc.oneof(
  words,
  oneOf("[ref]", "it[^1]"),
  inside(EMPHASES, words),
  inside(OTHERS, unlinked),
  inside(EMPHASES, inside(OTHERS, unlinked)),
);
const sentence = (gap) => joined(phrase, 3, gap).map((text) => `so ${text}`);
const line = sentence(fc.constant(" "));
const lines = sentence(oneOf(" ", " ", "\n", "  \n", "\\\n"));

const indent = (first, rest) => (text) =>
  first + text.replace(/\n(?=.)/g, `\n${rest}`).replace(/\n(?=\n)/g, `\n${rest.trimEnd()}`);
const quoted = (content) => fc.tuple(oneOf("> ", ">"), content).map(([sign, text]) => indent(sign, sign)(text));
const listOf = (item) =>
  fc
    .tuple(oneOf("- ", "* ", "+   ", "1. ", "7) "), fc.array(item, { minLength: 1, maxLength: 3 }), oneOf("\n", "\n\n"))
    .map(([marker, items, gap]) => items.map(indent(marker, " ".repeat(marker.length))).join(gap));

const leaf = fc.oneof(
  { weight: 4, arbitrary: lines },
  inside(
    [
      ["## ", ""],
      ["### ", " ###"],
      ["", "\n====="],
    ],
    line,
  ),
  inside(
    [
      ["```js\n", "\n\n  x\n```"],
      ["~~~\n", "\n~~~~"],
    ],
    fc.constant("a *b* <c> &amp;"),
  ),
  inside(
    [
      ["| A | B |\n|:--|--:|\n| ", " | x |"],
      ["A|B\n-|-\nx|", "\ny|z"],
    ],
    words,
  ),
  oneOf("***", "<!-- more -->", "[rule]", "<div class=box>so *a* <b>b</b></div>"),
);
const item = fc.oneof(
  lines,
  lines.map((text) => `[x] ${text}`),
  fc.tuple(line, listOf(line)).map((parts) => parts.join("\n").replace(/^7\)/gm, "1)")),
  fc.tuple(line, leaf).map((parts) => parts.join("\n\n")),
);
const blocks = joined(leaf, 2, fc.constant("\n\n"));
const block = fc.oneof(
  { weight: 3, arbitrary: leaf },
  { weight: 2, arbitrary: listOf(item) },
  quoted(fc.oneof(blocks, listOf(lines))),
  inside(
    [
      ['[tip title="T"]\n', "\n[/tip]"],
      ["<details>\n\n", "\n\n</details>"],
    ],
    blocks,
  ),
  fc.oneof(
    lines.map((text) => indent("> [!TIP]\n> ", "> ")(text)),
    fc.constant("So:\n\n    a *b*\n      c"),
  ),
);

/** Well-formed Markdown in all manner of spellings. */
export const markdownBlocks = joined(block, 4, oneOf("\n\n", "\n\n\n"));

/** The same, with front matter, definitions and either kind of line end. */
export const markdownDocuments = fc
  .tuple(oneOf("", "", "---\ntitle: *T*\n---\n\n"), markdownBlocks, oneOf("\n", "\n", "\r\n"))
  .map(([front, text, lineEnd]) =>
    `${front}${text}\n\n[^1]: A note.\n\n[ref]: /r 'R'\n\nso[^1]\n`.replaceAll("\n", lineEnd),
  );

const SCRAPS = [
  ...[
    "a",
    "b c",
    " ",
    "  ",
    "    ",
    "\t",
    "\n",
    "\n",
    "\n",
    "\n\n",
    "\r\n",
    "\\",
    "&amp;",
    "&",
    "<",
    "|",
    ":",
    "!",
    "\0",
  ],
  ...[
    "*",
    "**",
    "_",
    "~",
    "~~",
    "`",
    "``",
    "```",
    "~~~",
    "# ",
    "#",
    "> ",
    ">",
    "- ",
    "-",
    "1. ",
    "2)",
    "---",
    "===",
    "+++",
  ],
  ...[
    "[",
    "]",
    "(",
    ")",
    "[a]",
    "[a]: /u",
    "](/u)",
    "[^a]",
    "[^a]: ",
    "[ ] ",
    "[!NOTE]",
    "|-|-|",
    "<http://a.b>",
    '"t"',
  ],
  ...["<div>", "</div>", "<b>", "</b>", "<!--", "-->", "<pre>", "[tip]", "[/tip]", "[rule]", "[site:name]", "[[tip]]"],
];

/** Anything at all, made of the scraps that parsers trip over. */
export const markdownSoup = fc.oneof({ weight: 4, arbitrary: joined(oneOf(...SCRAPS), 14, undefined, 0) }, tagSoup);

import fc from "fast-check";

const oneOf = fc.constantFrom;
export const joined = (piece, most, separator = fc.constant(""), least = 1) =>
  fc.tuple(fc.array(piece, { minLength: least, maxLength: most }), separator).map(([pieces, gap]) => pieces.join(gap));
export const inside = (pairs, content) =>
  fc.tuple(oneOf(...pairs), content).map(([[open, close], inner]) => open + inner + close);

const WORDS = [
  "tide",
  "Caf&eacute;",
  "AT&T",
  "a &amp; b",
  "1 < 2",
  "x&nbsp;y",
  "&#x263A;",
  "海",
  "[note]",
  "[[rule]]",
  "&#91;site:name]",
  "2 > 1",
];
const ATOMS = [
  "[site:name]",
  '[[asset:image:42 {"mode":"thumbnail"}]]',
  "<img src='/a.png' alt=\"\">",
  '<i class="icon"></i>',
];
const INLINE_TAGS = [
  ["<b>", "</b>"],
  ["<EM>", "</EM>"],
  ["<a href='[site:url]/x' title=t>", "</a>"],
  ['<span class="c" onclick="x()">', "</span>"],
  ["[tip]", "[/tip]"],
];

const word = fc.oneof({ weight: 4, arbitrary: oneOf(...WORDS) }, { weight: 1, arbitrary: oneOf(...ATOMS) });
const words = joined(word, 3, fc.constant(" "));
const phrase = fc.oneof(
  words,
  inside(INLINE_TAGS, words),
  inside(INLINE_TAGS.slice(0, 2), inside(INLINE_TAGS.slice(2), words)),
);
const line = joined(phrase, 3, oneOf(" ", " ", "\n", "<br/>", " <!-- c -->")).map((text) => `so ${text}`);

/** Well-formed documents in all manner of spellings. */
export function documents(format) {
  const gap = format === "classic" ? oneOf("\n\n", "\r\n\r\n", "\n\n\n") : oneOf("", "\n", "\r\n", "\n\n  ");
  const paragraph = inside(
    [
      ["<p>", "</p>"],
      ["<P CLASS='a'>", "</P>"],
      ["<h2 id=t>", "</h2>"],
      ["<p>\n  ", "\n</p>"],
    ],
    line,
  );
  const items = joined(
    inside(
      [
        ["<li>", "</li>"],
        ["<li>", ""],
        ["<li><p>", "</p></li>"],
      ],
      line,
    ),
    3,
    oneOf("", "\n\t"),
  );
  const leaf = fc.oneof(
    { weight: 4, arbitrary: format === "classic" ? fc.oneof(line, line, paragraph) : paragraph },
    {
      weight: 2,
      arbitrary: inside(
        [
          ["<ul>", "</ul>"],
          ["<ol start=3>\n", "\n</ol>"],
        ],
        items,
      ),
    },
    inside(
      [
        ["<table><tr><td>", "<td>x</table>"],
        ["<dl><dt>t<dd>", "</dl>"],
        ["<pre>\n", "</pre>"],
      ],
      words,
    ),
    oneOf(
      "<hr>",
      "<!--more-->",
      "<script>x()</script>",
      "[rule]",
      '[caption width="9"]<img src="/a.png"> Pier[/caption]',
    ),
  );
  const wrappers = [
    ["<div class=box>", "</div>"],
    ["<blockquote>\n", "\n</blockquote>"],
    ['[tip title="T"]\n\n', "\n\n[/tip]"],
  ];
  const fenced =
    format === "classic" ? [] : [inside([["<!-- wp:paragraph -->\n", "\n<!-- /wp:paragraph -->"]], paragraph)];
  return joined(fc.oneof(leaf, leaf, leaf, inside(wrappers, joined(leaf, 2, gap)), ...fenced), 4, gap);
}

const TAGS =
  "p b i a div li ul table tr td th tbody caption pre h1 h2 br span svg select option textarea script template form nobr font dl dd blockquote marquee body video source button code figure".split(
    " ",
  );
const SCRAPS = [
  ...[
    "x",
    "y z",
    " ",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    "\t",
    "\f",
    "\0",
    "\u00a0",
    "<",
    ">",
    "&",
    "&amp;",
    "&copy",
    "&#10;",
    "&#32;",
    "&notit;",
    ";",
    '"',
    "=",
  ],
  ...[
    "<!--",
    "-->",
    "<!-- wp:a -->",
    "<!-- /wp:a -->",
    "<?x",
    "<!doctype html>",
    "</>",
    "<a href=",
    "<![CDATA[",
    "<hr>",
    "<img src=x>",
    "<col>",
  ],
  ...[
    "[",
    "]",
    "[tip]",
    "[/tip]",
    "[tip",
    "[[tip]]",
    "[rule]",
    "[site:name]",
    "[site:",
    "[caption]",
    "[/caption]",
    "[[asset:",
    '[[asset:image:42 {"caption":"<b>c"}]]',
  ],
  '<img data-caption="a &amp;amp; <i>b">',
];

/** Anything at all, made of the scraps that parsers trip over. */
export const tagSoup = joined(
  fc.oneof(oneOf(...SCRAPS), oneOf(...SCRAPS), oneOf(...TAGS.flatMap((tag) => [`<${tag}>`, `</${tag}>`]))),
  14,
  undefined,
  0,
);

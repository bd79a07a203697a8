import fc from "fast-check";

/** Generators of hostile markup and of policies. Every script in them calls `hit()`, and every URL is local. */

const words = (list) => list.trim().split(/\s+/);
const anyOf = (values) => fc.constantFrom(...values);

const ELEMENTS =
  words(`a a p p b em font center div span h2 h3 ul ol li dl dd dt table table caption colgroup col thead tbody
  tr td th pre listing code br hr img image video source iframe form input button select option optgroup textarea nobr ruby
  rt rb rtc details marquee object embed script style template noscript noembed xmp title base meta body frameset svg svg g
  use desc foreignObject animate set math math mi mtext mglyph malignmark annotation-xml x-box x-list x-item x-icon o:p`);
const ATTRIBUTES =
  words(`href href src srcset xlink:href action formaction poster style style id name for title class align
  color face encoding fill sandbox srcdoc autofocus open onerror onload onfocus ontoggle ONCLICK xmlns data-caption
  data-align data-macro attributeName to`);
const VALUES = [
  ...words(`x a /img/a.png #a left text/html allow-scripts javascript:hit() JaVaScRiPt:hit() java&#9;script:hit()
    &#1;javascript:hit() javascript&colon;hit() vbscript:hit() hit() [site:url]/a [site:name] url(javascript:hit())`),
  "",
  "allow-scripts allow-same-origin",
  "/a 1x, javascript:hit() 2x",
  "/a (, javascript:hit() 2x",
  "data:text/html,<script>parent.hit()</script>",
  "<script>parent.hit()</script>",
  "</title></textarea></noscript></style>--><img src=x onerror=hit()>",
  "<a href=javascript:hit()><li>c</a>",
  "color:red;position:fixed",
  "background:u\\72l(java\\73 cript:hit());width:expression(hit())",
  "' onerror='hit()",
  "&quot; onerror=&quot;hit()",
];
const TEXTS = [
  ...words(
    `one two & < > " ' -- <!-- --> --!> <![CDATA[ ]]> <?x </ &lt;img &nbsp; &#0; &#13; \0 \ud800 ... ann@a.example`,
  ),
  " ",
  "\n",
  "\n\n",
  "<!-- note -->",
  "<!--><img src=x onerror=hit()>-->",
  "<img src=x onerror=hit()>",
  "<script>hit()</script>",
  "<svg onload=hit()>",
  "<table><tr><td>",
];

const value = anyOf(VALUES);
const attributes = fc
  .array(fc.tuple(anyOf(ATTRIBUTES), value), { maxLength: 3 })
  .map((pairs) => pairs.map(([name, written]) => ` ${name}="${written}"`).join(""));

function markupWith(macros) {
  const { content } = fc.letrec((tie) => ({
    content: fc.array(tie("node"), { minLength: 1, maxLength: 3 }).map((nodes) => nodes.join("")),
    element: fc
      .tuple(anyOf(ELEMENTS), attributes, tie("content"), fc.nat(3))
      .map(([name, written, inner, closed]) => `<${name}${written}>${inner}${closed ? `</${name}>` : ""}`),
    macro: fc
      .tuple(anyOf(["tip title", "link to", "raw x", "caption id", "caption caption"]), value, tie("content"))
      .map(([start, argument, body]) => `[${start}="${argument}"]${body}[/${start.split(" ")[0]}]`),
    node: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      { weight: 3, arbitrary: anyOf(TEXTS) },
      { weight: 1, arbitrary: anyOf(ELEMENTS).map((name) => `</${name}>`) },
      { weight: 7, arbitrary: tie("element") },
      { weight: macros ? 2 : 0, arbitrary: tie("macro") },
    ),
  }));
  return content;
}

export const hostileMarkup = markupWith(false);
export const hostileMacros = markupWith(true);

const HOST_ELEMENTS = {
  "x-box": { display: "block", children: "inline", excludes: ["a"] },
  "x-list": { children: { required: ["x-item", "li", "p"] }, excludes: ["tr", "ul"] },
  "x-item": { children: { optional: ["#text", "b"] } },
  "x-icon": { children: "empty" },
};
const FILTERS = words(
  "auto_paragraphs align caption autolink heading_anchors list_classes link_rel path_correction typography",
);

const most = (names) => {
  const distinct = [...new Set(names.map((name) => name.toLowerCase()))];
  return fc.subarray(distinct, { minLength: distinct.length >> 1 });
};

/** A format, with the elements and attributes that it lists beside it. */
export const hostileFormat = fc
  .record({
    elements: most(ELEMENTS),
    attributes: most(ATTRIBUTES),
    tags: fc.boolean(),
    filters: fc.subarray(FILTERS),
    policy: fc.record(
      {
        disallowed: anyOf(["unwrap", "unwrap", "drop", "escape"]),
        comments: fc.boolean(),
        elements: fc.constant(HOST_ELEMENTS),
        modernize: anyOf(["light", "heavy"]),
        ids: anyOf([false, { prefix: "u-" }, { blocked: ["x"] }]),
        schemes: fc.constant(["https", "data"]),
      },
      { requiredKeys: [] },
    ),
  })
  .map(({ elements, attributes: names, tags, filters, policy }) => {
    const allow = elements
      .map((name) => (tags ? `<${name} ${names.join(" ")}>` : `${name}[${names.join("|")}]`))
      .join(tags ? " " : ",");
    const listed = {
      elements: [...elements, ...Object.keys(policy.elements ?? {}), "tbody", "colgroup"],
      attributes: names,
    };
    return { format: { policy: { ...policy, allow }, filters }, listed };
  });

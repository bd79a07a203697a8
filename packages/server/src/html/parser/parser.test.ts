import fc from "fast-check";
import { defaultTreeAdapter, html, parseFragment } from "parse5";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../base/limits.ts";
import { serialize } from "../serialize.ts";
import { canTakeFrom, parseHtml, parseUnchecked, takeFinished } from "./parse.ts";

const offsets = (place) => place && [place.startOffset, place.endOffset];

const outline = (nodes) =>
  nodes.map(({ nodeName, namespaceURI, attrs, value, data, content, childNodes, sourceCodeLocation: place }) => ({
    nodeName,
    namespaceURI,
    attrs,
    text: value ?? data,
    places: [offsets(place), offsets(place?.startTag), offsets(place?.endTag)],
    children: outline(content?.childNodes ?? childNodes ?? []),
  }));

function expectSameAsStock(markup) {
  for (const locate of [false, true]) {
    const context = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
    const stock = parseFragment(context, markup, { sourceCodeLocationInfo: locate });
    expect(JSON.stringify(outline(parseHtml(markup, DEFAULT_LIMITS, { locate })))).toBe(
      JSON.stringify(outline(stock.childNodes)),
    );
  }
}

const oneOf = (words) => fc.constantFrom(...words.split("|"));
const joined = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(""));
const some = (part, maxLength) => fc.array(part, { maxLength, size: "max" }).map((pieces) => pieces.join(""));

const name = oneOf(
  `p|P|div|b|i|a|nobr|font|span|li|ul|h1|pre|listing|textarea|title|script|style|xmp|iframe|noscript|plaintext|table|tbody|tr|td|caption|colgroup|col|template|select|option|svg|math|mi|foreignObject|desc|annotation-xml|br|img|image|input|form|button|object|html|body|head|frameset|x-y|a:b|aé|İ`,
);
const words = some(
  oneOf(
    `a|word| |  |\t|\n|\r|\r\n|\f|\u00a0|é|😀|\ud800|&|&amp;|&amp|&ampx|&amp=|&notit;|&#10;|&#13;|&#32|&#0;|&#x80;|&#x|&#|&NewLine;|&NotEqualTilde;|&nbsp;|>|-|--|!|=|/|]]>`,
  ),
  4,
);
const attribute = joined(
  oneOf(" | | |\n|\r\n||/"),
  oneOf('id|id|CLASS|data-a_b|xlink:href|viewbox|encoding|type|color|1|é|a"|=|a.b'),
  fc.oneof(
    joined(oneOf('="| = "'), words, oneOf('"|"|<"')),
    joined(oneOf("='"), words, oneOf("'")),
    oneOf('|=|=x|=x/|="text/html"|="hidden"'),
  ),
);
const piece = fc.oneof(
  { weight: 6, arbitrary: joined(oneOf("<"), name, some(attribute, 2), oneOf(">|>|>|/>| >| / >")) },
  { weight: 3, arbitrary: joined(oneOf("<"), name, oneOf(">")) },
  { weight: 4, arbitrary: joined(oneOf("</"), name, oneOf('>|>| >|/>| a="b">')) },
  { weight: 7, arbitrary: words },
  { weight: 2, arbitrary: joined(oneOf("<!--"), words, oneOf("-->|-->|--!>|<!-->|--->|<!--a-->|<-->|<!->-->")) },
  { weight: 1, arbitrary: oneOf(`<|</|</>|<!|<!-|<!-->|<!--->|<?x>|<![CDATA[|<!doctype html>|<a|<a b="|"|'|\0`) },
);

test("the parser builds the same tree, with the same offsets, as stock parse5", () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 5000);
  fc.assert(fc.property(some(piece, 14), expectSameAsStock), { seed: 9, numRuns });
}, 600_000);

/** Takes all that a hand-over allows, and puts the outlines together again. */
function parseInParts(markup) {
  const taken = new Map();
  let count = 0;
  const takeFrom = (parent) => {
    const finished = takeFinished(parent);
    count += finished.length;
    taken.set(parent, [...(taken.get(parent) ?? []), ...finished.map(whole)]);
    const last = parent.childNodes.at(-1);
    if (last?.childNodes && canTakeFrom(last)) takeFrom(last);
  };
  const childrenOf = (parent) => [...(taken.get(parent) ?? []), ...parent.childNodes.map(whole)];
  const whole = (node) => ({
    ...outline([node])[0],
    children: node.childNodes ? childrenOf(node.content ?? node) : [],
  });
  const rest = parseHtml(markup, DEFAULT_LIMITS, { locate: true, handOver: takeFrom });
  return { nodes: childrenOf(rest[0].parentNode), count };
}

test("nodes that are handed over early are finished", () => {
  const start = some(oneOf("<div>|<b>|<font>|<span>|<table>|<td>|<li>|a|<br>"), 6);
  const property = fc.property(start, fc.integer({ min: 50, max: 64 }), some(piece, 30), (head, tags, tail) => {
    const markup = head + "<br>".repeat(tags) + tail;
    expect(JSON.stringify(parseInParts(markup).nodes)).toBe(
      JSON.stringify(outline(parseHtml(markup, DEFAULT_LIMITS, { locate: true }))),
    );
  });
  fc.assert(property, { seed: 9, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) });
}, 600_000);

test.each(["<br>", "<p>open", "<div><ul><li>open", "<table><tr><td>open", "<b><font><p>open"])(
  "%s is handed over early",
  (start) => {
    const repeated = start.slice(start.lastIndexOf("<"));
    expect(parseInParts(start + repeated.repeat(70)).count).toBeGreaterThan(55);
  },
);

test("offsets hold in a text longer than parse5's buffer", () => {
  expectSameAsStock("<p class=a>one &amp; <b id='b'>two</b> < three\r\n<!-- c --></p><pre>\nx y</pre>".repeat(1500));
});

test("more names than are remembered, and longer ones, are read and written as they are", () => {
  const names = [...Array.from({ length: 6000 }, (_, index) => `x-${index.toString(36)}`), `x-${"long".repeat(30)}`];
  const markup = names.map((name) => `<${name} ${name}="1" br="2"><br ${name}="3"></${name}>`).join("");
  expect(serialize(parseUnchecked(markup, DEFAULT_LIMITS))).toBe(markup);
});

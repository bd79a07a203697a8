import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rendererFor } from "../../../test/support/formats.ts";
import { hostileFormat, hostileMacros, hostileMarkup } from "../../../test/support/hostile.ts";
import { sampleMacros } from "../../../test/support/sample-macros.ts";
import { defineFilter } from "../../api/filter.ts";
import { serialize } from "../../html/serialize.ts";
import { createEngine } from "../../renderer/engine.ts";
import { buildDocument, buildPassage, sanitizeMarkup, startBuild } from "../build/build.ts";
import { filterDom, repairFiltered } from "../filters/dom/index.ts";
import { liftDocument } from "../macros/lift.ts";
import { runMacros } from "../macros/runner.ts";
import { repairTree, writePage } from "../page.ts";
import { assemblePage } from "../pipeline.ts";
import { createRequest } from "../request.ts";
import { STREAMED_LENGTH, streamPage } from "./stream-page.ts";

function setUp(settings, filters = []) {
  const engine = createEngine({ macros: sampleMacros(), formats: { test: settings }, filters, onError() {} });
  return (options) => createRequest(engine, engine.formatNamed("test"), options);
}

const expand = (source, request) => runMacros(liftDocument(source, request).passage, request);

const LONG_START = `<h1>${"a".repeat(STREAMED_LENGTH)}</h1>`;

async function expectSameAsWhole(text, newRequest, mode = "view", page = {}) {
  const request = newRequest({ mode, ...page });
  const expansion = await expand(LONG_START + text, request);
  const filtered = await filterDom(repairTree(buildDocument(expansion, request).nodes, request), request);
  const whole = writePage(repairFiltered(filtered, request), request);
  expect((await assemblePage(expansion, request)).html).toBe(whole);
  return whole;
}

/** Each opens an element, and has enough tags in it for it to be entered. */
const LONG_OPENINGS = [
  "",
  `<div>${"<p>a</p>\n".repeat(570)}`,
  `text<section>${"a<br>".repeat(570)}`,
  `<center>a</center><b><span>${"a<br>".repeat(500)}<p>a</p>${"a<br>".repeat(520)}`,
  `<ul>${"<li>a ".repeat(570)}`,
  `<dl>${"<dt>a</dt> <dd>b</dd>".repeat(285)}`,
  `text<table>${"<tr><td>a<th>b</tr>\n".repeat(340)}`,
  `<div><center>${"a<br>".repeat(1020)}`,
];
const PADDING = [
  "",
  "",
  " ",
  "\n\n",
  "<!-- c -->",
  '<p id="x">a</p>',
  "<br>".repeat(29),
  "<p>a</p>",
  "<li>a</li>",
  "<tr><td>a</td></tr>",
  "<hr> ".repeat(20),
];
const longText = (fragment) =>
  fc
    .tuple(
      fc.constantFrom(...LONG_OPENINGS),
      fc.array(fc.tuple(fragment, fc.constantFrom(...PADDING)), { maxLength: 16, size: "max" }),
    )
    .map((pieces) => pieces.flat(2).join(""));
const anyFormat = fc.oneof(
  hostileFormat.map(({ format }) => format),
  fc.constantFrom("full_html", "classic", "basic_html").map((name) => ({ extends: name })),
);
const RUNS = { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 80) };

test("a page that is written as it is built equals one that is built whole", () => {
  const mode = fc.constantFrom("view", "edit");
  const output = fc.constantFrom("html", "html", "xhtml");
  const property = fc.asyncProperty(
    anyFormat,
    longText(hostileMacros),
    mode,
    output,
    async (format, source, ...how) => {
      await expectSameAsWhole(source, setUp(format), how[0], { output: how[1] });
    },
  );
  return fc.assert(property, RUNS);
}, 600_000);

test("a tree that is built while the parser runs equals one that is built after it", () => {
  const property = fc.property(anyFormat, longText(hostileMarkup), (settings, source) => {
    const request = setUp(settings)();
    const passage = { ...liftDocument("", request).passage, source, text: source, paragraphs: false };
    expect(serialize(buildPassage(passage, startBuild(request)))).toBe(
      serialize(sanitizeMarkup(source, startBuild(request))),
    );
  });
  fc.assert(property, RUNS);
}, 600_000);

test.each([
  [
    "an inline element with a block needs no gap",
    `<center>a</center><b>${"a<br>".repeat(300)}<hr>${"a<br>".repeat(300)}</b>`,
    { forbid: "center" },
  ],
  ["loose items share one list", "<p>a</p><li>b</li> <!-- c --> <li>d</li>", {}],
  [
    "words out of an empty block stay apart",
    "a<x-list>b</x-list>c",
    { elements: { "x-list": { display: "block", children: { required: ["li"] } } } },
  ],
  [
    "words that leave a table stay apart",
    `<table>${"<tr><td>a".repeat(600)}<tr><th>b</tr><tr><td>c</tr> <tr><td>d</tr><tr><td>e</tr><tr><th>f`,
    { forbid: "th" },
  ],
])("%s across the parts of a page", async (_, source, policy) => {
  const setup = setUp({ extends: "full_html", policy });
  for (let before = 26; before < 34; before++) await expectSameAsWhole("<hr>".repeat(before) + source, setup);
});

test("depths add up across an entered element and the macros in it", async () => {
  const renderer = rendererFor({ extends: "full_html" }, { limits: { depth: 5 } });
  const nested = (tips) =>
    `<div>${"<p>a</p>".repeat(7000)}${"[tip]".repeat(tips)}a${"[/tip]".repeat(tips)}${"<hr>".repeat(99)}`;
  expect((await renderer.render(nested(4), { format: "test" })).overLimit).toBeUndefined();
  expect((await renderer.render(nested(5), { format: "test" })).overLimit).toBe("depth");
});

test("a long text's findings have their places", async () => {
  const source = `<div onclick="x">${"<p>a</p>\n".repeat(7000)}<script></script></div>`;
  const { diagnostics } = await rendererFor({ extends: "full_html" }).render(source, { format: "test" });
  expect(diagnostics.map(({ code, line }) => [code, line])).toEqual([
    ["attribute-not-allowed", 1],
    ["element-not-allowed", 7001],
  ]);
});

describe("what is kept to the end", () => {
  /** How often `wrap` is asked before the text has been built, which it is for each macro that is written. */
  async function writtenEarly(source, base) {
    const request = setUp({ extends: base })();
    let written = 0;
    // Building does not wait for anything, so it is over when the promise comes back.
    const page = streamPage(await expand(source, request), request, { wrap: () => void written++ });
    const early = written;
    await page;
    return early;
  }

  test.each([
    ["top-level blocks", "", "<p>[site:name]</p>", "full_html"],
    ["bare macros", "", "[site:name] ", "full_html"],
    ["paragraphs from blank lines", "", "[site:name]\n\n", "classic"],
    ["blocks in a div", "<div>", "<p>[site:name]</p>", "full_html"],
    ["blocks with ids", "", (_, index) => `<p id="p${index}">[site:name]</p>`, "full_html"],
    ["blocks in an unwrapped element", "<article>", "<p>[site:name]</p>", "basic_html"],
    ["blocks in an inline element", "<b>", "<p>[site:name]</p>", "full_html"],
    ["items", "<ul>", "<li>[site:name]", "full_html"],
    ["rows", "<table>", "<tr><td>[site:name]", "full_html"],
  ])("is not the %s", async (_, start, unit, base) => {
    const units = Array.from({ length: 2000 }, typeof unit === "string" ? () => unit : unit);
    expect(await writtenEarly(start + units.join(""), base)).toBeGreaterThan(1990);
  });

  const blocks = "<p>a <a href='/a'>link</a></p>\n".repeat(400);

  test("has the ids, which are numbered and prefixed across the page", async () => {
    const source = `${blocks}<p><a href="#x">to</a></p><div>${blocks}<p id="x">1</p>${blocks}</div>${blocks}<p id="x">2</p>`;
    const html = await expectSameAsWhole(source, setUp({ extends: "full_html", policy: { ids: { prefix: "u-" } } }));
    expect(html.match(/(?:#|id=")u-[^"]*/g)).toEqual(["#u-x", 'id="u-x', 'id="u-x-2']);
  });

  const withId = `${blocks}<p id="x">author's</p>${blocks}`;

  test.each([
    ["a later block", `${withId}<p id="x">2</p><p id="x">3</p>${blocks}<p id="x-2">own</p>${blocks}`, "x x-3 x-4 x-2"],
    ["the element around it", `<div id="x">${withId}</div>`, "x x-2"],
    ["the block before that element", `<p id="x">1</p><div>${withId}</div>`, "x x-2"],
    ["stray content of its table", `<table><tr><td>${withId.repeat(2).replace('id="x"', "")}</tr><p id="x">`, "x x-2"],
  ])("has a repeat of a written id in %s", async (_, source, ids) => {
    const html = await expectSameAsWhole(source, setUp({ extends: "full_html" }));
    expect(html.match(/(?<=id=")[^"]*/g).join(" ")).toBe(ids);
  });

  const withFilter = (run) => {
    const filter = defineFilter({ name: "own", stage: "dom", select: "hr", local: true, run });
    return setUp({ extends: "full_html", filters: ["own"] }, [filter]);
  };

  test("has the whole block around a late match, for its filter", async () => {
    const counts = withFilter((rule) => rule.replaceWith(String(rule.parentElement.querySelectorAll("p").length)));
    expect(await expectSameAsWhole(`<div>${blocks}<hr></div>`, counts)).toMatch(/\n400<\/div>$/);
  });

  test("has an id that a filter gives to an earlier block", async () => {
    const names = withFilter((rule) => rule.setAttribute("id", "x"));
    expect(await expectSameAsWhole(`<hr>${withId}`, names)).toContain(`<p id="x-2">author's`);
  });

  test("has the blocks that a filter moves without seeing them", async () => {
    const wraps = withFilter((rule, { document }) => {
      const link = document.createElement("a");
      link.setAttribute("href", "/all");
      link.append(rule.previousSibling);
      rule.replaceWith(link);
    });
    const html = await expectSameAsWhole(`${blocks}<hr>`, wraps);
    expect([html.match(/<a /g).length, html.match(/<p>/g).length]).toEqual([1, 400]);
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { setBlock } from "../commands/blocks.ts";
import { toggleMark } from "../commands/marks.ts";
import { enter, insertBreak } from "../commands/split.ts";

/* Saving a classic text whose paragraphs are not simply text between blank lines. */

const SHORTCODE = (content) => `<!-- wp:shortcode -->\n${content}\n<!-- /wp:shortcode -->`;
const remove = (state, dispatch) =>
  dispatch(state.tr.deleteRange(state.selection.$from.before(), state.selection.$from.after()));

test.each([
  ["<p class=a><b>one\n\ntwo</b></p>", "tw|o", ["x"], "<p class=a><b>one\n\ntwxo</b></p>"],
  ["<b>one\n\ntwo</b>\n\nend", "o|ne", [enter], "<b>o</b>\n\n<b>ne\n\ntwo</b>\n\nend"],
  ["<b>one\n\ntwo</b>\n\nend", "t|wo", [remove], "<b>one</b>\n\nend"],
  ["<p>one\n\ntwo</p>", "o|ne", [remove], "<p>two</p>"],
  ["<p>one\n\ntwo</p>", "t|wo", [setBlock("h2")], "<p>one</p>\n\n<h2>two</h2>"],
  ["<b>one\n\ntwo</b>", "|one|", [toggleMark("strong")], "one\n\n<b>two</b>"],
  ["one<br>\n<br>two<!--break-->end", "t|wo", ["x"], "one<br>\n<br>txwo<!--break-->end"],
  ["one two", "one| two", [insertBreak, insertBreak, insertBreak], 'one\n<br><br lang=""> two'],
  [SHORTCODE("one\n\ntwo"), "t|wo", [enter, "x"], SHORTCODE("one\n\nt\n\nxwo")],
])("%j, edited at %s", async (source, selection, steps, saved) => {
  const draft = (await Draft.open(source, "classic")).select(selection);
  for (const step of steps) typeof step === "string" ? draft.type(step) : draft.run(step);
  expect(draft.source).toBe(saved);
});

test("any mix of blank lines, breaks and tags is saved as it was opened", () => {
  const pieces = `one|two|\n\n|\n\n|\r\n\r\n|\n| |<br>|<br />|<p>|<p id=a>|</p>|<b>|</b>|<em>|</em>|<span>|</span>|<div>|</div>|<li>|<hr>|<!--break-->|<!-- c -->|<img src=a>|[site:name]|[tip]|[/tip]|<!-- wp:shortcode -->|<!-- /wp:shortcode -->|<!-- wp:rss /-->`;
  const sources = fc
    .array(fc.constantFrom(...pieces.split("|")), { maxLength: 12, size: "max" })
    .map((parts) => parts.join(""));
  const property = fc.asyncProperty(sources, async (source) => {
    expect((await Draft.open(source, "classic")).source).toBe(source);
  });
  return fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: 600 * Number(process.env.MORE_RUNS ?? 1),
  });
});

test("a comment's angle brackets are text, and are saved as they were", async () => {
  const draft = (await Draft.open("Bo <bo@a.example> if x<y", "restricted_html")).select("B|o <");
  expect(draft.state.doc.textContent).toBe("Bo <bo@a.example> if x<y");
  expect(draft.type("e").source).toBe("Beo <bo@a.example> if x<y");
});

test("a macro that is a block needs no pair, and gives a classic text's paragraphs their tags", async () => {
  const [block] = (await Draft.open("<!-- wp:rss /-->")).nodesOfType("macro_block");
  const withBlock = async (source) => {
    const draft = await Draft.open(source, "classic");
    draft.dispatch(draft.state.tr.insert(draft.state.doc.content.size, block));
    return draft.source;
  };
  expect(await withBlock("one\ntwo\n\nend")).toMatch(/^<p>one<br>\ntwo<\/p>\n\n<p>end<\/p>\s+<!-- wp:rss \/-->$/);
  const paragraph = "<!-- wp:paragraph -->\n<p>one</p>\n<!-- /wp:paragraph -->";
  expect(await withBlock(paragraph)).toBe(`${paragraph}\n\n<!-- wp:rss /-->`);
});

import fc from "fast-check";
import { closeHistory, undo } from "prosemirror-history";
import { describe, expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { documents, tagSoup } from "../../test/generators.ts";
import { markdownBlocks, markdownDocuments, markdownSoup } from "../../test/markdown-generators.ts";
import { setBlock, toggleQuote } from "../commands/blocks.ts";
import { copiedSlice } from "../commands/copied-slice.ts";
import { backspace, deleteForward } from "../commands/delete.ts";
import { sinkItem, toggleList } from "../commands/lists.ts";
import { toggleMark } from "../commands/marks.ts";
import { placeSlice } from "../commands/place-slice.ts";
import { enter, insertBreak } from "../commands/split.ts";

const runs = (numRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: numRuns * Number(process.env.MORE_RUNS ?? 1),
});

const COMMANDS = {
  enter,
  insertBreak,
  backspace,
  deleteForward,
  sinkItem,
  toggleQuote,
  bold: toggleMark("strong"),
  italic: toggleMark("em"),
  bullets: toggleList("ul"),
  heading: setBlock("h3"),
  paragraph: setBlock("p"),
};
const TYPED = ["x", "&", "<b>", "amp;", "[site:name]", "[tip]", "[/tip]", "[", "]"];
const TYPED_IN_MARKDOWN = [
  "*",
  "**b**",
  "_",
  "`",
  "\\",
  "# ",
  "- ",
  "1. ",
  "> ",
  "|",
  "](x)",
  "[ref]",
  "~",
  "  ",
  "!",
  "---",
];
const editsWith = (typed) =>
  fc.array(
    fc.record({
      action: fc.constantFrom(...Object.keys(COMMANDS), ...typed, "move"),
      at: fc.nat(400),
      length: fc.constantFrom(0, 0, 0, 1, 4, 20),
      to: fc.nat(400),
    }),
    { minLength: 1, maxLength: 4 },
  );

async function edit(draft, { action, at, length, to }) {
  const { places } = draft;
  if (places.length === 0) return;
  const index = at % places.length;
  draft.selectRange(places[index], places[Math.min(places.length - 1, index + length)]);
  const { $from: start, $to: finish } = draft.state.selection;
  const inCaption = [start, finish].some(({ parent }) => /^(figcaption|dt|dd)$/.test(parent.attrs.tag));
  if (inCaption && /^(toggleQuote|bullets)$/.test(action)) return;
  if (action in COMMANDS) draft.run(COMMANDS[action]);
  else if (action !== "move") draft.type(action);
  else {
    const slice = copiedSlice(draft.state.selection);
    draft.dispatch(draft.state.tr.deleteSelection());
    const target = draft.places[to % draft.places.length];
    if (target !== undefined) draft.selectRange(target).dispatch(placeSlice(draft.state.tr, slice));
  }
  await draft.settle();
  draft.dispatch(closeHistory(draft.state.tr));
}

/**
 * What an author would call the document: each line of text with its marks, and the elements and macros around it.
 * HTML cannot hold runs of spaces, and blank lines cannot hold an empty paragraph, so neither counts.
 */
function meaningOf(draft) {
  const lines = [];
  const inline = (parent, outer) =>
    parent.children.flatMap((node) => {
      const tags = [...new Set([...outer, ...node.marks.flatMap(({ attrs }) => attrs.tag ?? [])])].sort();
      if (node.isText) return [...node.text.replace(/[ \n]/g, "")].map((character) => character + tags);
      if (node.type.name === "macro_span") return ["⟦", ...inline(node, tags), "⟧"];
      if (/^<[^>]*>\s+<\/\w+>$/.test(node.attrs.open ?? "")) return [];
      return node.type.name === "hard_break" ? "⏎" : (node.attrs.source ?? node.attrs.open);
    });
  const visit = (parent, path) =>
    parent.forEach((node) => {
      const tag =
        /^(run|paragraph)$/.test(node.type.name) || node.attrs.tag === "figcaption" ? "" : (node.attrs.tag ?? "macro");
      if (node.isLeaf) lines.push(node.attrs.source ?? node.attrs.open);
      else if (node.type.spec.macro) {
        lines.push("⟦");
        if (node.inlineContent) lines.push(...inline(node, []));
        else visit(node, path);
        lines.push("⟧");
      } else if (!node.inlineContent) visit(node, `${path}/${tag}`);
      else
        for (const unit of inline(node, []))
          lines.push(/^[⟦⟧<[]/.test(unit) ? unit : `${unit} in ${tag ? `${path}/${tag}` : path}`);
    });
  visit(draft.state.doc, "");
  // A break beside a block macro's tag only gives the tag a line of its own.
  return lines.filter((line, index) => !line.startsWith("⏎") || (lines[index + 1] !== "⟧" && lines[index - 1] !== "⟦"));
}

/** The text of each block that has any. */
function blocksOf(draft) {
  const blocks = [];
  draft.state.doc.descendants((node) => {
    if (!node.isTextblock) return true;
    const text = node.textBetween(0, node.content.size, "", "").replace(/\s/g, "");
    if (text) blocks.push(text);
    return false;
  });
  return blocks;
}

describe.each(["full_html", "classic", "gfm"])("in %s", (format) => {
  const isMarkdown = format === "gfm";
  const [texts, soup] = isMarkdown ? [markdownDocuments, markdownSoup] : [documents(format), tagSoup];
  const edits = editsWith(isMarkdown ? [...TYPED, ...TYPED_IN_MARKDOWN] : TYPED);

  test("any text at all is saved as it was opened", () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(soup, soup, texts), async (source) => {
        expect((await Draft.open(source, format)).source).toBe(source);
      }),
      runs(1500),
    ));

  test("a character typed beside text is the only change", () =>
    fc.assert(
      fc.asyncProperty(texts, fc.nat(400), async (source, at) => {
        const draft = await Draft.open(source, format);
        const insideEscape = ($pos) =>
          $pos.textOffset > 0 && $pos.nodeAfter.marks.some(({ attrs }) => attrs.text === "[rule]");
        const places = draft.places.filter((pos) => {
          const $pos = draft.state.doc.resolve(pos);
          // A letter after a bare `<` would start a tag, so there the `<` has to be escaped.
          return (
            !insideEscape($pos) &&
            !$pos.nodeBefore?.text?.endsWith("<") &&
            ($pos.nodeBefore?.isText || $pos.nodeAfter?.isText)
          );
        });
        fc.pre(places.length > 0);
        expect(
          draft
            .selectRange(places[at % places.length])
            .type("Q")
            .source.replace("Q", ""),
        ).toBe(source);
      }),
      runs(300),
    ));

  test("after any edits the source reopens as the same document, and undo restores every byte", () =>
    fc.assert(
      fc.asyncProperty(texts, edits, async (source, steps) => {
        const draft = await Draft.open(source, format);
        for (const step of steps) await edit(draft, step);
        const saved = draft.source;
        const reopened = await Draft.open(saved, format);
        expect(reopened.source).toBe(saved);
        expect(meaningOf(reopened), saved).toEqual(meaningOf(draft));
        expect(blocksOf(reopened), saved).toEqual(blocksOf(draft));
        while (undo(draft.state, draft.dispatch));
        expect(draft.source).toBe(source);
      }),
      runs(400),
    ));

  test("blocks that were not edited are saved as they were", () =>
    fc.assert(
      fc.asyncProperty(isMarkdown ? markdownBlocks : texts, texts, edits, async (head, tail, steps) => {
        const [before, middle, after] = isMarkdown
          ? [`${head}\n\n# Kept\n\none\n\n`, "more two **three**", `\n\nfour\n\n# Kept\n\n${tail}`]
          : [
              `${head}\n\n<hr>\n\n<div id=edited>`,
              "<p>one</p><p>two <b>three</b></p><p>four</p>",
              `</div>\n\n<hr>\n\n${tail}`,
            ];
        const draft = await Draft.open(before + middle + after, format);
        draft.select("tw|o");
        for (const { action } of steps) action in COMMANDS ? draft.run(COMMANDS[action]) : draft.type(action);
        expect(draft.source.slice(0, before.length)).toBe(before);
        expect(draft.source.slice(-after.length)).toBe(after);
      }),
      runs(100),
    ));
});

import fc from "fast-check";
import { undo } from "prosemirror-history";
import { describe, expect, test } from "vitest";
import { Draft } from "../../test/documents.ts";
import { blocksOf, COMMANDS, edit, editsWith, meaningOf, TYPED, TYPED_IN_MARKDOWN } from "../../test/edits.ts";
import { documents, tagSoup } from "../../test/generators.ts";
import { markdownBlocks, markdownDocuments, markdownSoup } from "../../test/markdown-generators.ts";

const runs = (numRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: numRuns * Number(process.env.MORE_RUNS ?? 1),
});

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
          // In Markdown a letter can undo an emphasis beside it, an address or a link that is its own label.
          if (isMarkdown)
            return /\b(o|ti|i|no)$/.test($pos.nodeBefore?.text ?? "") && /^[a-z]/.test($pos.nodeAfter?.text ?? "");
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

import { TextSelection } from "prosemirror-state";
import { expect, test } from "vitest";
import { createSourceState } from "../controller/source-editing.ts";
import { positionInSource, readSourceText } from "../document/source-text.ts";
import { sourceTokens } from "../view/source-tokens.ts";
import { continueList } from "./markdown-lists.ts";
import { toggleAround } from "./source-markup.ts";

/** Runs a command on a source with one or two `|`, and gives the result in the same notation. */
function run(marked, command) {
  let state = createSourceState(marked.replaceAll("|", ""));
  const offsets = [...marked.matchAll(/\|/g)].map(({ index }, count) => positionInSource(state.doc, index - count));
  state = state.apply(state.tr.setSelection(TextSelection.create(state.doc, ...offsets)));
  command(state, (tr) => {
    state = state.apply(tr);
  });
  const { tr, selection } = state;
  for (const pos of new Set([selection.to, selection.from])) tr.insertText("|", pos);
  return readSourceText(tr.doc);
}

test.each([
  ["a |b|", "**", "a **|b|**"],
  ["a **|b|**", "**", "a |b|"],
  ["a |**b**|", "**", "a |b|"],
  ["a| b |c", "**", "a **|b|** c"],
  ["**|b|**", "*", "***|b|***"],
  ["***|b|***", "*", "**|b|**"],
  ["a |", "**", "a **|**"],
  ["a **|**", "**", "a |"],
  ["a **b|**", "**", "a **b**|"],
  ["|- a\n\n## b|", "**", "- **|a**\n\n## **b|**"],
])("%j with %s", (source, mark, result) => expect(run(source, toggleAround(mark))).toBe(result));

test.each([
  ["- a|", "- a\n- |"],
  ["x\r\n  9) a|b", "x\r\n  9) a\r\n  10) |b"],
  ["* [x] a|", "* [x] a\n* [ ] |"],
  ["> a|", "> a\n> |"],
  ["- a\n- |", "- a\n\n|"],
  ["> - a\n> - |", "> - a\n>\n> |"],
  ["|- a"],
  ["- - -|"],
  ["```\n- a|"],
])("Enter in %j", (source, result = source) => expect(run(source, continueList)).toBe(result));

test("the source's tokens", () => {
  const text = '# A\n- **b** [c](d) [e]\n<p id="f">[tip x=1]&amp;[/tip]<!-- <i> -->\n```\n<b>\n```';
  const tokens = sourceTokens(text, { html: true, markdown: true, opener: String.raw`\[tip\b` });
  expect(tokens.map(({ kind, from, to }) => `${kind} ${text.slice(from, to)}`)).toEqual([
    "heading # A",
    "marker -",
    "strong **b**",
    "name ](d)",
    'tag <p id="f">',
    "name id",
    'value "f"',
    "macro [tip x=1]",
    "name x",
    "value 1",
    "value &amp;",
    "macro [/tip]",
    "comment <!-- <i> -->",
    "code ```\n<b>\n```",
  ]);
});

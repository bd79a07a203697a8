import fc from "fast-check";
import { closeHistory } from "prosemirror-history";
import { withoutLineNotes } from "../../shared/src/markdown.ts";
import { setBlock, toggleQuote } from "../src/commands/blocks.ts";
import { copiedSlice } from "../src/commands/copied-slice.ts";
import { backspace, deleteForward } from "../src/commands/delete.ts";
import { sinkItem, toggleList } from "../src/commands/lists.ts";
import { toggleMark } from "../src/commands/marks.ts";
import { placeSlice } from "../src/commands/place-slice.ts";
import { enter, insertBreak } from "../src/commands/split.ts";

export const COMMANDS = {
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
export const TYPED = ["x", "&", "<b>", "amp;", "[site:name]", "[tip]", "[/tip]", "[", "]"];
export const TYPED_IN_MARKDOWN = [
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
export const editsWith = (typed) =>
  fc.array(
    fc.record({
      action: fc.constantFrom(...Object.keys(COMMANDS), ...typed, "move"),
      at: fc.nat(400),
      length: fc.constantFrom(0, 0, 0, 1, 4, 20),
      to: fc.nat(400),
    }),
    { minLength: 1, maxLength: 4 },
  );

export async function edit(draft, { action, at, length, to }) {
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

const tagOf = ({ attrs }) => (attrs.tag === "a" ? `a ${attrs.attributes?.href}` : (attrs.tag ?? []));
const sourceOf = ({ attrs }) => withoutLineNotes(attrs.source ?? attrs.open);

/**
 * What an author would call the document: each line of text with its marks, and the elements and macros around it.
 * HTML cannot hold runs of spaces, and blank lines cannot hold an empty paragraph, so neither counts.
 */
export function meaningOf(draft) {
  const lines = [];
  const inline = (parent, outer) =>
    parent.children.flatMap((node) => {
      const tags = [...new Set([...outer, ...node.marks.flatMap(tagOf)])].sort();
      // A footnote's mark is text once its note has gone.
      const text = node.text ?? node.attrs.markdown?.open.match(/^\[\^.*/)?.[0];
      if (text) return [...text.replace(/[ \n]/g, "")].map((character) => character + tags);
      if (node.type.name === "macro_span") return ["⟦", ...inline(node, tags), "⟧"];
      if (/^<[^>]*>\s+<\/\w+>$|^\[\s+\].|^`+\s+`+$/.test(node.attrs.markdown?.open ?? node.attrs.open ?? "")) return [];
      return node.type.name === "hard_break" ? "⏎" : sourceOf(node);
    });
  const visit = (parent, path) =>
    parent.forEach((node) => {
      const tag =
        /^(run|paragraph)$/.test(node.type.name) || node.attrs.tag === "figcaption" ? "" : (node.attrs.tag ?? "macro");
      // A footnote that nothing refers to is kept as source, which shows no more than it did.
      if (node.attrs.attributes?.hidden === "") return;
      if (node.attrs.reason === "definition")
        lines.push(
          ...sourceOf(node)
            .split(/\s*\n\s*/)
            .filter((line) => /^\[\w+\]:/.test(line)),
        );
      else if (node.isLeaf) lines.push(sourceOf(node));
      else if (node.type.spec.macro) {
        lines.push("⟦");
        if (node.inlineContent) lines.push(...inline(node, []));
        else visit(node, path);
        lines.push("⟧");
      } else if (!node.inlineContent) visit(node, `${path}/${tag}`);
      // A code block of Markdown is a `code` in a `pre`, which shows once it is written as HTML.
      else
        for (const unit of inline(node, node.attrs.view ? ["code"] : []))
          lines.push(/^[⟦⟧<[]/.test(unit) ? unit : `${unit} in ${tag ? `${path}/${tag}` : path}`);
    });
  visit(draft.state.doc, "");
  // A break beside a block macro's tag only gives the tag a line of its own.
  return lines.filter((line, index) => !line.startsWith("⏎") || (lines[index + 1] !== "⟧" && lines[index - 1] !== "⟦"));
}

/** The text of each block that has any. */
export function blocksOf(draft) {
  const blocks = [];
  draft.state.doc.descendants((node) => {
    if (!node.isTextblock) return node.attrs.attributes?.hidden !== "";
    const text = node
      .textBetween(0, node.content.size, "", ({ attrs }) => attrs.markdown?.open.match(/^\[\^.*/)?.[0] ?? "")
      .replace(/\s/g, "");
    if (text) blocks.push(draft.state.doc.attrs.habits ? `${node.type.name} ${text}` : text);
    return false;
  });
  return blocks;
}

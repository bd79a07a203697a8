import { Plugin } from "prosemirror-state";

/** Several lines, one of which starts a heading, an item, a quote or a fence, or underlines a heading or a table's head. */
const looksLikeMarkdown = (text: string): boolean =>
  text.trim().includes("\n") && /^ {0,3}(?:#{1,6} |[-+*>] |1[.)] |```|~~~|={3}|\|? ?:?---)/m.test(text);

/** Plain text that is Markdown is pasted as such, unless Shift is held or the caret is in code. */
export function pasteMarkdown(insert: (source: string) => void): Plugin {
  let isShifted = false;
  return new Plugin({
    props: {
      // The line end of a copied last line would be a break at the end of a paragraph, which only HTML can spell.
      transformPastedText: (text, _, { state }) =>
        state.selection.$from.parent.type.spec.code ? text : text.replace(/\r?\n$/, ""),
      handleDOMEvents: {
        keydown(_, { shiftKey, key }) {
          isShifted = shiftKey && key !== "Insert";
        },
        paste({ state: { selection }, editable }, event) {
          const data = event.clipboardData;
          const text = data?.getData("text/plain") ?? "";
          // A code editor adds HTML, which only has its colours.
          const isPlain = !data?.getData("text/html") || data.types.includes("vscode-editor-data");
          if (!editable || isShifted || !isPlain || selection.$from.parent.type.spec.code || !looksLikeMarkdown(text))
            return false;
          event.preventDefault();
          insert(text);
          return true;
        },
      },
    },
  });
}

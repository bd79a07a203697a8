import { chainCommands, deleteSelection } from "prosemirror-commands";
import { history } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { Fragment, Slice } from "prosemirror-model";
import { type Command, EditorState, Plugin } from "prosemirror-state";
import { lineEndOf } from "../../../shared/src/spelling.ts";
import { joinLines } from "../commands/delete.ts";
import { HISTORY_KEYS } from "../commands/keys.ts";
import { sourceSchema, toLines } from "../document/source-text.ts";

/** The state in which the source itself is edited. */

export const insertLines =
  (text: string): Command =>
  ({ tr, selection }, dispatch) => {
    if (!selection.empty) tr.deleteSelection();
    // `replaceSelection` would put a new line in the place of one that the caret starts, and lose its line end.
    const { from } = tr.selection;
    dispatch?.(tr.replace(from, from, new Slice(Fragment.from(toLines(text, false)), 1, 1)).scrollIntoView());
    return true;
  };

/** `added` plugins come before the built-in keys. */
export function createSourceState(source: string, added: Plugin[] = []): EditorState {
  const newLine = insertLines("\n");
  const plainText = new Plugin({
    props: {
      attributes: { class: "mb-source", spellcheck: "false", dir: "ltr" },
      clipboardTextSerializer: ({ content }) => content.textBetween(0, content.size, "\n"),
      handlePaste: ({ state, dispatch }, { clipboardData }) =>
        insertLines(clipboardData?.getData("text/plain") ?? "")(state, dispatch),
    },
  });
  return EditorState.create({
    doc: sourceSchema.node("doc", { lineEnd: lineEndOf(source) }, toLines(source, true)),
    plugins: [
      ...added,
      history(),
      keymap({
        ...HISTORY_KEYS,
        Backspace: chainCommands(deleteSelection, joinLines(-1)),
        Delete: chainCommands(deleteSelection, joinLines(1)),
        Enter: newLine,
        "Shift-Enter": newLine,
      }),
      plainText,
    ],
  });
}

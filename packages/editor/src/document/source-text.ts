import { chainCommands, deleteSelection } from "prosemirror-commands";
import { history } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { Fragment, type Node, Schema, Slice } from "prosemirror-model";
import { type Command, EditorState, Plugin, type Transaction } from "prosemirror-state";
import { lineEndOf } from "../../../shared/src/spelling.ts";
import { HISTORY_KEYS } from "../commands/keys.ts";
import { joinLines } from "../plugins/caret.ts";

/** The source as plain text. Each line knows the line end before it, which a `<textarea>` would rewrite. */
export const sourceSchema = new Schema({
  nodes: {
    doc: { content: "line+", attrs: { lineEnd: { default: "\n" } } },
    line: {
      content: "text*",
      attrs: { after: { default: null } },
      whitespace: "pre",
      toDOM: () => ["mb-line", 0],
      parseDOM: [{ tag: "mb-line", preserveWhitespace: true }],
    },
    text: {},
  },
});

function toLines(text: string, keepsLineEnds: boolean): Node[] {
  const pieces = text.split(/(\r\n?|\n)/);
  return pieces.flatMap((line, index) =>
    index % 2 === 1
      ? []
      : sourceSchema.node(
          "line",
          { after: keepsLineEnds ? pieces[index - 1] : null },
          line ? sourceSchema.text(line) : [],
        ),
  );
}

const lineEndBefore = (doc: Node, index: number): string =>
  index === 0 ? "" : (doc.child(index).attrs.after ?? doc.attrs.lineEnd);

export const readSourceText = (doc: Node): string =>
  doc.children.map((line, index) => lineEndBefore(doc, index) + line.textContent).join("");

/** The position in the document of an offset in its text. */
export function positionInSource(doc: Node, offset: number): number {
  let left = offset;
  let pos = 1;
  for (const [index, line] of doc.children.entries()) {
    left -= lineEndBefore(doc, index).length;
    if (left <= line.content.size) return pos + Math.max(0, left);
    left -= line.content.size;
    pos += line.nodeSize;
  }
  return doc.content.size - 1;
}

/** The offset in the text of a position in the document. */
export const offsetInSource = (doc: Node, pos: number): number => readSourceText(doc.cut(0, pos)).length;

export function replaceSourceText(state: EditorState, from: number, to: number, text: string): Transaction {
  const slice = new Slice(Fragment.from(toLines(text, true)), 1, 1);
  return state.tr.replace(positionInSource(state.doc, from), positionInSource(state.doc, to), slice);
}

const insertLines =
  (text: string): Command =>
  ({ tr, selection }, dispatch) => {
    if (!selection.empty) tr.deleteSelection();
    // `replaceSelection` would put a new line in the place of one that the caret starts, and lose its line end.
    const { from } = tr.selection;
    dispatch?.(tr.replace(from, from, new Slice(Fragment.from(toLines(text, false)), 1, 1)).scrollIntoView());
    return true;
  };

export function createSourceState(source: string): EditorState {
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

import { Fragment, type Node, Schema, Slice } from "prosemirror-model";
import type { EditorState, Transaction } from "prosemirror-state";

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

export function toLines(text: string, keepsLineEnds: boolean): Node[] {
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

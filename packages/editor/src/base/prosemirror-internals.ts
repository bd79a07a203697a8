import { history } from "prosemirror-history";
import { type Mark, type MarkType, Schema } from "prosemirror-model";
import { EditorState, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";

/** Every use of what ProseMirror does not document. Each has a test, so that an upgrade cannot break it unseen. */

/** Makes a transaction part of the last undo step, however long ago that was. */
export const joinLastStep = (tr: Transaction, state: EditorState): Transaction =>
  tr.setMeta("appendedTransaction", state.tr);

/** ProseMirror keeps marks of one type in the order of adding, so undo would otherwise change how they nest. */
export function orderMarksBy(type: MarkType, rank: (mark: Mark) => number): void {
  function addToSet(this: Mark, set: readonly Mark[]): readonly Mark[] {
    return this.isInSet(set) ? set : [...set, this].sort((a, b) => rank(a) - rank(b));
  }
  const create = type.create.bind(type);
  type.create = (attrs) => Object.assign(create({ ...attrs }), { addToSet });
}

/** For a widget's spec: its element is drawn as it is, and is not made uneditable. */
export const UNWRAPPED_WIDGET = { raw: true };

/** Destroys a view, and lets go of the two references by which ProseMirror would keep the whole editor alive. */
export function destroyView(view: EditorView): void {
  // This listener stays behind after a node was selected.
  const { input } = view as unknown as { input: { hideSelectionGuard: EventListener } };
  view.dom.ownerDocument.removeEventListener("selectionchange", input.hideSelectionGuard);
  view.destroy();
  // prosemirror-history remembers the plugins of the last state that was edited.
  const blank = EditorState.create({
    schema: new Schema({ nodes: { doc: { content: "text*" }, text: {} } }),
    plugins: [history()],
  });
  blank.apply(blank.tr.insertText(" "));
}

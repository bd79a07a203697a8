import type { Mark } from "prosemirror-model";
import type { Command, EditorState, Transaction } from "prosemirror-state";
import { marks } from "../document/schema.ts";

/** Bold, italic and the other inline elements. */

/** Tags that mean the same, so that Bold also takes `<b>` away. */
const SYNONYMS: Record<string, string[]> = { strong: ["b"], b: ["strong"], em: ["i"], i: ["em"], s: ["strike", "del"] };

const isMarkOf = (tag: string) => (mark: Mark) =>
  mark.attrs.tag === tag || SYNONYMS[tag]?.includes(mark.attrs.tag) === true;

/** The marks with this tag at the caret, or anywhere in the selection. */
export function marksInSelection(state: EditorState, tag: string): Mark[] {
  const { empty, $from, ranges } = state.selection;
  if (empty) return (state.storedMarks ?? $from.marks()).filter(isMarkOf(tag));
  const found: Mark[] = [];
  for (const { $from: start, $to: end } of ranges) {
    state.doc.nodesBetween(start.pos, end.pos, (node) => void found.push(...node.marks.filter(isMarkOf(tag))));
  }
  return found;
}

/** A mark can lie on a whole inline macro, which `addMark` would only put on the text inside it. */
export function addMark(tr: Transaction, from: number, to: number, mark: Mark): void {
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (!node.isInline) return true;
    const end = pos + node.nodeSize;
    // In code a macro would be saved as a sample.
    if (node.type.spec.macro && mark.attrs.tag === "code" && node.isLeaf) return false;
    if (node.isLeaf) tr.addMark(Math.max(from, pos), Math.min(to, end), mark);
    else if (pos < from || end > to || mark.attrs.tag === "code") return true;
    else tr.addNodeMark(pos, mark);
    return false;
  });
}

/** The same goes for `removeMark`. */
export function removeMark(tr: Transaction, from: number, to: number, mark: Mark): void {
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (node.isInline && !node.isLeaf && mark.isInSet(node.marks)) tr.removeNodeMark(pos, mark);
  });
  tr.removeMark(from, to, mark);
}

export const toggleMark =
  (tag: string): Command =>
  (state, dispatch) => {
    const { tr, selection } = state;
    if (selection.empty && !selection.$from.parent.inlineContent) return false;
    const present = marksInSelection(state, tag);
    const mark = marks.element.create({ tag });
    if (selection.empty) {
      const current = state.storedMarks ?? selection.$from.marks();
      tr.setStoredMarks(
        present.length > 0 ? current.filter((other) => !present.includes(other)) : mark.addToSet(current),
      );
    }
    for (const { $from, $to } of selection.empty ? [] : selection.ranges) {
      if (present.length === 0) addMark(tr, $from.pos, $to.pos, mark);
      for (const old of new Set(present)) removeMark(tr, $from.pos, $to.pos, old);
    }
    dispatch?.(tr.scrollIntoView());
    return true;
  };

/** At the end of a block there is no text to move on to, so the arrow key leaves a link or code there. */
export const leaveMarks: Command = (state, dispatch) => {
  const { empty, $from } = state.selection;
  const [mark] = empty && $from.pos === $from.end() ? ["a", "code"].flatMap((tag) => marksInSelection(state, tag)) : [];
  if (mark) dispatch?.(state.tr.removeStoredMark(mark));
  return mark !== undefined;
};

/** Takes away how the text looks. Links, and tags that say what it is, stay. */
export const clearFormatting: Command = (state, dispatch) => {
  const { tr } = state;
  for (const tag of "strong em u s code sub sup mark font big small tt".split(" ")) {
    for (const mark of new Set(marksInSelection(state, tag))) {
      for (const { $from, $to } of state.selection.ranges) removeMark(tr, $from.pos, $to.pos, mark);
      if (state.selection.empty) tr.removeStoredMark(mark);
    }
  }
  dispatch?.(tr);
  return true;
};

import type { EditorView, ViewMutationRecord } from "prosemirror-view";

/** The position before an element in the view. `posAtDOM` on the element itself would give one inside it. */
export function posBefore(view: EditorView, element: Element): number {
  const parent = element.parentNode as ParentNode;
  return view.posAtDOM(parent, Array.prototype.indexOf.call(parent.childNodes, element));
}

/** Whether a mutation is to what the editor drew around the content, which ProseMirror must not read as an edit. */
export const isAroundContent = (mutation: ViewMutationRecord, contentDOM: HTMLElement | undefined): boolean =>
  mutation.type === "attributes" || (mutation.type !== "selection" && !contentDOM?.contains(mutation.target));

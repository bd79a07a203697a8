import { NodeSelection, Plugin } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import { fitFrame } from "../../../shared/src/fitting-frames.ts";
import { posBefore } from "../base/node-dom.ts";

/** Players ignore the pointer, so that they do not play. A click on one is found by its place instead. */
function selectPlayer(view: EditorView, { target, clientX, clientY }: MouseEvent): boolean {
  for (const player of (target as Element).querySelectorAll("audio, video, iframe")) {
    const { left, right, top, bottom } = player.getBoundingClientRect();
    if (clientX < left || clientX > right || clientY < top || clientY > bottom || !player.parentNode) continue;
    const pos = posBefore(view, player);
    if (!view.state.doc.nodeAt(pos)?.isAtom || view.state.doc.nodeAt(pos)?.isText) continue;
    view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, pos)));
    return true;
  }
  return false;
}

/** A browser drags what is under the pointer, so while the button is down, what holds the player stands in for it. */
function offerDrag(view: EditorView, event: MouseEvent): void {
  if (event.button !== 0 || event.shiftKey || !view.editable || !selectPlayer(view, event)) return;
  const holder = event.target as HTMLElement;
  if (holder.draggable) return;
  const player = view.nodeDOM(view.state.selection.from) as Element;
  const listening = new AbortController();
  const release = ({ dataTransfer }: Partial<DragEvent>): void => {
    listening.abort();
    holder.removeAttribute("draggable");
    if (!dataTransfer) return;
    dataTransfer.setDragImage(player, 0, 0);
    // ProseMirror takes a quick start for the selecting of text.
    selectPlayer(view, event);
  };
  holder.draggable = true;
  view.focus();
  for (const type of ["mouseup", "dragstart"])
    view.root.addEventListener(type, release, { capture: true, signal: listening.signal });
}

/** Keeps links, players and `<details>` from getting in the author's way. */
export const nativeElements = new Plugin({
  props: {
    handleClick: (view, _, event) => selectPlayer(view, event),
    handleDOMEvents: {
      mousedown: offerDrag,
      click(_, event) {
        const target = event.target as Element;
        // A space typed in a summary arrives as a click that was made by no pointer.
        if (target.closest("a, button, label") || (target.closest("summary") && event.detail === 0))
          event.preventDefault();
      },
    },
  },
  view: () => ({
    update(view, before) {
      if (view.state.selection.eq(before.selection)) return;
      const { node } = view.domAtPos(view.state.selection.from);
      for (let inner: Node | null = node; inner && inner !== view.dom; inner = inner.parentNode) {
        const { parentNode } = inner;
        if (parentNode?.nodeName === "DETAILS" && inner.nodeName !== "SUMMARY")
          (parentNode as HTMLDetailsElement).open = true;
      }
    },
  }),
});

/** Lets an embed with no fixed height take the one that it has on the page. */
export const fittingEmbeds = new Plugin({
  view({ dom }) {
    const fit = (event: MessageEvent): void => fitFrame(event, dom);
    dom.ownerDocument.defaultView?.addEventListener("message", fit);
    return { destroy: () => dom.ownerDocument.defaultView?.removeEventListener("message", fit) };
  },
});

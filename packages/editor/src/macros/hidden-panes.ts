import type { EditorView } from "prosemirror-view";
import { isElement } from "../base/dom.ts";

const REVEALED = "data-mb-revealed";

const isHidden = (element: Element): boolean => {
  const { display, visibility } = getComputedStyle(element);
  return display === "none" || visibility === "hidden";
};

/**
 * Returns a function that shows what the site's CSS hides around a caret in a macro, as it hides all tabs but one.
 * The macro's script is asked first. What is still hidden then is forced into sight until the caret leaves.
 */
export function paneRevealer(view: EditorView): () => void {
  let revealed: Element[] = [];
  return () => {
    const { $head } = view.state.selection;
    const around: Element[] = [];
    let isInMacro = false;
    for (let depth = $head.depth; depth > 0; depth--) isInMacro ||= !!$head.node(depth).type.spec.macro;
    for (
      let at: Node | null = isInMacro ? view.domAtPos($head.pos).node : null;
      at && at !== view.dom;
      at = at.parentNode
    )
      if (isElement(at) && !at.matches(".mb-replaced")) around.unshift(at);
    for (const element of revealed) if (!around.includes(element)) element.removeAttribute(REVEALED);
    revealed = revealed.filter((element) => around.includes(element));
    for (const element of around) {
      if (!isHidden(element)) continue;
      element.dispatchEvent(new Event("macrobridge:reveal", { bubbles: true, composed: true }));
      if (isHidden(element)) {
        element.setAttribute(REVEALED, "");
        revealed.push(element);
      }
      // The browser did not take a caret in what was hidden.
      if (view.hasFocus()) view.focus();
    }
  };
}

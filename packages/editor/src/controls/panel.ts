import { setAttributes, tabStops } from "../base/dom.ts";
import type { Controller } from "../controller/controller.ts";
import { selectionAnchor } from "../overlay/placement.ts";

/** Opens a dialog under a button, or at the selection. Returns a function that closes it and goes back to the text. */
export function openPanel(
  { view, context }: Controller,
  opener: HTMLElement | undefined,
  label: string,
  content: HTMLElement,
): () => void {
  setAttributes(content, { role: "dialog", "aria-label": label });
  const anchor = () => opener ?? selectionAnchor(view);
  const remove = context.overlay.openPopover({ content, opener, anchor, onClose: () => view.focus() });
  tabStops(content)[0]?.focus();
  return () => {
    view.focus();
    remove();
  };
}

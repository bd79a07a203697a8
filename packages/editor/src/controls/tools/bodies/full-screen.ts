import { addStyles } from "../../../overlay/styles.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";
import { frameOf } from "../writing.ts";

const STYLES = `
.mb-editor:popover-open:not(#_) { position: fixed; inset: 0; display: flex; flex-direction: column; width: auto; height: auto; max-width: none; max-height: none;
  margin: 0; padding: 0; border: 0; border-radius: 0; overflow: auto; overscroll-behavior: contain; color: inherit; --mb-sticky-top: 0px;
  > .mb-panes { flex: 1 0 auto; display: grid; box-sizing: border-box; width: 100%; margin: 0 auto; }
  > .mb-panes:not(:has(> .mb-preview:not([hidden]))) { max-width: max(var(--mb-text-width), 52em); }
  > .mb-panes > * { height: auto; max-height: none; } }`;

const exits = new WeakMap<Element, () => void>();

/** The colour of the page behind an element. */
function backgroundOf(element: Element | null): string {
  if (!element) return "Canvas";
  const { backgroundColor } = getComputedStyle(element);
  return /^rgba|\//.test(backgroundColor) ? backgroundOf(element.parentElement) : backgroundColor;
}

/** The editor goes to the top layer, where no container of the host's can clip it, and keeps its place in the DOM. */
function enter(editor: Editor, frame: HTMLElement): void {
  const { view } = editor;
  const controller = controllerOf(editor);
  const { overlay } = controller.context;
  const listening = new AbortController();
  const { signal } = listening;
  /** The page keeps its length, and so its place. */
  const spacer = document.createElement("div");
  const finish = (): void => {
    // What floats must be raised again, over the editor.
    for (const floating of overlay.dom.querySelectorAll(":scope > [popover]")) floating.remove();
    if (frame.popover) frame.append(overlay.dom);
    else frame.after(overlay.dom);
    view.dispatch(view.state.tr.scrollIntoView());
  };
  const leave = (): void => {
    listening.abort();
    exits.delete(frame);
    frame.popover = null;
    frame.removeAttribute("style");
    spacer.remove();
    if (!view.isDestroyed) finish();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || overlay.popover || event.isComposing) return;
    // ProseMirror prevents the default of every Escape, so a changed selection is the sign that it was of use.
    if (view.state.selection !== selectionBefore) return;
    event.preventDefault();
    event.stopPropagation();
    leave();
  };
  let selectionBefore: unknown;
  const remember = (): void => {
    selectionBefore =
      overlay.popover || view.dom.hasAttribute("aria-activedescendant") ? undefined : view.state.selection;
  };

  addStyles(STYLES);
  overlay.closePopover();
  spacer.style.height = `${frame.offsetHeight}px`;
  frame.style.setProperty("--mb-text-width", `${frame.clientWidth}px`);
  frame.style.background = backgroundOf(frame);
  frame.before(spacer);
  frame.popover = "manual";
  frame.showPopover();
  exits.set(frame, leave);
  for (const target of frame.contains(view.dom) ? [frame] : [frame, view.dom.ownerDocument.documentElement]) {
    target.addEventListener("keydown", remember, { signal, capture: true });
    target.addEventListener("keydown", onKey, { signal });
  }
  // Tab must not lead to what is hidden behind it.
  const onFocus = (event: Event): unknown => event.composedPath().includes(frame) || overlay.popover || leave();
  document.addEventListener("focusin", onFocus, { signal });
  finish();
}

export function toggleFullScreen(editor: Editor): void {
  const frame = frameOf(editor) as HTMLElement;
  const exit = exits.get(frame);
  if (exit) exit();
  else enter(editor, frame);
}

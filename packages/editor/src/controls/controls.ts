import { h, hasFocusIn, tabStops } from "../base/dom.ts";
import { fill } from "../base/strings.ts";
import { moveTo, overlap, viewport } from "../overlay/placement.ts";
import { adoptStyles } from "../overlay/styles.ts";
import type { ToolList } from "./api.ts";
import { showDiagnostics } from "./diagnostics.ts";
import { PANELS, type Panels } from "./on-use.ts";
import { createToolbar } from "./toolbar.ts";
import type { Toolbox } from "./toolbox.ts";

/**
 * Puts an editor's controls on the page and keeps them up to date. Without a `frame` the text is edited in place, and
 * nothing may take space. Returns a function that removes them.
 */
export function attachControls(
  toolbox: Toolbox,
  list: ToolList,
  frame: HTMLElement | undefined,
  home: HTMLElement | false | undefined,
): () => void {
  const { controller } = toolbox;
  const {
    view,
    session,
    context: { overlay },
  } = controller;
  const listening = new AbortController();
  const { signal } = listening;
  const toolbar = createToolbar(toolbox, list);
  const notice = h("p", { class: "mb-notice", role: "note" });
  const head = h("div", { class: "mb-ui mb-head" }, home !== false && toolbar.dom, notice);
  let contextBar: ReturnType<Panels["createContextBar"]> | undefined;
  const floats = !frame && !home;
  overlay.attach(view.dom, frame);
  if (home) adoptStyles(home);
  if (home) home.append(head);
  else frame?.prepend(head);

  function floatHead(): void {
    const box = view.dom.getBoundingClientRect();
    const isInUse = hasFocusIn(view.dom) || hasFocusIn(overlay.dom) || overlay.popover;
    if (!isInUse || !overlap(box, viewport()) || (home === false && !notice.textContent)) {
      head.remove();
      return;
    }
    overlay.raise(head);
    moveTo(head, { x: 0, y: 0 });
    // Over the text it would hide the page's own title and buttons. It also keeps clear of the caret.
    const { top, bottom } = viewport();
    const y = bottom - head.offsetHeight;
    const caret = view.coordsAtPos(view.state.selection.head);
    moveTo(head, {
      x: box.left + (box.width - head.offsetWidth) / 2,
      y: caret.bottom > y && caret.top < bottom ? top : y,
    });
  }

  /** The floating bar is there once its code is. */
  function updateBar(): void {
    contextBar ??= PANELS.loaded?.createContextBar(controller, head, signal);
    contextBar?.update();
  }

  let nextFrame = 0;
  /** What floats needs the layout, which is read once for each frame. */
  function reposition(): void {
    nextFrame ||= requestAnimationFrame(() => {
      nextFrame = 0;
      if (floats) floatHead();
      updateBar();
    });
  }

  function update(): void {
    const { catalog } = session;
    const preview = controller.sourcePreview?.dom;
    if (preview && !preview.isConnected) view.dom.after(preview);
    const filters = catalog?.editability === "approximate" && catalog.limitedBy.join(", ");
    const text = filters ? fill(session.strings.approximate, { filters }) : "";
    if (notice.textContent !== text) notice.textContent = text;
    // An iframe's document can be replaced. Adding a listener twice does nothing.
    view.root.addEventListener("scroll", reposition, { signal, capture: true, passive: true });
    showDiagnostics(controller);
    toolbar.update();
    reposition();
  }

  /** Alt+F10 goes from the text to the floating bar, and on to the toolbar. */
  function focusBar(event: KeyboardEvent): void {
    if (event.key !== "F10" || !event.altKey || event.defaultPrevented) return;
    event.preventDefault();
    overlay.withPart(PANELS, () => {
      updateBar();
      const stops = [contextBar?.dom, toolbar.dom].flatMap((dom) => (dom ? tabStops(dom) : []));
      stops[(stops.findIndex(hasFocusIn) + 1) % stops.length]?.focus();
    });
  }

  for (const dom of [view.dom, head, overlay.dom]) controller.guard(dom, signal);
  for (const dom of [view.dom, overlay.dom, toolbar.dom]) dom.addEventListener("keydown", focusBar, { signal });
  for (const dom of [view.dom, overlay.dom]) {
    for (const type of ["focusin", "focusout"]) dom.addEventListener(type, reposition, { signal });
  }
  for (const target of [(frame ?? view.dom).getRootNode(), visualViewport]) {
    for (const type of ["scroll", "resize"])
      target?.addEventListener(type, reposition, { signal, capture: true, passive: true });
  }
  view.dom.addEventListener("load", reposition, { signal, capture: true });
  // The caret must not scroll to under the toolbar.
  const margin = { top: 100, bottom: floats ? 110 : 16, left: 8, right: 8 };
  view.setProps({ scrollThreshold: { ...margin, top: 48, bottom: floats ? 100 : 0 }, scrollMargin: margin });
  overlay.onToggle = reposition;
  controller.listeners.add(update);
  update();

  return () => {
    listening.abort();
    cancelAnimationFrame(nextFrame);
    head.remove();
    controller.sourcePreview?.dom.remove();
  };
}

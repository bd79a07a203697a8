import { NodeSelection, Selection } from "prosemirror-state";
import { h, hasFocusIn, iconButton, isRightToLeft, setAttributes, setChildren } from "../base/dom.ts";
import { icon } from "../base/icons.ts";
import type { Placed } from "../commands/elements.ts";
import type { Controller } from "../controller/controller.ts";
import { boxOf, caretBox, frameOf, moveTo, overlap, viewport } from "../overlay/placement.ts";
import { type ContextItem, contextItems } from "./context-items.ts";
import { type MenuItem, menuButton } from "./menu.ts";
import { buttonBar } from "./toolbar.ts";

/** The pointer has to rest, so that the bar neither flashes as it passes nor leaves while it is being reached for. */
const HOVER_DELAY_MS = 350;
const GAP = 6;

/** The small bar that floats at the macro, link, image or table that the caret is in or the pointer is over. */
export function createContextBar(
  controller: Controller,
  toolbar: Element,
  signal: AbortSignal,
): { dom: HTMLElement; update(): void } {
  const {
    view,
    session,
    context: { overlay },
  } = controller;
  const [dom, settle] = buttonBar(controller, "mb-bar", session.strings.contextBar);
  let hovered: Selection | undefined;
  let selection: Selection;
  let items: ContextItem[] = [];
  let drawn = "";
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Commands work on the editor's selection, so it first goes to what the pointer was over. */
  function takeSelection(): void {
    if (selection !== view.state.selection) view.dispatch(view.state.tr.setSelection(selection));
  }

  /** Buttons outlive keystrokes, so they look up what to do when they are pressed. */
  function draw({ label, icon: name, text, pressed, run, menu }: ContextItem, index: number): HTMLElement {
    if (!run && !menu) return h("span", { class: "mb-message" }, label);
    const press = (): void => {
      const item = items[index];
      takeSelection();
      if (!menu) view.focus();
      item?.run?.();
    };
    const control = iconButton(name, label, press, text);
    setAttributes(control, { "aria-pressed": pressed?.toString() });
    const entries = (): MenuItem[] => items[index]?.menu?.() ?? [];
    if (menu) menuButton(control, overlay, () => view.focus(), entries).append(icon("down"));
    return control;
  }

  function place({ owner, from }: Placed): void {
    const element = "isBlock" in owner ? (view.nodeDOM(from) as Element | null) : null;
    const line = caretBox(view, selection.from);
    const isBlock = "isBlock" in owner && owner.isBlock && !owner.isLeaf;
    const start = element ? line : caretBox(view, from);
    const box = element
      ? boxOf(element)
      : new DOMRect(start.top === line.top ? start.left : line.left, line.top, 1, line.bottom - line.top);
    const screen = viewport();
    const covered = toolbar.getBoundingClientRect().bottom;
    const top = covered < line.bottom ? Math.max(screen.top, covered) : screen.top;
    dom.hidden = false;
    moveTo(dom, { x: 0, y: 0 });
    const { offsetWidth: width, offsetHeight: height } = dom;
    // Over a block it goes to where lines end, which covers the least text.
    const x = isBlock !== isRightToLeft(view.dom) ? Math.max(box.right - width, isBlock ? box.left : 0) : box.left;
    let y = box.top - height - GAP;
    if (y < top)
      y =
        box.bottom + height + GAP < screen.bottom
          ? box.bottom + GAP
          : line.top > top + height + GAP
            ? top
            : line.bottom + GAP;
    moveTo(dom, { x, y });
    dom.hidden = !overlap(box, screen) || !overlap(box, frameOf(view.dom)?.getBoundingClientRect() ?? screen);
  }

  function update(): void {
    if (overlay.popover?.opener && dom.contains(overlay.popover.opener)) return;
    if (hovered?.$from.doc !== view.state.doc) hovered = undefined;
    const candidates = [hovered, (view.hasFocus() || hasFocusIn(dom)) && view.state.selection];
    for (const candidate of view.editable && !overlay.popover && !controller.showsSource ? candidates : []) {
      if (!candidate) continue;
      const found = contextItems(controller, candidate);
      if (!found.about || found.items.length === 0) continue;
      [selection, items] = [candidate, found.items];
      const description = JSON.stringify(items);
      if (description !== drawn) setChildren(dom, ...items.map(draw));
      drawn = description;
      settle();
      overlay.raise(dom);
      place(found.about);
      return;
    }
    dom.remove();
  }

  function hover(event?: PointerEvent): void {
    clearTimeout(timer);
    if (event?.pointerType === "touch" || event?.buttons) return;
    timer = setTimeout(() => {
      const found = event && view.posAtCoords({ left: event.clientX, top: event.clientY });
      const { doc } = view.state;
      const node = found && found.inside >= 0 ? doc.nodeAt(found.inside) : null;
      hovered = !found
        ? undefined
        : node?.isLeaf
          ? NodeSelection.create(doc, found.inside)
          : Selection.near(doc.resolve(found.pos));
      update();
    }, HOVER_DELAY_MS);
  }
  const forgetHover = (): void => {
    clearTimeout(timer);
    hovered = undefined;
  };
  view.dom.addEventListener("pointermove", hover, { signal });
  view.dom.addEventListener("pointerleave", () => hover(), { signal });
  for (const type of ["keydown", "pointerdown"]) view.dom.addEventListener(type, forgetHover, { signal });
  dom.onpointerenter = () => clearTimeout(timer);
  dom.onpointerleave = () => hover();
  signal.addEventListener("abort", () => {
    forgetHover();
    dom.onpointerleave = null;
  });
  return { dom, update };
}

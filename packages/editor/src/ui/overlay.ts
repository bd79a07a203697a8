import { autoUpdate, computePosition, flip, offset, type ReferenceElement, shift } from "@floating-ui/dom";
import type { Session } from "../session.ts";
import { h } from "./dom.ts";
import { adoptStyles } from "./styles.ts";

export interface PopoverOptions {
  content: HTMLElement;
  /** Asked again and again: a macro's element is replaced when its preview changes. */
  anchor(): Element | null;
  /** `escape` by that key; `outside` by a click elsewhere or by another popover. */
  onClose(how: "escape" | "outside"): void;
}

/** The box around an element and its children, since a wrapper of floated content has no size of its own. */
export function boxOf(element: Element): DOMRect {
  const boxes = [element, ...element.querySelectorAll(":scope > *, :scope > a > img")]
    .map((part) => part.getBoundingClientRect())
    .filter(({ width, height }) => width > 0 && height > 0);
  if (boxes.length === 0) return element.getBoundingClientRect();
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  return new DOMRect(
    left,
    top,
    Math.max(...boxes.map((box) => box.right)) - left,
    Math.max(...boxes.map((box) => box.bottom)) - top,
  );
}

/** Holds what floats over one editor. It stands beside the editor in the DOM, so it works inside a modal dialog. */
export class Overlay {
  readonly dom = h("div", { class: "mb-ui mb-overlay" });
  private readonly status = h("div", { class: "mb-status", role: "status" });
  private closeCurrent: (() => void) | undefined;
  private readonly showProblem = (problem: string | undefined): void => {
    this.status.textContent = problem ?? "";
  };

  constructor(private readonly session: Session) {
    this.dom.append(this.status);
    // The host's form must not take these for changes to its own fields.
    for (const type of ["input", "change", "submit"])
      this.dom.addEventListener(type, (event) => event.stopPropagation());
  }

  attach(editor: Element): void {
    editor.after(this.dom);
    adoptStyles(editor);
    this.session.statusListeners.add(this.showProblem);
    this.showProblem(this.session.problem);
  }

  detach(): void {
    this.closePopover();
    this.session.statusListeners.delete(this.showProblem);
    this.dom.remove();
  }

  closePopover(): void {
    this.closeCurrent?.();
  }

  /** Keeps `content` beside its anchor, above everything else. Returns a function that removes it. */
  float(
    content: HTMLElement,
    anchor: () => Element | DOMRect | null,
    placement: "bottom-start" | "top-start" = "bottom-start",
  ): () => void {
    let box = new DOMRect();
    const reference: ReferenceElement = {
      getBoundingClientRect() {
        const found = anchor();
        box = found instanceof Element ? boxOf(found) : (found ?? box);
        return box;
      },
    };
    content.popover = "manual";
    this.dom.append(content);
    content.showPopover();
    const middleware = [
      offset(8),
      flip({ padding: 8, fallbackAxisSideDirection: "end", crossAxis: false }),
      shift({ padding: 8, crossAxis: true }),
    ];
    const place = async (): Promise<void> => {
      const { x, y } = await computePosition(reference, content, { strategy: "fixed", placement, middleware });
      Object.assign(content.style, { left: `${x}px`, top: `${y}px` });
    };
    const stop = autoUpdate(reference, content, place, { animationFrame: true });
    return () => {
      stop();
      content.remove();
    };
  }

  /** Shows one popover at a time. Returns a function that removes it without calling `onClose`. */
  openPopover({ content, anchor, onClose }: PopoverOptions): () => void {
    this.closePopover();
    content.classList.add("mb-popover");
    const stopFloating = this.float(content, anchor);
    const listening = new AbortController();
    const remove = (): void => {
      if (listening.signal.aborted) return;
      listening.abort();
      stopFloating();
      this.closeCurrent = undefined;
    };
    const close = (how: "escape" | "outside"): void => {
      remove();
      onClose(how);
    };
    const { signal } = listening;
    const onPointer = (event: Event): void => {
      if (!event.composedPath().includes(this.dom)) close("outside");
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== "Escape" || event.defaultPrevented || event.isComposing) return;
      // A surrounding dialog stays open.
      event.preventDefault();
      event.stopPropagation();
      close("escape");
    };
    document.addEventListener("pointerdown", onPointer, { signal, capture: true });
    content.addEventListener("keydown", onKey, { signal });
    document.addEventListener("keydown", onKey, { signal });
    this.closeCurrent = () => close("outside");
    return remove;
  }
}

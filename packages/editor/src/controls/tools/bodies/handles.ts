import { h } from "../../../base/dom.ts";
import { addStyles } from "../../../overlay/styles.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";

/** What the pointer takes hold of. Handles lie over the text, and are no part of it. Each has a key as well. */

const STYLES = `
mb-handles:not(#_#_) { position: absolute; top: 0; left: 0; z-index: 1; direction: ltr; user-select: none;
> * { position: absolute; display: block; box-sizing: border-box; }
> [hidden] { display: none; }
[data-handle=line] { pointer-events: none; background: var(--mb-accent); border-radius: 1px; }
[data-handle=block] { touch-action: none; cursor: grab; color: var(--mb-muted); border-radius: 4px; opacity: .7;
  background: radial-gradient(circle, currentColor 1.1px, transparent 1.6px) 2px 4px / 5px 5px content-box; background-position: 0 0; padding: 4px 2px 5px; }
[data-handle=block]:hover { opacity: 1; box-shadow: 0 0 0 1px var(--mb-border); }
[data-handle=corner] { touch-action: none; background: var(--mb-accent); border: 1.5px solid var(--mb-surface); border-radius: 3px; }
[data-handle=corner]::after { content: ""; position: absolute; inset: -7px; }
[data-handle=column] { touch-action: none; cursor: col-resize; border-inline: 2.5px solid transparent; background: var(--mb-accent) padding-box; }
[data-handle=size] { pointer-events: none; padding: 1px 6px; white-space: nowrap; translate: -50% 0; font: 500 12px/18px system-ui, sans-serif;
  color: var(--mb-surface); background: var(--mb-text); border-radius: 4px; }
}`;

export class Handles {
  readonly #layer = h("mb-handles", { "aria-hidden": "true" });
  readonly #listening = new AbortController();
  readonly signal = this.#listening.signal;

  constructor(private readonly editor: Editor) {
    addStyles(STYLES, editor.view.dom);
  }

  add(kind: string): HTMLElement {
    return this.#layer.appendChild(h("mb-handle", { "data-handle": kind, hidden: true }));
  }

  /** Takes the coordinates of the text's own window, which may be an iframe's. */
  place(handle: HTMLElement, x: number, y: number, width?: number, height?: number): void {
    const { ownerDocument } = this.editor.view.dom;
    const { dom } = controllerOf(this.editor).context.overlay;
    if (!this.#layer.isConnected)
      (dom.ownerDocument === ownerDocument ? dom : ownerDocument.documentElement).append(this.#layer);
    const { left, top } = this.#layer.getBoundingClientRect();
    const lengths = Object.entries({ left: x - left, top: y - top, width, height });
    for (const [name, length] of lengths) if (length !== undefined) handle.style.setProperty(name, `${length}px`);
    handle.hidden = false;
  }

  /** Calls `listener` when what is under the handles may have moved. */
  onShift(listener: () => void): void {
    const { dom, root } = this.editor.view;
    const options = { signal: this.signal, capture: true, passive: true };
    root.addEventListener("scroll", listener, options);
    dom.addEventListener("load", listener, options);
    dom.ownerDocument.defaultView?.addEventListener("resize", listener, options);
    const observer = new ResizeObserver(listener);
    observer.observe(dom);
    this.signal.addEventListener("abort", () => observer.disconnect());
  }

  /** `start` says what a drag by some pixels sideways does. Escape calls it off. */
  onDrag(handle: HTMLElement, start: (press: PointerEvent) => Drag | undefined): void {
    // The focus and the selection stay in the text.
    handle.onmousedown = (event) => event.preventDefault();
    handle.onpointerdown = (press) => {
      const { button, clientX, pointerId } = press;
      const drag = button === 0 && start(press);
      if (!drag) return;
      const dragging = new AbortController();
      const options = { signal: AbortSignal.any([dragging.signal, this.signal]), capture: true };
      let distance = 0;
      const end = (isWanted: boolean): void => {
        dragging.abort();
        drag.end(isWanted ? distance : undefined);
      };
      const move = (event: PointerEvent): void => {
        distance = event.clientX - clientX;
        drag.move(distance, event);
      };
      const onKey = (event: KeyboardEvent): void => {
        event.preventDefault();
        event.stopPropagation();
        if (event.key === "Escape") end(false);
      };
      handle.setPointerCapture(pointerId);
      handle.addEventListener("pointermove", move, options);
      handle.addEventListener("pointerup", () => end(true), options);
      handle.addEventListener("pointercancel", () => end(false), options);
      handle.ownerDocument.addEventListener("keydown", onKey, options);
    };
  }

  readonly destroy = (): void => {
    this.#listening.abort();
    this.#layer.remove();
  };
}

export interface Drag {
  move(distance: number, event: PointerEvent): void;
  /** With no distance, nothing is to change. */
  end(distance: number | undefined): void;
}

/** Shows elements at another size for a while, without touching their attributes. Returns a function that ends it. */
export function preview(sizes: [Element | null | undefined, Keyframe][]): () => void {
  const animations = sizes.map(([element, size]) => element?.animate([size, size], { fill: "forwards" }));
  return () => {
    for (const animation of animations) animation?.cancel();
  };
}

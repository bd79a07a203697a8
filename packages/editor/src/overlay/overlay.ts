import { h, isElement, tabStops } from "../base/dom.ts";
import { OnUse } from "../base/on-use.ts";
import type { Session } from "../connection/session.ts";
import { HeldKeys } from "./held-keys.ts";
import { type Anchor, boxOf, GAP, moveTo, overlap, type Spot, viewport } from "./placement.ts";
import { addStyles, adoptStyles } from "./styles.ts";

export interface PopoverOptions {
  content: HTMLElement;
  anchor: Anchor;
  /** The button that opened it. A press on that is left for it to handle. */
  opener?: Element;
  /** `escape` by that key; `outside` by a click elsewhere or by another popover. */
  onClose(how: "escape" | "outside"): void;
}

const NOTE_MS = 8000;

const PLACING = new OnUse(async () => {
  const popovers = await import("./popovers.ts");
  addStyles(popovers.FORM_STYLES);
  return popovers;
});

/** Holds what floats over one editor. It stands beside the editor in the DOM, so it works inside a modal dialog. */
export class Overlay {
  readonly dom = h("div", { class: "mb-ui mb-overlay" });
  /** Messages at the bottom of the screen. */
  readonly notes = h("div", { class: "mb-notes", role: "status" });
  /** Called when a popover has opened or closed, or the parts that load on use have come. */
  onToggle: (() => void) | undefined;
  popover: PopoverOptions | undefined;
  /** What only this editor loads on use: the bodies of its tools. */
  readonly ownParts: OnUse<unknown>[] = [];
  readonly #status = h("p", { class: "mb-status" });
  readonly #live = h("div", { class: "mb-unseen", "aria-live": "polite" });
  #editor: Element = this.dom;
  #text: Element = this.dom;
  readonly #heldKeys = new HeldKeys(() => [this.#text, this.dom]);
  #closeCurrent: (() => void) | undefined;
  readonly #showProblem = (problem: string | undefined): void => {
    this.#status.textContent = problem ?? "";
  };

  constructor(private readonly session: Session) {
    this.notes.append(this.#status);
    this.dom.append(this.notes, this.#live);
    // The host's form must not take these for changes to its own fields.
    for (const type of ["input", "change", "submit"])
      this.dom.addEventListener(type, (event) => event.stopPropagation());
  }

  /** `editor` is the box around the text, if it has one. The text may be in an iframe there. */
  attach(text: Element, editor = text): void {
    this.#text = text;
    this.#editor = editor;
    editor.after(this.dom);
    adoptStyles(editor);
    // The forms are fetched ahead, so that they still open when the connection has gone. Safari has no idle callback.
    (globalThis.requestIdleCallback ?? setTimeout)(() => this.dom.isConnected && this.prefetch());
    for (const type of ["keyup", "pointerdown"]) text.addEventListener(type, this.prefetch);
    this.session.statusListeners.add(this.#showProblem);
    this.#showProblem(this.session.problem);
  }

  detach(): void {
    this.onToggle = undefined;
    for (const type of ["keyup", "pointerdown"]) this.#text.removeEventListener(type, this.prefetch);
    this.closePopover();
    this.session.statusListeners.delete(this.#showProblem);
    this.dom.remove();
  }

  /** Says something to a screen reader. */
  announce(message: string): void {
    this.#live.replaceChildren(h("p", {}, message));
  }

  /** Shows a message for a while. */
  note(message: string): void {
    const note = this.notes.appendChild(h("p", {}, message));
    setTimeout(() => note.remove(), NOTE_MS);
  }

  /** Keeps what is typed until `work` has put the focus in its place. `first` is a key that has to wait too. */
  holdKeys(work: Promise<unknown>, first?: KeyboardEvent): void {
    this.session.track(work);
    this.session.track(this.#heldKeys.until(work, first));
  }

  /** Starts to fetch all that loads on use. A failure is reported only when an author asks for something. */
  readonly prefetch = (): void => {
    OnUse.loadAll(this.ownParts)?.then(
      () => this.onToggle?.(),
      () => {},
    );
  };

  /** Runs `use` with a module that loads on use: at once if it is there. What is typed meanwhile is held. */
  withPart<Module>(part: OnUse<Module>, use: (module: Module) => unknown): true {
    const work =
      part.loaded && PLACING.loaded
        ? use(part.loaded)
        : Promise.all([part.load(), PLACING.load()]).then(
            ([loaded]) => this.dom.isConnected && use(loaded),
            () => this.note(this.session.strings.notLoaded),
          );
    if (work instanceof Promise) this.holdKeys(work);
    return true;
  }

  closePopover(): void {
    this.#closeCurrent?.();
  }

  /** Shows `content` above everything else, until it is removed. */
  raise(content: HTMLElement): void {
    if (content.isConnected || !this.dom.isConnected) return;
    content.popover = "manual";
    this.dom.append(content);
    content.showPopover();
  }

  /**
   * Puts `content` beside its anchor, where it scrolls with the text. It moves only to uncover the anchor, and never
   * from under the pointer. Returns a function that removes it.
   */
  float(content: HTMLElement, anchor: Anchor): () => void {
    const isForm = content.matches(".mb-form");
    let placed: { spot: Spot; origin: DOMRect; height: number; screen: string } | undefined;
    let isPlacing = false;
    let pointedAt = false;
    let frame = 0;
    const follow = (): void => {
      frame = requestAnimationFrame(follow);
      const found = anchor();
      const box = isElement(found) ? boxOf(found) : found;
      const origin = (isForm ? undefined : box) ?? this.#editor.getBoundingClientRect();
      const screen = `${viewport().width} ${viewport().height}`;
      const isOutdated = (): boolean =>
        placed?.screen !== screen ||
        (!pointedAt &&
          (placed.height !== content.scrollHeight ||
            (isForm && overlap(box as DOMRect, content.getBoundingClientRect()))));
      if (isPlacing) return;
      if (box && PLACING.loaded && isOutdated()) {
        const { scrollTop } = content;
        isPlacing = true;
        moveTo(content, { x: 0, y: 0 });
        // This waits for nothing, so it is done before the frame is drawn.
        void PLACING.loaded.spotBeside(content, box, isForm ? origin : undefined).then((spot) => {
          moveTo(content, spot);
          content.scrollTop = scrollTop;
          placed = { spot, origin, screen, height: content.scrollHeight };
          isPlacing = false;
        });
      } else if (box && !PLACING.loaded) moveTo(content, { x: box.left, y: box.bottom + GAP });
      else if (placed) {
        const { spot, origin: from } = placed;
        moveTo(content, { ...spot, x: spot.x + origin.x - from.x, y: spot.y + origin.y - from.y });
      }
    };
    content.onpointerenter = content.onpointerleave = ({ type }) => {
      pointedAt = type === "pointerenter";
    };
    content.classList.add("mb-popover");
    this.raise(content);
    this.prefetch();
    follow();
    return () => {
      cancelAnimationFrame(frame);
      content.remove();
    };
  }

  /** Shows one popover at a time. Returns a function that removes it without calling `onClose`. */
  openPopover(options: PopoverOptions): () => void {
    const { content, anchor, opener, onClose } = options;
    this.closePopover();
    const stopFloating = this.float(content, anchor);
    const listening = new AbortController();
    const { signal } = listening;
    const setCurrent = (open: boolean): void => {
      this.popover = open ? options : undefined;
      this.#closeCurrent = open ? () => close("outside") : undefined;
      opener?.setAttribute("aria-expanded", String(open));
      this.onToggle?.();
    };
    const remove = (): void => {
      if (signal.aborted) return;
      listening.abort();
      stopFloating();
      setCurrent(false);
    };
    const close = (how: "escape" | "outside"): void => {
      remove();
      onClose(how);
    };
    const onPointer = (event: Event): void => {
      // A host's own field may have a dialog of its own, elsewhere in the page.
      const isOwn = (target: EventTarget): boolean =>
        target === content ||
        target === opener ||
        (target instanceof Element &&
          target.matches("dialog, [role=dialog]") &&
          !target.contains(this.dom) &&
          !target.closest(".mb-ui"));
      if (!event.composedPath().some(isOwn)) close("outside");
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || event.isComposing) return;
      if (event.key === "Escape") {
        // A surrounding dialog stays open.
        event.preventDefault();
        event.stopPropagation();
        close("escape");
      } else if (event.key === "Tab") {
        const stops = tabStops(content);
        if (event.shiftKey) stops.reverse();
        if (event.target !== stops.at(-1)) return;
        event.preventDefault();
        stops[0]?.focus();
      }
    };
    const pages = [document, this.#text.ownerDocument];
    for (const page of pages) page.addEventListener("pointerdown", onPointer, { signal, capture: true });
    for (const target of [content, ...pages] as EventTarget[])
      target.addEventListener("keydown", onKey as EventListener, { signal });
    setCurrent(true);
    return remove;
  }
}

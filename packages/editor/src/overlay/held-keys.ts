import { tabStops } from "../base/dom.ts";

/** Past this the server is taken to be down, and the keys go to where the focus is. */
const LONGEST_WAIT_MS = 3000;
const EDITING_KEY = /^(.|Enter|Tab|Escape|Backspace|Delete|Home|End|Arrow\w+)$/u;
/** The other shortcuts are the browser's. */
const EDITING_SHORTCUT = /^([abeikuyz]|\w{2,})$/i;
const MOVES: Record<string, [direction: string, granularity: string]> = {
  ArrowLeft: ["left", "character"],
  ArrowRight: ["right", "character"],
  ArrowUp: ["backward", "line"],
  ArrowDown: ["forward", "line"],
  Home: ["backward", "lineboundary"],
  End: ["forward", "lineboundary"],
};

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
const isShortcut = (event: KeyboardEvent): boolean =>
  (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
const BUBBLES = { bubbles: true, cancelable: true, composed: true };

function type(target: HTMLElement, data: string): void {
  if (target.dispatchEvent(new InputEvent("beforeinput", { ...BUBBLES, inputType: "insertText", data })))
    target.ownerDocument.execCommand("insertText", false, data);
}

/** A browser runs a script's key event past the listeners, but does not act on it. This does what the browser would. */
function press(target: HTMLElement, event: KeyboardEvent): void {
  const { key, code, keyCode, shiftKey, ctrlKey, metaKey, altKey } = event;
  const init = { ...BUBBLES, key, code, keyCode, shiftKey, ctrlKey, metaKey, altKey };
  if (!target.dispatchEvent(new KeyboardEvent("keydown", init))) return;
  // A listener may have moved the focus.
  const focused = ((target.getRootNode() as Document).activeElement ?? target) as HTMLElement;
  const page = focused.ownerDocument;
  const move = MOVES[key];
  if (move) page.getSelection()?.modify(shiftKey ? "extend" : "move", move[0], isShortcut(event) ? "word" : move[1]);
  else if (key === "Backspace" || key === "Delete") page.execCommand(key === "Delete" ? "forwardDelete" : "delete");
  else if (isShortcut(event)) {
    if (key === "a") page.execCommand("selectAll");
  } else if (key === "Tab") {
    const stops = tabStops(focused.closest("[role=dialog]") ?? page.body);
    const next = stops[stops.indexOf(focused) + (shiftKey ? -1 : 1)];
    next?.focus();
    if (next instanceof HTMLInputElement) next.select();
  } else if (focused.matches(key === " " ? "button, [type=checkbox]" : "button") && /^( |Enter)$/.test(key))
    focused.click();
  else if (key === "Enter") {
    if (focused instanceof HTMLInputElement) focused.closest(".mb-form")?.querySelector("form")?.requestSubmit();
    else page.execCommand("insertLineBreak");
  } else if (key !== "Escape") {
    if (focused.dispatchEvent(new KeyboardEvent("keypress", { ...init, charCode: key.charCodeAt(0) })))
      type(focused, key);
  }
}

function paste(target: HTMLElement, clipboardData: DataTransfer): void {
  const event = new ClipboardEvent("paste", BUBBLES);
  // Firefox ignores data that is given to the constructor.
  Object.defineProperty(event, "clipboardData", { value: clipboardData });
  if (target.dispatchEvent(event)) type(target, clipboardData.getData("text/plain"));
}

/**
 * While the server is asked for something that will move the focus, such as a macro's form, an author types on. This
 * holds those keys back and plays them afterwards, so that they land where they would with an instant answer.
 */
export class HeldKeys {
  readonly #queue: ((target: HTMLElement) => void)[] = [];
  readonly #waits: Promise<unknown>[] = [];
  #playing: Promise<void> | undefined;

  /** `parts` gives the elements whose keys are held. */
  constructor(private readonly parts: () => Element[]) {}

  /** `first` is a key that was pressed too early itself. Resolves when all keys have been played. */
  until(work: Promise<unknown>, first?: KeyboardEvent): Promise<void> {
    this.#waits.push(
      new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, LONGEST_WAIT_MS);
        void work
          .catch(() => {})
          .then(() => clearTimeout(timer))
          .then(resolve);
      }),
    );
    if (first) this.#queue.unshift((target) => press(target, first));
    this.#playing ??= this.#holdAndPlay();
    return this.#playing;
  }

  async #holdAndPlay(): Promise<void> {
    const listening = new AbortController();
    let isPlayingOne = false;
    const hold = (event: Event): void => {
      if (isPlayingOne || !this.parts().some((part) => event.composedPath().includes(part))) return;
      const play = recordingOf(event);
      if (!play) return;
      event.preventDefault();
      event.stopPropagation();
      this.#queue.push(play);
    };
    for (const { ownerDocument } of this.parts()) {
      for (const name of ["keydown", "beforeinput", "paste"])
        ownerDocument.addEventListener(name, hold, { signal: listening.signal, capture: true });
    }
    try {
      while (this.#waits.length > 0 || this.#queue.length > 0) {
        if (this.#waits.length > 0) await this.#waits.shift();
        else {
          const focused = this.parts()
            .map((part) => (part.matches(":focus") ? part : part.querySelector(":focus")))
            .find(Boolean);
          isPlayingOne = true;
          // An author who has clicked elsewhere meanwhile still typed these into the text.
          this.#queue.shift()?.((focused ?? this.#focusText()) as HTMLElement);
          isPlayingOne = false;
        }
        // The editor reads what a key has done only once the script has ended.
        if (this.#queue.length > 0) await pause();
      }
    } finally {
      listening.abort();
      this.#playing = undefined;
    }
  }

  #focusText(): Element {
    const [text] = this.parts() as [HTMLElement];
    text.focus();
    return text;
  }
}

function recordingOf(event: Event): ((target: HTMLElement) => void) | undefined {
  if (event.type === "keydown") {
    const pressed = event as KeyboardEvent;
    const isOurs = EDITING_KEY.test(pressed.key) && (!isShortcut(pressed) || EDITING_SHORTCUT.test(pressed.key));
    return isOurs && !pressed.isComposing ? (target) => press(target, pressed) : undefined;
  }
  // On-screen keyboards send no key events.
  if (event.type === "beforeinput") {
    const { inputType, data } = event as InputEvent;
    return inputType === "insertText" ? (target) => type(target, data ?? "") : undefined;
  }
  const { clipboardData } = event as ClipboardEvent;
  if (!clipboardData || clipboardData.files.length > 0) return undefined;
  // The event's own data can only be read while it is being handled.
  const copy = new DataTransfer();
  for (const name of clipboardData.types) copy.setData(name, clipboardData.getData(name));
  return (target) => paste(target, copy);
}

import type { MacroEntry } from "../../../shared/src/protocol.ts";
import { h, keepFocus, setAttributes, setChildren, uniqueId } from "../base/dom.ts";
import { fill } from "../base/strings.ts";
import type { MacroContext } from "../macros/context.ts";

const MOST_SHOWN = 100;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** The entries in which each word of the query starts a word. Descriptions count only if no name does. */
export function searchEntries(entries: MacroEntry[], query: string): MacroEntry[] {
  const wanted = wordsOf(query);
  if (wanted.length === 0) return query.trim() ? [] : entries;
  const matches = (text: string): boolean =>
    wanted.every((start) => wordsOf(text).some((word) => word.startsWith(start)));
  const tests: ((entry: MacroEntry) => boolean)[] = [
    ({ source }) => wordsOf(source).join() === wanted.join(),
    ({ source }) => wordsOf(source).join().startsWith(wanted.join()),
    ({ source, label }) => matches(`${source} ${label}`),
  ];
  const named = [...new Set(tests.flatMap((test) => entries.filter(test)))];
  // One or two letters start a word of nearly every description.
  if (named.length > 0 || query.length < 3) return named;
  return entries.filter(({ label, description = "" }) => matches(`${label} ${description}`));
}

/** A list of macros and tokens that is steered from `input`, where the focus stays. */
export class EntryList {
  readonly dom: HTMLElement;
  #entries: MacroEntry[] = [];
  #active = 0;

  constructor(
    private readonly context: MacroContext,
    private readonly input: HTMLElement,
    private readonly onPick: (entry: MacroEntry) => void,
  ) {
    const label = context.session.strings.macros;
    this.dom = keepFocus(
      h("div", { id: uniqueId(), class: "mb-entries", role: "listbox", tabindex: 0, "aria-label": label }),
    );
  }

  show(entries: MacroEntry[]): void {
    const { overlay, session } = this.context;
    if (entries.length > 0 && entries.length !== this.#entries.length)
      overlay.announce(fill(session.strings.results, { count: entries.length }));
    this.#entries = entries;
    const options = entries.slice(0, MOST_SHOWN).map((entry, index) => {
      const { label, source, description, value } = entry;
      const option = h(
        "div",
        { id: `${this.dom.id}-${index}`, role: "option" },
        h("b", {}, label),
        h("code", { dir: "ltr" }, label !== source && /^\[[^\s\]]*\]$|^\{.{1,30}?\}+/.exec(source)?.[0]),
        description && h("small", { dir: "auto" }, description),
        value && h("small", { class: "mb-value", dir: "auto" }, value),
      );
      option.onclick = () => this.onPick(entry);
      return option;
    });
    setChildren(this.dom, ...options);
    this.dom.hidden = options.length === 0;
    this.#activate(0);
  }

  #activate(index: number): void {
    const options = [...this.dom.children];
    this.#active = (index + options.length) % options.length;
    const current = options[this.#active];
    for (const option of options) option.ariaSelected = String(option === current);
    setAttributes(this.input, {
      "aria-activedescendant": current?.id,
      "aria-controls": current && this.dom.id,
      "aria-autocomplete": current && "list",
    });
    if (index === 0) this.dom.scrollTop = 0;
    else current?.scrollIntoView({ block: "nearest" });
  }

  /** Whether the key was meant for the list. */
  handleKey({ key, shiftKey, ctrlKey, metaKey, altKey, isComposing }: KeyboardEvent): boolean {
    const entry = this.#entries[this.#active];
    if (!entry || shiftKey || ctrlKey || metaKey || altKey || isComposing) return false;
    if (key === "Enter") this.onPick(entry);
    else if (key === "ArrowDown" || key === "ArrowUp") this.#activate(this.#active + (key === "ArrowUp" ? -1 : 1));
    else return false;
    return true;
  }
}

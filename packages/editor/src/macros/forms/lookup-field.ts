import type { Choice } from "../../../../shared/src/protocol.ts";
import { h, keepFocus, setAttributes, setChildren } from "../../base/dom.ts";
import { fill } from "../../base/strings.ts";
import type { FieldProps } from "../../connection/options.ts";
import type { MacroContext } from "../context.ts";

const TYPING_PAUSE_MS = 150;

/** A box that searches the server's choices for an argument. Only a choice that is picked becomes its value. */
export function lookupField(
  { field, value, id, onChange }: FieldProps,
  { session, overlay }: MacroContext,
  macro: string,
): HTMLElement {
  const { strings } = session;
  const list = keepFocus(
    h("div", {
      id: `${id}-list`,
      class: "mb-entries mb-choices",
      role: "listbox",
      tabindex: -1,
      hidden: true,
      "aria-label": field.label,
    }),
  );
  const input = h("input", {
    id,
    role: "combobox",
    autocomplete: "off",
    placeholder: strings.search,
    "aria-autocomplete": "list",
    "aria-controls": list.id,
    "aria-expanded": "false",
  });
  const message = h("p", { class: "mb-help", role: "status" });
  let chosen = String(value ?? "");
  let choices: Choice[] = [];
  let active = -1;
  /** Counts searches, so that a late answer is dropped. */
  let turn = 0;
  let searching: Promise<void> | undefined;
  const ask = async (about: object): Promise<Choice[]> =>
    (await session.post<{ choices: Choice[] }>("choices", { macro, field: field.name, ...about })).choices;

  function activate(index: number): void {
    active = index;
    for (const [at, option] of [...list.children].entries()) option.ariaSelected = String(at === index);
    setAttributes(input, { "aria-activedescendant": list.children[index]?.id });
    list.children[index]?.scrollIntoView({ block: "nearest" });
  }

  function show(found: Choice[], note = ""): void {
    [choices, searching] = [found, undefined];
    const options = found.map((choice, index) => {
      const { label, description } = choice;
      const option = h(
        "div",
        { id: `${id}-${index}`, role: "option" },
        h("b", {}, label),
        description && h("small", {}, description),
      );
      option.onclick = () => pick(choice);
      return option;
    });
    setChildren(list, ...options);
    list.hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
    message.textContent = note;
    activate(input.value === chosen ? -1 : 0);
  }

  function close(): void {
    turn++;
    input.value = chosen;
    show([]);
  }

  function pick(choice: Choice): void {
    chosen = choice.label;
    close();
    onChange(choice.value);
  }

  async function search(query: string, delay: number): Promise<void> {
    const own = ++turn;
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (own !== turn) return;
    const found = await ask({ query }).catch((error: Error) => error);
    if (own !== turn) return;
    if (found instanceof Error) return show([], found.message);
    show(found, found.length === 0 ? strings.noResults : "");
    overlay.announce(fill(strings.results, { count: found.length }));
  }

  input.value = chosen;
  if (chosen) {
    const name = ([choice]: Choice[]): void => {
      if (!choice || turn > 0) return;
      input.value = chosen = choice.label;
      if (input.matches(":focus")) input.select();
    };
    // Without an answer the value itself stays on show.
    ask({ value: chosen }).then(name, () => {});
  }
  const browse = (): void => {
    searching = search("", 0);
  };
  input.oninput = () => {
    if (input.value === "" && chosen) onChange(null);
    if (input.value === "") chosen = "";
    searching = search(input.value, TYPING_PAUSE_MS);
  };
  input.onfocus = () => (chosen ? input.select() : browse());
  input.onclick = () => list.hidden && !searching && browse();
  // The list stays while a press elsewhere in the form lasts, or the button would move from under the pointer.
  input.onblur = () => {
    if (input.form?.matches(":active")) document.addEventListener("pointerup", () => setTimeout(close), { once: true });
    else if (turn > 0) close();
  };
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const choice = choices[active];
    if (event.isComposing) return;
    if (searching && (step || event.key === "Enter")) {
      overlay.holdKeys(searching, event);
      searching = undefined;
    } else if (step && list.hidden) browse();
    else if (step) activate((Math.max(active, step > 0 ? -1 : 0) + step + choices.length) % choices.length);
    else if (event.key === "Enter" && choice) pick(choice);
    else if (event.key === "Escape" && !list.hidden) close();
    else if (event.key !== "Enter" || input.value === chosen) return;
    event.preventDefault();
  };
  return h("div", {}, input, list, message);
}

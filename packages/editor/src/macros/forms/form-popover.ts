import { button, h, tabStops, uniqueId } from "../../base/dom.ts";
import type { Anchor } from "../../overlay/placement.ts";
import type { MacroContext } from "../context.ts";

export interface FormOptions {
  title: string;
  content: (HTMLElement | false | undefined)[];
  anchor: Anchor;
  /** The text, where the focus stays until the author turns to the form. */
  waitsBeside?: HTMLElement;
  /** Return false to keep the form open. */
  onApply(): boolean | Promise<boolean>;
  onRemove?(): void;
  /** Called once, after the form has gone. */
  onClose(how: "apply" | "remove" | "escape" | "outside"): void;
}

/** These are meant for what is selected in the text: to delete it, cut it, undo, or move on. */
const isForText = ({ key, ctrlKey, metaKey }: KeyboardEvent): boolean =>
  /^(Delete|Backspace|Arrow\w+|Home|End|Page\w+)$/.test(key) || ((ctrlKey || metaKey) && /^[xyz]$/i.test(key));

/** A small form beside something in the editor, with Apply, Cancel and Remove. */
export function openForm({ overlay, session: { strings } }: MacroContext, options: FormOptions): HTMLElement {
  const titleId = uniqueId();
  const waiting = new AbortController();
  let open = true;
  const finish: FormOptions["onClose"] = (how) => {
    if (!open) return;
    open = false;
    waiting.abort();
    removePopover();
    for (const field of form.querySelectorAll(".mb-rich")) field.dispatchEvent(new Event("mb-close"));
    if (how === "remove") options.onRemove?.();
    options.onClose(how);
  };
  const actions = h(
    "div",
    { class: "mb-actions" },
    options.onRemove && button(strings.remove, () => finish("remove"), { class: "mb-button mb-danger" }),
    button(strings.cancel, () => finish("escape")),
    h("button", { class: "mb-button mb-primary" }, strings.apply),
  );
  const form = h(
    "form",
    { novalidate: true },
    h("p", { class: "mb-title", id: titleId }, options.title),
    ...options.content,
    actions,
  );
  const apply = async (): Promise<void> => {
    if (await options.onApply()) finish("apply");
    else form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    overlay.holdKeys(apply());
  });
  const dialog = h("div", { role: "dialog", class: "mb-form", "aria-labelledby": titleId }, form);
  const removePopover = overlay.openPopover({ content: dialog, anchor: options.anchor, onClose: finish });
  const focus = (): void => {
    const stops = tabStops(form);
    (stops.find((stop) => stop.matches("[aria-invalid=true]")) ?? stops[0])?.focus({ preventScroll: true });
  };
  const onKeyInText = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey } = event;
    if (/^(Shift|Control|Alt|Meta|AltGraph|CapsLock|F\d+)$/.test(key) || ((ctrlKey || metaKey) && key === "c")) return;
    if (isForText(event)) finish("outside");
    else {
      event.stopPropagation();
      if (/^(Escape|Tab|Enter)$/.test(key)) event.preventDefault();
      // Any other key goes on to the field that now has the focus.
      if (key === "Escape") finish("escape");
      else focus();
      // The browser does not carry a letter out of an iframe.
      if (options.waitsBeside?.ownerDocument !== document && [...key].length === 1 && !ctrlKey && !metaKey) {
        event.preventDefault();
        document.execCommand("insertText", false, key);
      }
    }
  };
  const { signal } = waiting;
  options.waitsBeside?.addEventListener("keydown", onKeyInText, { signal, capture: true });
  options.waitsBeside?.addEventListener("cut", () => finish("outside"), { signal, capture: true });
  if (!options.waitsBeside) focus();
  return dialog;
}

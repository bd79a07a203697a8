import type { MacroContext } from "../macros/context.ts";
import { button, h, uniqueId } from "./dom.ts";

export interface FormOptions {
  title: string;
  content: (HTMLElement | false | undefined)[];
  anchor(): Element | null;
  /** Return false to keep the form open. */
  onApply(): boolean | Promise<boolean>;
  onRemove?(): void;
  /** Called once, after the form has gone. */
  onClose(how: "apply" | "remove" | "escape" | "outside"): void;
}

/** A small form beside something in the editor, with Apply, Cancel and Remove. */
export function openForm({ overlay, session: { strings } }: MacroContext, options: FormOptions): HTMLElement {
  const titleId = uniqueId();
  let open = true;
  const finish: FormOptions["onClose"] = (how) => {
    if (!open) return;
    open = false;
    removePopover();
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
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await options.onApply()) finish("apply");
  });
  const dialog = h("div", { role: "dialog", "aria-labelledby": titleId }, form);
  const removePopover = overlay.openPopover({ content: dialog, anchor: options.anchor, onClose: finish });
  form.querySelector<HTMLElement>("input, select, textarea, [contenteditable], button")?.focus({ preventScroll: true });
  return dialog;
}

import type { MacroContext } from "../macros/context.ts";
import { button, h, tabStops, uniqueId } from "./dom.ts";
import type { Anchor } from "./placement.ts";

export interface FormOptions {
  title: string;
  content: (HTMLElement | false | undefined)[];
  anchor: Anchor;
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
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await options.onApply()) finish("apply");
    else form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  });
  const dialog = h("div", { role: "dialog", class: "mb-form", "aria-labelledby": titleId }, form);
  const removePopover = overlay.openPopover({ content: dialog, anchor: options.anchor, onClose: finish });
  const stops = tabStops(form);
  (stops.find((stop) => stop.matches("[aria-invalid=true]")) ?? stops[0])?.focus({ preventScroll: true });
  return dialog;
}

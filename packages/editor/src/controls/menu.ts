import { button, h, hasFocusIn, keepFocus, rove, setChildren } from "../base/dom.ts";
import { icon } from "../base/icons.ts";
import type { Overlay } from "../overlay/overlay.ts";

export interface MenuItem {
  label: string;
  /** Stands at the end of the line, as a shortcut does. */
  hint?: string;
  shortcut?: string;
  checked?: boolean;
  disabled?: boolean;
  run(): void;
}

/** Makes `opener` open and close a popover, by a press or by the down arrow. */
export function popoverButton(
  opener: HTMLElement,
  kind: "menu" | "dialog",
  overlay: Overlay,
  open: () => void,
): HTMLElement {
  opener.setAttribute("aria-haspopup", kind);
  opener.setAttribute("aria-expanded", "false");
  opener.addEventListener("click", () => {
    if (overlay.popover?.opener === opener) overlay.closePopover();
    else if (opener.ariaDisabled !== "true") open();
  });
  opener.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown") return;
    event.preventDefault();
    opener.click();
  });
  return opener;
}

/** Makes `opener` a menu button. `focusText` puts the focus back in the editor. */
export function menuButton(
  opener: HTMLElement,
  overlay: Overlay,
  focusText: () => void,
  items: () => MenuItem[],
  checkedRole = "menuitemcheckbox",
): HTMLElement {
  return popoverButton(opener, "menu", overlay, () => {
    const byKeyboard = hasFocusIn(opener);
    const entries = items().map(({ label, hint, shortcut, checked, disabled, run }) => {
      const choose = (): void => {
        if (disabled) return;
        focusText();
        remove();
        run();
      };
      const entry = button("", choose, {
        class: "mb-item",
        role: checked === undefined ? "menuitem" : checkedRole,
        "aria-checked": checked?.toString(),
        "aria-disabled": disabled && "true",
        "aria-keyshortcuts": shortcut,
      });
      setChildren(
        entry,
        icon("check"),
        h("span", {}, label),
        hint && h("small", { "aria-hidden": !!shortcut && "true" }, hint),
      );
      return entry;
    });
    const content = keepFocus(h("div", { role: "menu", "aria-label": opener.ariaLabel }, ...entries));
    const onClose = (how: string): void => {
      if (how === "escape" && byKeyboard) opener.focus();
      else focusText();
    };
    const remove = overlay.openPopover({ content, anchor: () => opener, opener, onClose });
    rove(content);
    content.addEventListener("keydown", ({ key }) => key === "Tab" && overlay.closePopover());
    (entries.find((entry) => entry.matches("[role=menuitemradio][aria-checked=true]")) ?? entries[0])?.focus();
  });
}

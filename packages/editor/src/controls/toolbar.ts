import { h, hasFocusIn, iconButton, keepFocus, rove, setAttributes, setChildren } from "../base/dom.ts";
import { icon } from "../base/icons.ts";
import type { Controller } from "../controller/controller.ts";
import type { Tool, ToolList } from "./api.ts";
import { type MenuItem, menuButton, popoverButton } from "./menu.ts";
import { SEPARATOR, type Toolbox } from "./toolbox.ts";

/** A key as this platform writes it, and as `aria-keyshortcuts` does. */
function spellKey(key = ""): { hint?: string; shortcut?: string } {
  const isApple = /Mac|iP/.test(navigator.platform);
  const plain = key.replace(/-(.)$/, (last) => last.toUpperCase()).replaceAll("-", "+");
  const hint = isApple
    ? plain.replace("Mod+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧")
    : plain.replace("Mod", "Ctrl");
  return key
    ? {
        hint: hint.replace("ArrowUp", "↑").replace("ArrowDown", "↓"),
        shortcut: plain.replace("Mod", isApple ? "Meta" : "Control"),
      }
    : {};
}

/** A row of buttons that is one tab stop. Escape goes back to the text. */
export function buttonBar(controller: Controller, name: string, label: string): [HTMLElement, settle: () => void] {
  const dom = keepFocus(h("div", { class: name, role: "toolbar", "aria-label": label }));
  dom.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    controller.view.focus();
  });
  return [dom, rove(dom)];
}

/** The main toolbar. Call `update` whenever the editor's state has changed. */
export function createToolbar(toolbox: Toolbox, list: ToolList): { dom: HTMLElement; update(): void } {
  const { controller, editor } = toolbox;
  const { view, context, session } = controller;
  const [dom, settle] = buttonBar(controller, "mb-toolbar", session.strings.toolbar);
  const focusText = (): void => view.focus();
  let updates: (() => void)[] = [];
  /** Undefined before the first build; false while the server has never answered. */
  let builtWithCatalog: boolean | undefined;

  const menuItem = (tool: Tool): MenuItem => ({
    label: toolbox.labelOf(tool),
    hint: tool.text?.(editor),
    ...spellKey(tool.key),
    checked: toolbox.isActive(tool),
    disabled: !toolbox.isEnabled(tool),
    run: () => toolbox.run(tool),
  });

  function press(tool: Tool, control: HTMLElement): void {
    if (!toolbox.isEnabled(tool)) return;
    // A tool that changes only the view leaves a keyboard's focus on its button.
    if (!(tool.whenReadOnly && hasFocusIn(dom))) focusText();
    toolbox.run(tool, control);
  }

  function toolButton(tool: Tool): HTMLElement {
    const control = iconButton(undefined, "");
    const showsText = tool.text || !tool.icon;
    const text = h("span");
    setChildren(control, tool.icon && icon(tool.icon), showsText && text, tool.items && !tool.icon && icon("down"));
    if (tool.items) {
      const items = (): MenuItem[] => toolbox.itemsOf(tool).map(menuItem);
      menuButton(control, context.overlay, focusText, items, tool.isChoice ? "menuitemradio" : undefined);
    } else if (tool.hasPanel) popoverButton(control, "dialog", context.overlay, () => toolbox.run(tool, control));
    else control.addEventListener("click", () => press(tool, control));
    const { hint, shortcut } = spellKey(tool.key);
    setAttributes(control, { "data-tool": tool.name, "aria-keyshortcuts": shortcut });
    updates.push(() => {
      const label = toolbox.labelOf(tool);
      const shown = tool.text?.(editor) ?? label;
      if (showsText && text.textContent !== shown) text.textContent = shown;
      const isEmpty = typeof tool.items === "function" && toolbox.itemsOf(tool).length === 0;
      if (control.hidden !== isEmpty) {
        control.hidden = isEmpty;
        settle();
      }
      setAttributes(control, {
        title: hint ? `${label} (${hint})` : label,
        "aria-label": label,
        "aria-disabled": !toolbox.isEnabled(tool) && "true",
        "aria-pressed": toolbox.isActive(tool)?.toString(),
      });
    });
    return control;
  }

  function build(): void {
    updates = [];
    const groups: Tool[][] = [[]];
    for (const entry of list) {
      if (entry === SEPARATOR) groups.push([]);
      else groups.at(-1)?.push(toolbox.find(entry));
    }
    const boxes = groups.map((group, index) => {
      const offered = group.filter((tool) => toolbox.isOffered(tool));
      // A last group that changes nothing in the text stands apart, at the end.
      const isEnd = index > 0 && index === groups.length - 1 && offered.every((tool) => tool.whenReadOnly);
      return offered.length > 0 && h("div", { class: `mb-group${isEnd ? " mb-end" : ""}` }, ...offered.map(toolButton));
    });
    setChildren(dom, ...boxes);
    settle();
  }

  function update(): void {
    if (builtWithCatalog !== !!session.catalog) build();
    builtWithCatalog = !!session.catalog;
    for (const updateControl of updates) updateControl();
  }

  return { dom, update };
}

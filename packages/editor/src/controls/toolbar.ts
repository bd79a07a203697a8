import { type Child, h, hasFocusIn, iconButton, keepFocus, rove, setAttributes, setChildren } from "../base/dom.ts";
import { type IconName, icon } from "../base/icons.ts";
import { fill } from "../base/strings.ts";
import type { Controller } from "../controller/controller.ts";
import { jumpTo, listedProblems } from "./diagnostics.ts";
import { type MenuItem, menuButton, popoverButton } from "./menu.ts";
import { PANELS } from "./on-use.ts";
import { runTool, type Tool, toolsFor } from "./tools.ts";

/** A key as this platform writes it, and as `aria-keyshortcuts` does. */
function spellKey(key = ""): { hint?: string; shortcut?: string } {
  const isApple = /Mac|iP/.test(navigator.platform);
  const plain = key.replace(/-(.)$/, (last) => last.toUpperCase()).replaceAll("-", "+");
  const hint = isApple
    ? plain.replace("Mod+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧")
    : plain.replace("Mod", "Ctrl");
  return key ? { hint, shortcut: plain.replace("Mod", isApple ? "Meta" : "Control") } : {};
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
export function createToolbar(controller: Controller): { dom: HTMLElement; update(): void } {
  const {
    view,
    session,
    context: { overlay },
  } = controller;
  const { strings } = session;
  const [dom, settle] = buttonBar(controller, "mb-toolbar", strings.toolbar);
  const focusText = (): void => view.focus();
  let updates: (() => void)[] = [];
  /** Undefined before the first build; false while the server has never answered. */
  let builtWithCatalog: boolean | undefined;

  const track = (control: HTMLElement, enabled: () => boolean, pressed?: () => boolean | undefined): HTMLElement => {
    updates.push(() =>
      setAttributes(control, { "aria-disabled": !enabled() && "true", "aria-pressed": pressed?.()?.toString() }),
    );
    return control;
  };
  const isEnabled = (tool: Tool): boolean => view.editable && tool.enabled(view.state);

  function toolButton(tool: Tool): HTMLElement {
    const { hint, shortcut } = spellKey(tool.key);
    const control = iconButton(tool.name as IconName, tool.label, () => {
      if (!isEnabled(tool)) return;
      focusText();
      runTool(controller, tool);
    });
    setAttributes(control, { title: hint ? `${tool.label} (${hint})` : tool.label, "aria-keyshortcuts": shortcut });
    return track(
      control,
      () => isEnabled(tool),
      () => tool.active?.(view.state),
    );
  }

  function toolMenu(opener: HTMLElement, tools: Tool[], checkedRole?: string): Child {
    const toItem = (tool: Tool): MenuItem => ({
      label: tool.label,
      ...spellKey(tool.key),
      checked: tool.active?.(view.state),
      disabled: !isEnabled(tool),
      run: () => runTool(controller, tool),
    });
    menuButton(opener, overlay, focusText, () => tools.map(toItem), checkedRole);
    return tools.length > 1 && track(opener, () => tools.some(isEnabled));
  }

  function blockMenu(tools: Tool[]): Child {
    const opener = iconButton(undefined, strings.blockStyle);
    const current = h("span", { class: "mb-current-style" });
    opener.append(current, icon("down"));
    updates.push(() => {
      const label = tools.find((tool) => tool.active?.(view.state))?.label;
      if (current.textContent === (label ?? strings.blockStyle)) return;
      current.textContent = label ?? strings.blockStyle;
      opener.ariaLabel = label ? `${strings.blockStyle}: ${label}` : strings.blockStyle;
    });
    return toolMenu(opener, tools, "menuitemradio");
  }

  function inserter(name: "library" | "insertMacro", open: "openLibrary" | "openInsertMenu"): HTMLElement {
    const opener = iconButton(name, strings[name]);
    return track(
      popoverButton(opener, "dialog", overlay, () =>
        overlay.withPart(PANELS, (panels) => panels[open](controller, opener)),
      ),
      () => view.editable,
    );
  }

  function problemsButton(): HTMLElement {
    const opener = iconButton("problems", "");
    const count = opener.appendChild(h("span"));
    opener.classList.add("mb-problems");
    updates.push(() => {
      const { length } = controller.diagnostics;
      if (count.textContent === String(length)) return;
      count.textContent = String(length);
      const label = fill(strings.problems, { count: length });
      setAttributes(opener, { hidden: length === 0, title: label, "aria-label": label });
      settle();
    });
    return menuButton(opener, overlay, focusText, () =>
      listedProblems(controller).map((problem) => ({
        label: problem.message,
        hint: fill(strings.line, { line: problem.line }),
        run: () => jumpTo(controller, problem),
      })),
    );
  }

  function sourceButton(): HTMLElement {
    // A `source` format always shows its source, so there the button gives it the preview's room.
    const isOn = (): boolean => Boolean(controller.sourcePreview?.dom.hidden ?? controller.showsSource);
    const control = iconButton("source", strings.source, async () => {
      const preview = controller.sourcePreview?.dom;
      if (preview) preview.hidden = !preview.hidden;
      else await controller.toggleSource();
      if (view.isDestroyed) return;
      update();
      overlay.announce(fill(isOn() ? strings.turnedOn : strings.turnedOff, { name: strings.source }));
      if (!hasFocusIn(dom)) focusText();
    });
    return track(control, () => true, isOn);
  }

  function build(): void {
    const { catalog } = session;
    const tools = toolsFor(controller, catalog);
    updates = [];
    const groups: Child[][] = [
      tools.history.map(toolButton),
      [blockMenu(tools.blocks)],
      [...tools.marks.map(toolButton), toolMenu(iconButton("more", strings.more), tools.more)],
      tools.structure.map(toolButton),
      [
        ...tools.objects.map(toolButton),
        (catalog?.assets.search || catalog?.assets.upload) && inserter("library", "openLibrary"),
        !!catalog?.macros.length && inserter("insertMacro", "openInsertMenu"),
      ],
      [problemsButton(), sourceButton()],
    ];
    setChildren(dom, ...groups.map((group) => group.some(Boolean) && h("div", { class: "mb-group" }, ...group)));
    settle();
  }

  function update(): void {
    if (builtWithCatalog !== !!session.catalog) build();
    builtWithCatalog = !!session.catalog;
    for (const updateControl of updates) updateControl();
  }

  return { dom, update };
}

import type { MacroEntry } from "../../../shared/src/protocol.ts";
import type { Controller } from "../controller.ts";
import { assetPicker } from "./asset-picker.ts";
import { h, tabStops } from "./dom.ts";
import { EntryList, searchEntries } from "./entry-list.ts";
import { insertAssets, insertEntry } from "./insert.ts";

/** Opens a popover under a toolbar button. Returns a function that closes it and goes back to the text. */
function openUnder(
  { view, context }: Controller,
  opener: HTMLElement,
  name: string,
  ...children: HTMLElement[]
): () => void {
  const content = h("div", { role: "dialog", class: name, "aria-label": opener.ariaLabel }, ...children);
  const remove = context.overlay.openPopover({ content, opener, anchor: () => opener, onClose: () => view.focus() });
  tabStops(content)[0]?.focus();
  return () => {
    view.focus();
    remove();
  };
}

export function openInsertMenu(controller: Controller, opener: HTMLElement): void {
  const {
    context,
    session: { strings },
  } = controller;
  const search = h("input", {
    role: "combobox",
    placeholder: strings.search,
    "aria-label": strings.search,
    "aria-expanded": "false",
  });
  const message = h("p", { class: "mb-help", role: "alert" }, strings.loading);
  const list = new EntryList(context, search, (entry) => {
    close();
    insertEntry(controller, entry);
  });
  list.show([]);
  const close = openUnder(controller, opener, "mb-insert", search, list.dom, message);
  const show = (entries: MacroEntry[]): void => {
    list.show(searchEntries(entries, search.value));
    search.ariaExpanded = String(!list.dom.hidden);
    message.textContent = list.dom.hidden ? strings.noResults : "";
  };
  const load = (): Promise<void> =>
    context.listEntries().then(show, (error: Error) => {
      message.textContent = error.message;
    });
  search.oninput = load;
  search.onkeydown = list.dom.onkeydown = (event) => {
    // With nothing to pick, Enter would submit the host's form.
    if (list.handleKey(event) || event.key === "Enter") event.preventDefault();
  };
  void load();
}

export function openLibrary(controller: Controller, opener: HTMLElement): void {
  const picker = assetPicker(controller.context, undefined, (assets) => {
    close();
    insertAssets(controller, assets);
  });
  const close = openUnder(controller, opener, "mb-library", picker);
}

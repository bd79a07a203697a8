import type { MacroEntry } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import type { Controller } from "../controller/controller.ts";
import { EntryList, searchEntries } from "./entry-list.ts";
import { insertEntry } from "./insert.ts";
import { openPanel } from "./panel.ts";

export function openInsertMenu(controller: Controller, opener?: HTMLElement): void {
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
  const close = openPanel(
    controller,
    opener,
    strings.insertMacro,
    h("div", { class: "mb-insert" }, search, list.dom, message),
  );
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
    if (context.holdUntilListed(event) || list.handleKey(event) || event.key === "Enter") event.preventDefault();
  };
  void load();
}

import { h } from "../base/dom.ts";
import type { Controller } from "../controller/controller.ts";
import { EntryList } from "./entry-list.ts";

/** Something on the host's site that an author can link to. */
export interface LinkTarget {
  title: string;
  url: string;
  /** Shown under the title. The default is the address. */
  description?: string;
}

export interface LinkSearchOption {
  /** Searches the host's content for words that are typed in the link form. `signal` aborts when more is typed. */
  searchLinks?(query: string, options: { signal: AbortSignal }): LinkTarget[] | Promise<LinkTarget[]>;
}

const PAUSE_MS = 200;
const ADDRESS = /^([a-z][a-z\d+.-]*:\S|[/#?.]|www\.)|^\S+[.@/]\S+$/i;

/** Lets words that are typed in the link form's address field search the host's content. */
export function addLinkSearch(controller: Controller, form: HTMLElement): void {
  const { context, session } = controller;
  const { strings } = session;
  const options: typeof session.options & LinkSearchOption = session.options;
  const address = form.querySelector<HTMLInputElement>("[name=href]");
  if (!options.searchLinks || !address) return;
  const fillIn = (input: HTMLInputElement, value: string): void => {
    input.value = value;
    input.dispatchEvent(new Event("input"));
  };
  const list = new EntryList(context, address, ({ source, label }) => {
    const text = form.querySelector<HTMLInputElement>("[name=text]");
    if (text && !text.value) fillIn(text, label);
    fillIn(address, source);
    cancel();
  });
  const status = h("p", { class: "mb-help", role: "status" });
  let running: { stop: AbortController; done: Promise<void> } | undefined;

  function show(targets: LinkTarget[], message = ""): void {
    list.show(
      targets.map(({ title, url, description = url }) => ({ macro: "", label: title, source: url, description })),
    );
    status.textContent = message;
  }

  function cancel(): void {
    running?.stop.abort();
    running = undefined;
    show([]);
  }

  async function search(query: string, signal: AbortSignal): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (signal.aborted || !form.isConnected) return;
    try {
      const targets = (await options.searchLinks?.(query, { signal })) ?? [];
      if (!signal.aborted) show(targets, targets.length > 0 ? "" : strings.noResults);
    } catch (error) {
      if (signal.aborted) return;
      show([], strings.searchFailed);
      options.onError?.(error as Error);
    }
    if (!signal.aborted) running = undefined;
  }

  address.addEventListener("input", () => {
    const query = address.value.trim();
    if (!query || ADDRESS.test(query)) return cancel();
    running?.stop.abort();
    const stop = new AbortController();
    running = { stop, done: search(query, stop.signal) };
  });
  const onKey = (event: KeyboardEvent): void => {
    // Words are no address, so Enter waits for what they find.
    const waiting = event.key === "Enter" && !event.isComposing && running;
    if (waiting) void waiting.done.then(() => running || list.handleKey(event));
    if (!waiting && !list.handleKey(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  address.addEventListener("keydown", onKey, { capture: true });
  address.placeholder = strings.searchOrAddress;
  list.dom.ariaLabel = strings.search;
  show([]);
  address.after(list.dom, status);
}

import type { MacroPreview } from "../../../shared/src/protocol.ts";
import { isElement } from "../base/dom.ts";
import type { ConnectionOptions, DrawnPreview } from "../connection/options.ts";

/** By document and address: the files that are there, or on their way. They stay when the editor goes. */
const requested = new WeakMap<Document, Map<string, Promise<unknown>>>();

function load(
  page: Document,
  tag: "link" | "script",
  address: string,
  report: (error: unknown) => void,
): Promise<unknown> {
  const files = requested.get(page) ?? new Map<string, Promise<unknown>>();
  requested.set(page, files);
  const url = new URL(address, page.baseURI).href;
  const key = tag === "link" ? "href" : "src";
  // A page that is edited in place has them already.
  const isThere = (): boolean =>
    [...page.querySelectorAll("link[rel=stylesheet], script")].some((other) => Reflect.get(other, key) === url);
  const loading =
    files.get(url) ??
    new Promise((resolve) => {
      if (isThere()) return resolve(undefined);
      const element = page.createElement(tag);
      element.onload = resolve;
      element.onerror = () => resolve(report(new Error(`macrobridge: ${url} could not be loaded.`)));
      page.head.append(
        Object.assign(element, tag === "link" ? { rel: "stylesheet" } : { async: false }, { [key]: url }),
      );
    });
  files.set(url, loading);
  return loading;
}

/**
 * Loads the files that a preview needs, and then tells its scripts and the host that it is drawn. Abort the result
 * when it is drawn again or removed.
 */
export function previewDrawn(element: HTMLElement, preview: MacroPreview, options: ConnectionOptions): AbortController {
  const drawn = new AbortController();
  const { signal } = drawn;
  const report = (error: unknown): void => (options.onError ?? console.error)(error as Error);
  const { styles = [], scripts = [] } = preview.files ?? {};
  // By then the element is in its document.
  Promise.resolve()
    .then(async () => {
      if (signal.aborted) return;
      const page = element.ownerDocument;
      const root = element.getRootNode();
      for (const href of styles) {
        if (
          root instanceof ShadowRoot &&
          ![...root.querySelectorAll("link")].some((link) => link.getAttribute("href") === href)
        )
          root.append(Object.assign(page.createElement("link"), { rel: "stylesheet", href }));
      }
      await Promise.all([
        ...styles.map((address) => load(page, "link", address, report)),
        ...scripts.map((address) => load(page, "script", address, report)),
      ]);
      if (signal.aborted) return;
      const detail: DrawnPreview = { element, macro: preview.macro, values: preview.values, signal };
      element.dispatchEvent(new CustomEvent("macrobridge:preview", { bubbles: true, composed: true, detail }));
      options.onPreview?.(detail);
    })
    .catch(report);
  return drawn;
}

/** Whether events there are for a macro's script, and not for the editor. */
export const isInteractive = (target: EventTarget | null): boolean =>
  isElement(target) && !!target.closest("[data-mb-interactive], [data-mb-body]")?.matches("[data-mb-interactive]");

export const ENDPOINT = "/macrobridge";

/** Readers never download the editor. */
export const loadEditor = () => import("macrobridge/editor");

/** One of the page's own elements. Rendered text may use the same id. */
export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const element = document.querySelector<Found>(`#${id}:not(.prose *)`);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

export function create<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/** Calls `action` once the calls have stopped for a moment. */
export function debounce(action: () => unknown, milliseconds: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

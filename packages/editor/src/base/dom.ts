/* Small helpers for making and walking the DOM of the controls. This folder knows nothing of documents or servers. */

import { type IconName, icon } from "./icons.ts";

export type Child = Node | string | false | null | undefined;
type Properties = Record<string, string | number | boolean | null | undefined>;

/** Makes an element. `true` gives an empty attribute; `false` and nullish give none. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: Properties,
  ...children: Child[]
): HTMLElementTagNameMap[Tag];
export function h(tag: string, attributes?: Properties, ...children: Child[]): HTMLElement;
export function h(tag: string, attributes: Properties = {}, ...children: Child[]): HTMLElement {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  setChildren(element, ...children);
  return element;
}

/** Unlike `instanceof`, this holds in an iframe too. */
export const isElement = (value: unknown): value is Element => (value as Node | null)?.nodeType === 1;

/** Touches only what differs, so it is cheap enough for every keystroke. */
export function setAttributes(element: Element, attributes: Properties): void {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : String(value);
    if (value === false || value === null || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
}

export function setChildren(element: Element, ...children: Child[]): void {
  element.replaceChildren(...(children.filter(Boolean) as (Node | string)[]));
}

export function button(label: string, onClick: () => void, attributes: Properties = {}): HTMLButtonElement {
  const element = h("button", { type: "button", class: "mb-button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

/** A quiet button: an icon with a tooltip, or with `text` beside it. */
export function iconButton(
  name: IconName | undefined,
  label: string,
  onClick = (): unknown => undefined,
  text?: string,
): HTMLButtonElement {
  const element = button("", onClick, { class: "mb-tool", title: label, "aria-label": label });
  setChildren(element, name && icon(name), text && h("span", {}, text));
  return element;
}

/** A press on `element` leaves the focus, and so the selection and an on-screen keyboard, where they are. */
export function keepFocus<Target extends HTMLElement>(element: Target): Target {
  element.addEventListener("mousedown", (event) => event.preventDefault());
  return element;
}

export const isRightToLeft = (element: Element): boolean => getComputedStyle(element).direction === "rtl";

export const hasFocusIn = (element: Element): boolean =>
  element.contains((element.getRootNode() as Document).activeElement ?? null);

/** The visible elements in `parent` that Tab stops at. */
export const tabStops = (parent: Element): HTMLElement[] =>
  [...parent.querySelectorAll<HTMLElement>("input, select, textarea, button, a[href], [tabindex]")].filter(
    (element) => element.tabIndex >= 0 && !element.matches(":disabled") && element.offsetWidth > 0,
  );

/** Makes the buttons of `group` one tab stop, with arrow keys between them. Call the result when they change. */
export function rove(group: HTMLElement, columns = (): number => 1): () => void {
  const items = (): HTMLElement[] => [...group.querySelectorAll<HTMLElement>("button:not([hidden])")];
  const settle = (current = items().find((item) => item.tabIndex === 0) ?? items()[0]): void => {
    for (const item of group.querySelectorAll("button")) setAttributes(item, { tabindex: item === current ? 0 : -1 });
  };
  group.addEventListener("focusin", ({ target }) => settle(items().find((item) => item === target)));
  group.addEventListener("keydown", (event) => {
    const all = items();
    const index = all.indexOf(event.target as HTMLElement);
    const forward = isRightToLeft(group) ? -1 : 1;
    const steps = { ArrowRight: forward, ArrowLeft: -forward, ArrowDown: columns(), ArrowUp: -columns() };
    const step = { ...steps, Home: -index, End: -index - 1 }[event.key];
    if (step === undefined || event.defaultPrevented) return;
    event.preventDefault();
    all.at((index + step) % all.length)?.focus();
  });
  settle();
  return settle;
}

let lastId = 0;
export const uniqueId = (): string => `mb-${++lastId}`;

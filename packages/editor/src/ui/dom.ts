type Child = Node | string | false | null | undefined;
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
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

export function button(label: string, onClick: () => void, attributes: Properties = {}): HTMLButtonElement {
  const element = h("button", { type: "button", class: "mb-button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

let lastId = 0;
export const uniqueId = (): string => `mb-${++lastId}`;

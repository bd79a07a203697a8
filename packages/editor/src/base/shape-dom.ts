import type { Attributes, Shape, ShapeElement } from "../../../shared/src/protocol.ts";

/** Builds DOM from shapes without parsing HTML, so it works under a strict Content-Security-Policy. */

const FOCUSABLE = /^(a|area|audio|button|iframe|input|select|summary|textarea|video)$/;
const holeOwners = new WeakSet<Element>();

export const hasHole = (shape: Shape): boolean =>
  shape === 0 || (typeof shape !== "string" && childrenOf(shape).some(hasHole));
export const childrenOf = (shape: ShapeElement): Shape[] => shape.slice(2) as Shape[];

const words = (value = ""): string[] => value.split(/\s+/).filter(Boolean);

function putAttribute(element: Element, name: string, value: string | undefined): void {
  if (name === "style") (element as HTMLElement).style.cssText = value ?? "";
  else if (value === undefined) element.removeAttribute(name);
  else if (/^(?!on|autoplay$|autofocus$)[a-z_][\w:.-]*$/i.test(name))
    element.setAttribute(name === "xlink:href" ? "href" : name, value);
}

/** Changes only what differs, since ProseMirror keeps classes of its own on these elements. */
export function patchAttributes(element: Element, old: Attributes, next: Attributes): void {
  for (const name of new Set([...Object.keys(old), ...Object.keys(next)])) {
    const value = next[name];
    if (value === old[name]) continue;
    if (name === "class") {
      element.classList.remove(...words(old.class));
      element.classList.add(...words(value));
    } else putAttribute(element, name, value);
  }
}

/** This runs for every element of a text, mostly before the browser has compiled it, so it allocates little. */
export function createElement(shape: ShapeElement): HTMLElement {
  const { 0: tag, 1: attributes } = shape;
  const element = tag.includes(" ")
    ? document.createElementNS(...(tag.split(" ") as [string, string]))
    : document.createElement(tag);
  for (const name in attributes) putAttribute(element, name, attributes[name]);
  return element as HTMLElement;
}

/** DOM that is only looked at: nothing in it takes the keyboard's focus. */
export function buildStatic(shape: Shape): Node {
  if (typeof shape !== "object") return document.createTextNode(shape || "");
  const element = createElement(shape);
  if (FOCUSABLE.test(shape[0])) element.tabIndex = -1;
  for (const child of childrenOf(shape)) element.appendChild(buildStatic(child));
  return element;
}

/** The same, for a place inside editable content. */
export function buildInert(shape: Shape): Node {
  if (typeof shape === "string" && shape.trim() === "") return document.createTextNode(shape);
  const element = buildStatic(typeof shape === "string" ? ["mb-inline", {}, shape] : shape) as Element;
  element.setAttribute("contenteditable", "false");
  return element;
}

/**
 * Makes `parent` hold `shapes`, and returns the element that holds the hole. Elements on the way to an earlier hole
 * stay where they are, so that the caret and a composition in them go on. Where the tags differ, the hole is new.
 */
export function fillAround(parent: HTMLElement, shapes: Shape[], holeTag: string, old: Shape[] = []): HTMLElement {
  const index = shapes.findIndex(hasHole);
  if (shapes.length === 1 && shapes[0] === 0) {
    if (old.length !== 1 || old[0] !== 0) parent.replaceChildren();
    return parent;
  }
  const asElement = (shape: Shape | undefined): ShapeElement => (typeof shape === "object" ? shape : [holeTag, {}, 0]);
  const path = asElement(shapes[index]);
  const oldPath = asElement(old.find(hasHole));
  const wasHole = old.length === 1 && old[0] === 0;
  let holder = wasHole
    ? undefined
    : ([...parent.children].find((child) => holeOwners.has(child)) as HTMLElement | undefined);
  if (holder && oldPath[0] === path[0]) patchAttributes(holder, oldPath[1], path[1]);
  else holder = undefined;
  for (const child of [...parent.childNodes]) if (child !== holder) child.remove();
  const reused = holder !== undefined;
  holder ??= parent.appendChild(createElement(path));
  holeOwners.add(holder);
  const before = index < 0 ? shapes : shapes.slice(0, index);
  holder.before(...before.map(buildInert));
  holder.after(...shapes.slice(before.length + 1).map(buildInert));
  return fillAround(holder, childrenOf(path), holeTag, reused ? childrenOf(oldPath) : []);
}

/** The tags on the way to the hole. Two shapes with the same path can be swapped without moving the content. */
export function pathToHole(shapes: Shape[]): string {
  const path = shapes.find(hasHole);
  if (typeof path === "object") return `${path[0]}>${pathToHole(childrenOf(path))}`;
  return shapes.length === 1 && path === 0 ? "" : "+";
}

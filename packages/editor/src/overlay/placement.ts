import { NodeSelection } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";

/** Where floating controls go. They are in the top layer, so all is in the viewport's coordinates. */

/** Asked again and again: a macro's element is replaced when its preview changes. */
export type Anchor = () => Element | DOMRect | null;

export interface Spot {
  x: number;
  y: number;
  maxWidth?: number;
  maxHeight?: number;
}

export const GAP = 8;

/** The box around an element and its children, since a wrapper of floated content has no size of its own. */
export function boxOf(element: Element): DOMRect {
  const own = element.getBoundingClientRect();
  const boxes = [element, ...element.querySelectorAll(":scope > *, :scope > a > img")]
    .slice(0, 8)
    .map((part) => part.getBoundingClientRect())
    .filter(({ width, height }) => width > 0 && height > 0);
  if (boxes.length === 0) return own;
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  return new DOMRect(
    left,
    top,
    Math.max(...boxes.map((box) => box.right)) - left,
    Math.max(...boxes.map((box) => box.bottom)) - top,
  );
}

/** What can be seen of the page, which an on-screen keyboard makes smaller, less a margin. */
export function viewport(): DOMRect {
  const { offsetLeft, offsetTop, width, height } = visualViewport as VisualViewport;
  return new DOMRect(offsetLeft + GAP, offsetTop + GAP, width - 2 * GAP, height - 2 * GAP);
}

export const overlap = (a: DOMRect, b: DOMRect): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Moves `content` to a spot, as far as the viewport lets it. */
export function moveTo(content: HTMLElement, { x, y, maxWidth, maxHeight }: Spot): void {
  const { left, top, right, bottom, width, height } = viewport();
  const { style } = content;
  style.maxWidth = `${maxWidth ?? width}px`;
  style.maxHeight = `${maxHeight ?? height}px`;
  style.left = `${Math.round(Math.max(left, Math.min(x, right - content.offsetWidth)))}px`;
  style.top = `${Math.round(Math.max(top, Math.min(y, bottom - content.offsetHeight)))}px`;
}

/** The selected node, or the lines that are selected. */
export function selectionAnchor(view: EditorView): Element | DOMRect | null {
  const { selection } = view.state;
  if (selection instanceof NodeSelection) return view.nodeDOM(selection.from) as Element | null;
  const { left, top } = view.coordsAtPos(selection.from);
  return new DOMRect(left, top, 1, view.coordsAtPos(selection.to).bottom - top);
}

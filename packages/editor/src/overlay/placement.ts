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
const TOOLBAR_HEIGHT = 48;

/** The editor's own iframe, for a node in it. */
export const frameOf = ({ ownerDocument }: Element): Element | null | undefined =>
  ownerDocument === document ? undefined : ownerDocument.defaultView?.frameElement;

/** A box that was measured in the document of `inside`, in the page's coordinates. */
function onPage(inside: Element, left: number, top: number, right: number, bottom: number): DOMRect {
  const { x = 0, y = 0 } = frameOf(inside)?.getBoundingClientRect() ?? {};
  return new DOMRect(x + left, y + top, right - left, bottom - top);
}

/** The box of a caret at `pos`, down to the line of `end`. */
export function caretBox(view: EditorView, pos: number, end = pos): DOMRect {
  const { left, top, bottom } = view.coordsAtPos(pos);
  return onPage(view.dom, left, top, left + 1, end === pos ? bottom : view.coordsAtPos(end).bottom);
}

export function bringFrameIntoView(view: EditorView): void {
  const frame = frameOf(view.dom);
  if (!frame) return;
  const { top, bottom } = caretBox(view, view.state.selection.head);
  if (top < TOOLBAR_HEIGHT || bottom > innerHeight) frame.scrollIntoView({ block: "nearest" });
}

/** The box around an element and its children, since a wrapper of floated content has no size of its own. */
export function boxOf(element: Element): DOMRect {
  const own = element.getBoundingClientRect();
  const boxes = [element, ...element.querySelectorAll(":scope > *, :scope > a > img")]
    .slice(0, 8)
    .map((part) => part.getBoundingClientRect())
    .filter(({ width, height }) => width > 0 && height > 0);
  if (boxes.length === 0) boxes.push(own);
  const edges = (side: "left" | "top" | "right" | "bottom"): number[] => boxes.map((box) => box[side]);
  const [left, top] = [Math.min(...edges("left")), Math.min(...edges("top"))];
  return onPage(element, left, top, Math.max(...edges("right")), Math.max(...edges("bottom")));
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
  return caretBox(view, selection.from, selection.to);
}

/** Where floating controls go. They are in the top layer, so all is in the viewport's coordinates. */

/** Asked again and again: a macro's element is replaced when its preview changes. */
export type Anchor = () => Element | DOMRect | null;

export interface Spot {
  x: number;
  y: number;
  maxWidth?: number;
  maxHeight?: number;
}

const GAP = 8;
const NARROWEST = 224;
const SHORTEST = 200;
/** Anything taller is an image or a block, which may grow to fill the text's column. */
const TEXT_HEIGHT = 40;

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

/**
 * A spot for something of `size` that leaves `anchor` in sight: under it, over it, or beside it.
 * With `column`, a large anchor's form goes into the page's margin, where the anchor cannot grow under it.
 */
export function spotBeside(anchor: DOMRect, size: DOMRect, rightToLeft: boolean, column?: DOMRect): Spot {
  const screen = viewport();
  const atSide = ({ left, right }: DOMRect): Spot | undefined => {
    const sides = [
      { x: right + GAP, maxWidth: screen.right - right - GAP },
      { x: Math.max(screen.left, left - GAP - size.width), maxWidth: left - GAP - screen.left },
    ];
    if (anchor.left - left < right - anchor.right) sides.reverse();
    const side = sides.find(({ maxWidth }) => maxWidth >= NARROWEST);
    return side && { ...side, y: anchor.top };
  };
  const x = rightToLeft ? anchor.right - size.width : anchor.left;
  const below = screen.bottom - anchor.bottom - GAP;
  const above = anchor.top - GAP - screen.top;
  const goesBelow = below >= size.height || below >= above;
  const maxHeight = Math.min(screen.height, Math.max(SHORTEST, goesBelow ? below : above));
  const y = goesBelow ? anchor.bottom + GAP : anchor.top - GAP - Math.min(maxHeight, size.height);
  const prefersSide = column && (anchor.height > TEXT_HEIGHT || maxHeight < size.height);
  return (prefersSide && (atSide(column) || atSide(anchor))) || { x, y, maxHeight };
}

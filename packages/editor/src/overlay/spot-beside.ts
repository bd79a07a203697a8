import { computePosition, flip, type Middleware, offset, type Placement, size } from "@floating-ui/dom";
import { GAP, type Spot, viewport } from "./placement.ts";

const NARROWEST = 224;
const SHORTEST = 200;
/** Anything taller is an image or a block, which may grow to fill the text's column. */
const TEXT_HEIGHT = 40;

async function place(
  content: HTMLElement,
  box: DOMRect,
  placement: Placement,
  middleware: Middleware[],
): Promise<Spot> {
  const options = { strategy: "fixed" as const, placement, middleware: [offset(GAP), ...middleware] };
  const { x, y } = await computePosition({ getBoundingClientRect: () => box }, content, options);
  return { x, y };
}

/**
 * A spot for `content` that leaves `anchor` in sight: under it, over it, or beside it.
 * With `column`, a large anchor's form goes into the page's margin, where the anchor cannot grow under it.
 */
export async function spotBeside(content: HTMLElement, anchor: DOMRect, column?: DOMRect): Promise<Spot> {
  const screen = viewport();
  const room = Math.max(screen.bottom - anchor.bottom, anchor.top - screen.top) - GAP;
  const prefersSide = column && (anchor.height > TEXT_HEIGHT || room < content.offsetHeight);
  for (const { left, right, width } of prefersSide ? [column, anchor] : []) {
    const sides: [Placement, number][] = [
      ["right-start", screen.right - right - GAP],
      ["left-start", left - GAP - screen.left],
    ];
    if (anchor.left - left < right - anchor.right) sides.reverse();
    const [side, maxWidth] = sides.find(([, free]) => free >= NARROWEST) ?? [];
    if (!side) continue;
    content.style.maxWidth = `${maxWidth}px`;
    return { ...(await place(content, new DOMRect(left, anchor.top, width, anchor.height), side, [])), maxWidth };
  }
  let maxHeight = screen.height;
  const shrink = ({ availableHeight }: { availableHeight: number }): void => {
    maxHeight = Math.min(screen.height, Math.max(SHORTEST, availableHeight));
    content.style.maxHeight = `${maxHeight}px`;
  };
  const spot = await place(content, anchor, "bottom-start", [
    flip({ padding: GAP, crossAxis: false, flipAlignment: false }),
    size({ padding: GAP, apply: shrink }),
  ]);
  return { ...spot, maxHeight };
}

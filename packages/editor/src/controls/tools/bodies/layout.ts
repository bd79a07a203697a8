import type { Catalog } from "../../../../../shared/src/protocol.ts";
import type { TextBlock } from "../../../commands/text-blocks.ts";
import { alignText, setDirection, type TextSide } from "../../../commands/text-layout.ts";
import type { Editor } from "../../api.ts";

/** What the node at `pos` inherits. */
const styleAround = ({ view }: Editor, pos: number): CSSStyleDeclaration =>
  getComputedStyle(view.nodeDOM(pos)?.parentElement ?? view.dom);

export const canAlign = ({ view, catalog }: Editor, side: TextSide): boolean =>
  alignText(side, catalog as Catalog)(view.state);

export function align(editor: Editor, side: TextSide): boolean {
  const { view, catalog } = editor;
  /** Measured on a copy without its own alignment, since the site's CSS may centre a heading or a caption. */
  const isNatural = ({ pos }: TextBlock): boolean => {
    const element = view.nodeDOM(pos) as HTMLElement;
    const bare = element.cloneNode() as HTMLElement;
    bare.className = bare.className.replace(/\S*(text|align)\S*-(left|center|right|justify)\b/g, "");
    bare.style.textAlign = "";
    bare.removeAttribute("align");
    const { textAlign, direction } = measure(editor, element, bare);
    return textAlign === side || (textAlign === "start" && side === (direction === "rtl" ? "right" : "left"));
  };
  return alignText(side, catalog as Catalog, isNatural)(view.state, view.dispatch);
}

/** The style that `copy` would have in the place of `element`. It is measured outside the text, which is being watched. */
function measure({ view }: Editor, element: Element, copy: Element): { textAlign: string; direction: string } {
  let root = copy;
  for (let inner = element; inner !== view.dom && inner.parentElement; inner = inner.parentElement) {
    const parent = inner.parentElement.cloneNode() as Element;
    parent.append(root);
    root = parent;
  }
  view.dom.after(root);
  const { textAlign, direction } = getComputedStyle(copy);
  root.remove();
  return { textAlign, direction };
}

export const canTurn = ({ view, catalog }: Editor, direction: "ltr" | "rtl"): boolean =>
  setDirection(direction, catalog as Catalog)(view.state);

export function turn(editor: Editor, direction: "ltr" | "rtl"): boolean {
  const { view, catalog } = editor;
  const inherited = (pos: number): string => styleAround(editor, pos).direction;
  return setDirection(direction, catalog as Catalog, inherited)(view.state, view.dispatch);
}

import { closeHistory } from "prosemirror-history";
import { NodeSelection, type PluginView } from "prosemirror-state";
import { isRightToLeft } from "../../../base/dom.ts";
import { isFixed, moveBlockTo } from "../../../commands/move-block.ts";
import { nodes } from "../../../document/schema.ts";
import type { Editor } from "../../api.ts";
import { type Drag, Handles, preview } from "./handles.ts";

const [WIDTH, HEIGHT] = [14, 24];
/** The pointer may leave the text on its way to the handle. */
const LINGER_MS = 400;
/** This near the window's upper or lower edge, a drag scrolls. */
const SCROLL_ZONE = 70;

interface Block {
  from: number;
  to: number;
  box: DOMRect;
  isRtl: boolean;
}

/** Some wrappers have no box of their own: they hold only what floats, or are laid out as their content. */
function boxAround(element: Element): DOMRect {
  const box = element.getBoundingClientRect();
  return box.height > 0 || !element.firstElementChild ? box : boxAround(element.firstElementChild);
}

/**
 * The innermost block at a point that can be moved, or that another can be put beside. To take hold of, one that starts
 * where its container does, or is all of it, stands for that container.
 */
function blockAt({ view }: Editor, x: number, y: number, isTarget = false): Block | undefined {
  const text = view.dom.getBoundingClientRect();
  const within = (value: number, least: number, most: number): number => Math.max(least + 1, Math.min(value, most - 1));
  const found = view.posAtCoords({ left: within(x, text.left, text.right), top: within(y, text.top, text.bottom) });
  if (!found) return undefined;
  const $pos = view.state.doc.resolve(found.inside < 0 ? found.pos : found.inside);
  let block: Block | undefined;
  for (let depth = 0; depth <= $pos.depth; depth++) {
    const parent = $pos.node(depth);
    const index = Math.min($pos.index(depth), parent.childCount - 1);
    const node = parent.maybeChild(index);
    // Items and rows have no place but in their own kind of parent. The keys move them.
    if (!node?.isBlock || parent.type === nodes.list || parent.type === nodes.table) break;
    if (isFixed(parent, node) || (parent.childCount === 1 && !isTarget)) continue;
    const from = $pos.posAtIndex(index, depth);
    const element = view.nodeDOM(from) as Element;
    const [box, isRtl] = [boxAround(element), isRightToLeft(element.parentElement ?? element)];
    const edge = (of: DOMRect): number => (isRtl ? -of.right : of.left);
    const coincides = block && edge(box) - edge(block.box) < WIDTH && box.top - block.box.top < HEIGHT / 2;
    const isOver = (isRtl ? -x : x) >= edge(box) - (isTarget ? 0 : WIDTH) && y >= box.top && y <= box.bottom;
    if (!block || (isOver && (isTarget || !coincides))) block = { from, to: from + node.nodeSize, box, isRtl };
  }
  return block;
}

/** Scrolls the nearest container that can. */
function scrollBy(element: Element | null, top: number): void {
  if (!element) return;
  const before = element.scrollTop;
  element.scrollBy({ top, behavior: "instant" });
  if (element.scrollTop === before) scrollBy(element.parentElement, top);
}

/** A handle beside the block under the pointer. A click selects the block, and a drag moves it. */
export function blockHandle(editor: Editor): PluginView {
  const { view } = editor;
  const handles = new Handles(editor);
  const { signal } = handles;
  const [handle, line] = [handles.add("block"), handles.add("line")];
  let block: Block | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isHeld = false;

  function hide(): void {
    handle.hidden ||= !isHeld;
  }

  function hover({ clientX, clientY, buttons, pointerType }: PointerEvent): void {
    clearTimeout(timer);
    block = view.editable && !buttons && pointerType !== "touch" ? blockAt(editor, clientX, clientY) : undefined;
    handle.hidden = !block;
    if (!block) return;
    const { box, isRtl } = block;
    handles.place(handle, isRtl ? box.right + 1 : box.left - WIDTH - 1, box.top, WIDTH, HEIGHT);
  }

  function startDrag({ from }: Block): Drag {
    view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, from)));
    view.focus();
    const { doc } = view.state;
    let pointer: PointerEvent | undefined;
    let target: number | undefined;
    let endPreview: (() => void) | undefined;
    const aim = (): void => {
      if (!pointer) return;
      const { clientX, clientY } = pointer;
      const beside = view.state.doc === doc ? blockAt(editor, clientX, clientY, true) : undefined;
      const isAbove = beside && clientY < beside.box.top + beside.box.height / 2;
      target = isAbove ? beside.from : beside?.to;
      line.hidden = target === undefined || !moveBlockTo(target)(view.state);
      if (beside && !line.hidden)
        handles.place(line, beside.box.left, isAbove ? beside.box.top - 5 : beside.box.bottom + 3, beside.box.width, 2);
    };
    const scrolling = setInterval(() => {
      if (!pointer?.view || signal.aborted) return;
      const { clientY, view: page } = pointer;
      const beyond = Math.min(0, clientY - SCROLL_ZONE) || Math.max(0, clientY - page.innerHeight + SCROLL_ZONE);
      if (beyond) scrollBy(view.dom, beyond / 4);
      aim();
    }, 30);
    const stop = (): void => clearInterval(scrolling);
    signal.addEventListener("abort", stop);
    isHeld = true;
    return {
      move(_, event) {
        pointer = event;
        endPreview ??= preview([[view.nodeDOM(from) as Element, { opacity: 0.4 }]]);
        aim();
      },
      end(distance) {
        stop();
        signal.removeEventListener("abort", stop);
        endPreview?.();
        isHeld = false;
        line.hidden = true;
        if (distance !== undefined && target !== undefined && view.state.doc === doc)
          moveBlockTo(target)(view.state, (tr) => view.dispatch(closeHistory(tr)));
      },
    };
  }

  const leave = (): void => {
    timer = setTimeout(hide, LINGER_MS);
  };
  handle.title = editor.strings.dragBlock;
  handle.onpointerenter = () => clearTimeout(timer);
  handle.onpointerleave = leave;
  handles.onDrag(handle, () => block && startDrag(block));
  view.dom.addEventListener("pointerleave", leave, { signal });
  view.dom.addEventListener("pointermove", hover, { signal });
  handles.onShift(hide);
  return { update: (_, old) => old.doc === view.state.doc || hide(), destroy: handles.destroy };
}

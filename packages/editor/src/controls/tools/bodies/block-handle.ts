import { NodeSelection, type PluginView } from "prosemirror-state";
import { isRightToLeft } from "../../../base/dom.ts";
import { isFixed } from "../../../commands/move-block.ts";
import { nodes } from "../../../document/schema.ts";
import type { Editor } from "../../api.ts";
import { Handles } from "./handles.ts";

const [WIDTH, HEIGHT] = [14, 24];
/** The pointer may leave the text on its way to the handle. */
const LINGER_MS = 400;

interface Block {
  pos: number;
  box: DOMRect;
  isRtl: boolean;
}

/** Some wrappers have no box of their own: they hold only what floats, or are laid out as their content. */
function boxAround(element: Element): DOMRect {
  const box = element.getBoundingClientRect();
  return box.height > 0 || !element.firstElementChild ? box : boxAround(element.firstElementChild);
}

/** The innermost block at a point that can be moved. One that starts where its container does stands for that. */
function blockAt({ view }: Editor, x: number, y: number): Block | undefined {
  const found = view.posAtCoords({ left: x, top: y });
  if (!found) return undefined;
  const { doc } = view.state;
  const $pos = doc.resolve(found.inside < 0 ? found.pos : found.inside);
  let block: Block | undefined;
  for (let depth = 0; depth <= $pos.depth; depth++) {
    const parent = $pos.node(depth);
    const node = parent.maybeChild($pos.index(depth));
    // Items, rows and cells have no place but in their own kind of parent. The keys move them.
    if (!node?.isBlock || node.type === nodes.list_item || parent.type === nodes.table) break;
    if (depth > 0 && isFixed(parent, node)) continue;
    const pos = $pos.posAtIndex($pos.index(depth), depth);
    const element = view.nodeDOM(pos) as Element;
    const [box, isRtl] = [boxAround(element), isRightToLeft(element.parentElement ?? element)];
    const edge = (of: DOMRect): number => (isRtl ? -of.right : of.left);
    const coincides = block && edge(box) - edge(block.box) < WIDTH && box.top - block.box.top < HEIGHT / 2;
    if (!block || (!coincides && (isRtl ? -x : x) >= edge(box) - WIDTH && y >= box.top)) block = { pos, box, isRtl };
  }
  return doc.childCount > 1 || (block?.pos ?? 0) > 0 ? block : undefined;
}

/** A handle beside the block under the pointer. A click selects the block, and a drag moves it. */
export function blockHandle(editor: Editor): PluginView {
  const { view } = editor;
  const handles = new Handles(editor);
  const { signal } = handles;
  const handle = handles.add("block");
  let block: Block | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isHeld = false;

  function hide(): void {
    handle.hidden ||= !isHeld;
  }

  function hover({ clientX, clientY, buttons, pointerType }: PointerEvent): void {
    clearTimeout(timer);
    isHeld = false;
    block = view.editable && !buttons && pointerType !== "touch" ? blockAt(editor, clientX, clientY) : undefined;
    handle.hidden = !block;
    if (!block) return;
    const { box, isRtl } = block;
    handles.place(handle, isRtl ? box.right + 1 : box.left - WIDTH - 1, box.top, WIDTH, HEIGHT);
  }

  function select(): void {
    if (!block || !view.state.doc.nodeAt(block.pos)) return;
    view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, block.pos)));
  }

  handle.draggable = true;
  handle.title = editor.strings.dragBlock;
  handle.onclick = () => {
    select();
    view.focus();
  };
  // From here on it is a drag of the selection, as one that starts in the text is.
  handle.ondragstart = ({ dataTransfer }) => {
    if (!block || !dataTransfer) return;
    isHeld = true;
    select();
    const { dom, text, slice } = view.serializeForClipboard(view.state.selection.content());
    dataTransfer.setData("text/html", dom.innerHTML);
    dataTransfer.setData("text/plain", text);
    dataTransfer.effectAllowed = "copyMove";
    dataTransfer.setDragImage(view.nodeDOM(block.pos) as Element, 0, 0);
    view.dragging = { slice, move: true };
  };
  handle.ondragend = () => {
    isHeld = false;
    view.dragging = null;
    hide();
    view.focus();
  };
  handle.onpointerenter = () => clearTimeout(timer);
  const leave = (): void => {
    timer = setTimeout(hide, LINGER_MS);
  };
  handle.onpointerleave = leave;
  view.dom.addEventListener("pointerleave", leave, { signal });
  view.dom.addEventListener("pointermove", hover, { signal });
  handles.onShift(hide);
  return { update: (_, old) => old.doc === view.state.doc || hide(), destroy: handles.destroy };
}

import { closeHistory } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import type { PluginView } from "prosemirror-state";
import type { Catalog } from "../../../../../shared/src/protocol.ts";
import { fill } from "../../../base/strings.ts";
import { resizableImage, resizeImage, type Size } from "../../../commands/image-size.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";
import { Handles, preview } from "./handles.ts";

const LEAST_WIDTH = 16;
const KEY_STEP = 10;
const HANDLE = 11;

interface Picture {
  pos: number;
  image: HTMLImageElement;
}

export function selectedPicture({ view, catalog }: Editor): Picture | undefined {
  const pos = view.editable ? resizableImage(view.state.selection, catalog as Catalog) : undefined;
  const element = pos === undefined ? null : (view.nodeDOM(pos) as Element | null);
  const image = element?.localName === "img" ? element : element?.querySelector("img[src]");
  return image && pos !== undefined ? { pos, image: image as HTMLImageElement } : undefined;
}

const sizeOf = ({ width, height }: HTMLImageElement): Size => ({ width, height });

/** An image grows no wider than the text. */
function withinText({ view: { dom } }: Editor, width: number): number {
  const { paddingLeft, paddingRight } = getComputedStyle(dom);
  const room = dom.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
  return Math.round(Math.max(LEAST_WIDTH, Math.min(width, room)));
}

function resize(editor: Editor, { pos, image }: Picture, width: number): void {
  const { view, catalog } = editor;
  if (width === image.width || image.width === 0) return;
  view.dispatch(resizeImage(closeHistory(view.state.tr), pos, sizeOf(image), width, catalog as Catalog));
}

/** The width that a key asked for, by the document that it made. A macro's preview shows it only once the server has answered. */
const stepped = new WeakMap<Node, number>();

export function stepImage(editor: Editor, direction: number): boolean {
  const picture = selectedPicture(editor);
  if (!picture) return false;
  const { view, catalog } = editor;
  const shown = sizeOf(picture.image);
  const from = stepped.get(view.state.doc) ?? shown.width;
  const width = withinText(editor, (Math.round(from / KEY_STEP) + direction) * KEY_STEP);
  if (width === from || shown.width === 0) return true;
  const old = { width: from, height: (from * shown.height) / shown.width };
  view.dispatch(resizeImage(view.state.tr, picture.pos, old, width, catalog as Catalog));
  stepped.set(view.state.doc, width);
  // After the toolbox has named the tool.
  queueMicrotask(() => editor.announce(fill(editor.strings.pixels, { count: width })));
  return true;
}

/** A handle at each corner of the selected image. */
export function imageHandles(editor: Editor): PluginView {
  const handles = new Handles(editor);
  const corners = [0, 1, 2, 3].map((index) => ({ dom: handles.add("corner"), isRight: index % 2, isLow: index >> 1 }));
  const label = handles.add("size");

  function draw(): void {
    const isInUse = editor.view.hasFocus() || controllerOf(editor).context.overlay.popover;
    const box = isInUse ? selectedPicture(editor)?.image.getBoundingClientRect() : undefined;
    for (const { dom, isRight, isLow } of corners) {
      if (box?.width)
        handles.place(
          dom,
          box.x + isRight * box.width - HANDLE / 2,
          box.y + isLow * box.height - HANDLE / 2,
          HANDLE,
          HANDLE,
        );
      else dom.hidden = true;
    }
  }

  for (const { dom, isRight, isLow } of corners) {
    dom.style.cursor = isRight === isLow ? "nwse-resize" : "nesw-resize";
    handles.onDrag(dom, () => {
      // A click on a captioned image has opened its form.
      controllerOf(editor).context.overlay.closePopover();
      const picture = selectedPicture(editor);
      if (!picture) return undefined;
      const { image } = picture;
      const old = sizeOf(image);
      const figure = image.closest<HTMLElement>("figure");
      const widthAt = (distance: number): number => withinText(editor, old.width + (isRight ? distance : -distance));
      let endPreview = (): void => {};
      return {
        move(distance) {
          const width = widthAt(distance);
          endPreview();
          endPreview = preview([
            [image, { width: `${width}px`, height: `${(width * old.height) / old.width}px` }],
            [figure?.style.width ? figure : null, { width: `${width}px` }],
          ]);
          const { x, bottom } = image.getBoundingClientRect();
          label.textContent = fill(editor.strings.pixels, { count: width });
          handles.place(label, x + width / 2, bottom - 28);
          draw();
        },
        end(distance) {
          endPreview();
          label.hidden = true;
          if (distance && selectedPicture(editor)?.pos === picture.pos) resize(editor, picture, widthAt(distance));
          draw();
        },
      };
    });
  }
  handles.onShift(draw);
  for (const type of ["focus", "blur"]) editor.view.dom.addEventListener(type, draw, { signal: handles.signal });
  return { update: draw, destroy: handles.destroy };
}

import { keymap } from "prosemirror-keymap";
import {
  type Command,
  NodeSelection,
  Plugin,
  Selection,
  type SelectionBookmark,
  TextSelection,
} from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { isElement } from "../base/dom.ts";
import { posBefore } from "../base/node-dom.ts";
import { linkSelection, selectedImage } from "../commands/elements.ts";
import { moveFigures } from "../commands/figures.ts";
import type { Controller } from "../controller/controller.ts";
import { isAllowedUrl } from "../document/allowed.ts";
import { filesOf, uploadFiles } from "../macros/forms/upload.ts";
import { typingRules } from "../plugins/input-rules.ts";
import { MARKDOWN } from "../plugins/markdown/on-use.ts";
import { captionHint } from "../plugins/placeholder.ts";
import { tableInputOnUse } from "../plugins/table-input-on-use.ts";
import { diagnosticMarks } from "./diagnostics.ts";
import { PANELS } from "./on-use.ts";
import { suggestions } from "./suggestions.ts";

/** Uploads files that are dropped or pasted into the text. Its state is where each upload will go. */
function fileDrops(controller: Controller, catalog: Catalog): Plugin {
  const {
    session,
    context: { overlay },
  } = controller;
  type Places = { id: object; bookmark: SelectionBookmark }[];
  function upload(data: DataTransfer | null, selection: Selection): boolean {
    const { view } = controller;
    const files = catalog.assets.upload && !view.dragging ? filesOf(data) : [];
    if (files.length === 0) return false;
    const places = (): Places => plugin.getState(view.state) ?? [];
    view.dispatch(view.state.tr.setMeta(plugin, [...places(), { id: files, bookmark: selection.getBookmark() }]));
    const work = uploadFiles(files, session, overlay.notes, (message) => overlay.note(message)).then((assets) =>
      overlay.withPart(PANELS, ({ insertAssets }) => {
        if (view.isDestroyed) return;
        const place = places().find(({ id }) => id === files);
        const { tr, doc } = view.state;
        view.dispatch(
          tr.setMeta(
            plugin,
            places().filter((other) => other !== place),
          ),
        );
        insertAssets(controller, assets, place?.bookmark.resolve(doc));
      }),
    );
    session.track(work);
    return true;
  }
  const plugin: Plugin<Places> = new Plugin<Places>({
    state: {
      init: () => [],
      apply: (tr, places) =>
        tr.getMeta(plugin) ?? places.map(({ id, bookmark }) => ({ id, bookmark: bookmark.map(tr.mapping) })),
    },
    props: {
      handlePaste: (view, event) => upload(event.clipboardData, view.state.selection),
      handleDrop(view, { dataTransfer, clientX, clientY }) {
        const pos = view.posAtCoords({ left: clientX, top: clientY })?.pos ?? view.state.selection.to;
        return upload(dataTransfer, Selection.near(view.state.doc.resolve(pos)));
      },
    },
  });
  return plugin;
}

/** What the controls add to the visual editor's state. */
export function controlPlugins(controller: Controller, catalog: Catalog, tools: Plugin[]): Plugin[] {
  const openImage: Command = ({ selection }) =>
    !!selectedImage(selection) &&
    controller.view.editable &&
    controller.context.overlay.withPart(PANELS, ({ editImage }) => editImage(controller));
  const pointerAndPaste = new Plugin({
    props: {
      handleDOMEvents: {
        dblclick(view, { target }) {
          const pos = isElement(target) && target.localName === "img" ? posBefore(view, target) : undefined;
          // The first click on a macro's image has opened the macro's form.
          if (pos === undefined || controller.context.overlay.popover || view.nodeDOM(pos) !== target) return false;
          view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, pos)));
          return openImage(view.state);
        },
      },
      // An address that is pasted over words links them.
      handlePaste(view, { clipboardData }) {
        const { selection, tr, doc } = view.state;
        const href = clipboardData?.getData("text/plain").trim() ?? "";
        const isAddress = /^https?:\/\/\S+$/;
        const overWords =
          selection instanceof TextSelection &&
          !selection.empty &&
          selection.$from.sameParent(selection.$to) &&
          !selection.$from.parent.type.spec.code &&
          !isAddress.test(doc.textBetween(selection.from, selection.to));
        if (!overWords || !catalog.elements.a || !isAddress.test(href) || !isAllowedUrl(href, catalog)) return false;
        view.dispatch(linkSelection(tr, view, { href }));
        return true;
      },
    },
  });
  const insert = (source: string): unknown =>
    controller.context.overlay.withPart(PANELS, ({ insertSource }) =>
      controller.session.track(insertSource(controller, source).catch((error) => controller.reportFailure(error))),
    );
  return [
    suggestions(controller),
    ...tools,
    ...((catalog.markdown && MARKDOWN.loaded?.markdownPlugins(catalog, insert)) || []),
    keymap({ Enter: openImage }),
    typingRules(catalog),
    fileDrops(controller, catalog),
    pointerAndPaste,
    tableInputOnUse(),
    moveFigures,
    captionHint(controller.session.strings.caption),
    diagnosticMarks,
  ];
}

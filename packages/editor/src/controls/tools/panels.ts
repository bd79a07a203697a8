import { isInFreeBlock } from "../../commands/blocks.ts";
import { selectedImage } from "../../commands/elements.ts";
import type { Controller } from "../../controller/controller.ts";
import type { Tool } from "../api.ts";
import { controllerOf } from "../internals.ts";
import { PANELS, type Panels } from "../on-use.ts";
import { hasMark, inText } from "./marks.ts";

/** A tool whose body is among the controls that load on use. */
const panelTool = (
  name: string,
  open: (panels: Panels, controller: Controller, opener?: HTMLElement) => unknown,
  rest: Partial<Tool>,
): Tool => ({
  name,
  icon: name,
  load: () => PANELS.load().then((panels) => ({ run: (editor, opener) => open(panels, controllerOf(editor), opener) })),
  ...rest,
});

export const panelTools = [
  panelTool("link", ({ editLink }, controller) => editLink(controller), {
    key: "Mod-k",
    visualOnly: true,
    isOffered: (editor) => editor.allows("a"),
    isEnabled: ({ view }) => inText(view.state),
    isActive: ({ view }) => hasMark(view.state, "a"),
  }),
  panelTool("image", ({ editImage }, controller) => editImage(controller), {
    visualOnly: true,
    isOffered: (editor) => editor.allows("img"),
    isEnabled: ({ view: { state } }) =>
      !!selectedImage(state.selection) || !state.selection.$from.parent.type.spec.code,
  }),
  panelTool("table", ({ insertTable }, controller) => insertTable(controller), {
    visualOnly: true,
    isOffered: (editor) => ["table", "tr", "td"].every((tag) => editor.allows(tag)),
    isEnabled: ({ view }) => isInFreeBlock(view.state),
  }),
  panelTool("library", ({ openLibrary }, controller, opener) => openLibrary(controller, opener), {
    hasPanel: true,
    isOffered: ({ catalog }) => !!(catalog?.assets.search || catalog?.assets.upload),
  }),
  panelTool("insertMacro", ({ openInsertMenu }, controller, opener) => openInsertMenu(controller, opener), {
    hasPanel: true,
    isOffered: ({ catalog }) => !!catalog && (catalog.macros.length > 0 || catalog.syntax.prefix !== "(?!)"),
  }),
];

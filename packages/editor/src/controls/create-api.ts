import type { Controller } from "../controller/controller.ts";
import { insertLines } from "../controller/source-editing.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import type { Editor, Tool } from "./api.ts";
import { registerController } from "./internals.ts";
import { PANELS } from "./on-use.ts";
import { openPanel } from "./panel.ts";
import { Toolbox } from "./toolbox.ts";

/** Makes the `Editor` that the host and the tools get, and the toolbox that holds it. */
export function createApi(controller: Controller, tools: Map<string, Tool>, destroy: () => void): Toolbox {
  const { view, session } = controller;
  const { overlay } = controller.context;
  /** Insertions land in the order in which they were asked for. */
  let lastInsertion: Promise<unknown> = Promise.resolve();

  async function insertNow(source: string): Promise<void> {
    const panels = controller.showsSource ? undefined : await PANELS.load();
    if (view.isDestroyed || !view.editable || source === "") return;
    if (controller.showsSource) insertLines(source)(view.state, view.dispatch);
    else await panels?.insertSource(controller, source);
  }

  const editor: Editor = {
    view,
    strings: session.strings,
    get busy() {
      return session.busy;
    },
    get showsSource() {
      return controller.showsSource;
    },
    get catalog() {
      return session.catalog;
    },
    getSource: () => controller.getSource(),
    setSource: (text) => controller.setSource(text),
    settled: () => session.settled(),
    setDraft(draft) {
      session.draft = draft;
      controller.scheduleRefresh();
    },
    setReadOnly: (readOnly) => controller.setReadOnly(readOnly),
    toggleSource: () => controller.toggleSource(),
    run: (name) => toolbox.run(toolbox.find(name)),
    isActive: (name) => !!toolbox.isActive(toolbox.find(name)),
    isEnabled: (name) => toolbox.isEnabled(toolbox.find(name)),
    async insert(source) {
      if (typeof source !== "string") throw new TypeError("macrobridge: insert needs a string.");
      const work = lastInsertion.then(() => insertNow(source));
      lastInsertion = work.catch(() => {});
      overlay.holdKeys(work);
      await work;
    },
    allows(tag, attribute) {
      const { catalog } = session;
      if (!catalog?.elements[tag] || catalog.editability === "source") return false;
      return !attribute || isAllowedAttribute(tag, attribute, catalog);
    },
    openForm: (form) => void overlay.withPart(PANELS, ({ openToolForm }) => openToolForm(controller, form)),
    openPanel: (label, content, opener) => openPanel(controller, opener, label, content),
    announce: (message) => overlay.announce(message),
    destroy,
  };
  const toolbox = new Toolbox(controller, editor, tools);
  registerController(editor, controller);
  return toolbox;
}

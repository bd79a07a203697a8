import { hydrateRoot } from "react-dom/client";
import { openInIframe } from "../../examples/iframe.ts";
import { openWithPlugin } from "../../examples/own-plugin.ts";
import { openWithTool } from "../../examples/own-tool.ts";
import { openWithButtons } from "../../examples/own-toolbar.ts";
import * as prosemirror from "../../examples/prosemirror.ts";
import * as tiptap from "../../examples/tiptap.ts";
import { reactApp, vueApp } from "./framework-apps.ts";

const place = document.querySelector("#place");

/** Each opens a text with a recipe, and leaves `getSource` and `unmount` on the window. */
window.recipes = {
  React(source) {
    const root = hydrateRoot(place, reactApp(source, window));
    window.unmount = () => root.unmount();
  },
  Vue(source) {
    const app = vueApp(source, window);
    app.mount(place);
    window.unmount = () => app.unmount();
  },
  async ProseMirror(source) {
    const { view, getSource } = await prosemirror.openEditor(place, source);
    Object.assign(window, { view, getSource, unmount: () => view.destroy() });
  },
  async Tiptap(source) {
    const { editor, getSource } = await tiptap.openEditor(place, source);
    Object.assign(window, { view: editor.view, getSource, unmount: () => editor.destroy() });
  },
};

window.examples = { openWithTool, openWithPlugin, openWithButtons, openInIframe };

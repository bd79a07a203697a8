import { createElement, StrictMode, useState } from "react";
import { createRoot } from "react-dom/client";
import { createApp, h, ref } from "vue";
import VueField from "../../examples/BodyField.vue";
import * as prosemirror from "../../examples/prosemirror.ts";
import { BodyField } from "../../examples/react.tsx";
import * as tiptap from "../../examples/tiptap.ts";

const place = document.querySelector("#place");

/** Each opens a text with a recipe, and leaves `getSource` and `unmount` on the window. */
window.recipes = {
  React(source) {
    function Page() {
      const [value, onChange] = useState(source);
      Object.assign(window, { getSource: () => value, setSource: onChange });
      return createElement(BodyField, { value, onChange });
    }
    const root = createRoot(place);
    root.render(createElement(StrictMode, null, createElement(Page)));
    window.unmount = () => root.unmount();
  },
  Vue(source) {
    const text = ref(source);
    const setSource = (value) => Object.assign(text, { value });
    const app = createApp(() => h(VueField, { modelValue: text.value, "onUpdate:modelValue": setSource }));
    app.mount(place);
    Object.assign(window, { getSource: () => text.value, setSource, unmount: () => app.unmount() });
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

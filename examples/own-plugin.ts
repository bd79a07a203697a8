import { createEditor } from "macrobridge/editor";
import { Plugin } from "prosemirror-state";

/** Turns a typed (c) into ©. */
const copyright = new Plugin({
  props: {
    handleTextInput(view, from, to, text) {
      if (text !== ")" || view.state.doc.textBetween(Math.max(0, from - 2), from) !== "(c") return false;
      view.dispatch(view.state.tr.insertText("©", from - 2, to));
      return true;
    },
  },
});

export const openWithPlugin = (element: HTMLElement) =>
  createEditor(element, { endpoint: "/macrobridge", plugins: [copyright] });

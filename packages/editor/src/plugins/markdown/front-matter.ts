import { Plugin } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view";
import { h } from "../../base/dom.ts";
import type { MacroContext } from "../../macros/context.ts";
import { editSource } from "../kept-source.ts";

/**
 * Front matter is no part of the document's content, so no selection can delete or move it. A button above the text
 * opens it in a form.
 */
export function frontMatterPlugin(context: MacroContext, reopen: () => void): Plugin {
  const title = context.session.strings.frontMatter;

  function button(view: EditorView): HTMLElement {
    const marker = h("mb-marker", { "data-label": title, role: "button", "aria-label": title, tabindex: "0" });
    const change = (source: string): void => {
      view.dispatch(view.state.tr.setDocAttribute("frontMatter", source.trimEnd()));
      reopen();
    };
    const edit = (event: Event): void => {
      event.preventDefault();
      const source = view.state.doc.attrs.frontMatter;
      const form = {
        title,
        source,
        anchor: () => marker,
        wasClicked: false,
        onChange: change,
        onRemove: () => change(""),
      };
      if (view.editable) editSource(context, view, form);
    };
    marker.addEventListener("click", edit);
    marker.addEventListener("keydown", (event) => /^(Enter| )$/.test(event.key) && edit(event));
    return marker;
  }

  const widget = Decoration.widget(0, button, { side: -1, key: "front-matter", stopEvent: () => true });
  return new Plugin({
    props: {
      // A lone byte order mark is none.
      decorations: ({ doc }) => (doc.attrs.frontMatter.length > 1 ? DecorationSet.create(doc, [widget]) : null),
    },
  });
}

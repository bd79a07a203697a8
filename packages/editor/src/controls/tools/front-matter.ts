import { editSource } from "../../plugins/kept-source.ts";
import type { Editor, Tool } from "../api.ts";
import { controllerOf } from "../internals.ts";

const frontMatterOf = ({ view }: Editor): string => view.state.doc.attrs.frontMatter?.replace(/^\ufeff/, "") ?? "";

/** Front matter is no part of the document's content, so no selection can delete or move it. */
export const frontMatter: Tool = {
  name: "frontMatter",

  isOffered: ({ catalog }) => !!catalog?.markdown && catalog.filters.includes("gfm"),
  visualOnly: true,
  run(editor, opener) {
    const controller = controllerOf(editor);
    const { view, context } = controller;
    const { lineEnd } = view.state.doc.attrs;
    const onChange = (source: string): void => {
      view.dispatch(view.state.tr.setDocAttribute("frontMatter", source.trimEnd()));
      controller.readAgain();
    };
    editSource(context, view, {
      title: editor.strings.frontMatter,
      source: frontMatterOf(editor) || ["---", "title: ", "---"].join(lineEnd),
      anchor: () => opener ?? view.dom,
      wasClicked: false,
      onChange,
      onRemove: () => onChange(""),
    });
  },
};

import { editSource } from "../../../macros/forms/source-form.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";

/** Front matter is no part of the document's content, so no selection can delete or move it. */
export function editFrontMatter(editor: Editor, opener?: HTMLElement): void {
  const controller = controllerOf(editor);
  const { view, context } = controller;
  const { frontMatter, lineEnd } = view.state.doc.attrs;
  const [, mark = "", source = ""] = /^(\ufeff?)(.*)/s.exec(frontMatter) ?? [];
  const onChange = (changed: string): void => {
    view.dispatch(view.state.tr.setDocAttribute("frontMatter", mark + changed.trim()));
    controller.readAgain();
  };
  editSource(context, view, {
    title: editor.strings.frontMatter,
    source: source || ["---", "title: ", "---"].join(lineEnd),
    anchor: () => opener ?? view.dom,
    wasClicked: false,
    onChange,
    onRemove: () => onChange(""),
  });
}

import { FRONT_MATTER } from "../../../../../shared/src/markdown.ts";
import { editSource } from "../../../macros/forms/source-form.ts";
import type { Editor } from "../../api.ts";
import { controllerOf } from "../../internals.ts";

/** Front matter is no part of the document's content, so no selection can delete or move it. */
export function editFrontMatter(editor: Editor, opener?: HTMLElement): void {
  const controller = controllerOf(editor);
  const { view, context } = controller;
  const { frontMatter, lineEnd } = view.state.doc.attrs;
  // The form has only what stands between the fences.
  const [, mark = "", open = `---${lineEnd}`, source = "", close = "---"] =
    /^(\ufeff?)(?:(.+(?:\r\n?|\n))(?:([\s\S]*?)(?:\r\n?|\n))?(.+))?$/.exec(frontMatter) ?? [];
  const fenced = (inner: string): string => mark + open + (inner && inner.replace(/\r?\n/g, lineEnd) + lineEnd) + close;
  const save = (changed: string): void => {
    view.dispatch(view.state.tr.setDocAttribute("frontMatter", changed));
    controller.readAgain();
  };
  editSource(context, view, {
    title: editor.strings.frontMatter,
    source,
    anchor: () => opener ?? view.dom,
    wasClicked: false,
    problemWith: (inner) =>
      new RegExp(FRONT_MATTER).exec(fenced(inner))?.[0] === fenced(inner) ? undefined : editor.strings.badFrontMatter,
    onChange: (inner) => save(fenced(inner)),
    onRemove: () => save(mark),
  });
}

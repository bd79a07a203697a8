import type { Tool } from "../api.ts";
import { controllerOf } from "../internals.ts";

/** A `source` format always shows its source, so there the tool gives it the preview's room. */
export const source: Tool = {
  name: "source",
  icon: "source",
  whenReadOnly: true,
  isActive: (editor) => Boolean(controllerOf(editor).sourcePreview?.dom.hidden ?? editor.showsSource),
  async run(editor) {
    const preview = controllerOf(editor).sourcePreview?.dom;
    if (preview) preview.hidden = !preview.hidden;
    else await editor.toggleSource();
  },
};

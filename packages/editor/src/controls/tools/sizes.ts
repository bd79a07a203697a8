import { NodeSelection } from "prosemirror-state";
import type { Tool } from "../api.ts";
import { askBody, body, drawn } from "./on-use.ts";

const hasImage = askBody(({ selectedPicture }, editor) => !!selectedPicture(editor));

const resize = (name: string, key: string, direction: -1 | 1): Tool => ({
  name,
  key,
  visualOnly: true,
  isOffered: (editor) => editor.allows("img"),
  isEnabled: (editor) => editor.view.state.selection instanceof NodeSelection && hasImage(editor),
  load: body(({ stepImage }, editor) => stepImage(editor, direction)),
});

export const sizeTools: Tool[] = [
  resize("imageSmaller", "Alt-Shift-ArrowLeft", -1),
  resize("imageLarger", "Alt-Shift-ArrowRight", 1),
  { name: "imageHandles", visualOnly: true, plugins: drawn(({ imageHandles }, editor) => imageHandles(editor)) },
  { name: "columnHandles", visualOnly: true, plugins: drawn(({ columnHandles }, editor) => columnHandles(editor)) },
];

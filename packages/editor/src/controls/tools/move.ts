import type { Tool } from "../api.ts";
import { askBody, body, drawn } from "./on-use.ts";

const move = (name: string, key: string, direction: -1 | 1): Tool => ({
  name,
  key,
  visualOnly: true,
  isEnabled: askBody(({ moveBlock }, { view }) => moveBlock(direction)(view.state)),
  load: body(({ moveBlock }, { view }) => moveBlock(direction)(view.state, view.dispatch)),
});

export const moveTools: Tool[] = [
  move("blockUp", "Alt-ArrowUp", -1),
  move("blockDown", "Alt-ArrowDown", 1),
  { name: "blockHandle", visualOnly: true, plugins: drawn(({ blockHandle }, editor) => blockHandle(editor)) },
];

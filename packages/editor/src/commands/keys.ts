import { chainCommands, selectAll } from "prosemirror-commands";
import { redo, undo } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import type { Command, Plugin } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { selectEnclosingMacro, stepOverEdge } from "./caret.ts";
import { backspace, deleteForward } from "./delete.ts";
import { leaveMarks } from "./marks.ts";
import { enter, insertBreak } from "./split.ts";

export const HISTORY_KEYS: Record<string, Command> = {
  "Mod-z": undo,
  "Shift-Mod-z": redo,
  "Mod-y": redo,
  "Mod-a": selectAll,
};

export function editingKeys(catalog: Catalog): Plugin {
  // The toolbar has these keys where the format allows the tags. Otherwise the browser would format by itself.
  const ignore: Command = () => true;
  return keymap({
    ...HISTORY_KEYS,
    Enter: enter,
    "Shift-Enter": catalog.elements.br ? insertBreak : enter,
    Backspace: backspace,
    "Mod-Backspace": backspace,
    "Shift-Backspace": backspace,
    Delete: deleteForward,
    "Mod-Delete": deleteForward,
    ArrowLeft: stepOverEdge(-1),
    ArrowRight: chainCommands(stepOverEdge(1), leaveMarks),
    Escape: selectEnclosingMacro,
    "Mod-b": ignore,
    "Mod-i": ignore,
    "Mod-u": ignore,
  });
}

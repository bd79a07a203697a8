import { selectAll } from "prosemirror-commands";
import { redo, undo } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import type { Command, Plugin } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { backspace, deleteForward, selectEnclosingMacro, stepOverEdge } from "./caret.ts";
import { toggleMark } from "./commands.ts";
import { enter, insertBreak } from "./split.ts";

export const HISTORY_KEYS: Record<string, Command> = {
  "Mod-z": undo,
  "Shift-Mod-z": redo,
  "Mod-y": redo,
  "Mod-a": selectAll,
};

export function editingKeys(catalog: Catalog): Plugin {
  const mark = (...tags: string[]): Command => {
    const tag = tags.find((candidate) => catalog.elements[candidate]);
    return tag ? toggleMark(tag) : () => true;
  };
  return keymap({
    ...HISTORY_KEYS,
    Enter: enter,
    "Shift-Enter": insertBreak,
    Backspace: backspace,
    "Mod-Backspace": backspace,
    "Shift-Backspace": backspace,
    Delete: deleteForward,
    "Mod-Delete": deleteForward,
    ArrowLeft: stepOverEdge(-1),
    ArrowRight: stepOverEdge(1),
    Escape: selectEnclosingMacro,
    "Mod-b": mark("strong", "b"),
    "Mod-i": mark("em", "i"),
  });
}

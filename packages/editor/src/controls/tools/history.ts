import { redo, undo } from "prosemirror-history";
import type { Command } from "prosemirror-state";
import type { Tool } from "../api.ts";

const step = (name: string, command: Command, key: string): Tool => ({
  name,
  icon: name,
  key,
  run: ({ view }) => command(view.state, view.dispatch),
  isEnabled: ({ view }) => command(view.state),
});

export const historyTools = [step("undo", undo, "Mod-z"), step("redo", redo, "Mod-Shift-z")];

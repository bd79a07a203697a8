import { type EditorState, NodeSelection } from "prosemirror-state";
import { clearFormatting, marksInSelection, toggleMark } from "../../commands/marks.ts";
import type { Tool } from "../api.ts";
import { commandTool } from "./command.ts";

export const inText = ({ selection }: EditorState): boolean =>
  selection instanceof NodeSelection
    ? selection.node.isInline
    : !selection.empty || (selection.$from.parent.inlineContent && !selection.$from.parent.type.spec.code);

export const hasMark = (state: EditorState, tag: string): boolean =>
  inText(state) && marksInSelection(state, tag).length > 0;

const mark = (name: string, tags: string[], key?: string, icon?: string): Tool =>
  commandTool({ name, icon, key, tags, command: toggleMark, enabled: inText, active: hasMark });

export const markTools = [
  mark("bold", ["strong", "b"], "Mod-b", "bold"),
  mark("italic", ["em", "i"], "Mod-i", "italic"),
  mark("code", ["code"], "Mod-e", "code"),
  mark("underline", ["u"], "Mod-u"),
  mark("strike", ["s", "del"], "Mod-Shift-x"),
  mark("subscript", ["sub"], "Mod-,"),
  mark("superscript", ["sup"], "Mod-."),
  mark("highlight", ["mark"]),
  commandTool({
    name: "clear",
    key: "Mod-\\",
    tags: ["strong", "b", "em", "i", "code"],
    command: () => clearFormatting,
    enabled: inText,
  }),
];

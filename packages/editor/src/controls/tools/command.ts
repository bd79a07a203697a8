import type { Command, EditorState } from "prosemirror-state";
import type { Editor, Tool } from "../api.ts";

type Test = (state: EditorState) => boolean;

interface CommandTool extends Omit<Tool, "run" | "isEnabled" | "isActive"> {
  /** It is offered where the format allows one of these, and `command` and `active` get the first that it does. */
  tags: string[];
  command(tag: string): Command;
  enabled: Test;
  active?(state: EditorState, tag: string): boolean;
}

/** A tool of the visual editor that runs a ProseMirror command. */
export function commandTool({ tags, command, enabled, active, ...tool }: CommandTool): Tool {
  const tagIn = (editor: Editor): string => tags.find((tag) => editor.allows(tag)) ?? "";
  return {
    visualOnly: true,
    isOffered: (editor) => tagIn(editor) !== "",
    run: (editor) => command(tagIn(editor))(editor.view.state, editor.view.dispatch, editor.view),
    isEnabled: ({ view }) => enabled(view.state),
    isActive: active && ((editor) => active(editor.view.state, tagIn(editor))),
    ...tool,
  };
}

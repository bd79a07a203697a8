import { keymap } from "prosemirror-keymap";
import { continueList } from "../../commands/markdown-lists.ts";
import type { Editor, Tool } from "../api.ts";
import { controllerOf } from "../internals.ts";
import { PANELS } from "../on-use.ts";
import { drawn } from "./on-use.ts";

export const isMarkdown = ({ catalog }: Editor): boolean =>
  !!catalog?.filters.some((name) => name === "markdown" || name === "gfm");

const MARKDOWN: Record<string, string> = { bold: "**", italic: "*", code: "`" };

/** Makes Bold, Italic and Code write their Markdown while that is shown. */
export function alsoInMarkdown(tool: Tool): Tool {
  const mark = MARKDOWN[tool.name];
  if (!mark) return tool;
  return {
    ...tool,
    visualOnly: false,
    isOffered: (editor) => isMarkdown(editor) || !!tool.isOffered?.(editor),
    isEnabled: (editor) => (editor.showsSource ? isMarkdown(editor) : !!tool.isEnabled?.(editor)),
    isActive: (editor) => !editor.showsSource && !!tool.isActive?.(editor),
    run: (editor) => (editor.showsSource ? surround(editor, mark, mark) : tool.run?.(editor)),
  };
}

const surround = (editor: Editor, open: string, close: string): boolean =>
  controllerOf(editor).context.overlay.withPart(PANELS, ({ toggleAround }) =>
    toggleAround(open, close)(editor.view.state, editor.view.dispatch),
  );

const highlighting = drawn(
  ({ followViewport }, editor) => (editor.showsSource ? followViewport(editor) : {}),
  ({ highlightSource }, editor) => (editor.showsSource ? highlightSource(editor) : undefined),
);

/** The source's colours, and the keys that it has besides those of plain text. */
export const sourceView: Tool = {
  name: "sourceView",
  plugins(editor) {
    const inTags = (tag: string) => () =>
      editor.showsSource && editor.allows(tag) && surround(editor, `<${tag}>`, `</${tag}>`);
    const keys = keymap({
      Enter: (state, dispatch) => editor.showsSource && isMarkdown(editor) && continueList(state, dispatch),
      "Mod-b": inTags("strong"),
      "Mod-i": inTags("em"),
    });
    return [keys, ...(highlighting?.(editor) ?? [])];
  },
};

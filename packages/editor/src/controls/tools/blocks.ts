import type { Command } from "prosemirror-state";
import { fill } from "../../base/strings.ts";
import { addRule, isInFreeBlock, setBlock, toggleQuote } from "../../commands/blocks.ts";
import { ancestor } from "../../document/queries.ts";
import { nodes } from "../../document/schema.ts";
import type { Editor, Tool } from "../api.ts";
import { commandTool } from "./command.ts";

const style = (name: string, tag: string, key: string, label: (editor: Editor) => string) => ({
  ...commandTool({
    name,
    key: `Mod-Alt-${key}`,
    tags: [tag],
    command: setBlock,
    enabled: isInFreeBlock,
    active: ({ selection: { $from } }) => ($from.parent.type === nodes.run ? "p" : $from.parent.attrs.tag) === tag,
  }),
  label,
});

const styles = [
  style("paragraph", "p", "0", ({ strings }) => strings.paragraph),
  ...[..."123456"].map((level) =>
    style(`heading${level}`, `h${level}`, level, ({ strings }) => fill(strings.heading, { level })),
  ),
  style("codeBlock", "pre", "c", ({ strings }) => strings.codeBlock),
];

const currentStyle = (editor: Editor): string | undefined =>
  styles.find(({ name }) => editor.isActive(name))?.label(editor);

const insertRule: Command = (state, dispatch) => {
  dispatch?.(addRule(state.tr));
  return true;
};

export const blockTools: Tool[] = [
  ...styles,
  {
    name: "blockStyle",
    label: (editor) => [editor.strings.blockStyle, currentStyle(editor)].filter(Boolean).join(": "),
    text: (editor) => currentStyle(editor) ?? editor.strings.blockStyle,
    items: styles.map(({ name }) => name),
    isChoice: true,
  },
  commandTool({
    name: "quote",
    icon: "quote",
    key: "Mod-Shift-9",
    tags: ["blockquote"],
    command: () => toggleQuote,
    enabled: isInFreeBlock,
    active: ({ selection }, tag) => !!ancestor(selection.$from, ({ attrs }) => attrs.tag === tag),
  }),
  commandTool({ name: "rule", icon: "rule", tags: ["hr"], command: () => insertRule, enabled: isInFreeBlock }),
];

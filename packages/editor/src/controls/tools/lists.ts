import type { Command, EditorState } from "prosemirror-state";
import { isInFreeBlock } from "../../commands/blocks.ts";
import { liftItem, listAround, sinkItem, toggleList } from "../../commands/lists.ts";
import type { Tool } from "../api.ts";
import { commandTool } from "./command.ts";

const listTag = ({ selection }: EditorState): string | undefined => listAround(selection.$from)?.node.attrs.tag;

const list = (name: string, tag: "ul" | "ol", key: string): Tool =>
  commandTool({
    name,
    icon: name,
    key,
    tags: [tag],
    isOffered: (editor) => editor.allows(tag) && editor.allows("li"),
    command: () => toggleList(tag),
    enabled: isInFreeBlock,
    active: (state) => listTag(state) === tag,
  });

const level = (name: string, command: Command, key: string): Tool =>
  commandTool({ name, key, tags: ["li"], command: () => command, enabled: (state) => !!listTag(state) });

export const listTools = [
  list("bulletList", "ul", "Mod-Shift-8"),
  list("numberedList", "ol", "Mod-Shift-7"),
  level("indent", sinkItem, "Tab"),
  level("outdent", liftItem, "Shift-Tab"),
];

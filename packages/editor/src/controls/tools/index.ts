import type { Tool, ToolList } from "../api.ts";
import { blockTools } from "./blocks.ts";
import { historyTools } from "./history.ts";
import { listTools } from "./lists.ts";
import { markTools } from "./marks.ts";
import { panelTools } from "./panels.ts";
import { problems } from "./problems.ts";
import { source } from "./source.ts";

const more: Tool = {
  name: "more",
  icon: "more",
  items: ["underline", "strike", "subscript", "superscript", "highlight", "clear", "indent", "outdent"],
};

/** Every editor has these, with their keys and plugins, whatever its toolbar shows. */
export const BUILT_IN_TOOLS: Tool[] = [
  ...historyTools,
  ...blockTools,
  ...markTools,
  ...listTools,
  ...panelTools,
  more,
  problems,
  source,
];

export const DEFAULT_TOOLBAR: ToolList = [
  "undo redo",
  "blockStyle",
  "bold italic code link more",
  "bulletList numberedList quote",
  "image table rule library insertMacro",
  "problems source",
]
  .join(" | ")
  .split(" ");

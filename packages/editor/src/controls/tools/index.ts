import type { Tool, ToolList } from "../api.ts";
import { blockTools } from "./blocks.ts";
import { historyTools } from "./history.ts";
import { layout } from "./layout.ts";
import { listTools } from "./lists.ts";
import { markTools } from "./marks.ts";
import { moveTools } from "./move.ts";
import { panelTools } from "./panels.ts";
import { problems } from "./problems.ts";
import { sizeTools } from "./sizes.ts";
import { source } from "./source.ts";
import { alsoInMarkdown, sourceView } from "./source-view.ts";
import { styles } from "./styles.ts";
import { writingTools } from "./writing.ts";

const more: Tool = {
  name: "more",
  icon: "more",
  items: ["underline", "strike", "subscript", "superscript", "highlight", "clear", "indent", "outdent"],
};

const moreTools: Tool = {
  name: "moreTools",
  icon: "M10 4v1h.5V4zm0 5.5v1h.5v-1zm0 5.5v1h.5v-1z",
  whenReadOnly: true,
  items: ["find", "specialCharacters", "blockUp", "blockDown", "wordCount", "fullScreen"],
};

/** Every editor has these, with their keys and plugins, whatever its toolbar shows. */
export const BUILT_IN_TOOLS: Tool[] = [
  ...historyTools,
  ...blockTools,
  ...markTools.map(alsoInMarkdown),
  ...listTools,
  ...panelTools,
  ...moveTools,
  ...sizeTools,
  ...writingTools,
  layout,
  styles,
  more,
  moreTools,
  problems,
  source,
  sourceView,
];

export const DEFAULT_TOOLBAR: ToolList = [
  "undo redo",
  "blockStyle styles",
  "bold italic code link more",
  "bulletList numberedList quote layout",
  "image table rule library insertMacro",
  "frontMatter problems moreTools source",
]
  .join(" | ")
  .split(" ");

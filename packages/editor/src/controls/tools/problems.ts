import { fill } from "../../base/strings.ts";
import type { Tool } from "../api.ts";
import { jumpTo, listedProblems } from "../diagnostics.ts";
import { controllerOf } from "../internals.ts";

/** The server's diagnostics, as a menu. Like any menu, it is hidden while it has no items. */
export const problems: Tool = {
  name: "problems",
  icon: "problems",
  label: (editor) => fill(editor.strings.problems, { count: controllerOf(editor).diagnostics.length }),
  text: (editor) => String(controllerOf(editor).diagnostics.length),
  whenReadOnly: true,
  items: (editor) =>
    listedProblems(controllerOf(editor)).map((problem) => ({
      name: problem.code,
      label: problem.message,
      text: () => fill(editor.strings.line, { line: problem.line }),
      whenReadOnly: true,
      run: () => jumpTo(controllerOf(editor), problem),
    })),
};

import { fill } from "../../base/strings.ts";
import type { Editor, Tool } from "../api.ts";
import { marksIn, PROBLEM_LIST } from "../diagnostics.ts";
import { controllerOf } from "../internals.ts";

const countOf = (editor: Editor): number =>
  PROBLEM_LIST.loaded?.groupProblems(controllerOf(editor).diagnostics).length ?? 0;

/** The server's diagnostics, as a menu. Like any menu, it is hidden while it has no items. */
export const problems: Tool = {
  name: "problems",
  icon: "problems",
  label: (editor) => fill(editor.strings.problems, { count: countOf(editor) }),
  text: (editor) => String(countOf(editor)),
  whenReadOnly: true,
  items: (editor) => PROBLEM_LIST.loaded?.problemItems(controllerOf(editor), () => marksIn(editor.view.state)) ?? [],
};

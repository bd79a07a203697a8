import { createEditor, type Tool } from "macrobridge/editor";

const signOff: Tool = {
  name: "sign",
  label: "Sign off",
  key: "Mod-Shift-s",
  run: (editor) => editor.insert("<em>Yours, [site:name]</em>"),
};

export const openWithTool = (element: HTMLElement) =>
  createEditor(element, { endpoint: "/macrobridge", tools: (defaults) => [signOff, "|", ...defaults] });

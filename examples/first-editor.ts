import { createEditor } from "macrobridge/editor";

const editor = await createEditor(document.querySelector("#body") as HTMLElement, {
  endpoint: "/macrobridge",
  format: "classic",
  source: "Welcome to [site:name].",
});
export const textToStore = (): string => editor.getSource();

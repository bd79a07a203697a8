import { createEditor } from "macrobridge/editor";

window.openEditor = async (element, source) => {
  const onChange = (changed) => {
    window.lastSource = changed.getSource();
  };
  const editor = await createEditor(element, { endpoint: "/macrobridge", format: "full_html", source, onChange });
  return () => window.lastSource ?? editor.getSource();
};

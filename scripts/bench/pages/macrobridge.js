import { createEditor } from "macrobridge/editor";
import { probe } from "./probe.js";

probe(async (element, source, opened) => {
  const onChange = (changed) => {
    window.lastSource = changed.getSource();
  };
  const editor = await createEditor(element, { endpoint: "/macrobridge", source, opened, onChange });
  return () => window.lastSource ?? editor.getSource();
});

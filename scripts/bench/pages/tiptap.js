import { Editor } from "@tiptap/core";
import StarterKit from "@tiptap/starter-kit";
import { probe } from "./probe.js";

probe(async (element, content) => {
  const editor = new Editor({ element, extensions: [StarterKit], content });
  if (location.hash === "#listen") editor.on("update", () => (window.lastSource = editor.getHTML()));
  return () => editor.getHTML();
});

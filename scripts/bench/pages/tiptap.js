import { Editor } from "@tiptap/core";
import StarterKit from "@tiptap/starter-kit";
import { probe } from "./probe.js";

probe(async (element, content) => {
  const editor = new Editor({ element, extensions: [StarterKit], content });
  return () => editor.getHTML();
});

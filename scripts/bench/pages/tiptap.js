import { Editor } from "@tiptap/core";
import StarterKit from "@tiptap/starter-kit";

window.openEditor = async (element, content) => {
  const editor = new Editor({ element, extensions: [StarterKit], content });
  return () => editor.getHTML();
};

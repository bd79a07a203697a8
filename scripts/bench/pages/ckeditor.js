import { Bold, ClassicEditor, Essentials, Heading, Italic, Link, List, Paragraph } from "ckeditor5";
import { probe } from "./probe.js";

probe(async (element, initialData) => {
  const editor = await ClassicEditor.create(element, {
    licenseKey: "GPL",
    plugins: [Essentials, Paragraph, Heading, Bold, Italic, Link, List],
    toolbar: ["undo", "redo", "heading", "bold", "italic", "link", "bulletedList"],
    initialData,
  });
  return () => editor.getData();
});

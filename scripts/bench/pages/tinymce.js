import tinymce from "tinymce";
import "tinymce/icons/default/index.js";
import "tinymce/models/dom/index.js";
import "tinymce/themes/silver/index.js";
import { probe } from "./probe.js";

probe(async (target, source) => {
  const [editor] = await tinymce.init({ target, inline: true, license_key: "gpl", skin: false, content_css: false });
  editor.setContent(source);
  return () => editor.getContent();
});

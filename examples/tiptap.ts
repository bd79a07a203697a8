import { Editor, Extension, getSchema, Node } from "@tiptap/core";
import StarterKit from "@tiptap/starter-kit";
import { macroNodes, macroPlugin, parseWithMacros, serializeWithMacros } from "macrobridge/editor";

const connection = { endpoint: "/macrobridge", format: "full_html" };

const Macros = Extension.create({
  name: "macros",
  // Ahead of Tiptap's own Enter key.
  priority: 1000,
  addProseMirrorPlugins: () => [macroPlugin(connection)],
  addExtensions: () =>
    Object.entries(macroNodes).map(([name, { attrs, parseDOM, toDOM, ...spec }]) =>
      Node.create({
        name,
        ...spec,
        addAttributes: () => attrs,
        parseHTML: () => parseDOM,
        renderHTML: ({ node }) => toDOM(node),
      }),
    ),
});

export async function openEditor(element: Element, source: string) {
  const extensions = [StarterKit, Macros];
  const doc = await parseWithMacros(source, getSchema(extensions), connection);
  const editor = new Editor({ element, extensions, content: doc.toJSON() });
  return { editor, getSource: () => serializeWithMacros(editor.state.doc) };
}

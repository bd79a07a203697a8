import { macroNodes, macroPlugin, parseWithMacros, serializeWithMacros } from "macrobridge/editor";
import { baseKeymap } from "prosemirror-commands";
import { history, redo, undo } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { Schema } from "prosemirror-model";
import { marks, nodes } from "prosemirror-schema-basic";
import { EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";

const connection = { endpoint: "/macrobridge", format: "full_html" };
const schema = new Schema({ nodes: { ...nodes, ...macroNodes }, marks });

export async function openEditor(place: Element, source: string) {
  const plugins = [macroPlugin(connection), history(), keymap({ ...baseKeymap, "Mod-z": undo, "Mod-y": redo })];
  const doc = await parseWithMacros(source, schema, connection);
  const view = new EditorView(place, { state: EditorState.create({ doc, plugins }) });
  return { view, getSource: () => serializeWithMacros(view.state.doc) };
}

import type { Editor } from "macrobridge/editor";
import type { Selection } from "prosemirror-state";

/** What the checks that run in the demo's playground share. */

declare const playground: { open(source: string, format: string): Promise<Editor> };

export async function openVisually(source: string, format: string): Promise<Editor> {
  const editor = await playground.open(source, format);
  if (!editor.view.state.schema.nodes.paragraph) throw new Error("It opened as source.");
  return editor;
}

export async function publish(source: string, format: string): Promise<string> {
  const response = await fetch("/macrobridge/render", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ source, format }),
  });
  if (!response.ok) throw new Error(`Rendering failed with status ${response.status}.`);
  return ((await response.json()) as { html: string }).html;
}

/** Selects by a selection's JSON, because the playground's own copy of ProseMirror has to make it. */
export function select({ view }: Editor, json: object): void {
  const { fromJSON } = Object.getPrototypeOf(view.state.selection.constructor) as typeof Selection;
  view.focus();
  view.dispatch(view.state.tr.setSelection(fromJSON(view.state.doc, json)).scrollIntoView());
}

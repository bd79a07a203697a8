import { GapCursor } from "prosemirror-gapcursor";
import type { Node } from "prosemirror-model";
import { type EditorState, NodeSelection, PluginKey, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { PreviewResult } from "../../../shared/src/protocol.ts";
import { joinLastStep } from "../base/prosemirror-internals.ts";
import { endTag, openTag } from "../document/source-output.ts";

export interface MacroPluginState {
  /** Positions that follow the document while the server is being asked about them. */
  anchors: Map<object, number>;
  /** A macro whose DOM has to be made anew. */
  redraw?: number;
}

export type MacroPluginChange = { anchor: object; pos: number | undefined } | { redraw: number };

export const macroKey = new PluginKey<MacroPluginState>("macrobridge");

/** ProseMirror asks a node view to update only when something about its node differs, such as a decoration. */
export function redraw(view: EditorView, pos: number): void {
  view.dispatch(view.state.tr.setMeta(macroKey, { redraw: pos }));
}

/** Source that belongs to a macro's place in the text rather than to the macro. */
const PLACE = ["gap", "fences", "before", "after", "shares", "trail"];

/** `node`, to stand where `old` does. */
export function atPlaceOf(old: Node, node: Node): Node {
  const place = Object.fromEntries(PLACE.map((name) => [name, old.attrs[name]]));
  return node.type.create({ ...node.attrs, ...place }, node.content, node.marks);
}

/** The node for what the server has rendered, in the place of `old`. A host's own schema has only atoms. */
export function nodeFor({ preview, node }: PreviewResult, old: Node, place = old.attrs): Node {
  const { schema } = old.type;
  const type = node && schema.nodes.macro_container ? schema.nodes[node.type] : undefined;
  const kept = Object.fromEntries(PLACE.map((name) => [name, place[name]]));
  if (!type || !node) {
    const atom = old.isLeaf ? old.type : schema.nodes[old.isBlock ? "macro_block" : "macro"];
    return (atom ?? old.type).create(
      { ...kept, source: preview.source, provider: preview.provider, alone: preview.alone },
      null,
      old.marks,
    );
  }
  const created = schema.nodeFromJSON(node);
  return type.create(
    { ...created.attrs, ...kept, alone: preview.alone },
    created.content,
    type.isInline ? old.marks : [],
  );
}

/** Puts `node` in the place of the macro at `pos`, and keeps it selected if that one was. */
export function replaceMacro(state: EditorState, pos: number, node: Node): Transaction {
  const { tr, selection, doc } = state;
  tr.replaceWith(pos, pos + (doc.nodeAt(pos)?.nodeSize ?? 0), node);
  if (selection instanceof NodeSelection && selection.from === pos) tr.setSelection(NodeSelection.create(tr.doc, pos));
  return tr;
}

/** Gives a macro that was typed or pasted its body, and its own line if it is a block. Its source stays the same. */
export function adoptResult(view: EditorView, pos: number, result: PreviewResult): void {
  const { state } = view;
  const old = state.doc.nodeAt(pos);
  if (!old || !state.schema.nodes.macro_container) return;
  const $pos = state.doc.resolve(pos);
  const { parent } = $pos;
  const becomesBlock = old.isInline && result.node !== undefined && state.schema.nodes[result.node.type]?.isBlock;
  let tr: Transaction;
  if (!becomesBlock) tr = replaceMacro(state, pos, nodeFor(result, old));
  else if (parent.childCount > 1)
    tr = replaceMacro(state, pos, old.type.create({ ...old.attrs, alone: false }, null, old.marks));
  else {
    // A paragraph with attributes of its own keeps its tags, around the macro.
    const tags = parent.attrs.attributes && { before: openTag(parent), after: endTag(parent) };
    const block = nodeFor(result, old, { ...parent.attrs, trail: undefined, ...tags });
    const start = $pos.before();
    const { selection } = state;
    tr = state.tr.replaceWith(start, $pos.after(), block);
    for (const [anchor, at] of macroKey.getState(state)?.anchors ?? [])
      if (at === pos) tr.setMeta(macroKey, { anchor, pos: start });
    if (selection instanceof NodeSelection && selection.from === pos)
      tr.setSelection(NodeSelection.create(tr.doc, start));
    // The author was typing here. A paragraph starts below only if they go on.
    else if (selection.$from.parent === parent) tr.setSelection(new GapCursor(tr.doc.resolve(start + block.nodeSize)));
  }
  view.dispatch(joinLastStep(tr, state));
}

import type { Node } from "prosemirror-model";
import { type EditorState, NodeSelection, Plugin, PluginKey, Selection } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";
import type { Diagnostic } from "../../../shared/src/protocol.ts";
import type { Controller } from "../controller/controller.ts";

/** Marks the server's diagnostics in the text. The marks follow edits until the next ones arrive. */

const MOST_SHOWN = 100;
const key = new PluginKey<{ shown?: Diagnostic[]; set: DecorationSet }>("macrobridge-diagnostics");

export const diagnosticMarks = new Plugin({
  key,
  state: {
    init: () => ({ set: DecorationSet.empty }),
    apply: (tr, old) => tr.getMeta(key) ?? { ...old, set: old.set.map(tr.mapping, tr.doc) },
  },
  props: { decorations: (state) => key.getState(state)?.set },
});

export const listedProblems = ({ diagnostics }: Controller): Diagnostic[] => diagnostics.slice(0, MOST_SHOWN);

function decorate(doc: Node, from: number, to: number, diagnostic: Diagnostic): Decoration[] {
  const node = doc.nodeAt(from);
  const attrs = { "data-mb-problem": diagnostic.severity, title: diagnostic.message };
  const spec = { diagnostic };
  if (node && !node.isText) return [Decoration.node(from, from + node.nodeSize, attrs, spec)];
  // A start tag has no width of its own, so the text after it is marked.
  const $from = doc.resolve(from);
  const end = to > from ? Math.min(to, $from.end()) : from + ($from.nodeAfter?.nodeSize ?? 0);
  if (end > from) return [Decoration.inline(from, end, attrs, spec)];
  return $from.depth > 0 ? [Decoration.node($from.before(), $from.after(), attrs, spec)] : [];
}

export function showDiagnostics(controller: Controller): void {
  const { view, diagnostics } = controller;
  if (key.getState(view.state)?.shown === diagnostics || view.composing) return;
  if (diagnostics.length === 0 && !key.getState(view.state)?.shown?.length) return;
  // The source pane is made without the controls' plugins.
  if (!key.get(view.state))
    view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins, diagnosticMarks] }));
  const { doc, tr } = view.state;
  const locate = controller.locator();
  const at = (offset: number): number => Math.min(doc.content.size, locate(offset));
  const decorations = listedProblems(controller).flatMap((problem) =>
    decorate(doc, at(problem.offset), at(problem.offset + problem.length), problem),
  );
  view.dispatch(tr.setMeta(key, { shown: diagnostics, set: DecorationSet.create(doc, decorations) }));
}

export function problemsAt(state: EditorState, pos: number): Diagnostic[] {
  return (
    key
      .getState(state)
      ?.set.find(pos, pos)
      .filter(({ to }) => to > pos)
      .map(({ spec }) => spec.diagnostic) ?? []
  );
}

export function jumpTo({ view, context }: Controller, diagnostic: Diagnostic): void {
  const { doc, tr } = view.state;
  const [mark] =
    key.getState(view.state)?.set.find(undefined, undefined, (spec) => spec.diagnostic === diagnostic) ?? [];
  if (!mark) return;
  const node = doc.nodeAt(mark.from);
  const isWhole = node && !node.isText && (node.isLeaf || node.type.spec.macro);
  tr.setSelection(isWhole ? NodeSelection.create(doc, mark.from) : Selection.near(doc.resolve(mark.from)));
  view.dispatch(tr.scrollIntoView());
  context.overlay.announce(diagnostic.message);
}

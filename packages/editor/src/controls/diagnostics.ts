import { type EditorState, Plugin, PluginKey } from "prosemirror-state";
import { DecorationSet } from "prosemirror-view";
import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { OnUse } from "../base/on-use.ts";
import type { Controller } from "../controller/controller.ts";

/** Marks the server's diagnostics in the text. The marks follow edits until the next ones arrive. */

export const PROBLEM_LIST = new OnUse(() => import("./problem-list.ts"));
const key = new PluginKey<{ shown?: Diagnostic[]; set: DecorationSet }>("macrobridge-diagnostics");

export const diagnosticMarks = new Plugin({
  key,
  state: {
    init: () => ({ set: DecorationSet.empty }),
    apply: (tr, old) => tr.getMeta(key) ?? { ...old, set: old.set.map(tr.mapping, tr.doc) },
  },
  props: { decorations: (state) => key.getState(state)?.set },
});

export const marksIn = (state: EditorState): DecorationSet | undefined => key.getState(state)?.set;

export function showDiagnostics(controller: Controller): void {
  const { view, diagnostics } = controller;
  if (key.getState(view.state)?.shown === diagnostics || view.composing) return;
  if (diagnostics.length === 0 && !key.getState(view.state)?.shown?.length) return;
  const list = PROBLEM_LIST.loaded;
  if (!list) {
    const show = (): unknown => controller.view.isDestroyed || showDiagnostics(controller);
    // If it cannot be fetched, the next update tries again.
    controller.context.session.track(PROBLEM_LIST.load().then(show, () => {}));
    return;
  }
  // The source pane is made without the controls' plugins.
  if (!key.get(view.state))
    view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins, diagnosticMarks] }));
  view.dispatch(view.state.tr.setMeta(key, { shown: diagnostics, set: list.markProblems(controller) }));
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

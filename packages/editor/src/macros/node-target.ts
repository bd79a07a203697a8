import { closeHistory, undoDepth, undoNoScroll } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { NodeSelection, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import { joinLastStep } from "../base/prosemirror-internals.ts";
import { isMacro } from "../document/macro-nodes.ts";
import type { MacroContext } from "./context.ts";
import type { MacroTarget } from "./macro-edit.ts";
import { macroKey, nodeFor, replaceMacro } from "./replace-macro.ts";

/** The same node with other source, where only its opening tag differs or it has no content. */
function withSource(node: Node, oldSource: string, source: string): Node | undefined {
  if (node.isLeaf) return node.type.create({ ...node.attrs, source }, null, node.marks);
  const rest = oldSource.slice(node.attrs.open.length);
  if (node.attrs.argument || !source.endsWith(rest)) return undefined;
  return node.type.create(
    { ...node.attrs, open: source.slice(0, source.length - rest.length) },
    node.content,
    node.marks,
  );
}

/** Lets a form edit the macro at `start`. All that one form does is one undo step. */
export function nodeTarget(view: EditorView, start: number, context: MacroContext): MacroTarget {
  const anchor = {};
  const original = view.state.doc.nodeAt(start) as Node;
  view.dispatch(view.state.tr.setMeta(macroKey, { anchor, pos: start }));
  /** The document after this form's last change. */
  let ownDoc: Node | undefined;

  const current = (): { pos: number; node: Node } | undefined => {
    const pos = view.isDestroyed ? undefined : macroKey.getState(view.state)?.anchors.get(anchor);
    const node = pos === undefined ? undefined : view.state.doc.nodeAt(pos);
    return pos !== undefined && isMacro(node) ? { pos, node } : undefined;
  };
  const commit = (tr: Transaction, pos: number): void => {
    tr.setMeta(macroKey, { anchor, pos });
    view.dispatch(ownDoc ? joinLastStep(tr, view.state) : closeHistory(tr));
    ownDoc = view.state.doc;
  };

  return {
    source: context.sourceOf(original),
    alone: original.attrs.alone,
    get block() {
      return current()?.node.isBlock;
    },
    hasContent: !original.isLeaf && !original.attrs.argument,
    anchor: () => {
      const found = current();
      return found ? (view.nodeDOM(found.pos) as Element | null) : null;
    },
    write(source, result) {
      const found = current();
      if (!found) return;
      const { pos, node } = found;
      const oldSource = context.sourceOf(node);
      const rendered = result && nodeFor(result, node);
      if (source === oldSource && (!rendered || rendered.type === node.type)) return;
      const next =
        !rendered || rendered.type === node.type ? (withSource(node, oldSource, source) ?? rendered) : rendered;
      if (next && next.isBlock === node.isBlock) commit(replaceMacro(view.state, pos, next), pos);
    },
    revert() {
      const found = current();
      if (!found || !ownDoc) return;
      if (ownDoc === view.state.doc && undoDepth(view.state) > 0) undoNoScroll(view.state, view.dispatch);
      else commit(replaceMacro(view.state, found.pos, original), found.pos);
      ownDoc = undefined;
    },
    remove() {
      const found = current();
      if (found)
        commit(
          view.state.tr.setSelection(NodeSelection.create(view.state.doc, found.pos)).deleteSelection(),
          found.pos,
        );
    },
    release() {
      if (view.isDestroyed) return;
      const tr = view.state.tr.setMeta(macroKey, { anchor, pos: undefined });
      view.dispatch(ownDoc ? closeHistory(tr) : tr);
    },
    focus: () => view.focus(),
  };
}

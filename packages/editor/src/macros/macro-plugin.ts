/* Shows each macro as the server renders it, and opens its form on a click. The folder holds that view and those forms. */

import type { Node } from "prosemirror-model";
import { type EditorState, NodeSelection, Plugin, type Transaction } from "prosemirror-state";
import { Decoration, DecorationSet, type EditorView, type NodeViewConstructor } from "prosemirror-view";
import { posBefore } from "../base/node-dom.ts";
import { isMacro } from "../document/macro-nodes.ts";
import type { MacroContext } from "./context.ts";
import { paneRevealer } from "./hidden-panes.ts";
import { MacroView } from "./macro-view.ts";
import { FORMS } from "./on-use.ts";
import { isInteractive } from "./preview-hooks.ts";
import { type MacroPluginChange, type MacroPluginState, macroKey } from "./replace-macro.ts";

const MACRO_TYPES = ["macro", "macro_block", "macro_span", "macro_container", "macro_field"];

/** Selects the macro at `pos` and opens its form. After a click the focus stays, so that Delete removes the macro. */
export function editMacro(view: EditorView, pos: number, context: MacroContext, wasClicked = false): boolean {
  if (!view.editable || !isMacro(view.state.doc.nodeAt(pos))) return false;
  context.overlay.closePopover();
  view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, pos)));
  if (wasClicked) view.focus();
  const waitsBeside = wasClicked ? view.dom : undefined;
  return context.overlay.withPart(FORMS, ({ nodeTarget, openMacroForm }) => {
    // The selection has followed the macro while the code was loading.
    const { from } = view.state.selection;
    return (
      isMacro(view.state.doc.nodeAt(from)) && openMacroForm(nodeTarget(view, from, context), context, { waitsBeside })
    );
  });
}

/** The position of the innermost macro that was clicked outside its editable content. */
function clickedMacro(view: EditorView, target: Element): number | undefined {
  const wrapper = target.closest("[data-macro]");
  if (!wrapper || !view.dom.contains(wrapper) || !wrapper.parentNode) return undefined;
  const body = target.closest("[data-mb-body]");
  // An image that is all but the caption of a macro's body stands for the macro.
  const isLeadingMedia =
    target.matches("img") && (target.closest("a") ?? target).parentElement === body && body?.localName === "figure";
  const isFrame = target === body && body.getAttribute("data-mb-body") === "blocks";
  if (body && wrapper.contains(body) && !isLeadingMedia && !isFrame) return undefined;
  const pos = posBefore(view, wrapper);
  return isMacro(view.state.doc.nodeAt(pos)) ? pos : undefined;
}

function applyChange(tr: Transaction, old: MacroPluginState): MacroPluginState {
  const change = tr.getMeta(macroKey) as MacroPluginChange | undefined;
  if (!change && old.redraw === undefined && (!tr.docChanged || old.anchors.size === 0)) return old;
  const anchors = new Map<object, number>();
  for (const [anchor, pos] of old.anchors) {
    const mapped = tr.mapping.mapResult(pos);
    const stillThere =
      !mapped.deletedAfter || (tr.getMeta("appendedTransaction") && isMacro(tr.doc.nodeAt(mapped.pos)));
    if (stillThere) anchors.set(anchor, mapped.pos);
  }
  if (change && "anchor" in change) {
    if (change.pos === undefined) anchors.delete(change.anchor);
    else anchors.set(change.anchor, change.pos);
  }
  return { anchors, redraw: change && "redraw" in change ? change.redraw : undefined };
}

function redrawDecoration(state: EditorState): DecorationSet | undefined {
  const pos = macroKey.getState(state)?.redraw;
  const node: Node | null = pos === undefined ? null : state.doc.nodeAt(pos);
  if (pos === undefined || !node) return undefined;
  return DecorationSet.create(state.doc, [Decoration.node(pos, pos + node.nodeSize, {}, { redraw: {} })]);
}

export function createMacroPlugin(context: MacroContext, attach?: (view: EditorView) => () => void): Plugin {
  const nodeView: NodeViewConstructor = (node, view, getPos) => new MacroView(node, view, getPos, context);
  return new Plugin<MacroPluginState>({
    key: macroKey,
    state: { init: () => ({ anchors: new Map() }), apply: applyChange },
    view(view) {
      const reveal = paneRevealer(view);
      return { update: (_, before) => before.selection === view.state.selection || reveal(), destroy: attach?.(view) };
    },
    props: {
      nodeViews: Object.fromEntries(MACRO_TYPES.map((name) => [name, nodeView])),
      decorations: redrawDecoration,
      handleKeyDown(view, event) {
        const { selection } = view.state;
        const plainEnter = event.key === "Enter" && !event.shiftKey && !event.ctrlKey && !event.metaKey;
        return plainEnter && selection instanceof NodeSelection && editMacro(view, selection.from, context);
      },
      handleDOMEvents: {
        // An image that stands for its macro takes that along.
        dragstart(view, { target }) {
          const { selection, doc, tr } = view.state;
          const isAlone = selection.empty || selection instanceof NodeSelection;
          const pos =
            isAlone && (target as Element).localName === "img" ? clickedMacro(view, target as Element) : undefined;
          if (pos !== undefined) view.dispatch(tr.setSelection(NodeSelection.create(doc, pos)));
        },
        click(view, event) {
          const target = event.target as Element;
          if (isInteractive(target)) return false;
          // Links, forms and summaries in a preview must not act on the author's click.
          if (target.closest("[data-macro]") && !target.closest("[data-mb-body]")) event.preventDefault();
          const { selection } = view.state;
          const dragged =
            !selection.empty &&
            !(selection instanceof NodeSelection) &&
            event.detail < 2 &&
            target.closest("[data-mb-body]");
          const pos = event.shiftKey || dragged ? undefined : clickedMacro(view, target);
          return pos !== undefined && editMacro(view, pos, context, event.detail === 1);
        },
      },
    },
  });
}

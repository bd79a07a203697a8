import { NodeSelection, Plugin } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import { posBefore } from "../base/node-dom.ts";
import { nodes } from "../document/schema.ts";
import type { MacroContext } from "../macros/context.ts";
import { FORMS } from "../macros/on-use.ts";
import { keptLabel } from "../view/kept-view.ts";

/** Lets the author edit or remove what is kept as source. `reopen` has the server read the changed text again. */
export function keptSourcePlugin(context: MacroContext, reopen: () => void): Plugin {
  function edit(view: EditorView, pos: number, wasClicked = false): boolean {
    const node = view.state.doc.nodeAt(pos);
    if (!view.editable || !node || (node.type !== nodes.kept && node.type !== nodes.kept_block)) return false;
    const { strings } = context.session;
    const { reason, source } = node.attrs;
    view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, pos)));
    if (wasClicked) view.focus();
    const isThere = (): boolean => view.state.doc.nodeAt(pos) === node;
    const label = keptLabel(node, strings);
    return context.overlay.withPart(FORMS, ({ editSource }) =>
      editSource(context, view, {
        title:
          reason === "forbidden" ? `${label}: ${strings.notAllowed}` : reason === "comment" ? strings.comment : label,
        source,
        anchor: () => (view.nodeDOM(pos) as Element | null)?.firstElementChild ?? null,
        wasClicked,
        onRemove: () => isThere() && view.dispatch(view.state.tr.deleteRange(pos, pos + 1)),
        onChange(changed) {
          if (!isThere()) return;
          view.dispatch(view.state.tr.setNodeAttribute(pos, "source", changed));
          reopen();
        },
      }),
    );
  }

  return new Plugin({
    props: {
      handleKeyDown: (view, { key }) =>
        key === "Enter" && view.state.selection instanceof NodeSelection && edit(view, view.state.selection.from),
      handleDOMEvents: {
        click(view, { target, detail }) {
          const dom = (target as Element).closest("[data-mb-kept]");
          if (!dom?.parentNode) return false;
          return edit(view, posBefore(view, dom), detail === 1);
        },
      },
    },
  });
}

import { type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { Plugin, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";

/** Whether one end is in a macro or a table that the other is not in. */
export function crosses($from: ResolvedPos, $to: ResolvedPos): boolean {
  const shared = $from.sharedDepth($to.pos);
  return [$from, $to].some(
    ($end) => (ancestor($end, ({ type: { spec } }) => spec.isolating || spec.macro)?.depth ?? 0) > shared,
  );
}

/** An end at the far edge of a macro's or a table's text takes in the whole of it. */
function widen($end: ResolvedPos, other: number, direction: number): number {
  let { pos } = $end;
  for (let depth = $end.depth, edge = pos; depth > $end.sharedDepth(other); depth--) {
    if (edge !== (direction < 0 ? $end.start(depth) : $end.end(depth))) break;
    edge += direction;
    const { type, attrs } = $end.node(depth);
    // Before a caption comes its image, which is not selected.
    if (type === nodes.table || (type.spec.macro && !(direction < 0 && attrs.argument))) pos = edge;
  }
  return pos;
}

/**
 * Deleting a selection joins its two ends, which would take a macro's tags or a row's cells away. This one deletes
 * what is selected on each side of the edge and joins nothing.
 */
class CrossingSelection extends TextSelection {
  get #reach(): [from: number, to: number] {
    return [widen(this.$from, this.to, -1), widen(this.$to, this.from, 1)];
  }

  override content(): Slice {
    return this.$from.doc.slice(...this.#reach, true);
  }

  override replace(tr: Transaction, content = Slice.empty): void {
    const { doc } = tr;
    const [from, to] = this.#reach;
    const stretches: [number, number][] = [];
    if (!crosses(doc.resolve(from), doc.resolve(to))) stretches.push([from, to]);
    else
      doc.nodesBetween(from, to, (node, pos, parent) => {
        const end = pos + node.nodeSize;
        const stays = /^table(_section|_row)?$/.test(parent?.type.name ?? "") || pos < from || end > to;
        if (stays && !node.isText) return true;
        stretches.unshift([Math.max(from, pos), Math.min(to, end)]);
        return false;
      });
    for (const stretch of stretches) tr.delete(...stretch);
    // What stood at the start has gone whole, and what is typed next needs a place.
    if (!tr.doc.resolve(from).parent.inlineContent && !tr.doc.nodeAt(from)?.isTextblock)
      tr.insert(from, nodes.paragraph.create());
    tr.setSelection(Selection.near(tr.doc.resolve(from)));
    if (content.size > 0) tr.replaceSelection(content);
  }

  override replaceWith(tr: Transaction, node: Node): void {
    tr.deleteSelection().replaceSelectionWith(node, false);
  }
}

export const crossingSelection = new Plugin({
  appendTransaction(_transactions, _before, { selection, tr }) {
    const { $anchor, $head } = selection;
    const isPlain = selection.constructor === TextSelection;
    return isPlain && crosses($anchor, $head) ? tr.setSelection(new CrossingSelection($anchor, $head)) : null;
  },
  props: {
    handleDOMEvents: {
      // Dictation and on-screen keyboards send no key events.
      beforeinput({ state, dispatch }, event) {
        if (!(state.selection instanceof CrossingSelection) || !/^(insertText|deleteContent)/.test(event.inputType))
          return;
        event.preventDefault();
        dispatch(state.tr.insertText(event.data ?? ""));
      },
    },
  },
});

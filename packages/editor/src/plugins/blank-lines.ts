import type { Node } from "prosemirror-model";
import { type EditorState, Plugin, type Transaction } from "prosemirror-state";
import { changedRanges, isAuthorsEdit, isLoad } from "../document/changes.ts";
import { nodes } from "../document/schema.ts";

/**
 * An empty paragraph takes no space on the page, and nor does a break at the end of one. The editor shows such a line
 * only while the caret needs it.
 */

const isBlank = (node: Node | null): node is Node =>
  node?.content.size === 0 && (node.type === nodes.paragraph || node.type === nodes.heading || node.type === nodes.run);

/** The blank lines that a transaction made. Those that came with the text are `tight`, and take no space already. */
function madeBy(tr: Transaction): number[] {
  const made: number[] = [];
  for (const { from, to } of changedRanges([tr])) {
    tr.doc.nodesBetween(from, to, (node, pos) => {
      if (isBlank(node) && (!node.attrs.tight || (isAuthorsEdit(tr) && from > pos && to < pos + 2))) made.push(pos);
      return !node.isTextblock;
    });
  }
  return made;
}

function isInUse({ selection }: EditorState, pos: number): boolean {
  const { from, to, $from, empty } = selection;
  // Enter at the start of a paragraph makes room above it, and the caret has yet to go there.
  const waitsBelow = empty && from === pos + 3 && $from.parent.content.size > 0;
  return waitsBelow || (from <= pos + 1 && to >= pos + 1);
}

export function blankLines(): Plugin {
  let isPressed = false;
  const plugin: Plugin<number[]> = new Plugin<number[]>({
    state: {
      init: () => [],
      apply(tr, blanks) {
        if (!tr.docChanged) return blanks;
        const kept = blanks.map((pos) => tr.mapping.mapResult(pos)).flatMap((at) => (at.deleted ? [] : at.pos));
        const all = isLoad(tr) ? [] : [...kept, ...madeBy(tr)];
        return [...new Set(all)].filter((pos) => isBlank(tr.doc.nodeAt(pos))).sort((a, b) => b - a);
      },
    },
    appendTransaction(transactions, _, state) {
      const isEdit = transactions.some(isAuthorsEdit);
      if (isPressed || !(isEdit || transactions.some((tr) => tr.selectionSet && !tr.docChanged))) return null;
      const { tr, selection, storedMarks } = state;
      const { parent } = selection.$from;
      if (isEdit && parent.attrs.tight === false && parent.lastChild?.type === nodes.hard_break)
        tr.setNodeAttribute(selection.$from.before(), "tight", true);
      for (const pos of plugin.getState(state) ?? []) {
        if (!isInUse(state, pos) && tr.doc.resolve(pos).parent.childCount > 1) tr.delete(pos, pos + 2);
      }
      return tr.docChanged ? tr.setStoredMarks(storedMarks) : null;
    },
    props: {
      handleDOMEvents: {
        // Text that moved under a pressed button would be selected by it, so the line goes after the click.
        mousedown(view) {
          isPressed = true;
          const listening = new AbortController();
          const release = (): void => {
            listening.abort();
            isPressed = false;
            setTimeout(() => {
              const { state } = view;
              if (!view.isDestroyed && plugin.getState(state)?.some((pos) => !isInUse(state, pos)))
                view.dispatch(state.tr.setSelection(state.selection));
            });
          };
          for (const type of ["mouseup", "dragend", "keydown"])
            view.dom.ownerDocument.addEventListener(type, release, { capture: true, signal: listening.signal });
        },
      },
    },
  });
  return plugin;
}

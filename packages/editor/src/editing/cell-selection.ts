import type { ResolvedPos } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { CellSelection, nextCell } from "prosemirror-tables";
import { Decoration, DecorationSet } from "prosemirror-view";
import { isRightToLeft } from "../ui/dom.ts";
import { ancestor } from "./commands.ts";
import { isCell } from "./tables.ts";

function cellAround($pos: ResolvedPos): ResolvedPos | undefined {
  const cell = ancestor($pos, isCell);
  return cell && $pos.doc.resolve(cell.pos);
}

/**
 * A selection that leaves its cell selects cells, so that deleting it never joins them. This stands in for
 * `tableEditing`, whose repairs would rewrite an author's irregular table.
 */
export const cellSelection = new Plugin({
  props: {
    createSelectionBetween(_, $from, $to) {
      const [$anchor, $head] = [cellAround($from), cellAround($to)];
      if (!$anchor || !$head || $anchor.pos === $head.pos || $anchor.start(-2) !== $head.start(-2)) return null;
      // Cells can only be selected within one section.
      return new CellSelection($anchor, $anchor.start(-1) === $head.start(-1) ? $head : $anchor);
    },
    handleKeyDown(view, { key, shiftKey }) {
      const { selection, tr } = view.state;
      if (!shiftKey || !key.startsWith("Arrow") || !(selection instanceof CellSelection)) return false;
      const isVertical = /Up|Down/.test(key);
      const goesBack = isVertical ? key === "ArrowUp" : (key === "ArrowLeft") !== isRightToLeft(view.dom);
      const $head = nextCell(selection.$headCell, isVertical ? "vert" : "horiz", goesBack ? -1 : 1);
      if ($head?.nodeAfter && isCell($head.nodeAfter))
        view.dispatch(tr.setSelection(new CellSelection(selection.$anchorCell, $head)));
      return true;
    },
    decorations({ selection, doc }) {
      if (!(selection instanceof CellSelection)) return null;
      const cells = selection.ranges.map(({ $from }) =>
        Decoration.node($from.before(), $from.after(), { class: "selectedCell" }),
      );
      return DecorationSet.create(doc, cells);
    },
  },
});

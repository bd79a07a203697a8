import { chainCommands } from "prosemirror-commands";
import type { Attrs, Node } from "prosemirror-model";
import { AllSelection, type Command, TextSelection, type Transaction } from "prosemirror-state";
import { canSplit } from "prosemirror-transform";
import { setAttribute } from "../../../shared/src/start-tag.ts";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";
import { toggleQuote } from "./blocks.ts";
import { liftItem } from "./lists.ts";

/** What Enter does. */

export const insertBreak: Command = (state, dispatch) => {
  const { $from } = state.selection;
  if (!$from.parent.inlineContent) return false;
  const tr = $from.parent.type.spec.code
    ? state.tr.insertText("\n")
    : state.tr.replaceSelectionWith(nodes.hard_break.create());
  dispatch?.(tr.scrollIntoView());
  return true;
};

/** The second half of a split block has the first one's look, but not its id. */
function secondHalf({ attrs }: Node): Attrs {
  const { id: _, ...attributes } = attrs.attributes ?? {};
  const open = attrs.open && setAttribute(attrs.open, "id", null);
  return {
    ...attrs,
    id: null,
    gap: null,
    tight: false,
    open,
    attributes: Object.keys(attributes).length > 0 ? attributes : null,
  };
}

function startParagraph(tr: Transaction, pos: number, dispatch: ((tr: Transaction) => void) | undefined): boolean {
  tr.insert(pos, nodes.paragraph.create());
  dispatch?.(tr.setSelection(TextSelection.create(tr.doc, pos + 1)).scrollIntoView());
  return true;
}

const inCode: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  if (!$from.parent.type.spec.code) return false;
  const leaves = empty && $from.parentOffset === $from.parent.content.size && $from.parent.textContent.endsWith("\n\n");
  if (!leaves) return insertBreak(state, dispatch);
  return startParagraph(state.tr.delete($from.pos - 2, $from.pos), $from.after() - 2, dispatch);
};

/** A macro cannot be cut in two. At the end of its text Enter leaves it; elsewhere it starts a line. */
const inMacroText: Command = (state, dispatch) => {
  const { $from } = state.selection;
  const { parent } = $from;
  const macroDepth = parent.type.spec.macro
    ? $from.depth
    : SINGLE_TEXTBLOCKS.test(parent.attrs.tag)
      ? $from.depth - 1
      : -1;
  if (!parent.inlineContent || macroDepth < 0) return false;
  const atEnd = state.selection.empty && $from.parentOffset === parent.content.size;
  if (!atEnd || parent.attrs.tag === "caption") return insertBreak(state, dispatch);
  const { tr } = state;
  if (parent.isInline)
    return (
      splitAt(tr.setSelection(TextSelection.create(tr.doc, $from.after())), dispatch) || insertBreak(state, dispatch)
    );
  const after = parent.attrs.tag === "summary" || macroDepth === 0 ? $from.after() : $from.after(macroDepth);
  return startParagraph(tr, after, dispatch);
};

function splitAt(tr: Transaction, dispatch: ((tr: Transaction) => void) | undefined): boolean {
  if (!tr.selection.empty) tr.deleteSelection();
  // Where blank lines make paragraphs, a line end before the caret grows into the blank line.
  const { $from: $caret } = tr.selection;
  const endsLine =
    $caret.parent.type === nodes.paragraph && $caret.parentOffset > 1 && $caret.nodeBefore?.type === nodes.hard_break;
  if (endsLine && tr.doc.attrs.paragraphs) tr.delete($caret.pos - 1, $caret.pos);
  const { $from } = tr.selection;
  const { parent, pos } = $from;
  if (!parent.isTextblock || parent.type.spec.macro) return false;
  const holder = $from.node(-1);
  const atEnd = $from.parentOffset === parent.content.size;
  if ($from.parentOffset === 0 && !atEnd && holder.type !== nodes.list_item && parent.type !== nodes.run) {
    // The block moves down whole, with its id and its spelling.
    const { gap, fences } = parent.attrs;
    const above =
      parent.type === nodes.heading
        ? nodes.paragraph.create({ gap, fences })
        : parent.type.create({ ...secondHalf(parent), gap });
    dispatch?.(tr.setNodeAttribute($from.before(), "gap", null).insert($from.before(), above).scrollIntoView());
    return true;
  }
  const startsParagraph = atEnd && parent.type === nodes.heading;
  const types = [
    startsParagraph
      ? { type: nodes.paragraph, attrs: { fences: parent.attrs.fences } }
      : { type: parent.type, attrs: secondHalf(parent) },
  ];
  if (holder.type === nodes.list_item) types.unshift({ type: holder.type, attrs: secondHalf(holder) });
  if (!canSplit(tr.doc, pos, types.length, types)) return false;
  const marks = tr.storedMarks ?? $from.marks();
  if (parent.attrs.tight) tr.setNodeAttribute($from.before(), "tight", false);
  tr.split(pos, types.length, types);
  // Bold goes on in the new block. A link does not.
  if (atEnd && !startsParagraph) tr.ensureMarks(marks.filter(({ attrs }) => /^(strong|b|em|i|u|s)$/.test(attrs.tag)));
  dispatch?.(tr.scrollIntoView());
  return true;
}

const leaveEmptyBlock: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  if (!empty || !$from.parent.isTextblock || $from.parent.content.size > 0) return false;
  const holder = $from.node(-1);
  if (holder.type === nodes.list_item) return holder.childCount === 1 && liftItem(state, dispatch);
  if ($from.index(-1) < holder.childCount - 1 || (holder.childCount === 1 && holder.attrs.tag !== "blockquote"))
    return false;
  if (holder.type !== nodes.macro_container) return holder.attrs.tag === "blockquote" && toggleQuote(state, dispatch);
  const tr = state.tr.delete($from.before(), $from.after());
  // The first Enter made a paragraph of the body's text, which needs none on its own.
  const { type, attrs } = holder.child(0);
  if (holder.childCount === 2 && type === nodes.paragraph && attrs.open === null && !attrs.attributes)
    tr.setNodeMarkup($from.start(-1), nodes.run, { home: "#macro" });
  return startParagraph(tr, $from.after(-1) - 2, dispatch);
};

/** A figure holds its image and its caption, so a new paragraph goes beside it. */
const besideFigure: Command = (state, dispatch) => {
  const { $from, $to, empty } = state.selection;
  if (
    $from.parent.attrs.tag !== "figure" ||
    !$from.sameParent($to) ||
    ($from.parent.isTextblock && $from.parent.textContent)
  )
    return false;
  let { depth } = $from;
  while ($from.node(depth - 1).attrs.tag === "figure") depth--;
  return startParagraph(
    state.tr,
    empty && $from.parentOffset === 0 ? $from.before(depth) : $from.after(depth),
    dispatch,
  );
};

/** In a gap, or after a selected block. Before it, if nothing else is. */
const besideBlock: Command = (state, dispatch) => {
  const { $from, $to } = state.selection;
  if ($from.parent.inlineContent || state.selection instanceof AllSelection) return false;
  const isFirst = !$from.parentOffset && !!$to.nodeAfter;
  return (
    !!$to.parent.type.contentMatch.matchType(nodes.paragraph) &&
    startParagraph(state.tr, (isFirst ? $from : $to).pos, dispatch)
  );
};

export const enter: Command = chainCommands(
  inCode,
  inMacroText,
  besideFigure,
  besideBlock,
  leaveEmptyBlock,
  (state, dispatch) => splitAt(state.tr, dispatch),
);

import { GapCursor } from "prosemirror-gapcursor";
import type { Node } from "prosemirror-model";
import { type EditorState, NodeSelection, Plugin, PluginKey, TextSelection, type Transaction } from "prosemirror-state";
import type { PreviewResult } from "../../../shared/src/protocol.ts";
import { joinLastStep } from "../base/prosemirror-internals.ts";
import { changedRanges, isAuthorsEdit } from "../document/changes.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { marks, nodes } from "../document/schema.ts";
import { endTag, openTag } from "../document/source-output.ts";
import type { MacroContext } from "../macros/context.ts";
import { nodeFor } from "../macros/replace-macro.ts";

/** A macro may render differently on its own than in a sentence, so one that an edit leaves alone is rendered again. */

const isSpace = (node: Node): boolean => /^ +$/.test(node.text ?? "") && !node.marks.some(({ attrs }) => attrs.tag);

/** The macros from a sentence that now have a paragraph, item or cell to themselves, last first. */
export function findLoneMacros(doc: Node, from = 0, to = doc.content.size): { node: Node; pos: number }[] {
  const found: { node: Node; pos: number }[] = [];
  doc.nodesBetween(from, to, (block, pos, parent, index) => {
    if (!block.isTextblock) return !isMacro(block) || block.attrs.alone;
    const [node, ...others] = block.children.filter((child) => !isSpace(child));
    if (!isMacro(node) || others.length > 0 || node.marks.length > 0) return false;
    // Text with no tags runs on into a macro beside it.
    const hasNeighbour = [index - 1, index + 1].some((at) => {
      const sibling = parent?.maybeChild(at);
      if (block.type === nodes.run) return isMacro(sibling) && !sibling.attrs.before;
      const isBlock = !!sibling?.attrs.before || isMacro(sibling);
      return block.attrs.shares !== null && sibling?.attrs.shares === block.attrs.shares && isBlock;
    });
    // A cell of Markdown is part of a line.
    const isInRow = doc.attrs.habits && parent?.type.spec.tableRole && (parent.attrs.markdown || !parent.attrs.open);
    const hasEdges = !hasNeighbour && !isInRow && !/^(h\d|pre)$/.test(block.attrs.tag);
    if (hasEdges && !node.attrs.alone && node.attrs.provider !== null)
      found.unshift({ node, pos: block.children[0] === node ? pos + 1 : pos + 1 + block.child(0).nodeSize });
    return false;
  });
  return found;
}

/** Puts the server's result for a lone macro in its place, and in that of its paragraph if it is a block. */
export function standAlone(state: EditorState, pos: number, result: PreviewResult): Transaction {
  const { tr, doc, selection } = state;
  const $pos = doc.resolve(pos);
  const { parent } = $pos;
  const old = $pos.nodeAfter as Node;
  if (!result.preview.block || !result.node) return joinLastStep(tr.setNodeAttribute(pos, "alone", true), state);

  const { lead, trail, open, close, attributes, markdown } = parent.attrs;
  const hasTags = doc.attrs.habits ? open && !markdown : !doc.attrs.paragraphs || open;
  const isTagged = parent.type === nodes.paragraph && (hasTags || attributes);
  const tags = isTagged && {
    before: (open === "" ? "<p>" : openTag(parent)) + lead,
    after: old.attrs.trail + trail + (close || endTag(parent)),
  };
  const block = nodeFor(result, old, { ...parent.attrs, shares: null, ...tags });
  const [start, end] = [$pos.before(), $pos.after()];
  // An element such as a `<div>` stays, around the block.
  const holder =
    parent.type === nodes.textblock ? nodes.container.create(parent.attrs, nodeFor(result, old, {})) : undefined;
  const at = holder ? start + 1 : start;
  tr.replaceWith(start, end, holder ?? block);
  if (selection.from < start || selection.to > end) return joinLastStep(tr, state);

  const inBody = (offset: number): number =>
    Math.min(tr.doc.content.size, at + offset - pos + (block.inlineContent ? 0 : 1));
  if (selection instanceof NodeSelection) tr.setSelection(NodeSelection.create(tr.doc, at));
  else if (selection.$from.parent === parent)
    tr.setSelection(new GapCursor(tr.doc.resolve(selection.from <= pos ? at : at + block.nodeSize)));
  else
    tr.setSelection(
      TextSelection.between(tr.doc.resolve(inBody(selection.anchor)), tr.doc.resolve(inBody(selection.head))),
    );
  return joinLastStep(tr, state);
}

const wasEdited = new PluginKey<boolean>();

export const loneMacrosPlugin = ({ previews, session, sourceOf }: MacroContext): Plugin =>
  new Plugin<boolean>({
    // A template's output is never alone as it is read. Changing it after an undo would give undo no end.
    key: wasEdited,
    state: { init: () => false, apply: (tr, was) => (tr.docChanged ? isAuthorsEdit(tr) : was) },
    view: () => ({
      update(view, old) {
        const { doc } = view.state;
        const from =
          doc === old.doc || !wasEdited.getState(view.state) ? null : old.doc.content.findDiffStart(doc.content);
        if (from === null) return;
        const to = Math.max(from, old.doc.content.findDiffEnd(doc.content)?.b ?? 0);
        for (const { node } of findLoneMacros(doc, Math.max(0, from - 1), Math.min(doc.content.size, to + 1))) {
          const adopt = ([result]: PreviewResult[]): void => {
            // If it has changed meanwhile, it has been asked about again.
            const current = !view.isDestroyed && findLoneMacros(view.state.doc).find((lone) => lone.node === node);
            if (current && result && !view.composing) view.dispatch(standAlone(view.state, current.pos, result));
          };
          session.track(previews.fetch([{ source: sourceOf(node), alone: true }]).then(adopt));
        }
      },
    }),
  });

const LINE_END = /[\r\n]/;

/**
 * A macro that starts a block also counts as alone if the next line starts with another. Where an edit brings two from
 * one sentence there, the line end between them is respelled, so that the page keeps the sentence together.
 */
export const keepSentences = new Plugin({
  appendTransaction(transactions, _, { doc, tr, storedMarks }) {
    for (const { from, to } of transactions.some(isAuthorsEdit) ? changedRanges(transactions) : []) {
      doc.nodesBetween(Math.max(0, from - 1), Math.min(doc.content.size, to + 1), (block, pos) => {
        if (!block.isTextblock) return true;
        const index = block.firstChild && isSpace(block.firstChild) ? 1 : 0;
        const [macro, between, next] = block.children.slice(index, index + 3);
        const start = pos + 1 + (index && block.child(0).nodeSize);
        if (!isMacro(macro) || macro.attrs.alone || macro.marks.length > 0 || !between || !next) return false;
        const at = start + macro.nodeSize;
        // In a block that has come whole, nothing has been brought together.
        if (from <= pos && to >= pos + block.nodeSize && transactions.some((edit) => edit.getMeta("uiEvent")))
          return false;
        const isAffected = from <= start || (from <= at + between.nodeSize && to >= at);
        const startsTag = isMacro(next) || next.marks.some(({ attrs }) => attrs.raw?.startsWith("[["));
        if (!isAffected || !startsTag) return false;
        if (between.type === nodes.hard_break && !between.attrs.open) tr.setNodeAttribute(at, "open", "<br>");
        else if (isSpace(between) && LINE_END.test(between.marks[0]?.attrs.raw ?? ""))
          tr.removeMark(at, at + between.nodeSize, marks.spelling);
        return false;
      });
    }
    return tr.docChanged ? tr.setStoredMarks(storedMarks) : null;
  },
});

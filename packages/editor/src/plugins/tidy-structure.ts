import type { Node } from "prosemirror-model";
import { Plugin, type Transaction } from "prosemirror-state";
import { ReplaceAroundStep } from "prosemirror-transform";
import { changedRanges, isAuthorsEdit } from "../document/changes.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { ancestor, isCode, isLiteral } from "../document/queries.ts";
import { marks, nodes, schema } from "../document/schema.ts";

/** Whether text with no tags would be read differently here when the source is opened again. */
function needsParagraph(run: Node, parent: Node, index: number, doc: Node): boolean {
  // A macro supplies the tags of some of its body, such as a caption's. Elsewhere there are none.
  if (run.type === nodes.textblock) return run.attrs.open === "" && parent.type !== nodes.macro_container;
  if (run.type !== nodes.run) return false;
  if (parent.type === nodes.doc && run.attrs.home !== "#document") return true;
  if (doc.attrs.paragraphs && parent.attrs.tag === "blockquote" && run.attrs.home !== "blockquote") return true;
  return [parent.maybeChild(index - 1), parent.maybeChild(index + 1)].some(
    (sibling) =>
      sibling?.type === nodes.run || (doc.attrs.paragraphs && sibling?.type === nodes.paragraph && !sibling.attrs.open),
  );
}

/** Whether a paragraph that a move has made from a run can be that run again. */
function isRunAgain({ attrs: { wasRun } }: Node, parent: Node, index: number, doc: Node): boolean {
  const isAlone = [index - 1, index + 1].every((at) => !parent.maybeChild(at)?.attrs.wasRun);
  return !!wasRun && isAlone && !needsParagraph(nodes.run.create(wasRun), parent, index, doc);
}

const keepsLineEnds = (node: Node): boolean =>
  node.attrs.tag === "pre" || /white-space/.test(node.attrs.attributes?.style ?? "");

/** The line ends of text that has left a listing. Elsewhere only a break shows as one. */
function strayLineEnds(node: Node, pos: number, doc: Node): number[] {
  if (!node.text?.includes("\n") || marks.spelling.isInSet(node.marks) || ancestor(doc.resolve(pos), keepsLineEnds))
    return [];
  return Array.from(node.text.matchAll(/\n/g), ({ index }) => pos + index);
}

/** Two plain breaks that an edit brings together would part two paragraphs, so the writer chooses the second anew. */
function respellSecondBreak(tr: Transaction, pos: number): void {
  const { nodeBefore, nodeAfter } = tr.doc.resolve(Math.min(pos, tr.doc.content.size));
  const isPlain = (node: Node | null): boolean => node?.type === nodes.hard_break && !node.attrs.attributes;
  if (isPlain(nodeBefore) && isPlain(nodeAfter) && nodeAfter?.attrs.open !== null)
    tr.setNodeAttribute(pos, "open", null);
}

/** A block that is wrapped, lifted or given another tag hands its place in the source to what now stands there. */
function handOverPlaces(transactions: readonly Transaction[], tr: Transaction): void {
  const steps = transactions.flatMap(({ steps, docs }) => steps.map((step, index) => ({ step, before: docs[index] })));
  steps.forEach(({ step, before }, index) => {
    const old = step instanceof ReplaceAroundStep ? before?.nodeAt(step.from) : undefined;
    if (!old?.isBlock || !(step instanceof ReplaceAroundStep)) return;
    const pos = steps.slice(index + 1).reduce((at, later) => later.step.getMap().map(at, -1), step.from);
    const node = tr.doc.nodeAt(pos);
    if (!node?.isBlock) return;
    const { gap } = old.attrs;
    const isWrapper = step.gapFrom === step.from && node.attrs.open === null && !node.isTextblock;
    if (isWrapper && gap !== null && old.type !== nodes.list_item) tr.setNodeAttribute(pos, "gap", gap);
  });
}

/** A join changes what holds the text after it, too. */
function endOfBlock(doc: Node, pos: number): number {
  const $pos = doc.resolve(Math.min(pos, doc.content.size));
  return $pos.parent.inlineContent ? $pos.end() : pos;
}

/**
 * Keeps the document to what its source can say. In code or a raw body a macro is only a sample, so there it
 * becomes the text that `sampleOf` gives, in formats that have such a function.
 */
export function tidyStructure(sampleOf?: (macro: Node) => string): Plugin {
  return new Plugin({
    // A body that is code is saved as its text, so anything else in it would be lost.
    filterTransaction(tr) {
      let fits = true;
      for (const { from, to } of changedRanges([tr]))
        tr.doc.nodesBetween(from, to, ({ attrs, children: [code, other], isTextblock }) => {
          fits &&= !attrs.plain || (!other && code?.type === nodes.code_block);
          return !isTextblock;
        });
      return fits;
    },
    appendTransaction(transactions, _, state) {
      if (!transactions.some(isAuthorsEdit)) return null;
      const { doc, tr } = state;
      const samples = new Map<number, Node>();
      const isMove = transactions.some((edit) => edit.getMeta("uiEvent"));
      const breaks = new Set<number>();
      const runs = new Set<number>();
      handOverPlaces(transactions, tr);
      for (const { from, to } of changedRanges(transactions)) {
        if (doc.attrs.paragraphs) for (const pos of new Set([from, to])) respellSecondBreak(tr, pos);
        doc.nodesBetween(
          Math.max(0, from - 2),
          Math.min(doc.content.size, endOfBlock(doc, to) + 2),
          (node, pos, parent, index) => {
            const current =
              node.isTextblock && parent && needsParagraph(node, parent, index, doc) ? tr.doc.nodeAt(pos) : null;
            if (current?.type === node.type) {
              const { gap, fences } = current.attrs;
              const wasRun = isMove && node.type === nodes.run ? current.attrs : null;
              tr.setNodeMarkup(pos, nodes.paragraph, { gap: gap || null, fences, wasRun });
            } else if (isMove && parent && isRunAgain(node, parent, index, doc)) runs.add(pos);
            for (const lineEnd of strayLineEnds(node, pos, doc)) breaks.add(lineEnd);
            // A link cannot stand in a link around blocks: the parser would end the outer one there.
            const link = node.marks.find(({ attrs }) => attrs.tag === "a");
            const outer =
              link && ancestor(doc.resolve(pos), ({ type, attrs }) => attrs.tag === "a" || !!type.spec.isolating);
            if (outer?.node.attrs.tag === "a") tr.removeMark(pos, pos + node.nodeSize, link);
            if (
              !sampleOf ||
              !node.isInline ||
              !isMacro(node) ||
              !(isCode(node) || ancestor(doc.resolve(pos), (outer) => isCode(outer) || isLiteral(outer)))
            )
              return true;
            samples.set(pos, node);
            return false;
          },
        );
      }
      for (const pos of breaks)
        tr.replaceWith(pos, pos + 1, nodes.hard_break.create(null, null, doc.nodeAt(pos)?.marks));
      for (const pos of runs) tr.setNodeMarkup(pos, nodes.run, doc.nodeAt(pos)?.attrs.wasRun);
      for (const [pos, macro] of [...samples].sort(([a], [b]) => b - a)) {
        tr.replaceWith(pos, pos + macro.nodeSize, schema.text(sampleOf?.(macro) || " ", macro.marks));
      }
      return tr.docChanged ? tr.setStoredMarks(state.storedMarks) : null;
    },
  });
}

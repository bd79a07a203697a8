import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { NodeSelection, type Selection, TextSelection } from "prosemirror-state";
import { isConvertible } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";
import { crosses } from "./crossing-selection.ts";
import { withoutOpenMacros } from "./open-slices.ts";

/** What a copy holds: all that cutting the selection would remove, and none of the blocks that only surround it. */

const startsNode = ($pos: ResolvedPos, depth: number): boolean => $pos.pos - $pos.start(depth) === $pos.depth - depth;
const endsNode = ($pos: ResolvedPos, depth: number): boolean => $pos.end(depth) - $pos.pos === $pos.depth - depth;

/** Moves out of each node that starts at `$pos`, as far as `depth`. */
function outside($pos: ResolvedPos, depth: number): number {
  let { pos } = $pos;
  for (let level = $pos.depth; level > depth && pos === $pos.start(level); level--) pos--;
  return pos;
}

/** Items, terms and captions take what holds them along, left open so that they can join another. */
function inHolder(slice: Slice, parent: Node): Slice {
  const areParts = slice.content.content.some(({ attrs }) => /^(d[td]|figcaption|summary)$/.test(attrs.tag));
  if (parent.type !== nodes.list && !areParts) return slice;
  return new Slice(Fragment.from(parent.copy(slice.content)), slice.openStart + 1, slice.openEnd + 1);
}

export function copiedSlice(selection: Selection): Slice {
  const { $from, $to, from, to } = selection;
  const { doc, parent } = $from;
  if (selection instanceof NodeSelection) return inHolder(selection.content(), parent);
  if (!(selection instanceof TextSelection) || crosses($from, $to)) return withoutOpenMacros(selection.content());
  const depth = $from.sharedDepth(to);
  const shared = $from.node(depth);
  const isWhole = depth > 0 && startsNode($from, depth) && endsNode($to, depth);
  if (shared.inlineContent) {
    const text = doc.slice(from, to);
    const keepsBlock = shared.type.spec.code || (isWhole && isConvertible(shared) && shared.type !== nodes.run);
    return keepsBlock ? new Slice(Fragment.from(shared.copy(text.content)), 1, 1) : text;
  }
  if ($from.parentOffset === 0 && $to.parentOffset === 0)
    return inHolder(doc.slice(outside($from, depth), outside($to, depth)), shared);
  const leavesEmptyLine = $from.depth === depth + 1 && $to.depth === depth + 1;
  if (isWhole && !leavesEmptyLine && !shared.type.spec.isolating)
    return inHolder(new Slice(Fragment.from(shared), 0, 0), $from.node(depth - 1));
  const slice = doc.slice(from, to);
  // Left open, Markdown's list of footnotes would take in the text after a paste.
  const endsInNotes = doc.attrs.habits && slice.content.lastChild?.attrs.tag === "section";
  return inHolder(endsInNotes ? new Slice(slice.content, slice.openStart, 0) : slice, shared);
}

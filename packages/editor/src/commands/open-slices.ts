import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { nodes, SINGLE_TEXTBLOCKS } from "../document/schema.ts";

/** One side of a slice, without the macros that are open on it. Returns the content and how deep it is still open. */
function unwrapSide(content: Fragment, depth: number, atStart: boolean): [Fragment, number] {
  const index = atStart ? 0 : content.childCount - 1;
  const node = content.maybeChild(index);
  if (!node || depth === 0) return [content, 0];
  const [inner, innerDepth] = unwrapSide(node.content, depth - 1, atStart);
  if (!node.type.spec.macro) return [content.replaceChild(index, node.copy(inner)), innerDepth + 1];
  if (node.isTextblock) return [content.replaceChild(index, nodes.paragraph.create(null, inner)), innerDepth + 1];
  const unwrapped = inner.content.map((child) =>
    node.marks.reduce((marked: Node, mark) => marked.mark(mark.addToSet(marked.marks)), child),
  );
  return [Fragment.fromArray(content.content.toSpliced(index, 1, ...unwrapped)), innerDepth];
}

/** The depth of the innermost macro that holds the whole slice, or 0. */
function sharedMacroDepth({ content, openStart, openEnd }: Slice): number {
  let found = 0;
  let inner = content;
  for (let depth = 1; depth <= Math.min(openStart, openEnd) && inner.childCount === 1; depth++) {
    if (inner.child(0).type.spec.macro) found = depth;
    inner = inner.child(0).content;
  }
  return found;
}

/** A macro that is only partly selected is not copied, only the text in it. It would swallow what it is pasted before. */
export function withoutOpenMacros(slice: Slice): Slice {
  const shared = sharedMacroDepth(slice);
  let inside = slice.content;
  for (let depth = 0; depth < shared; depth++) inside = inside.child(0).content;
  const [started, openStart] = unwrapSide(inside, slice.openStart - shared, true);
  const [content, openEnd] = unwrapSide(started, slice.openEnd - shared, false);
  return new Slice(content, openStart, openEnd);
}

function linesOf(content: Fragment): (readonly Node[])[] {
  if (content.firstChild?.isInline) return [content.content];
  return content.content.flatMap((node) => {
    if (node.isLeaf && node.type !== nodes.leaf_block)
      return [[nodes[node.type.spec.macro ? "macro" : "kept"].create({ ...node.attrs, alone: false })]];
    return node.isLeaf ? [[nodes.leaf.create(node.attrs)]] : linesOf(node.content);
  });
}

/** A caption or an inline macro, which blocks would cut in two. */
export const holdsOneLine = (node: Node): boolean =>
  node.inlineContent && (node.type.spec.macro || SINGLE_TEXTBLOCKS.test(node.attrs.tag));

/** Turns blocks into lines where no block can stand. */
export function fitSlice(slice: Slice, { parent }: ResolvedPos): Slice {
  const { firstChild } = slice.content;
  // Lines of code would run together in a paragraph, so they keep their block.
  const isListing = !parent.type.spec.code && firstChild?.type.spec.code && firstChild.textContent.includes("\n");
  // A term or a caption would be left without what holds it.
  const leavesHolder = /^(dl|figure|details)$/.test(firstChild?.attrs.tag) && !/^d[td]$/.test(parent.attrs.tag);
  if (!holdsOneLine(parent)) return isListing || leavesHolder ? new Slice(slice.content, 0, 0) : slice;
  const lines = linesOf(slice.content).flatMap((line, index) =>
    index === 0 ? line : [nodes.hard_break.create(), ...line],
  );
  return new Slice(Fragment.fromArray(lines), 0, 0);
}

/** Where something is being dropped. ProseMirror does not tell `transformPasted`. */
let dropAt: number | undefined;

export const fitDroppedSlices = new Plugin({
  props: {
    handleDOMEvents: {
      drop(view, { clientX, clientY }) {
        dropAt = view.posAtCoords({ left: clientX, top: clientY })?.pos;
        queueMicrotask(() => {
          dropAt = undefined;
        });
      },
    },
    transformPasted(slice, { state }) {
      // Whole blocks are dropped beside what cannot hold them.
      return dropAt !== undefined && slice.openStart > 0 ? fitSlice(slice, state.doc.resolve(dropAt)) : slice;
    },
  },
});

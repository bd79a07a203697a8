import { type Attrs, Fragment, type Mark, type Node, Slice } from "prosemirror-model";
import type { Fence } from "../../../../shared/src/protocol.ts";

/** Nodes that were copied in another editor, made fit for this one. */

export interface Copy {
  slice: Slice;
  format: string;
  /** Those of the document that it came from. */
  attrs: Attrs;
  /** Whether it is all of that document. */
  isAll: boolean;
}

export function mapNodes(content: Fragment, change: (node: Node) => [Attrs, readonly Mark[]]): Fragment {
  return Fragment.fromArray(
    content.content.map((node) => {
      const [attrs, nodeMarks] = change(node);
      return node.isText ? node.mark(nodeMarks) : node.type.create(attrs, mapNodes(node.content, change), nodeMarks);
    }),
  );
}

/** More than any text has ids. */
const ID_STEP = 2 ** 24;
let idOffset = 0;

/** Each text numbers its elements from the start, and neighbours with one id are saved as halves of one element. */
export function withFreshIds({ content, openStart, openEnd }: Slice): Slice {
  idOffset += ID_STEP;
  const renumber = <T extends Attrs | Fence>(attrs: T): T =>
    typeof attrs.id === "number" ? { ...attrs, id: (attrs.id % ID_STEP) + idOffset } : attrs;
  const renumbered = mapNodes(content, (node) => [
    { ...renumber(node.attrs), fences: node.attrs.fences?.map(renumber) ?? null },
    node.marks.map((mark) => mark.type.create(renumber(mark.attrs))),
  ]);
  return new Slice(renumbered, openStart, openEnd);
}

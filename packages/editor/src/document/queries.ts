import type { Node, ResolvedPos } from "prosemirror-model";
import type { Selection } from "prosemirror-state";
import { CODE_ELEMENTS } from "../../../shared/src/elements.ts";
import { nodes } from "./schema.ts";

/** Questions about nodes and positions, which commands and plugins share. */

export function ancestor(
  $pos: ResolvedPos,
  test: (node: Node) => boolean,
): { node: Node; pos: number; depth: number } | undefined {
  for (let depth = $pos.depth; depth > 0; depth--) {
    if (test($pos.node(depth))) return { node: $pos.node(depth), pos: $pos.before(depth), depth };
  }
  return undefined;
}

export const isConvertible = (node: Node): boolean =>
  [nodes.paragraph, nodes.heading, nodes.code_block, nodes.run].includes(node.type);

/** A paragraph that says nothing but its text, so that it can be the text of an item. */
export const isPlainParagraph = ({ type, attrs }: Node): boolean =>
  type === nodes.paragraph && !attrs.attributes && !attrs.refused;

export const isCode = (node: Node): boolean =>
  CODE_ELEMENTS.has(node.attrs.tag) || node.marks.some(({ attrs }) => attrs.tag === "code");

/** Whether a macro at the selection would have a paragraph to itself. */
export function standsAlone({ $from, $to, empty }: Selection): boolean {
  const { parent } = $from;
  if (!parent.inlineContent) return true;
  const fills = $from.parentOffset === 0 && $to.parentOffset === $to.parent.content.size;
  return (
    (parent.type === nodes.paragraph || parent.type === nodes.run) && (fills || (!empty && !$from.sameParent($to)))
  );
}

/** Whether this is a raw pair, in whose body no tags are read. */
export const isLiteral = (node: Node): boolean => !!node.attrs.literal;

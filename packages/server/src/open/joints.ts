import type { Joint } from "../../../shared/src/node-attrs.ts";
import { isBlockPiece, tagOf } from "./node-attributes.ts";
import type { ElementPiece, Piece } from "./pieces.ts";

/*
 * A blank line cuts `<p><b>One⏎⏎Two</b></p>` into two paragraphs. In the editor each has all its tags, so that it can be
 * moved or changed on its own. Their joint names the tags that saving leaves out for as long as they are neighbours.
 */

const isWhole = (piece: Piece | undefined): piece is ElementPiece & { children: Piece[] } =>
  piece?.kind === "element" && piece.children !== undefined && !piece.children.some(isBlockPiece);

const continues = ({ node }: ElementPiece, before: ElementPiece): boolean =>
  node.type === "element" && node.continues === before.node;

/** Gives two neighbouring paragraphs the tags that they share. */
function joinParts(before: Piece | undefined, after: ElementPiece): Joint | undefined {
  const joint: Joint = { opens: [], closes: "" };
  const parts: ElementPiece[] = [];
  let [first, second]: (Piece | undefined)[] = [before, after];
  while (
    isWhole(first) &&
    isWhole(second) &&
    (continues(second, first) || (second === after && tagOf(first) === "p"))
  ) {
    parts.push(second);
    if (continues(second, first)) {
      second.open = second === after ? "<p>" : first.open;
      first.close = `</${tagOf(first)}>`;
      joint.opens.push(second.open);
      joint.closes = first.close + joint.closes;
      // Places are those that saving counts, which writes the tags before it leaves them out.
      for (const part of parts) part.start -= second.open.length;
    }
    [first, second] = [first.children.at(-1), second.children[0]];
  }
  // Without its first part, a paragraph has no start tag for this to end.
  if (!after.open && after.close) {
    after.children?.push({ kind: "kept", reason: "stray", raw: after.close, start: after.start, nodes: [] });
    after.close = "";
  }
  return joint.closes ? joint : undefined;
}

/** The joint of each paragraph among some pieces that has one. */
export function findJoints(pieces: Piece[]): Map<Piece, Joint> {
  const joints = new Map<Piece, Joint>();
  let before: Piece | undefined;
  for (const piece of pieces) {
    const joint = piece.kind === "element" && tagOf(piece) === "p" ? joinParts(before, piece) : undefined;
    if (joint) joints.set(piece, joint);
    if (piece.kind !== "text" || piece.text.trim()) before = piece;
  }
  return joints;
}

import type { ResolvedPos } from "prosemirror-model";
import type { Trace } from "./source-output.ts";

/** The offset in the source of a position in the document: beside the text that it touches, where there is any. */
export function offsetAt({ stops }: Trace, { pos, parent }: ResolvedPos): number {
  const inText = stops.find((stop) => stop.length > 0 && stop.pos < pos && pos <= stop.pos + stop.length);
  if (inText && pos < inText.pos + inText.length) return inText.offset + pos - inText.pos;
  const next = inText && stops[stops.indexOf(inText) + 1];
  // An entity is longer in the source than in the document.
  if (inText) return inText.length === 1 && next?.pos === pos ? next.offset : inText.offset + inText.length;
  const stop = stops.findLast((candidate) => candidate.pos <= pos);
  return (stop?.offset ?? 0) + (parent.isTextblock && parent.content.size === 0 ? (parent.attrs.open?.length ?? 0) : 0);
}

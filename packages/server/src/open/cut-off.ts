import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { readStartTag } from "../../../shared/src/start-tag.ts";
import type { Piece } from "./pieces.ts";

/** What `raw` lacks: the end of a comment, of a tag, or of an element that is kept whole. */
function missingEnd(raw: string): string {
  if (raw.startsWith("<!--")) return /--!?>$/.test(raw) ? "" : "-->";
  const name = /^<([a-z][\w:-]*)/i.exec(raw)?.[1];
  if (!name) return /^<[/!?][^>]*$/.test(raw) ? ">" : "";
  const tagEnd = ["", ">", '">', "'>"].find((end) => readStartTag(raw + end)) ?? "";
  const isWhole =
    VOID_ELEMENTS.has(name.toLowerCase()) ||
    /^<(svg|math)\b[^>]*\/>$/i.test(raw) ||
    new RegExp(`</${name}\\s*>$`, "i").test(raw);
  return isWhole ? tagEnd : `${tagEnd}</${name}>`;
}

/**
 * A text that stops inside a comment, a tag or a script would swallow whatever an author adds after it. This completes
 * the last piece, and returns its source both ways: the editor saves it as it was for as long as it stays last.
 */
export function completeLastPiece(pieces: Piece[]): { written: string; completed: string } | undefined {
  let last = pieces.at(-1);
  while (last?.kind === "element" && last.children && !last.close) last = last.children.at(-1);
  const piece =
    (last?.kind === "kept" && last.reason !== "tangled") || (last?.kind === "element" && !last.children)
      ? last
      : undefined;
  if (!piece) return undefined;
  const written = piece.kind === "kept" ? piece.raw : piece.open;
  // A whole tag that the parser ignored has no content to end.
  if (piece.kind === "kept" && piece.reason === "stray" && readStartTag(written)) return undefined;
  const completed = written + missingEnd(written);
  if (completed === written) return undefined;
  if (piece.kind === "kept") piece.raw = completed;
  else piece.open = completed;
  return { written, completed };
}

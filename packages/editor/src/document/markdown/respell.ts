/* The changes that keep a block's text from being read as something else. */

import { escapeText } from "../../../../shared/src/spelling.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { BLOCK_HTML, type Escapes, type InlinePart, type Setting } from "./escapes.ts";
import { hasLineEnd, type Part, sourceOf } from "./output.ts";

export const isSpace = ({ kind, raw }: InlinePart): boolean => kind === "line" || kind === "break" || /^ *$/.test(raw);

/** Respells the line ends that would end the block, start another or become a break, and spaces that would indent it. */
export function tidyLines(parts: InlinePart[], setting: Setting): void {
  const isOneLine = setting === "heading" || setting === "cell";
  let previous: InlinePart | undefined;
  let spaces: InlinePart[] = [];
  parts.forEach((part, index) => {
    const { kind, raw } = part;
    // In a code span nothing can be escaped, so the next line must start with a word.
    if (kind === "codeLine" && (isOneLine || !/^[\p{L}"'({$./]/u.test(parts[index + 1]?.raw ?? ""))) part.raw = " ";
    if (kind === "line" || kind === "break") {
      let later = index + 1;
      while (later < parts.length && isSpace(parts[later] as InlinePart)) later++;
      const next = parts[later];
      const startsBlock = next?.kind !== "text" && !!matchAt(BLOCK_HTML, next?.raw ?? "", 0);
      const isFirstOnLine =
        !previous || hasLineEnd(previous.raw.slice(-1)) || /^(line|break)$/.test(previous.kind ?? "");
      if (isOneLine || !next || startsBlock)
        Object.assign(part, { raw: kind === "line" ? " " : "<br>", kind: undefined });
      else if (isFirstOnLine) part.raw = kind === "line" ? "" : raw.replace(/^ +/, "\\");
      else if (kind === "line" && (sourceOf(spaces) + raw).startsWith("  ")) {
        for (const space of spaces) space.raw = "";
        part.raw = raw.replace(/^ +/, " ");
      }
      if (part.raw.trim() === "" && !part.kind) spaces.push(part);
      else if (part.raw) [previous, spaces] = [part, []];
    } else if (!isSpace(part)) [previous, spaces] = [part, []];
    else spaces.push(part);
    if (!previous && setting !== "sentence") for (const space of spaces) space.raw = "";
  });
}

/** A task's box is followed by a space, and a link that is its own label by no other bracket. */
export function keepApart(parts: InlinePart[]): void {
  const shown = parts.filter(({ raw }) => raw);
  shown.forEach((part, index) => {
    const next = shown[index + 1];
    if (next && part.starts?.node?.attrs.tag === "input" && part.raw[0] === "[" && !/^\s/.test(next.raw))
      part.raw += " ";
    if (part.kind === "linkEnd" && part.raw === "]" && next?.kind !== "text" && next?.raw[0] === "[") part.raw = "][]";
  });
}

/** The parts with a backslash or an entity for each character that would be misread. */
export function withEscapes(parts: InlinePart[], escapes: Escapes, setting: Setting): Part[] {
  const offsets = [...escapes.found].sort((a, b) => b - a);
  return parts.flatMap((part) => {
    const { raw, pos, kind } = part;
    if (kind !== "text")
      return setting === "cell" && kind !== "macro" ? { ...part, raw: raw.replace(/(?<!\\)\|/g, "\\|") } : part;
    const start = escapes.startOf(part);
    const pieces: Part[] = [];
    let copied = 0;
    const copy = (end: number): number =>
      pieces.push({ raw: raw.slice(copied, end), pos: pos + copied, length: end - copied });
    while ((offsets.at(-1) ?? Number.POSITIVE_INFINITY) < start + raw.length) {
      const at = (offsets.pop() as number) - start;
      const character = raw.charAt(at);
      // A template engine knows nothing of backslashes.
      const takesBackslash = setting !== "html" && /[!-/:-@[-`|~]/.test(character);
      const entity = /[&<\u00a0]/.test(character) ? escapeText(character) : `&#${character.charCodeAt(0)};`;
      copy(at);
      pieces.push({ raw: takesBackslash ? `\\${character}` : entity, pos: pos + at, length: 1 });
      copied = at + 1;
    }
    copy(raw.length);
    return pieces;
  });
}

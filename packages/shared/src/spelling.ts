import type { Escapes } from "./protocol.ts";

const ENTITIES: Escapes = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\u00a0": "&nbsp;", "\r": "&#13;" };

/** How text is written unless the source spelled it in another way. */
export const escapeText = (text: string): string =>
  text.replace(/[&<>\u00a0\r]/g, (character) => ENTITIES[character] ?? character);

/** The characters after a bare `&` or `<` that decide whether it starts an entity or a tag. */
export const followingWord = (text: string, from: number): string =>
  /^[#/!?]?\w*;?/.exec(text.slice(from, from + 40))?.[0] ?? "";

/** Writes a rich-text argument inside its macro. */
export function applyEscapes(value: string, escapes: Escapes): string {
  let written = "";
  let index = 0;
  for (const character of value) {
    index += character.length;
    const spelling = escapes[character];
    // A bare ampersand is fine until something after it makes an entity.
    written += spelling === "&" && /^#?\w+;/.test(followingWord(value, index)) ? "&amp;" : (spelling ?? character);
  }
  return written;
}

/** The line end that new lines in a text get: that of its first line. */
export const lineEndOf = (source: string): string => /\r\n|\n/.exec(source)?.[0] ?? "\n";

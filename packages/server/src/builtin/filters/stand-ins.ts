import { PLACEHOLDER } from "../../base/placeholders.ts";
import { randomKey } from "../../base/platform.ts";

/** Macros reach a generator as placeholders of several characters. These helpers give them a form that it can keep. */

const FIRST_PRIVATE = 0xf0000;
const PRIVATE_PLANES = "[\\u{f0000}-\\u{10ffff}]";

/** Makes each macro one character while `change` runs, so that a pattern can move it but never cut it in two. */
export function withMacrosAsCharacters(text: string, change: (text: string) => string): string {
  const originals: string[] = [];
  const standIns = new Map<string, string>();
  // An author's own characters from these planes are swapped too, so that none is mistaken for a macro.
  const masked = text.replace(new RegExp(`${PLACEHOLDER.source}|${PRIVATE_PLANES}`, "gu"), (original) => {
    if (!standIns.has(original))
      standIns.set(original, String.fromCodePoint(FIRST_PRIVATE + originals.push(original) - 1));
    return standIns.get(original) as string;
  });
  const restore = (standIn: string): string => originals[(standIn.codePointAt(0) ?? 0) - FIRST_PRIVATE] ?? standIn;
  return change(masked).replace(new RegExp(PRIVATE_PLANES, "gu"), restore);
}

/** Makes each macro a plain word while `change` runs, so that quotes and punctuation around it are read correctly. */
export function withMacrosAsWords(text: string, change: (text: string) => string): string {
  const key = `m${randomKey()}n`;
  const originals: string[] = [];
  const masked = text.replace(new RegExp(PLACEHOLDER, "g"), (original) => `${key}${originals.push(original) - 1}m`);
  return change(masked).replace(new RegExp(`${key}(\\d+)m`, "g"), (standIn, index) => originals[index] ?? standIn);
}

import { randomBelow } from "./platform.ts";

// Private-use characters: no generator, pattern or parser gives them a meaning.
const MARK = "\uf8f0";
export const PLACEHOLDER = /(\uf8f0[\ue000-\uefff]{6})/;
export const PLACEHOLDER_LENGTH = 7;
const digit = (value: number): string => String.fromCharCode(0xe000 + (value & 0xfff));

function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code >> 12 === 0xe ? code & 0xfff : Number.NaN;
}

export const hasPlaceholder = (text: string): boolean => text.includes(MARK);

/** Stand-ins that carry a value through text. Each set has a random key, so authors cannot forge them. */
export class Placeholders<Value extends object> {
  private readonly values: Value[] = [];
  private key = "";

  get size(): number {
    return this.values.length;
  }

  add(value: Value): string {
    this.key ||= MARK + Array.from({ length: 4 }, () => digit(randomBelow(0x1000))).join("");
    const index = this.values.push(value) - 1;
    return this.key + digit(index >> 12) + digit(index);
  }

  /** Visits the text between placeholders, and their values, in order. */
  forEachPiece(text: string, visit: (piece: string | Value) => void): void {
    const { key } = this;
    let copied = 0;
    for (let at = key ? text.indexOf(key) : -1; at >= 0; at = text.indexOf(key, at + 1)) {
      const value = this.values[digitAt(text, at + key.length) * 0x1000 + digitAt(text, at + key.length + 1)];
      if (!value) continue;
      if (at > copied) visit(text.slice(copied, at));
      visit(value);
      copied = at + PLACEHOLDER_LENGTH;
    }
    if (copied < text.length) visit(text.slice(copied));
  }

  split(text: string): (string | Value)[] {
    const pieces: (string | Value)[] = [];
    this.forEachPiece(text, (piece) => pieces.push(piece));
    return pieces;
  }

  replace(text: string, toText: (value: Value) => string): string {
    if (!hasPlaceholder(text)) return text;
    return this.split(text)
      .map((piece) => (typeof piece === "string" ? piece : toText(piece)))
      .join("");
  }
}

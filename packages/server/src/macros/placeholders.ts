import { randomInt } from "node:crypto";

// Private-use characters: no generator, pattern or parser gives them a meaning.
const MARK = "\uf8f0";
export const PLACEHOLDER = /(\uf8f0[\ue000-\uefff]{6})/;
const digit = (value: number): string => String.fromCharCode(0xe000 + (value & 0xfff));

export const hasPlaceholder = (text: string): boolean => text.includes(MARK);

/** Stand-ins that carry a value through text. Each set has a random key, so authors cannot forge them. */
export class Placeholders<Value extends object> {
  private readonly values = new Map<string, Value>();
  private key = "";

  get size(): number {
    return this.values.size;
  }

  add(value: Value): string {
    this.key ||= MARK + Array.from({ length: 4 }, () => digit(randomInt(0x1000))).join("");
    const placeholder = this.key + digit(this.size >> 12) + digit(this.size);
    this.values.set(placeholder, value);
    return placeholder;
  }

  /** The text between placeholders, and their values, in order. */
  split(text: string): (string | Value)[] {
    return text
      .split(PLACEHOLDER)
      .filter(Boolean)
      .map((piece) => this.values.get(piece) ?? piece);
  }

  replace(text: string, toText: (value: Value) => string): string {
    if (!hasPlaceholder(text)) return text;
    return this.split(text)
      .map((piece) => (typeof piece === "string" ? piece : toText(piece)))
      .join("");
  }
}

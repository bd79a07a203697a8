import { countLines } from "./decode.ts";

export interface Position {
  line: number;
  column: number;
}

export const START: Position = { line: 1, column: 1 };

/** One stored text in a file. */
export interface TextRecord {
  source: string;
  /** Tells it from the others in its file. */
  label?: string;
  /** The format that its file implies. */
  format?: string;
  /** Set where `format` can only be a text format, so that one that is not known is a fault. */
  formatIsCertain?: boolean;
  /** Turns offsets in `source`, in rising order, into places in the file. */
  locate(offset: number): Position;
}

export interface BrokenRecord extends Position {
  problem: string;
  label?: string;
}

export type FileRecord = TextRecord | BrokenRecord;

/** The place after `text`, if it starts at `from`. */
export function advance(from: Position, text: string): Position {
  const lines = countLines(text);
  return {
    line: from.line + lines,
    column: lines > 0 ? text.length - text.lastIndexOf("\n") : from.column + text.length,
  };
}

/** How a text is written inside its file: with JSON escapes, say, or in CDATA sections. */
export type Spelling = (written: string) => Iterable<{ index: number; length: number; text: string }>;

/** The text that `written` stands for, where `written` starts at `start` in its file. */
export function recordOf(written: string, start: Position, spelling: Spelling = () => []): TextRecord {
  /** After each escape: its end in the source, and how far `written` is ahead from there on. */
  const shifts: [from: number, by: number][] = [];
  let source = "";
  let copied = 0;
  for (const { index, length, text } of spelling(written)) {
    source += written.slice(copied, index) + text;
    copied = index + length;
    shifts.push([source.length, copied - source.length]);
  }
  source += written.slice(copied);

  let passed = 0;
  let reached = 0;
  let position = start;
  return {
    source,
    locate(offset) {
      while ((shifts[passed]?.[0] ?? Number.POSITIVE_INFINITY) <= offset) passed++;
      const target = offset + (shifts[passed - 1]?.[1] ?? 0);
      position = advance(position, written.slice(reached, target));
      reached = target;
      return position;
    },
  };
}

export const labelOf = (name: string, title: unknown): string =>
  typeof title === "string" && title.trim() ? `${name} "${title.trim().replace(/^(.{40}).{2,}$/su, "$1…")}"` : name;

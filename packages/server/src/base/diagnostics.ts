import type { Diagnostic } from "../../../shared/src/protocol.ts";

export interface Range {
  start: number;
  end: number;
}

export type Finding = Pick<Diagnostic, "code" | "severity" | "message">;

/** A finding that does not know its line yet. */
export type PlacedFinding = Finding & Range;

/** By the parser's code: the mistakes after which a browser shows no more of the text. */
export const NEVER_ENDS: Readonly<Record<string, string>> = {
  "eof-in-tag": "This tag or one of its quotes never ends, so the rest of the text is not shown.",
  "eof-in-comment": "This comment never ends, so the rest of the text is not shown.",
};

/** Adds lines and columns, in one pass over the source. */
export function toDiagnostics(source: string, findings: PlacedFinding[]): Diagnostic[] {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  let next = findings.length > 0 ? lineEnd.exec(source) : null;
  return findings
    .toSorted((a, b) => a.start - b.start)
    .map(({ code, severity, message, start, end }) => {
      while (next && lineEnd.lastIndex <= start) {
        line++;
        lineStart = lineEnd.lastIndex;
        next = lineEnd.exec(source);
      }
      return { code, severity, message, line, column: start - lineStart + 1, offset: start, length: end - start };
    });
}

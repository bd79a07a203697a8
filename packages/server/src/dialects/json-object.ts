import { decodeHTMLStrict } from "entities";
import type { Escapes } from "../../../shared/src/protocol.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { ArgumentSpan } from "./define.ts";

/** A JSON object inside a macro. Editors have stored these with their quotes entity-encoded, once or twice. */

interface Member {
  key: string;
  start: number;
  valueStart: number;
  end: number;
}

export interface WrittenObject {
  members: Member[];
  /** How many times it was entity-encoded. */
  encodings: number;
  /** Undefined where the text is not valid JSON. */
  value: Record<string, unknown> | undefined;
  end: number;
}

const QUOTES = ['"', "&quot;", "&amp;quot;"];
// Outside a string, a second `[[name:` or any markup means that the object was never closed.
const PIECES = QUOTES.map(
  (quote) => new RegExp(`${quote}(?:\\\\(?:${quote}|[^])|(?!${quote})[^\\\\])*${quote}|\\[\\[[a-z{]|[{}[\\],:<]`, "g"),
);

function repeat(times: number, change: (text: string) => string, text: string): string {
  return times === 0 ? text : repeat(times - 1, change, change(text));
}

const encodeOnce = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function parseJson(text: string, encodings: number): unknown {
  try {
    return JSON.parse(repeat(encodings, decodeHTMLStrict, text));
  } catch {
    return undefined;
  }
}

/** Reads the object whose `{` is at `start`. Undefined where it does not end before `limit`. */
export function readObject(source: string, start: number, limit = source.length): WrittenObject | undefined {
  const opening = matchAt(/\{\s*(&quot;|&amp;quot;)?/y, source, start);
  if (!opening) return undefined;
  const encodings = QUOTES.indexOf(opening[1] ?? '"');
  const text = source.slice(start, limit);
  const members: Member[] = [];
  let member: Member | undefined;
  let depth = 0;
  for (const { 0: piece, index } of text.matchAll(PIECES[encodings] as RegExp)) {
    const at = start + index;
    if (piece === "<" || piece.startsWith("[[")) return undefined;
    if (depth === 1) {
      if (member && (piece === "," || piece === "}")) {
        members.push({ ...member, end: start + text.slice(0, index).trimEnd().length });
        member = undefined;
      } else if (member && piece === ":") member.valueStart = at + (matchAt(/:\s*/y, source, at)?.[0].length ?? 1);
      else if (!member && piece.length > 1) {
        member = { key: String(parseJson(piece, encodings)), start: at, valueStart: at, end: at };
      }
    }
    if (piece === "{" || piece === "[") depth++;
    else if ((piece === "}" || piece === "]") && --depth === 0) {
      const value = parseJson(text.slice(0, index + 1), encodings) as WrittenObject["value"];
      return { members, encodings, value, end: at + 1 };
    }
  }
  return undefined;
}

/** `]]` is escaped because Drupal ends a macro at the first `}]]`, even inside a string. */
const printJson = (value: unknown, encodings: number): string =>
  repeat(encodings, encodeOnce, JSON.stringify(value).replace(/\}\]\](?!$)/g, "}\\u005d]"));

/** Where each string member's text stands. */
export function spansOf(source: string, { members, encodings }: WrittenObject): Record<string, ArgumentSpan> {
  const quote = QUOTES[encodings] ?? '"';
  const escapes: Escapes = {};
  for (const character of '"\\\n\r\t&<>') {
    const spelling = printJson(character, encodings).slice(quote.length, -quote.length);
    if (spelling !== character) escapes[character] = spelling;
  }
  return Object.fromEntries(
    members
      .filter(({ valueStart }) => source.startsWith(quote, valueStart))
      .map(({ key, valueStart, end }) => [key, { start: valueStart + quote.length, end: end - quote.length, escapes }]),
  );
}

/** Sets one member of the object at `start`, or removes it for `null`. All other text stays as written. */
export function setMember(source: string, start: number, key: string, value: unknown): string {
  const object = readObject(source, start);
  if (!object) return source;
  const { members, encodings } = object;
  const splice = (from: number, to: number, text: string): string => source.slice(0, from) + text + source.slice(to);
  const index = members.findLastIndex((member) => member.key === key);
  const [previous, old, next] = [members[index - 1], members[index], members[index + 1]];
  if (value === null || value === undefined) {
    if (!old) return source;
    const without = next ? splice(old.start, next.start, "") : splice(previous?.end ?? old.start, old.end, "");
    return setMember(without, start, key, null);
  }
  if (old) return splice(old.valueStart, old.end, printJson(value, encodings));
  const last = members.at(-1);
  const indent = last ? source.slice(source.slice(0, last.start).trimEnd().length, last.start) : "";
  const at = last?.end ?? start + 1;
  return splice(at, at, `${last ? "," : ""}${indent}${printJson(key, encodings)}:${printJson(value, encodings)}`);
}

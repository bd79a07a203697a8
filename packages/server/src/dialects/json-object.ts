import type { Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { ArgumentSpan } from "./define.ts";
import { decodeEntities } from "./entities.ts";

/** A JSON object inside a macro, as rich-text editors have stored it: entity-encoded, and with their line breaks. */

interface Member {
  key: string;
  start: number;
  valueStart: number;
  end: number;
}

export interface WrittenObject {
  members: Member[];
  /** How its first key is quoted, which new members follow. */
  quote: string;
  value: Record<string, unknown>;
  end: number;
}

const QUOTE_PATTERN = '"|&(?:amp;)?(?:quot|#0?34);';
export const JSON_SPACE = "(?:\\s|&nbsp;|<br ?/?>)";
/** An object's brace and the quote of its first key. */
export const OBJECT_START = `\\{${JSON_SPACE}{0,200}(?:${QUOTE_PATTERN})`;

const QUOTE = new RegExp(QUOTE_PATTERN, "y");
const PIECE = new RegExp(`(\\s+|${JSON_SPACE})|(${QUOTE_PATTERN})|[{}[\\],:]|[\\w.+-]+`, "y");
const STRING_STOP = new RegExp(`\\\\(?:${QUOTE_PATTERN}|[^])|${QUOTE_PATTERN}`, "g");
/** An unclosed macro reads the later ones as nested values, so this also keeps a document's parsing linear. */
const DEEPEST = 32;

const isTwiceEncoded = (quote: string): boolean => quote.startsWith("&amp;");

/** Reads the string whose content starts at `from`, and gives it as plain JSON. */
function readString(source: string, from: number, quote: string): { json: string; end: number } | undefined {
  let stop = matchAt(STRING_STOP, source, from);
  while (stop && stop[0] !== quote) stop = matchAt(STRING_STOP, source, STRING_STOP.lastIndex);
  if (!stop) return undefined;
  const raw = source.slice(from, stop.index);
  const once = isTwiceEncoded(quote) ? raw.replaceAll("&amp;", "&") : raw;
  const escaped = once.replace(/\\(?:"|&(?:quot|#0?34);|(.))|["\p{Cc}]/gsu, (piece, other?: string) =>
    other ? piece : piece.length > 1 ? '\\"' : JSON.stringify(piece).slice(1, -1),
  );
  const json = decodeEntities(escaped, (decoded) => JSON.stringify(decoded).slice(1, -1));
  return { json: `"${json}"`, end: stop.index + quote.length };
}

/** Reads the object whose `{` is at `start`. Undefined where it is not valid JSON. */
export function readObject(source: string, start: number): WrittenObject | undefined {
  if (source[start] !== "{") return undefined;
  const members: Member[] = [];
  let member: Member | undefined;
  let firstQuote: string | undefined;
  let json = "";
  let depth = 0;
  let at = start;
  do {
    const [piece, space, quote] = matchAt(PIECE, source, at) ?? [];
    if (!piece) return undefined;
    const from = at;
    at += piece.length;
    if (space) {
      json += " ";
      continue;
    }
    const string = quote ? readString(source, at, quote) : undefined;
    if (quote && !string) return undefined;
    firstQuote ??= quote;
    at = string?.end ?? at;
    json += string?.json ?? piece;
    if (depth === 1 && (piece === "," || piece === "}")) member = undefined;
    else if (member && piece !== ":") {
      member.valueStart ||= from;
      member.end = at;
    } else if (string && !member) {
      member = { key: string.json, start: from, valueStart: 0, end: at };
      members.push(member);
    }
    if (piece === "{" || piece === "[") depth++;
    else if (piece === "}" || piece === "]") depth--;
  } while (depth > 0 && depth <= DEEPEST);
  if (depth > 0) return undefined;
  try {
    const value = JSON.parse(json);
    return {
      members: members.map((one) => ({ ...one, key: JSON.parse(one.key) })),
      quote: firstQuote ?? '"',
      value,
      end: at,
    };
  } catch {
    return undefined;
  }
}

/** `}` is escaped because Drupal ends a macro at the first `}]]`, even inside a string. */
function escapesFor(quote: string): Escapes {
  const common = { '"': `\\${quote}`, "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", "}": "\\u007d" };
  if (quote === '"') return { ...common, "&": "&" };
  const start = isTwiceEncoded(quote) ? "&amp;" : "&";
  return { ...common, "&": `${start}amp;`, "<": `${start}lt;`, ">": `${start}gt;` };
}

/** A value for `setMember` that its dialect has spelled already. */
export class PrintedJson {
  constructor(readonly json: string) {}
}

function printJson(value: unknown, quote: string): string {
  if (value instanceof PrintedJson) return value.json;
  if (typeof value === "string") return quote + applyEscapes(value, escapesFor(quote)) + quote;
  if (Array.isArray(value)) return `[${value.map((item) => printJson(item, quote)).join(",")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
  const members = Object.entries(value).map(([key, inner]) => `${printJson(key, quote)}:${printJson(inner, quote)}`);
  return `{${members.join(",")}}`;
}

/** Where a member's text stands, if it is a string. */
export function spanOf(source: string, { valueStart, end }: Member): ArgumentSpan | undefined {
  const quote = matchAt(QUOTE, source, valueStart)?.[0];
  return quote ? { start: valueStart + quote.length, end: end - quote.length, escapes: escapesFor(quote) } : undefined;
}

/** The member that gives a key its value. `path` leads through nested objects. */
export function findMember(
  source: string,
  object: WrittenObject,
  [key, ...rest]: readonly string[],
): Member | undefined {
  const member = object.members.findLast((candidate) => candidate.key === key);
  if (!member || rest.length === 0) return member;
  const inner = readObject(source, member.valueStart);
  return inner && findMember(source, inner, rest);
}

/** Sets one member of the object at `start`, or removes it for `null`. All other text stays as written. */
export function setMember(
  source: string,
  start: number,
  path: readonly string[],
  value: unknown,
  outerQuote = '"',
): string {
  const object = readObject(source, start);
  if (!object) return source;
  const { members } = object;
  const quote = members.length > 0 ? object.quote : outerQuote;
  const [key, ...rest] = path;
  const splice = (from: number, to: number, text: string): string => source.slice(0, from) + text + source.slice(to);
  const index = members.findLastIndex((member) => member.key === key);
  const [previous, old, next] = [members[index - 1], members[index], members[index + 1]];
  if (old && rest.length > 0 && source[old.valueStart] === "{") {
    return setMember(source, old.valueStart, rest, value, quote);
  }
  if (value === null || value === undefined) {
    if (!old || rest.length > 0) return source;
    const without = next ? splice(old.start, next.start, "") : splice(previous?.end ?? old.start, old.end, "");
    return setMember(without, start, path, null);
  }
  const nested = rest.reduceRight((inner, name) => ({ [name]: inner }), value);
  if (old)
    return splice(old.valueStart, old.end, printJson(nested, matchAt(QUOTE, source, old.valueStart)?.[0] ?? quote));
  const last = members.at(-1);
  const indent = last ? source.slice(source.slice(0, last.start).trimEnd().length, last.start) : "";
  const at = last?.end ?? start + 1;
  return splice(at, at, `${last ? "," : ""}${indent}${printJson(key, quote)}:${printJson(nested, quote)}`);
}

const BROKEN_END = /\]\]+|\[\[(?:asset:|\{)|\n[^\S\n]*\n|<\/p\s*>/gi;

/** Where a `[[…]]` that could not be read ends, if it does so before its paragraph ends or another one starts. */
export function findBrokenEnd(source: string, from: number): number | undefined {
  const stop = matchAt(BROKEN_END, source, from);
  return stop?.[0].startsWith("]") ? stop.index + stop[0].length : undefined;
}

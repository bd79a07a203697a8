import type { Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { DialectMacro } from "./define.ts";
import { BRACKET_ESCAPES, decodeEntities } from "./entities.ts";

/** Reads and changes what stands between a shortcode's name and its `]`. */

export const SPACE = "(?:[\\s\\u200b]|&nbsp;)";
const GAP = `${SPACE}{0,1000}`;

const CURLY_DOUBLE = "[“”„″]|&(?:[lrb]dquo|Prime|#822[012]|#8243);";
const CURLY_SINGLE = "[‘’′]|&(?:[lr]squo|prime|#821[67]|#8242);";
/** Any quote of a kind ends a value that one of that kind began, except an apostrophe inside a word. */
const QUOTE_KINDS = [
  ['"', '"'],
  ["'", "'"],
  ["&(?:quot|#0?34);", "&(?:quot|#0?34);"],
  [CURLY_DOUBLE, `${CURLY_DOUBLE}|"`],
  [CURLY_SINGLE, `(?<!\\p{L})(?:${CURLY_SINGLE})|(?:${CURLY_SINGLE})(?!\\p{L})`],
] as const;
const ANY_QUOTE = new RegExp(QUOTE_KINDS.map(([opening]) => `(${opening})`).join("|"), "y");
const CLOSING_QUOTES = QUOTE_KINDS.map(([, closing]) => new RegExp(closing, "gu"));

const TAG_END = new RegExp(`${GAP}(/?)\\]`, "y");
const KEY = new RegExp(`${GAP}(?:([\\w-]+)${GAP}=(?:${GAP}(?!${SPACE}|[\\w-]+=|/?\\]))?)?`, "y");
// A quote only ends a value where the tag can go on after it, so a forgotten quote cannot swallow the text.
const AFTER_VALUE = new RegExp(`${SPACE}|/?\\]|[\\w-]+=`, "y");
const BARE_END = new RegExp(`${SPACE}|\\[|/?\\]|$`, "g");
/** An unclosed tag reads later tags as its values, so a bound on those keeps a document's parsing linear. */
const MOST_BRACKETED_VALUES = 16;

export interface WrittenArgument {
  /** Lower-cased, or the position of an unnamed value. */
  key: string;
  named: boolean;
  /** Whether it is written as `[name=value]`. */
  followsName: boolean;
  value: string;
  quote: string;
  /** Whether it starts with a quote that nothing closes. */
  unclosed: boolean;
  /** Includes the white space before it. */
  start: number;
  valueStart: number;
  end: number;
}

export interface WrittenTag {
  written: WrittenArgument[];
  insertAt: number;
  selfClosed: boolean;
  end: number;
}

function readValue(source: string, start: number, mayHoldBrackets: boolean) {
  const opening = matchAt(ANY_QUOTE, source, start);
  if (opening) {
    const [quote] = opening;
    const closing = matchAt(CLOSING_QUOTES[opening.lastIndexOf(quote) - 1] as RegExp, source, start + quote.length);
    const end = closing ? closing.index + closing[0].length : 0;
    if (closing && matchAt(AFTER_VALUE, source, end)) {
      const raw = source.slice(start + quote.length, closing.index);
      if (mayHoldBrackets || !/[[\]]/.test(raw)) return { raw, quote, unclosed: false, end };
    }
  }
  const end = matchAt(BARE_END, source, start)?.index ?? start;
  return { raw: source.slice(start, end), quote: "", unclosed: opening !== null, end };
}

function readWith(source: string, from: number, bracketedValues: number): WrittenTag | undefined {
  const written: WrittenArgument[] = [];
  let position = 0;
  let allowance = bracketedValues;
  for (let at = from; ; ) {
    const ending = matchAt(TAG_END, source, at);
    if (ending) return { written, insertAt: at, selfClosed: ending[1] === "/", end: at + ending[0].length };
    const followsName = at === from && source[at] === "=";
    const [prefix = "", key] = followsName ? ["="] : (matchAt(KEY, source, at) ?? []);
    const valueStart = at + prefix.length;
    const { raw, quote, unclosed, end } = readValue(source, valueStart, allowance > 0);
    if (end === valueStart && !key && !followsName) return undefined;
    if (raw.includes("[")) allowance--;
    const named = key !== undefined;
    const value = decodeEntities(raw);
    written.push({
      key: key?.toLowerCase() ?? String(position++),
      named,
      followsName,
      value,
      quote,
      unclosed,
      start: at,
      valueStart,
      end,
    });
    at = end;
  }
}

/** Where brackets in quotes leave the tag without an end, it ends at the first `]`, as in WordPress. */
export const readArguments = (source: string, from: number): WrittenTag | undefined =>
  readWith(source, from, MOST_BRACKETED_VALUES) ?? readWith(source, from, 0);

const IN_DOUBLE_QUOTES: Escapes = { ...BRACKET_ESCAPES, '"': "&quot;" };
const IN_SINGLE_QUOTES: Escapes = { ...BRACKET_ESCAPES, "'": "&#39;" };

export const escapesFor = (quote: string): Escapes => (quote === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES);

/** A bare word that switches on a boolean argument. It fills no positional argument. */
export function flagName(
  { named, followsName, quote, value }: WrittenArgument,
  macro: DialectMacro,
): string | undefined {
  return !named && !followsName && !quote && macro.args?.[value]?.type === "boolean" ? value : undefined;
}

const positionalValues = ({ written }: WrittenTag, macro: DialectMacro): WrittenArgument[] =>
  written.filter((argument) => !argument.named && !flagName(argument, macro));

/** The argument that gives `name` its value: the last with that name, the unnamed one in its place, or a flag. */
export function findArgument(tag: WrittenTag, macro: DialectMacro, name: string): WrittenArgument | undefined {
  const lastNamed = (wanted: string): WrittenArgument | undefined => tag.written.findLast(({ key }) => key === wanted);
  return (
    lastNamed(name.toLowerCase()) ??
    macro.args?.[name]?.otherNames?.map(lastNamed).find((argument) => argument?.value) ??
    positionalValues(tag, macro)[macro.positional?.indexOf(name) ?? -1] ??
    tag.written.find((argument) => flagName(argument, macro) === name)
  );
}

function printValue(value: unknown, macro: DialectMacro, old?: WrittenArgument): string {
  const text = Array.isArray(value) ? value.join(",") : String(value);
  const staysBare = old?.quote === "" && /^(?:[\w.,:%#/?-]*[\w%])$/.test(text);
  if (staysBare && !flagName({ ...old, value: text }, macro)) return text;
  const quote = old?.quote === "'" ? "'" : '"';
  return quote + applyEscapes(text, escapesFor(quote)) + quote;
}

/** Sets one argument of an opening tag, or removes it for `null`. All other text stays as written. */
export function setArgument(source: string, macro: DialectMacro, name: string, value: unknown): string {
  const tag = readArguments(source, macro.name.length + 1);
  if (!tag) return source;
  const old = findArgument(tag, macro, name);
  const splice = (from: number, to: number, text: string): string => {
    const before = source.slice(0, from) + text;
    const after = source.slice(to);
    // Neither `a=1` and `b=2` nor `a=/x/` and `]` may run together.
    const touch = /^[\w-]/.test(after) ? !/["']$/.test(text) : before.endsWith("/") && after.startsWith("]");
    return before + (touch ? " " : "") + after;
  };
  const unnamed = tag.written.filter(({ named }) => !named);
  const isFlag = old && flagName(old, macro) !== undefined;
  if (value === null || value === undefined) {
    if (!old) return source;
    // Later unnamed values keep their positions.
    if (!old.named && !isFlag && old !== unnamed.at(-1)) return splice(old.valueStart, old.end, '""');
    const without = splice(old.start, old.end, "");
    return old.named || isFlag ? setArgument(without, macro, name, null) : without;
  }
  if (isFlag) return value === true ? source : splice(old.valueStart, old.end, `${name}=${printValue(value, macro)}`);
  if (old) return splice(old.valueStart, old.end, printValue(value, macro, old));
  const skipped = /^\d{1,2}$/.test(name) ? Number(name) - unnamed.length : undefined;
  const lead = skipped === undefined ? ` ${name}=` : `${' ""'.repeat(Math.max(0, skipped))} `;
  return splice(tag.insertAt, tag.insertAt, lead + printValue(value, macro));
}

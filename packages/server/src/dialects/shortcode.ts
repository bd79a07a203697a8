import { decodeHTMLStrict } from "entities";
import type { Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { type ArgumentSpan, anyName, type Dialect, type DialectMacro, escapeRegExp, type MacroTag } from "./define.ts";

const SPACE = "\\s\\u200b";
const NAME = new RegExp(`\\[(/?)([^${SPACE}<>&/\\[\\]=]+)`, "y");
const TAG_END = new RegExp(`[${SPACE}]*(/?)\\]`, "y");
const KEY = new RegExp(
  `([${SPACE}]*)(?:([\\w-]+)[${SPACE}]*=(?:[${SPACE}]*(?=["'“”„‘’])|[${SPACE}]+(?![\\w-]+=|/?\\]))?)?`,
  "y",
);
// A quote only ends a value where the tag can go on after it, so a forgotten quote cannot swallow the text.
const QUOTED = new RegExp(`(?:"[^"]*"|'[^']*'|[“”„][^“”″"]*[“”″"]|[‘’][^‘’′]*[’′])(?=[${SPACE}]|/?\\]|[\\w-]+=)`, "y");
const BARE = new RegExp(`(?:[^${SPACE}\\[\\]/]|/(?!\\]))*`, "y");

interface WrittenArgument {
  /** Lower-cased, or the position of an unnamed value. */
  key: string;
  named: boolean;
  value: string;
  quote: string;
  /** Includes the white space before it. */
  start: number;
  valueStart: number;
  end: number;
}

interface WrittenTag {
  written: WrittenArgument[];
  insertAt: number;
  selfClosed: boolean;
  end: number;
}

function readArguments(source: string, from: number): WrittenTag | undefined {
  const written: WrittenArgument[] = [];
  let position = 0;
  for (let at = from; ; ) {
    const ending = matchAt(TAG_END, source, at);
    if (ending) return { written, insertAt: at, selfClosed: ending[1] === "/", end: at + ending[0].length };
    const [prefix = "", , key] = matchAt(KEY, source, at) ?? [];
    const valueStart = at + prefix.length;
    const quoted = matchAt(QUOTED, source, valueStart)?.[0];
    const raw = quoted ?? matchAt(BARE, source, valueStart)?.[0] ?? "";
    if (!raw && !key) return undefined;
    written.push({
      key: key?.toLowerCase() ?? String(position++),
      named: key !== undefined,
      value: decodeHTMLStrict(quoted ? raw.slice(1, -1) : raw),
      quote: quoted?.[0] ?? "",
      start: at,
      valueStart,
      end: valueStart + raw.length,
    });
    at = valueStart + raw.length;
  }
}

/** Entities keep a value readable by WordPress, which ends a tag at the first `]`. */
const escapesFor = (quote: string): Escapes => ({
  "&": "&",
  "[": "&#91;",
  "]": "&#93;",
  "<": "&lt;",
  ">": "&gt;",
  "\r": "&#13;",
  [quote]: quote === '"' ? "&quot;" : "&#39;",
});

function printValue(value: unknown, old?: WrittenArgument): string {
  const text = Array.isArray(value) ? value.join(",") : String(value);
  if (old?.quote === "" && (old.named ? /^[\w.,:%#-]+$/ : /^[\w.,:%#/?-]*\w$/).test(text)) return text;
  const quote = old?.quote === "'" ? "'" : '"';
  return quote + applyEscapes(text, escapesFor(quote)) + quote;
}

/** The argument that gives `name` its value: the last with that name, the unnamed one in its place, or a flag. */
function findArgument(tag: WrittenTag, macro: DialectMacro, name: string): WrittenArgument | undefined {
  const position = String(macro.positional?.indexOf(name) ?? -1);
  return (
    tag.written.findLast(({ key }) => key === name.toLowerCase()) ??
    tag.written.find(({ key, named }) => !named && key === position) ??
    tag.written.find(({ named, quote, value }) => !named && !quote && value === name)
  );
}

function setArgument(source: string, macro: DialectMacro, name: string, value: unknown): string {
  const tag = readArguments(source, macro.name.length + 1);
  if (!tag) return source;
  const old = findArgument(tag, macro, name);
  const splice = (from: number, to: number, text: string): string => source.slice(0, from) + text + source.slice(to);
  if (value === null || value === undefined) {
    if (!old) return source;
    const without = splice(old.start, old.end, "");
    return old.named ? setArgument(without, macro, name, null) : without;
  }
  const key = /^\d+$/.test(name) ? "" : `${name}=`;
  if (!old) return splice(tag.insertAt, tag.insertAt, ` ${key}${printValue(value)}`);
  const isFlag = !old.named && old.value === name;
  if (isFlag) return value === true ? source : splice(old.valueStart, old.end, key + printValue(value));
  return splice(old.valueStart, old.end, printValue(value, old));
}

function readEscape(source: string, start: number): MacroTag | undefined {
  const [head, , name = ""] = matchAt(NAME, source, start + 1) ?? [];
  const tag = head ? readArguments(source, start + 1 + head.length) : undefined;
  if (!tag) return undefined;
  let end = tag.end;
  if (source[end] !== "]") {
    const next = matchAt(new RegExp(`\\[/?${escapeRegExp(name)}(?=[\\s/\\]])`, "g"), source, end);
    if (!next || !source.startsWith(`[/${name}]]`, next.index)) return undefined;
    end = next.index + name.length + 3;
  }
  return { kind: "escape", name, end: end + 1, text: decodeHTMLStrict(source.slice(start + 1, end)) };
}

/** WordPress shortcodes: `[b]`, `[b /]` and `[b]body[/b]`, escaped by doubling the outer brackets. */
export const shortcodeDialect: Dialect = {
  name: "shortcode",
  inAttributes: true,

  patterns(macros) {
    const start = `${anyName(macros)}(?=[${SPACE}\\]]|/\\])`;
    const args = `(?:[${SPACE}](?:"[^"]*"|'[^']*'|[^\\[\\]"'])*)?`;
    const pairs = macros
      .filter(({ body }) => body)
      .map(({ name }) => `\\[${escapeRegExp(name)}${args}\\][^]*?\\[/${escapeRegExp(name)}\\]`);
    const single = `\\[${anyName(macros.filter(({ body }) => !body))}${args}\\]`;
    return {
      opener: `\\[\\[?${start}|\\[/${anyName(macros)}\\]`,
      escape: `\\[\\[${start}`,
      complete: [`\\[${anyName(macros)}${args}/\\]`, single, ...pairs].join("|"),
    };
  },

  parse(source, start, macros) {
    if (source[start + 1] === "[") return readEscape(source, start);
    const [head, slash, name = ""] = matchAt(NAME, source, start) ?? [];
    if (!head) return undefined;
    if (slash) return { kind: "close", name, end: start + head.length + 1 };
    const tag = readArguments(source, start + head.length);
    if (!tag) return { kind: "malformed", name, end: start + head.length, problem: `[${name} has no closing "]".` };

    const positional = macros.get(name)?.positional;
    const args: Record<string, unknown> = Object.create(null);
    const spans: Record<string, ArgumentSpan> = Object.create(null);
    let problem: string | undefined;
    for (const { key, named, value, quote, valueStart, end } of tag.written) {
      const declared = named ? undefined : positional?.[Number(key)];
      args[key] = value;
      if (declared) args[declared] ??= value;
      if (quote === '"' || quote === "'")
        spans[key] = { start: valueStart + 1, end: end - 1, escapes: escapesFor(quote) };
      else delete spans[key];
      if (named && /^["']/.test(source.charAt(valueStart)) && !quote)
        problem = `The value of "${key}" has no closing quote.`;
    }
    return { kind: tag.selfClosed ? "single" : "open", name, end: tag.end, args, spans, problem };
  },

  print(macro, args, original) {
    const usable = original && readArguments(original, macro.name.length + 1) ? original : `[${macro.name}]`;
    return Object.entries(args).reduce((tag, [name, value]) => setArgument(tag, macro, name, value), usable);
  },

  printClose: ({ name }) => `[/${name}]`,
};

import { matchAt } from "../../../shared/src/start-tag.ts";
import { type ArgumentSpan, anyName, type Dialect, type DialectMacro, escapeRegExp, type MacroTag } from "./define.ts";
import { decodeEntities } from "./entities.ts";
import { escapesFor, findArgument, flagName, readArguments, SPACE, setArgument } from "./shortcode-arguments.ts";

const NAME = /\[(\/?)([^\s\u200b<>&/[\]=]+)/y;
const AFTER_NAME = `(?=${SPACE}|=|/?\\])`;
/** A prototype on which no name that an author writes means anything. Objects with none at all are large and slow. */
const NO_KEYS = Object.freeze(Object.create(null));

/** `[[b]]` and `[[b]x[/b]]`. The search for the closing tag ends at the next tag of that name. */
function readEscape(source: string, start: number): MacroTag | undefined {
  const [head, , name = ""] = matchAt(NAME, source, start + 1) ?? [];
  const tag = head ? readArguments(source, start + 1 + head.length) : undefined;
  if (!tag) return undefined;
  let end = tag.end;
  if (source[end] !== "]") {
    const next = matchAt(new RegExp(`\\[/?${escapeRegExp(name)}${AFTER_NAME}`, "g"), source, end);
    if (tag.selfClosed || !next || !source.startsWith(`[/${name}]]`, next.index)) return undefined;
    end = next.index + name.length + 3;
  }
  return { kind: "escape", name, end: end + 1, text: decodeEntities(source.slice(start + 1, end)) };
}

function readOpeningTag(source: string, from: number, macro: DialectMacro): MacroTag {
  const { name } = macro;
  const tag = readArguments(source, from);
  if (!tag) return { kind: "malformed", name, end: from, problem: `[${name} has no closing "]".` };
  const args: Record<string, unknown> = Object.create(NO_KEYS);
  const spans: Record<string, ArgumentSpan> = Object.create(NO_KEYS);
  let problem: string | undefined;
  for (const { key, named, value, quote, unclosed, valueStart, end } of tag.written) {
    args[key] = value;
    if (quote === '"' || quote === "'")
      spans[key] = { start: valueStart + 1, end: end - 1, escapes: escapesFor(quote) };
    else delete spans[key];
    if (named && unclosed) problem = `The value of "${key}" has no closing quote.`;
  }
  const renamed = Object.keys(macro.args ?? {}).filter((declared) => macro.args?.[declared]?.otherNames);
  for (const declared of [...(macro.positional ?? []), ...renamed]) {
    const found = findArgument(tag, macro, declared);
    if (found && flagName(found, macro) === undefined) args[declared] = found.value;
  }
  // WordPress hands on the "=" of `[clip=address]` as part of the value. A declared argument gets the value alone.
  if (tag.written[0]?.followsName) args[0] = `=${args[0]}`;
  return { kind: tag.selfClosed ? "single" : "open", name, end: tag.end, args, spans, problem };
}

/** WordPress shortcodes: `[b]`, `[b /]` and `[b]body[/b]`, escaped by doubling the outer brackets. */
export const shortcodeDialect: Dialect = {
  name: "shortcode",
  inAttributes: true,

  patterns(macros) {
    const start = anyName(macros) + AFTER_NAME;
    // A quote straight after a letter or digit is an apostrophe or an inch mark.
    const args = `(?:[\\s\\u200b=](?:(?<!\\w)(?:"[^"]*"|'[^']*')|(?<=\\w)["']|[^\\[\\]"'])*)?`;
    // A pattern cannot count, so it spells out a few levels of a macro in itself.
    const pair = (name: string, levels: number): string => {
      const [open, close] = [`(?<!\\[)\\[${name}${args}(?<!/)\\]`, `\\[/${name}\\]`];
      return `${open}(?:(?!${open}|${close})[^]${levels > 1 ? `|${pair(name, levels - 1)}` : ""})*${close}`;
    };
    const pairs = macros.filter(({ body }) => body).map(({ name }) => pair(escapeRegExp(name), 4));
    // One such as `[video clip.mp4]` has its subject in the tag, and is whole without its body.
    const bodiless = macros.filter(
      ({ body, bodyOptional, positional }) => !body || bodyOptional || (body === "text" && positional),
    );
    const single = `\\[${anyName(bodiless)}${args}\\]`;
    return {
      opener: `\\[\\[?${start}|\\[/${anyName(macros)}\\]`,
      hint: "\\[",
      escape: `\\[\\[${start}`,
      complete: [`\\[${anyName(macros)}${args}/\\]`, ...pairs, single].join("|"),
    };
  },

  parse(source, start, macros) {
    if (source[start + 1] === "[") return readEscape(source, start);
    const [head = "", slash, name = ""] = matchAt(NAME, source, start) ?? [];
    if (!head) return undefined;
    const macro = macros.get(name) ?? { name };
    return slash
      ? { kind: "close", name, end: start + head.length + 1 }
      : readOpeningTag(source, start + head.length, macro);
  },

  print(macro, args, original) {
    const usable = original && readArguments(original, macro.name.length + 1) ? original : `[${macro.name}]`;
    return Object.entries(args).reduce((tag, [name, value]) => setArgument(tag, macro, name, value), usable);
  },

  printClose: ({ name }) => `[/${name}]`,
};

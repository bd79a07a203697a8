/* What the dialects of template languages share: tags between braces, with named and unnamed arguments. */

import type { Escapes } from "../../../shared/src/protocol.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import { MacroError } from "../base/errors.ts";
import {
  type ArgumentSpan,
  type BodyKind,
  type Dialect,
  type DialectMacro,
  escapeRegExp,
  type MacroTag,
} from "./define.ts";

/** The one argument of a tag whose content is code, such as `{% if a > 1 %}`. */
export const EXPRESSION = "expression";

export interface WrittenArgument {
  /** Its name, or its number among the unnamed ones. */
  key: string;
  value: unknown;
  /** Empty for a bare value. */
  quote: string;
  /** `start` includes what parts it from the one before. */
  start: number;
  valueStart: number;
  end: number;
}

export interface WrittenTag {
  kind: "open" | "single";
  name: string;
  end: number;
  /** Where its name ends. */
  from: number;
  written: WrittenArgument[];
  body?: BodyKind;
}

export type Reading = WrittenTag | Exclude<MacroTag, { args: unknown }>;

export interface Grammar extends Pick<Dialect, "name" | "inCode" | "patterns" | "printClose" | "standard"> {
  read(source: string, start: number, macros: ReadonlyMap<string, DialectMacro>): Reading | undefined;
  /** A tag with no arguments. */
  blank(macro: DialectMacro): string;
  /** Writes a value, in the manner of the one that it replaces. */
  spell(value: unknown, old?: WrittenArgument): string;
  /** How rich text is written between double quotes. */
  richEscapes: Escapes;
  /** What parts a new argument from the one before it, and its name from its value. */
  habits?(tag: WrittenTag, source: string): { between: string; assign: string };
  /** Set where a tag has either named or unnamed values. */
  neverMixes?: boolean;
}

/**
 * Where `closer` stands. `stops` is global, and matches it, the strings that hide it, and the opener of another tag,
 * at which the search gives up, so that a text full of openers is read once.
 */
export function findCloser(source: string, from: number, stops: RegExp, closer: string): number | undefined {
  for (let found = matchAt(stops, source, from); found; found = stops.exec(source)) {
    if (found[0] === closer) return found.index;
    if (found[0][0] === "{") break;
  }
  return undefined;
}

export const neverEnds = (source: string, start: number, end: number, name: string, closer: string): Reading => ({
  kind: "malformed",
  name,
  end,
  problem: `${source.slice(start, end)} has no closing "${closer}".`,
});

/** An escaped quote starts no string, or each one in a string that never ends would be searched from. */
export const QUOTED = String.raw`(?<!\\)(?:"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*')`;
const VALUE_PARTS = new RegExp(`${QUOTED}|[([{]|[)\\]}]|[\\s,]`, "g");

/** A value runs to the next space or comma that is outside its strings and brackets. */
export function endOfValue(text: string, from: number): number {
  let depth = 0;
  for (let part = matchAt(VALUE_PARTS, text, from); part; part = VALUE_PARTS.exec(text)) {
    if ("([{".includes(part[0])) depth++;
    else if (")]}".includes(part[0])) depth--;
    else if (part[0].length === 1 && depth <= 0) return part.index;
  }
  return text.length;
}

/** A number or a truth value, where it is written in the usual way, and otherwise the text. */
export function bareValue(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  return /^-?\d/.test(text) && String(Number(text)) === text ? Number(text) : text;
}

export interface ArgumentSyntax {
  /** Sticky. It matches a name with what parts it from its value. */
  key: RegExp;
  /** Sticky. */
  between: RegExp;
  endOfValue(text: string, from: number): number;
  decode(written: string): Pick<WrittenArgument, "value" | "quote">;
}

export function readArguments(source: string, from: number, to: number, syntax: ArgumentSyntax): WrittenArgument[] {
  const text = source.slice(from, to);
  const written: WrittenArgument[] = [];
  for (let at = 0, unnamed = 0; ; ) {
    const keyStart = at + (matchAt(syntax.between, text, at)?.[0].length ?? 0);
    if (keyStart >= text.length) return written;
    const [head = "", key = String(unnamed++)] = matchAt(syntax.key, text, keyStart) ?? [];
    const valueStart = keyStart + head.length;
    const end = Math.max(syntax.endOfValue(text, valueStart), keyStart + 1);
    const { value, quote } = syntax.decode(text.slice(valueStart, end));
    written.push({ key, value, quote, start: from + at, valueStart: from + valueStart, end: from + end });
    at = end;
  }
}

/** All that stands between two offsets, as one argument. */
export function readExpression(source: string, from: number, to: number): WrittenArgument[] {
  const text = source.slice(from, to);
  const value = text.trim();
  const valueStart = from + (value ? text.indexOf(value) : Math.min(1, text.length));
  return [{ key: EXPRESSION, value, quote: "", start: from, valueStart, end: valueStart + value.length }];
}

const isUnnamed = (key: string): boolean => /^\d+$/.test(key);

function findArgument({ written }: WrittenTag, macro: DialectMacro, name: string): WrittenArgument | undefined {
  const keys = [name, ...(macro.args?.[name]?.otherNames ?? []), String(macro.positional?.indexOf(name))];
  return keys.map((key) => written.findLast((argument) => argument.key === key)).find(Boolean);
}

const isRich = (macro: DialectMacro, name: string): boolean => macro.args?.[name]?.type === "richText";

function toTag(tag: WrittenTag, macro: DialectMacro | undefined, grammar: Grammar): MacroTag {
  const args: Record<string, unknown> = Object.create(null);
  const spans: Record<string, ArgumentSpan> = {};
  for (const { key, value } of tag.written) args[key] = value;
  for (const name of Object.keys(macro?.args ?? {})) {
    const found = macro && findArgument(tag, macro, name);
    if (found) args[name] = found.value;
    if (macro && found?.quote === '"' && isRich(macro, name))
      spans[name] = { start: found.valueStart + 1, end: found.end - 1, escapes: grammar.richEscapes };
  }
  return { kind: tag.kind, name: tag.name, end: tag.end, args, spans, body: tag.body };
}

/** A form gives most values as text. */
function typed(value: unknown, type: string | undefined): unknown {
  if (typeof value !== "string" || (type !== "number" && type !== "boolean")) return value;
  return bareValue(value);
}

/** Changes one opening tag, argument by argument. */
class TagPrinter {
  constructor(
    private readonly grammar: Grammar,
    private readonly macro: DialectMacro,
    public source: string,
  ) {}

  read(): WrittenTag | undefined {
    const tag = this.grammar.read(this.source, 0, new Map([[this.macro.name, this.macro]]));
    return tag && "written" in tag && tag.end === this.source.length ? tag : undefined;
  }

  private splice(start: number, end: number, text: string): void {
    this.source = this.source.slice(0, start) + text + this.source.slice(end);
  }

  set(name: string, given: unknown): void {
    const { grammar, macro } = this;
    const tag = this.read() as WrittenTag;
    const old = findArgument(tag, macro, name);
    if (given === null || given === undefined) {
      if (old) this.remove(tag, old, name);
      return;
    }
    const value = typed(given, macro.args?.[name]?.type);
    const isCode = name === EXPRESSION && old?.quote === "" && tag.written.length === 1;
    let spelled = isCode ? String(value).trim() : grammar.spell(value, old);
    if (isRich(macro, name)) spelled = `"${applyEscapes(String(value), grammar.richEscapes)}"`;
    if (old) this.splice(old.valueStart, old.end, isCode && !old.value ? this.padded(old, spelled) : spelled);
    else this.add(tag, name, spelled);
    // Not every language has an escape for everything, and a tag that ends early would break the author's site.
    const printed = this.read();
    const read = printed && findArgument(printed, macro, name);
    const isText = typeof value === "string" && !isRich(macro, name) && spelled.length !== value.length;
    if (!read || (isText && String(read.value).trim() !== value.trim()))
      throw new MacroError(`This value of "${name}" cannot be written in a tag of the dialect "${grammar.name}".`);
  }

  /** An expression that was empty lacks a space on one side. */
  private padded({ valueStart, end }: WrittenArgument, spelled: string): string {
    const space = (at: number): string => (/\s/.test(this.source.charAt(at)) ? "" : " ");
    return space(valueStart - 1) + spelled + space(end);
  }

  private remove(tag: WrittenTag, old: WrittenArgument, name: string): void {
    const next = tag.written[tag.written.indexOf(old) + 1];
    // The values after it would move up, and so change their meaning.
    if (isUnnamed(old.key) && !isUnnamed(name) && next && isUnnamed(next.key))
      this.splice(old.valueStart, old.end, '""');
    else if (old === tag.written[0] && next && /^\s*,/.test(this.source.slice(old.end)))
      this.splice(old.start, this.source.indexOf(",", old.end) + 1, "");
    else this.splice(old.start, old.end, "");
    if (!isUnnamed(old.key) && this.read()?.written.some(({ key }) => key === old.key)) this.set(name, null);
  }

  private add(tag: WrittenTag, name: string, spelled: string): void {
    const { grammar, macro } = this;
    const { written } = tag;
    const { between, assign } = grammar.habits?.(tag, this.source) ?? { between: " ", assign: "=" };
    const unnamed = written.filter(({ key }) => isUnnamed(key));
    const hasNamed = unnamed.length < written.length;
    const index = isUnnamed(name) ? Number(name) : (macro.positional?.indexOf(name) ?? -1);
    const staysUnnamed = isUnnamed(name) || (index === unnamed.length && !(hasNamed && grammar.neverMixes));
    const last = (staysUnnamed ? unnamed : written).at(-1);
    // A tag that has a line for each argument gets another.
    const lineStart = last && /^,?[\t ]*\r?\n\s*/.exec(this.source.slice(last.start, last.valueStart))?.[0];
    const at = last?.end ?? tag.from;
    const comma = !last && written.length > 0 ? between.trim() : "";
    this.splice(at, at, (lineStart ?? (last ? between : " ")) + (staysUnnamed ? "" : name + assign) + spelled + comma);
    if (!grammar.neverMixes || (staysUnnamed ? !hasNamed : unnamed.length === 0)) return;
    for (const { key, valueStart } of unnamed.toReversed()) {
      const declared = macro.positional?.[Number(key)];
      if (declared) this.splice(valueStart, valueStart, `${declared}=`);
    }
    if (this.read()?.written.some(({ key }) => isUnnamed(key)))
      throw new MacroError(`A tag of the dialect "${grammar.name}" has either named or unnamed values, not both.`);
  }
}

export function templateDialect(grammar: Grammar): Dialect {
  const { name, inCode, patterns, printClose, standard } = grammar;
  return {
    name,
    inAttributes: true,
    inCode,
    standard,
    patterns,
    printClose,

    parse(source, start, macros) {
      const tag = grammar.read(source, start, macros);
      return tag && "written" in tag ? toTag(tag, macros.get(tag.name), grammar) : tag;
    },

    print(macro, args, original) {
      const printer = new TagPrinter(grammar, macro, original ?? grammar.blank(macro));
      if (!printer.read()) return printer.source;
      // Removing an unnamed value renumbers those after it, so they go last, and from the back.
      const rank = ([key, value]: [string, unknown]): number =>
        isUnnamed(key) && value === null ? 1 / (Number(key) + 1) : 0;
      for (const [key, value] of Object.entries(args).sort((a, b) => rank(a) - rank(b))) printer.set(key, value);
      return printer.source;
    },
  };
}

/** For `complete`: a macro with a body is whole only with its closing tag, and any other tag at once. */
export function completeTags(
  paired: readonly string[],
  tag: { open(name: string): string; close(name: string): string; any: string },
): string {
  const pairs = paired.map((name) => `${tag.open(name)}(?:(?!${tag.open(name)})[^])*?${tag.close(name)}`);
  const halves = paired.flatMap((name) => [tag.open(name), tag.close(name)]).join("|") || "(?!)";
  return [...pairs, `(?!${halves})(?:${tag.any})`].join("|");
}

/** The names of the macros that are written with a closing tag, as patterns. */
export const pairedNames = (macros: readonly DialectMacro[]): string[] =>
  macros.filter(({ body, bodyOptional }) => body && !bodyOptional).map(({ name }) => escapeRegExp(name));

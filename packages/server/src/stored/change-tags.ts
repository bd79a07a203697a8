import type { DialectMacro, MacroTag } from "../dialects/define.ts";
import type { MacroUse } from "./find-macros.ts";

type Args = Readonly<Record<string, unknown>>;

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

/** Beyond these, a word stands in a tag's values rather than among its names. */
const MOST_TRIES = 50;

function read({ dialect }: MacroUse, tag: string, macro: DialectMacro): MacroTag | undefined {
  const parsed = dialect.parse(tag, 0, new Map([[macro.name, macro]]));
  return parsed?.end === tag.length && parsed.name === macro.name ? parsed : undefined;
}

/**
 * Dialects cannot rename. So each place where the old word stands is tried, until the dialect reads the tag as wanted.
 */
function replaceWord(tag: string, from: string, to: string, fits: (tag: string) => boolean): string | undefined {
  for (let at = 0, tries = 0; at + from.length <= tag.length && tries < MOST_TRIES; at++) {
    if (tag.slice(at, at + from.length).toLowerCase() !== from.toLowerCase()) continue;
    const changed = tag.slice(0, at) + to + tag.slice(at + from.length);
    if (fits(changed)) return changed;
    tries++;
  }
  return undefined;
}

function renameArgument(use: MacroUse, tag: string, from: string, to: string): string | undefined {
  return replaceWord(tag, from, to, (changed) => {
    // Without its declaration, an argument goes by the one name that is written.
    const parsed = read(use, changed, { name: use.macro.name, body: use.macro.body });
    if (!parsed || !("args" in parsed) || parsed.args[from] !== undefined) return false;
    return isSame(parsed.args[to] ?? parsed.args[to.toLowerCase()], use.rawArgs[from]);
  });
}

/** The quote that opened the attribute in which a macro stands. */
function quoteAround({ passage, start, source }: MacroUse): string {
  if (/["']/.test(source)) return source.includes('"') ? "'" : '"';
  return /=\s*'[^']*$/.test(passage.source.slice(Math.max(0, start - 2000), start)) ? "'" : '"';
}

function withinQuotes(tag: string, quote: string): string {
  const spelled = (value: string): string => value.replaceAll("'", "&#39;");
  return quote === "'" ? spelled(tag) : tag.replace(/"([^"]*)"/g, (_, value) => `'${spelled(value)}'`);
}

/** Sets arguments in an opening tag. One that goes while another comes with its value is renamed where it stands. */
export function withArguments(use: MacroUse, tag: string, changes: Args): string {
  const { rawArgs, dialect, macro } = use;
  const left = new Map(Object.entries(changes).filter(([name, value]) => !isSame(value, rawArgs[name])));
  let changed = tag;
  for (const [from, value] of left) {
    if (value !== null && value !== undefined) continue;
    const [to] = [...left].find(([name, added]) => rawArgs[name] === undefined && isSame(added, rawArgs[from])) ?? [];
    const renamed = to && renameArgument(use, changed, from, to);
    if (!renamed) continue;
    changed = renamed;
    left.delete(from);
    left.delete(to);
  }
  if (left.size === 0) return changed;
  let printed = dialect.print(
    macro,
    Object.fromEntries([...left].map(([name, value]) => [name, value ?? null])),
    changed,
  );
  // An unnamed value goes by its number and by its name. Removing the one must not lose the other.
  const named = (macro.positional ?? []).filter(
    (name, index) => left.get(String(index)) === null && (changes[name] ?? null) !== null,
  );
  if (named.length > 0)
    printed = dialect.print(
      { ...macro, positional: [] },
      Object.fromEntries(named.map((name) => [name, changes[name]])),
      printed,
    );
  // A template language reads its tags before the attribute is read, quotes and all.
  return use.inAttribute && !dialect.inCode ? withinQuotes(printed, quoteAround(use)) : printed;
}

/** An opening or closing tag under another name. */
export function withName(use: MacroUse, tag: string, name: string): string {
  const { macro, dialect } = use;
  const wanted = { ...macro, name };
  const fits = (changed: string): boolean => /^(single|open|close)$/.test(read(use, changed, wanted)?.kind ?? "");
  // A dialect may leave a name's default namespace out.
  const renamed =
    replaceWord(tag, macro.name, name, fits) ?? replaceWord(tag, macro.name.replace(/^.*\//, ""), name, fits);
  if (renamed === undefined)
    throw new TypeError(
      `"${macro.name}" cannot be renamed to ${JSON.stringify(name)} in the dialect "${dialect.name}".`,
    );
  return renamed;
}

import { matchAt } from "../../../shared/src/start-tag.ts";
import { ConfigError } from "../base/errors.ts";

export interface ListedAttribute {
  /** It may end in `*`. */
  name: string;
  /** The words that its value may hold, each of which may end in `*`. Absent where any value will do. */
  words?: string[];
}

/** Attributes by element, all in lower case. `*` holds those of every element. */
export type AllowList = Map<string, ListedAttribute[]>;

const SEPARATOR = /[\s,]*/y;
const BRACKETED = /(\*|[a-z][\w:.-]*)(?:\s*\[([\w\s:.*|-]*)\])?(?=[\s,<]|$)/iy;
const TAG = /<(\*|[a-z][\w:.-]*)((?:\s+[\w:.*-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*)\s*\/?>/iy;
const TAG_ATTRIBUTE = /([\w:.*-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

/** Drupal allows these on every element without listing them, so lists in its spelling rely on that. */
const IMPLIED_BY_TAGS: ListedAttribute[] = [{ name: "lang" }, { name: "dir", words: ["ltr", "rtl", "auto"] }];

export const wordsOf = (value: string): string[] => value.split(/[\t\n\f\r ]+/).filter(Boolean);

const readTagAttributes = (written: string): ListedAttribute[] =>
  Array.from(written.matchAll(TAG_ATTRIBUTE), ([, name = "", ...values]) => {
    const words = wordsOf(values.join(""));
    return { name: name.toLowerCase(), words: words.length > 0 ? words : undefined };
  });

/** Reads `a[href|title],em,p` and `<a href> <ol type='1 A I'>`, or a mix of both. */
export function readEntries(written: string, path = "allow"): [element: string, attributes: ListedAttribute[]][] {
  const entries: [string, ListedAttribute[]][] = [];
  const skip = (from: number): number => from + (matchAt(SEPARATOR, written, from)?.[0].length ?? 0);
  for (let at = skip(0); at < written.length; ) {
    const tag = matchAt(TAG, written, at);
    const entry = tag ?? matchAt(BRACKETED, written, at);
    if (!entry) {
      const rest = JSON.stringify(written.slice(at, at + 30));
      throw new ConfigError(
        path,
        `cannot be read from ${rest} on; write it as "a[href|title],em" or "<a href title> <em>"`,
      );
    }
    const [whole, name = "", attributes = ""] = entry;
    const listed = readTagAttributes(tag ? attributes : attributes.replaceAll("|", " "));
    entries.push([name.toLowerCase(), listed]);
    at = skip(at + whole.length);
  }
  return entries;
}

/** Repeated elements merge. */
export function parseAllowList(written: string): AllowList {
  const list: AllowList = new Map();
  for (const [name, listed] of readEntries(written)) list.set(name, [...(list.get(name) ?? []), ...listed]);
  return list;
}

export const impliedAttributes = (written: string): ListedAttribute[] => (written.includes("<") ? IMPLIED_BY_TAGS : []);

export const matchesPattern = (pattern: string, name: string): boolean =>
  pattern === name || (pattern.endsWith("*") && name.startsWith(pattern.slice(0, -1)));

export const matchesAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => matchesPattern(pattern, name));

/** Allowed attribute names by element. `*` holds those allowed on every element; a name may end in `*`. */
export type AllowList = Map<string, string[]>;

/** Reads `a[href|title],em,p`. */
export function parseAllowList(written: string): AllowList {
  const list: AllowList = new Map();
  for (const [, name = "", attributes] of written.matchAll(/([\w*-]+)(?:\[([^\]]*)\])?/g)) {
    list.set(name, [...(list.get(name) ?? []), ...(attributes?.split("|").map((attribute) => attribute.trim()) ?? [])]);
  }
  return list;
}

export const matchesName = (patterns: readonly string[] | undefined, name: string): boolean =>
  patterns?.some((pattern) => pattern === name || (pattern.endsWith("*") && name.startsWith(pattern.slice(0, -1)))) ===
  true;

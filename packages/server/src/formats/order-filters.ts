import type { ActiveFilter } from "../api/filter.ts";
import { ConfigError, listOf } from "../base/errors.ts";

/** Sorts one stage's filters by what they must run before and after. Otherwise they keep their order. */
export function orderFilters<Active extends ActiveFilter>(filters: Active[], path: string): Active[] {
  const waiting = [...filters];
  const ordered: Active[] = [];
  const waitsFor = ({ filter }: Active, { filter: other }: Active): boolean =>
    filter.after?.includes(other.name) === true || other.before?.includes(filter.name) === true;
  while (waiting.length > 0) {
    const next = waiting.findIndex((candidate) => !waiting.some((other) => waitsFor(candidate, other)));
    if (next < 0) {
      throw new ConfigError(
        path,
        `"before" and "after" go in a circle among ${listOf(waiting.map(({ filter }) => filter.name))}`,
      );
    }
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

import type { Format } from "./compile.ts";

const loaded = new WeakSet<Format>();

/** Fetches what a format's filters need. Once that is there it gives no promise, so that callers need not wait. */
export function loadFilters(format: Format): Promise<unknown> | undefined {
  if (loaded.has(format)) return undefined;
  return Promise.all(format.filters.map(({ filter }) => filter.load?.())).then(() => loaded.add(format));
}

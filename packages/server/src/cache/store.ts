/** Plain data that survives JSON, and what makes it stale. */
export interface Stored {
  tags: string[];
  /** Milliseconds since 1970. */
  expires?: number;
}

export interface Lookup {
  entry?: Stored;
  /** Stands for the invalidations so far. Absent while the store cannot be reached. */
  stamp?: string;
}

/** Hears of a store's troubles, which never fail a render. */
export type Report = (error: unknown) => void;

/** What a store does for the renderer. No method rejects, or waits for long. */
export interface Store {
  read(key: string, report: Report): Lookup | Promise<Lookup>;
  /** `stamp` is from before the render. If one of its tags was invalidated since, the entry is never served. */
  write(key: string, entry: Stored, stamp: string, report: Report): Promise<void>;
  invalidate(tags: readonly string[], report: Report): Promise<void>;
}

export const STORE = Symbol("store");

/** Where rendered text is kept. Made by `memoryCache` or `redisCache`. */
export interface RenderCache {
  /** Not public. */
  readonly [STORE]: Store;
  /** Frees its memory or its connection. Renders still work afterwards. */
  close(): Promise<void>;
}

/** How many invalidated tags a store remembers. Past that it forgets them, and distrusts all that is older. */
export const REMEMBERED_TAGS = 100_000;

import { LRUCache } from "lru-cache";
import { requirePositive } from "../base/errors.ts";
import { type Lookup, REMEMBERED_TAGS, type RenderCache, STORE, type Store, type Stored } from "./store.ts";

/** What `memoryCache` takes. */
export interface MemoryCacheOptions {
  /** The default is 64 MB. Past it, the texts that were used longest ago go. */
  maxBytes?: number;
}

/** Generous estimates of what the engine spends beside the characters. */
const BYTES_PER_ENTRY = 600;
const BYTES_PER_TAG = 300;

class MemoryStore implements Store {
  private readonly entries: LRUCache<string, Stored>;
  private readonly keysByTag = new Map<string, Set<string>>();
  /** When each tag was last invalidated, for the renders that were under way then. */
  private readonly invalidatedAt = new Map<string, number>();
  private clock = 0;
  private forgottenBefore = 0;

  constructor(maxSize: number) {
    this.entries = new LRUCache({ maxSize, dispose: (entry, key) => this.unlist(key, entry) });
  }

  read(key: string): Lookup {
    return { entry: this.entries.get(key), stamp: String(this.clock) };
  }

  async write(key: string, entry: Stored, stamp: string): Promise<void> {
    const started = Number(stamp);
    if (started < this.forgottenBefore || entry.tags.some((tag) => (this.invalidatedAt.get(tag) ?? 0) > started))
      return;
    // The copy has flat strings. The originals are ropes and slices, which hold on to much more than their length.
    const json = JSON.stringify(entry);
    const copy = JSON.parse(json) as Stored;
    this.entries.set(key, copy, { size: json.length * 2 + BYTES_PER_ENTRY + copy.tags.length * BYTES_PER_TAG });
    if (!this.entries.has(key)) return;
    for (const tag of copy.tags) this.keysByTag.set(tag, (this.keysByTag.get(tag) ?? new Set<string>()).add(key));
  }

  async invalidate(tags: readonly string[]): Promise<void> {
    if (this.invalidatedAt.size >= REMEMBERED_TAGS) {
      this.invalidatedAt.clear();
      this.forgottenBefore = this.clock;
    }
    this.clock++;
    for (const tag of tags) {
      this.invalidatedAt.set(tag, this.clock);
      for (const key of this.keysByTag.get(tag) ?? []) this.entries.delete(key);
    }
  }

  clear(): void {
    this.entries.clear();
  }

  private unlist(key: string, { tags }: Stored): void {
    for (const tag of tags) {
      const keys = this.keysByTag.get(tag);
      keys?.delete(key);
      if (keys?.size === 0) this.keysByTag.delete(tag);
    }
  }
}

/** A cache in this process's memory. Each renderer has one of its own by default. */
export function memoryCache({ maxBytes = 64 * 1024 * 1024 }: MemoryCacheOptions = {}): RenderCache {
  const store = new MemoryStore(requirePositive(maxBytes, "cache.maxBytes"));
  return { [STORE]: store, close: async () => store.clear() };
}

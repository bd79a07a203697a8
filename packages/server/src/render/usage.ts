import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { type CacheInfo, type Dependencies, optsIn } from "../api/dependencies.ts";

const KEYS: (keyof Dependencies)[] = ["tags", "maxAge", "contextKeys", "store"];

function namesIn(names: readonly string[], path: string): readonly string[] {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return names;
  throw new TypeError(`${path} must be a list of strings`);
}

export const checkTags = (tags: readonly string[]): readonly string[] => namesIn(tags, "tags");

/** What some output depends on: what its code declared, and what it read of the context. */
export class Usage {
  private tags: Set<string> | undefined;
  private contextKeys: Set<string> | undefined;
  private maxAge = Number.POSITIVE_INFINITY;
  private store = true;
  /** Calls of host code that have not opted in. What they made may be one reader's, or out of date at once. */
  private undeclared = 0;

  /** Whether the result may be kept and shown to others. */
  get shared(): boolean {
    return this.store && !this.contextKeys && this.maxAge > 0 && this.undeclared === 0;
  }

  /** The `dependsOn` for one call of a macro or filter. Unless that is pure, it has to give a tag or an age. */
  dependsOnFor({ pure }: { pure?: boolean }): (dependencies: Dependencies) => void {
    let waiting = !pure;
    if (waiting) this.undeclared++;
    return (dependencies) => {
      this.add(dependencies);
      // The key that was meant may be the one that makes the result personal.
      if (warnOfUnknownKeys(dependencies, KEYS, "dependsOn", "keeps the result out of caches")) this.maxAge = 0;
      if (!waiting || !optsIn(dependencies)) return;
      waiting = false;
      this.undeclared--;
    };
  }

  read(key: string): void {
    this.contextKeys ??= new Set();
    this.contextKeys.add(key);
  }

  add({ tags, contextKeys, maxAge, store }: Dependencies): void {
    if (tags) for (const tag of checkTags(tags)) this.tag(tag);
    if (contextKeys) for (const key of namesIn(contextKeys, "contextKeys")) this.read(key);
    if (store === false) this.store = false;
    if (maxAge === undefined) return;
    if (typeof maxAge !== "number" || !(maxAge >= 0)) throw new TypeError("maxAge must be 0 or more seconds");
    this.maxAge = Math.min(this.maxAge, maxAge);
  }

  merge(other: Usage): void {
    if (other.tags) for (const tag of other.tags) this.tag(tag);
    if (other.contextKeys) for (const key of other.contextKeys) this.read(key);
    this.maxAge = Math.min(this.maxAge, other.maxAge);
    this.store &&= other.store;
    this.undeclared += other.undeclared;
  }

  describe(): CacheInfo {
    const { tags = [], contextKeys = [] } = this;
    const maxAge = this.undeclared > 0 ? 0 : this.maxAge;
    return { tags: [...tags].sort(), contextKeys: [...contextKeys].sort(), maxAge };
  }

  private tag(tag: string): void {
    this.tags ??= new Set();
    this.tags.add(tag);
  }
}

/** What a macro's or filter's result depends on. A tag or an age lets the cache keep it, and show it to every reader. */
export interface Dependencies {
  /** `renderer.invalidate` with any of these refreshes the result. */
  tags?: readonly string[];
  /** Seconds for which the result holds. */
  maxAge?: number;
  /**
   * Makes the result personal: it is made anew for each render and never stored. Reads of the context are noticed
   * without this. Beside a tag or an age, declare it where the user comes from elsewhere, such as a closure.
   */
  contextKeys?: readonly string[];
  /** `false` makes the result anew for each render, without a claim about how long it holds or for whom. */
  store?: boolean;
}

/** What a rendered text depends on, for caches in front of the renderer. */
export interface CacheInfo {
  tags: string[];
  /** The context's properties that were read; `*` stands for all. With any of these, the HTML is personal. */
  contextKeys: string[];
  /** Seconds from now. `Infinity` where nothing set an age, and 0 where something failed or declared nothing. */
  maxAge: number;
}

function namesIn(names: readonly string[], path: string): readonly string[] {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return names;
  throw new TypeError(`${path} must be a list of strings`);
}

export const checkTags = (tags: readonly string[]): readonly string[] => namesIn(tags, "tags");

/** Whether code that declares this has opted in to caching. */
export const optsIn = ({ tags = [], maxAge }: Dependencies): boolean => tags.length > 0 || maxAge !== undefined;

/** Collects dependencies. The sets are made on demand. */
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

  /** The `dependsOn` for one call of host code that is not pure. Nothing is shared until it gets a tag or an age. */
  awaitOptIn(): (dependencies: Dependencies) => void {
    let waiting = true;
    this.undeclared++;
    return (dependencies) => {
      this.add(dependencies);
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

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

/** Whether code that declares this has opted in to caching. */
export const optsIn = ({ tags = [], maxAge }: Dependencies): boolean => tags.length > 0 || maxAge !== undefined;

export interface Lazy<Result> {
  (): Result;
  /** For the `load` of each filter that uses it. */
  load(): Promise<void>;
}

/** A library that is fetched when a format first needs it. Write the `import()` out, so that bundlers can follow it. */
export function lazily<Result>(prepare: () => Promise<Result>): Lazy<Result> {
  let result: Result | undefined;
  const get = (): Result => {
    if (result === undefined) throw new Error("A filter's library was used before it was loaded.");
    return result;
  };
  return Object.assign(get, {
    async load() {
      result ??= await prepare();
    },
  });
}

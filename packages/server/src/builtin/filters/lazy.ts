import { createRequire } from "node:module";

/** Loads a package when it is first needed. Filters run synchronously, so this goes through `require`. */
export function lazily<Package, Result>(name: string, prepare: (loaded: Package) => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= prepare(createRequire(import.meta.url)(name));
    return result;
  };
}

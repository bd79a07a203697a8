export class Timeout extends Error {
  override name = "Timeout";
}

/** Rejects with a `Timeout` unless `work` settles within the limit `macroMs`. */
export function withDeadline<Value>(work: PromiseLike<Value>, macroMs: number): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Timeout(`took longer than the limit macroMs (${macroMs})`)), macroMs);
    Promise.resolve(work)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

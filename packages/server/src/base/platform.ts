/* What runtimes differ in. Nothing here imports from Node, so that a bundler has nothing to resolve. */

interface NodeModules {
  crypto: { hash?(algorithm: "sha256", text: string, encoding: "hex"): string };
  vm: {
    Script: new (code: string) => { runInContext(scope: object, options: { timeout: number }): unknown };
    createContext<Scope extends object>(scope: Scope): Scope;
  };
}

const runtime = globalThis as {
  process?: { getBuiltinModule?(name: string): unknown };
  setImmediate?(callback: () => void): unknown;
};

/** One of Node's own modules, where the runtime has it. */
export const nodeModule = <Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined =>
  runtime.process?.getBuiltinModule?.(`node:${name}`) as NodeModules[Name] | undefined;

/** Resolves once all promises that are settled by now have been followed up. */
export const nextTurn = (): Promise<void> =>
  new Promise((resolve) => (runtime.setImmediate ? runtime.setImmediate(resolve) : setTimeout(resolve)));

const pool = new Uint32Array(256);
let left = 0;

/** A number below `bound` that authors cannot guess. `bound` is a power of two, up to 2 ** 32. */
export function randomBelow(bound: number): number {
  if (left === 0) left = crypto.getRandomValues(pool).length;
  return (pool[--left] as number) % bound;
}

/** 32 hexadecimal digits. Pages served over plain HTTP have no `crypto.randomUUID`. */
export const randomKey = (): string =>
  Array.from({ length: 4 }, () =>
    randomBelow(2 ** 32)
      .toString(16)
      .padStart(8, "0"),
  ).join("");

export const toUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Unlike `decodeURIComponent`, this reads bytes that are not UTF-8 as U+FFFD, and leaves a stray `%` alone. */
export const decodePercents = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      Uint8Array.from(run.slice(1).split("%"), (digits) => Number.parseInt(digits, 16)),
    ),
  );

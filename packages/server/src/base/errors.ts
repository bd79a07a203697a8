import type { Limits } from "./limits.ts";

/** A mistake in a macro, filter or format declaration. The message starts with the path of the setting. */
export class ConfigError extends Error {
  override name = "ConfigError";

  constructor(
    readonly path: string,
    problem: string,
  ) {
    super(`${path}: ${problem}`);
  }
}

/** Input beyond one of the renderer's limits. */
export class LimitError extends Error {
  override name = "LimitError";

  constructor(
    readonly limit: keyof Limits,
    readonly maximum: number,
    subject: string,
  ) {
    super(`${subject} is over the limit ${limit} (${maximum}).`);
  }
}

/** Throw this from a macro to tell the author what is wrong. Any other error's message is kept from authors. */
export class MacroError extends Error {
  override name = "MacroError";

  constructor(
    message: string,
    readonly details: { code?: string; argument?: string } = {},
  ) {
    super(message);
  }
}

/** For a wrong result of code that may not be async. Left alone, a promise that rejects would end the process. */
export function wrongResult(result: unknown, expectation: string): TypeError {
  if (result instanceof Promise) result.catch(() => {});
  return new TypeError(`${expectation}, and cannot be async.`);
}

export const listOf = (values: Iterable<string>): string => [...values].map((value) => `"${value}"`).join(", ");

const warned = new Set<string>();

/** A misspelt key would switch a setting off in silence. It is no error, since hosts may keep their own data there. */
export function warnOfUnknownKeys(declaration: object, known: readonly string[], path: string): void {
  for (const key of Object.keys(declaration)) {
    if (known.includes(key) || warned.has(`${path}.${key}`)) continue;
    warned.add(`${path}.${key}`);
    console.warn(`macrobridge: ${path}.${key} is not a setting, and is ignored; there are ${listOf(known)}`);
  }
}

export function requirePositive(value: unknown, path: string): number {
  if (!Number.isSafeInteger(value) || (value as number) < 1)
    throw new ConfigError(path, "must be a whole number above 0");
  return value as number;
}

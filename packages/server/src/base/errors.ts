/* The errors that hosts can meet. This folder holds small tools that know nothing of HTML, macros or formats. */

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

export function requirePositive(value: unknown, path: string): number {
  if (!Number.isSafeInteger(value) || (value as number) < 1)
    throw new ConfigError(path, "must be a whole number above 0");
  return value as number;
}

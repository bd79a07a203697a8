import { ConfigError, listOf } from "./errors.ts";

/** Throws a `ConfigError` unless the value, which may come from JSON, has the right form. */
export type Check = (value: unknown, path: string) => void;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const satisfying =
  (test: (value: unknown) => boolean, expected: string): Check =>
  (value, path) => {
    if (!test(value)) throw new ConfigError(path, `must be ${expected}`);
  };

export const aString = satisfying((value) => typeof value === "string", "text");
export const aNumber = satisfying(Number.isFinite, "a number");
export const aBoolean = satisfying((value) => typeof value === "boolean", "true or false");

export const aFunction = satisfying((value) => typeof value === "function", "a function");
/** For a member that is checked elsewhere, or may be anything. */
export const anything: Check = () => {};

export const aPattern: Check = (value, path) => {
  aString(value, path);
  try {
    new RegExp(value as string);
  } catch (error) {
    throw new ConfigError(path, `must be the source of a regular expression (${(error as Error).message})`);
  }
};

export const matching = (pattern: RegExp, expected: string): Check =>
  satisfying((value) => typeof value === "string" && pattern.test(value), expected);

export const oneOf = (values: readonly string[]): Check =>
  satisfying((value) => values.includes(value as string), `one of ${listOf(values)}`);

export const aListOf =
  (item: Check, expected = "a list"): Check =>
  (value, path) => {
    if (!Array.isArray(value)) throw new ConfigError(path, `must be ${expected}`);
    for (const [index, entry] of value.entries()) item(entry, `${path}[${index}]`);
  };

const below = (path: string, key: string): string => (path ? `${path}.${key}` : key);

export const aRecordOf =
  (item: Check, key?: Check): Check =>
  (value, path) => {
    if (!isRecord(value)) throw new ConfigError(path, "must be an object");
    for (const [name, entry] of Object.entries(value)) {
      key?.(name, below(path, name));
      item(entry, below(path, name));
    }
  };

export const anObjectWith =
  (members: Record<string, Check>, required: readonly string[] = [], expected = "an object"): Check =>
  (value, path) => {
    const names = (): string => listOf(Object.keys(members));
    if (!isRecord(value)) throw new ConfigError(path, `must be ${expected} with ${names()}`);
    for (const [name, entry] of Object.entries(value)) {
      if (!Object.hasOwn(members, name))
        throw new ConfigError(below(path, name), `is not a setting; there are ${names()}`);
      if (entry !== undefined) members[name]?.(entry, below(path, name));
    }
    const missing = required.find((name) => value[name] === undefined);
    if (missing) throw new ConfigError(below(path, missing), "is required");
  };

export function parseJson(json: string, path: string): unknown {
  try {
    return JSON.parse(json.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new ConfigError(path, `is not valid JSON (${(error as Error).message})`);
  }
}

import { ConfigError, listOf, requirePositive } from "./errors.ts";

export interface Limits {
  /** Size of a source text in UTF-8 bytes. */
  sourceBytes: number;
  /** How deep elements may nest. */
  depth: number;
  /** Attributes on one element. */
  attributes: number;
  /** How deep macros may nest, in bodies and in the texts that they render. */
  macroDepth: number;
  /** Macros in one document, including the texts that they render. */
  macros: number;
  /** Characters in a document once its macros are expanded. */
  expandedLength: number;
  /** Milliseconds that one macro, or one call of a filter, may wait. */
  macroMs: number;
  /** Size of a request body in bytes. */
  requestBytes: number;
  /** Previews in one request. */
  batch: number;
}

export const DEFAULT_LIMITS: Limits = {
  sourceBytes: 5 * 1024 * 1024,
  depth: 256,
  attributes: 256,
  macroDepth: 32,
  macros: 100_000,
  expandedLength: 20_000_000,
  macroMs: 5000,
  requestBytes: 12 * 1024 * 1024,
  batch: 200,
};

/** A longer delay makes a timer fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function readLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw new ConfigError(`limits.${name}`, `is not a limit; there are ${listOf(Object.keys(limits))}`);
    }
    if (value !== undefined) limits[name as keyof Limits] = requirePositive(value, `limits.${name}`);
  }
  if (limits.macroMs > LONGEST_TIMER) throw new ConfigError("limits.macroMs", `must be at most ${LONGEST_TIMER}`);
  return limits;
}

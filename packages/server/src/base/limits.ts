import { anObjectWith } from "./checks.ts";
import { ConfigError, listOf, requirePositive } from "./errors.ts";

/** Bounds on the time and memory that one text can take. A text beyond one is refused whole. */
export interface Limits {
  /** Size of a source text in UTF-8 bytes. */
  sourceBytes: number;
  /** Elements, attributes, comments and macros in one document, with those that filters and macros add. */
  nodes: number;
  /** The same, in a text that is opened in the editor, or in the blocks that DOM filters look at. These cost more. */
  domNodes: number;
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

/** The limits that a format may lower. `requestBytes` applies before a request's format is known. */
export type FormatLimits = Partial<Omit<Limits, "requestBytes">>;

export const DEFAULT_LIMITS: Limits = {
  sourceBytes: 5 * 1024 * 1024,
  nodes: 500_000,
  domNodes: 100_000,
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

const checkLimit = (value: unknown, path: string): void => void requirePositive(value, path);
const NAMES = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];

export const checkFormatLimits = anObjectWith(
  Object.fromEntries(NAMES.filter((name) => name !== "requestBytes").map((name) => [name, checkLimit])),
);

export function readLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name))
      throw new ConfigError(`limits.${name}`, `is not a limit; there are ${listOf(NAMES)}`);
    if (value !== undefined) limits[name as keyof Limits] = requirePositive(value, `limits.${name}`);
  }
  if (limits.macroMs > LONGEST_TIMER) throw new ConfigError("limits.macroMs", `must be at most ${LONGEST_TIMER}`);
  return limits;
}

/** Formats can be edited on a settings screen, so they cannot raise what the site's code has set. */
export function lowerLimits(site: Limits, format: Partial<Limits> = {}): Limits {
  const limits = { ...site };
  for (const name of NAMES) limits[name] = Math.min(site[name], format[name] ?? site[name]);
  // Whatever is in a DOM is a node too.
  limits.domNodes = Math.min(limits.domNodes, limits.nodes);
  return limits;
}

export interface Limits {
  /** Size of a source text in UTF-8 bytes. */
  sourceBytes: number;
  /** How deep elements may nest. */
  depth: number;
  /** How deep macros may nest, in bodies and in the texts that they render. */
  macroDepth: number;
  /** Macros in one document, including the texts that they render. */
  macros: number;
  /** Milliseconds that one macro may take. */
  macroMs: number;
  /** Size of a request body in bytes. */
  requestBytes: number;
  /** Previews in one request. */
  batch: number;
}

export const DEFAULT_LIMITS: Limits = {
  sourceBytes: 5 * 1024 * 1024,
  depth: 256,
  macroDepth: 32,
  macros: 50_000,
  macroMs: 5000,
  requestBytes: 12 * 1024 * 1024,
  batch: 200,
};

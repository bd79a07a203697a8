import type { PlacedFinding } from "../base/diagnostics.ts";
import type { Limits } from "../base/limits.ts";
import type { Engine, Format } from "../formats/compile.ts";
import { FilterCalls } from "./filters/calls.ts";
import { Usage } from "./usage.ts";

/** `view` is the published page. `edit` wraps each macro in an element that holds its source. */
export type Mode = "view" | "edit";

/** How the result is to fit into its page. */
export interface PageOptions {
  /** Tells this document's ids from those of others on the same page, where the policy prefixes ids. */
  documentId?: string | number;
  /** Overrides the format's choice. `xhtml` is well-formed, for feeds. */
  output?: "html" | "xhtml";
}

/** What one render was asked for. Every stage reads it; what a stage makes or finds, it returns. */
export interface RenderRequest {
  readonly engine: Engine;
  /** The document's format. A text that a macro includes may have another. */
  readonly format: Format;
  /** The format's limits, which also hold for included texts. */
  readonly limits: Limits;
  readonly mode: Mode;
  readonly context: unknown;
  readonly page: PageOptions;
  /** What the page depends on beside its macros, which have a record each. Host code adds to it as it runs. */
  readonly usage: Usage;
  readonly filters: FilterCalls;
}

/** A stage at work: the request, and the list of findings that the stage will return. */
export interface Reporting {
  readonly request: RenderRequest;
  readonly findings: PlacedFinding[];
}

export function createRequest(
  engine: Engine,
  format: Format,
  { mode = "view", context, documentId, output }: PageOptions & { mode?: Mode; context?: unknown } = {},
): RenderRequest {
  const { limits } = format;
  const usage = new Usage();
  const filters = new FilterCalls(engine, context, usage);
  return { engine, format, limits, mode, context, page: { documentId, output }, usage, filters };
}

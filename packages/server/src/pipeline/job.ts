import type { Finding, PlacedFinding, Range } from "../diagnostics.ts";
import type { ActiveFilter, Filter, FilterCall } from "../filters/define.ts";
import type { Format } from "../formats/compile.ts";
import type { Limits } from "../limits.ts";
import { Batches } from "../macros/batch.ts";
import type { Call, Passage } from "../macros/call.ts";
import type { Dependencies } from "../macros/define.ts";
import { Placeholders } from "../macros/placeholders.ts";

export type Mode = "view" | "edit";

/** How the result is to fit into its page. */
export interface PageOptions {
  /** Tells this document's ids from those of others on the same page, where the policy prefixes ids. */
  documentId?: string;
  /** Overrides the format's choice. `xhtml` is well-formed, for feeds. */
  output?: "html" | "xhtml";
}

/** What all of a renderer's jobs share. */
export interface Engine {
  limits: Limits;
  formats: ReadonlyMap<string, Format>;
  filters: ReadonlyMap<string, Filter>;
  formatNamed(name: string): Format;
  /** Receives the errors that authors must not see. */
  onError(error: unknown, where: string): void;
}

/** The state of one render. */
export class Job {
  readonly calls = new Placeholders<Call>();
  readonly limits: Limits;
  readonly findings: PlacedFinding[] = [];
  readonly tags = new Set<string>();
  page: PageOptions = {};
  maxAge = Number.POSITIVE_INFINITY;
  /** Whether the parser records where nodes came from, which adds half to its time. */
  locate: boolean;
  /** Set when the policy refused something whose place is not known. */
  wantsLocations = false;

  constructor(
    private readonly engine: Engine,
    readonly mode: Mode,
    readonly context: unknown,
    readonly batches = new Batches(),
  ) {
    this.limits = engine.limits;
    this.locate = mode === "edit";
  }

  formatNamed(name: string): Format {
    return this.engine.formatNamed(name);
  }

  onError(error: unknown, where: string): void {
    this.engine.onError(error, where);
  }

  dependsOn({ tags = [], maxAge = Number.POSITIVE_INFINITY }: Dependencies): void {
    for (const tag of tags) this.tags.add(tag);
    this.maxAge = Math.min(this.maxAge, maxAge);
  }

  report(finding: Finding, { start, end }: Range = { start: 0, end: 0 }, passage?: Passage): void {
    const place = passage?.reportAt ?? { start, end };
    this.findings.push({ ...finding, start: place.start, end: place.end });
  }

  reportCall(call: Call, finding: Finding): void {
    call.problem ??= finding.message;
    this.report(finding, call, call.passage);
  }

  reportFilterFailure(filter: Filter, error: unknown): void {
    this.onError(error, `filter "${filter.name}"`);
    this.report({ code: "filter-failed", severity: "error", message: `The filter "${filter.label}" failed.` });
    this.dependsOn({ maxAge: 0 });
  }

  filterCall({ settings }: ActiveFilter): FilterCall {
    return { settings, context: this.context, dependsOn: (dependencies) => this.dependsOn(dependencies) };
  }
}

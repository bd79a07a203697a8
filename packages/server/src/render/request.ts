import { type CacheInfo, type Dependencies, Usage } from "../api/dependencies.ts";
import type { ActiveFilter, Filter, FilterCall } from "../api/filter.ts";
import type { Insert } from "../api/html.ts";
import type { Finding, PlacedFinding, Range } from "../base/diagnostics.ts";
import type { Limits } from "../base/limits.ts";
import { Placeholders } from "../base/placeholders.ts";
import { Tally } from "../base/tally.ts";
import type { Format } from "../formats/compile.ts";
import type { Node } from "../html/nodes.ts";
import { Batches } from "./macros/batch.ts";
import type { Call, Passage } from "./macros/call.ts";
import { tooLarge } from "./macros/expansion-limits.ts";
import type { Run } from "./macros/invocation.ts";
import { SOURCE, watchContext, withContext } from "./watch-context.ts";

export type Mode = "view" | "edit";

/** How the result is to fit into its page. */
export interface PageOptions {
  /** Tells this document's ids from those of others on the same page, where the policy prefixes ids. */
  documentId?: string | number;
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

/** The render that a built-in filter is called for. */
export const jobOf = (call: object): Job => (call as { [SOURCE]: Job })[SOURCE];

const warnings = new WeakMap<Engine, Set<string>>();
const MOST_WARNINGS = 1000;

/** The state of one render. */
export class Job {
  readonly calls = new Placeholders<Call>();
  readonly limits: Limits;
  readonly findings: PlacedFinding[] = [];
  /** What filters depend on. Each macro has a record of its own. */
  readonly usage = new Usage();
  readonly runs: Run[] = [];
  /** The passage that each insert in a macro's output stands for. */
  readonly inserted = new Map<Insert, Passage>();
  page: PageOptions = {};
  /** Counts the nodes of the tree that is being built. */
  tally: Tally;
  /** Whether the parser records where nodes came from, which adds half to its time. */
  locate: boolean;
  /** Set when the policy refused something whose place is not known. */
  wantsLocations = false;
  /** The tree that was repaired last, and how many ids it has. DOM filters that find work hand back another one. */
  repaired: { nodes: Node[]; idCount: number } | undefined;
  private readonly findingKinds = new Map<string, Finding>();
  private included = 0;
  private watched: unknown;
  private readonly loaders = new Map<unknown, { usage: Usage; context: unknown }>();

  constructor(
    private readonly engine: Engine,
    /** The document's format. Its limits also hold for the texts that macros include. */
    { limits }: Format,
    readonly mode: Mode,
    readonly context: unknown,
    readonly batches = new Batches(),
  ) {
    this.limits = limits;
    this.tally = new Tally(limits);
    this.locate = mode === "edit";
  }

  formatNamed(name: string): Format {
    return this.engine.formatNamed(name);
  }

  onError(error: unknown, where: string): void {
    this.engine.onError(error, where);
  }

  /** Tells the host of a mistake in its code that would otherwise be reported at every render. */
  warnOnce(message: string, where: string): void {
    const told = warnings.get(this.engine) ?? new Set<string>();
    warnings.set(this.engine, told);
    if (told.size >= MOST_WARNINGS || told.size === told.add(where + message).size) return;
    try {
      this.onError(new Error(message), where);
    } catch {
      // An `onError` that rethrows means to stop at failures, and this page is whole.
    }
  }

  dependsOn(dependencies: Dependencies): void {
    this.usage.add(dependencies);
  }

  describeUsage(): CacheInfo {
    const total = new Usage();
    total.merge(this.usage);
    for (const run of this.runs) run.addOwnUsageTo(total);
    return total.describe();
  }

  watchLoader(loader: unknown): { usage: Usage; context: unknown } {
    let watch = this.loaders.get(loader);
    if (!watch) {
      const usage = new Usage();
      watch = { usage, context: watchContext(this.context, usage) };
      this.loaders.set(loader, watch);
    }
    return watch;
  }

  insertFor(passage: Passage, nodes: Insert["nodes"]): Insert {
    const insert = { nodes };
    this.inserted.set(insert, passage);
    return insert;
  }

  /** Counts a text that a macro renders, before it is scanned. */
  include(source: string): void {
    if (this.included + source.length > this.limits.expandedLength) throw tooLarge(this.limits, "The included text");
    this.included += source.length;
  }

  report({ code, severity, message }: Finding, { start, end }: Range = { start: 0, end: 0 }, passage?: Passage): void {
    const place = passage?.reportAt ?? { start, end };
    // A message may quote a name from the markup, in which a macro's placeholder can stand.
    const quoted = this.calls.replace(message, (call) => call.source);
    this.findings.push({ code, severity, message: quoted, start: place.start, end: place.end });
  }

  /** One object for all findings of a kind, since a mistake may be repeated thousands of times. */
  private sharedFinding(finding: Finding): Finding {
    const known = this.findingKinds.get(finding.message);
    if (known?.code === finding.code && known.severity === finding.severity) return known;
    this.findingKinds.set(finding.message, finding);
    return finding;
  }

  reportCall(call: Call, given: Finding): Finding {
    const finding = this.sharedFinding(given);
    call.problem ??= finding.message;
    this.report(finding, call, call.passage);
    return finding;
  }

  reportFilterFailure(filter: Filter, error: unknown): void {
    this.onError(error, `filter "${filter.name}"`);
    this.report({ code: "filter-failed", severity: "error", message: `The filter "${filter.label}" failed.` });
    this.dependsOn({ maxAge: 0 });
  }

  /** Add to the result with `Object.assign`: a spread takes the context, which can count as reading it. */
  filterCall({ filter, settings }: ActiveFilter): FilterCall {
    return withContext({
      settings,
      dependsOn: filter.pure ? (dependencies: Dependencies) => this.dependsOn(dependencies) : this.usage.awaitOptIn(),
      [SOURCE]: this,
    });
  }

  /** The context as filters get it. */
  watchedContext(): unknown {
    this.watched ??= watchContext(this.context, this.usage);
    return this.watched;
  }
}

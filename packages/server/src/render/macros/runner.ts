/* Runs all of a document's macros, at every level, concurrently. A failure costs only its own macro. */

import type { MacroOutput } from "../../api/macro.ts";
import type { Finding, PlacedFinding } from "../../base/diagnostics.ts";
import { loadFilters } from "../../formats/load-filters.ts";
import { type Build, startBuild } from "../build/build.ts";
import type { RenderRequest } from "../request.ts";
import { Usage } from "../usage.ts";
import { watchContext } from "../watch-context.ts";
import { Batches } from "./batch.ts";
import { type Call, findingAt, type Passage } from "./call.ts";
import { checkExpansion, type Size, tooLarge } from "./expansion-limits.ts";
import { Invocation } from "./invocation.ts";
import { invoke } from "./invoke.ts";
import { type LiftOptions, liftMacros } from "./lift.ts";

/** Makes a macro's output in the place of its `render`. */
export type Substitute = (invocation: Invocation) => MacroOutput | Promise<MacroOutput>;

/** By the order in which a text's macros run. */
export type Substitutes = (order: number) => Substitute | undefined;

/** What the previews of one request share, so that they load together and count as one document. */
export interface SharedWork {
  batches: Batches;
  size: Size;
}

export const newSharedWork = (): SharedWork => ({ batches: new Batches(), size: { length: 0, macros: 0 } });

export interface RunOptions {
  substitutes?: Substitutes;
  /** Macros that have run for this request already, by their order. */
  done?: ReadonlyMap<number, Invocation>;
  shared?: SharedWork;
}

/** A document whose macros have run. Each call holds its output. */
export interface Expansion {
  passage: Passage;
  /** Of the document's own macros, in order: each before those in its body and arguments. */
  invocations: Invocation[];
  /** With those of included texts too. */
  all: Invocation[];
  /** Whether some macro was given an author's text to put into its output. */
  hasInserts: boolean;
  findings: PlacedFinding[];
}

/** What the macros of one document share while they run. */
export class MacroRunner {
  readonly all: Invocation[] = [];
  /** For a macro that needs the words of an included text before the page is built. Its findings are the stage's. */
  readonly build: Build;
  private readonly loaders = new Map<unknown, { usage: Usage; context: unknown }>();
  private included = 0;

  constructor(
    readonly request: RenderRequest,
    readonly batches: Batches,
  ) {
    this.build = startBuild(request);
  }

  report(call: Call, finding: Finding): void {
    this.build.findings.push(findingAt(call, finding));
  }

  lift(source: string, options: LiftOptions): Passage {
    const { passage, findings } = liftMacros(source, this.request, options);
    for (const finding of findings) this.build.findings.push(finding);
    return passage;
  }

  /** Counts a text that a macro renders, before it is scanned. */
  countIncluded({ length }: string): void {
    const { limits } = this.request;
    if (this.included + length > limits.expandedLength) throw tooLarge(limits, "The included text");
    this.included += length;
  }

  /** The context as one batch loader gets it, and the record of what it reads there. */
  watchLoader(loader: unknown): { usage: Usage; context: unknown } {
    let watch = this.loaders.get(loader);
    if (!watch) {
      const usage = new Usage();
      watch = { usage, context: watchContext(this.request.context, usage) };
      this.loaders.set(loader, watch);
    }
    return watch;
  }

  /** `ancestry` is the texts that are being rendered, outermost first, ending with this one. */
  async run(passage: Passage, ancestry: readonly string[], { substitutes, done }: RunOptions): Promise<Invocation[]> {
    const invocations: Invocation[] = [];
    const pending: Promise<void>[] = [];
    const start = ({ calls }: Passage, parent?: Invocation): void => {
      for (const call of calls) {
        if (!call.macro) continue;
        const order = invocations.length;
        const earlier = done?.get(order);
        const invocation = earlier ?? new Invocation(call, this, ancestry, parent);
        invocations.push(invocation);
        if (earlier) {
          call.output = earlier.call.output;
          continue;
        }
        this.all.push(invocation);
        const running = invoke(invocation, call.macro, substitutes?.(order));
        if (running) pending.push(running);
        if (call.body) start(call.body, invocation);
        if (call.fields) for (const field of Object.values(call.fields)) start(field, invocation);
      }
    };
    start(passage);
    if (pending.length > 0) await Promise.all(pending);
    return invocations;
  }
}

/** The second stage of a render. It throws a `LimitError` if the output would make the document too large. */
export async function runMacros(
  passage: Passage,
  request: RenderRequest,
  options: RunOptions = {},
): Promise<Expansion> {
  const loading = loadFilters(passage.format);
  if (loading) await loading;
  if (passage.calls.length === 0) return { passage, invocations: [], all: [], hasInserts: false, findings: [] };
  const { batches, size } = options.shared ?? newSharedWork();
  const runner = new MacroRunner(request, batches);
  const invocations = await runner.run(passage, [passage.source], options);
  if (invocations.length > 0) checkExpansion(passage, request, size);
  const hasInserts = invocations.some(({ slots, texts }) => slots || texts);
  return { passage, invocations, all: runner.all, hasInserts, findings: runner.build.findings };
}

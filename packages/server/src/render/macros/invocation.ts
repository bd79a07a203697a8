import { Usage } from "../../api/dependencies.ts";
import { createHtml, type Html } from "../../api/html.ts";
import type { BatchLoader, Macro, MacroCall } from "../../api/macro.ts";
import type { Finding } from "../../base/diagnostics.ts";
import { LimitError, MacroError } from "../../base/errors.ts";
import type { Memos } from "../../cache/memo.ts";
import type { Format } from "../../formats/compile.ts";
import { buildPassage } from "../build/build.ts";
import type { Job } from "../request.ts";
import { SOURCE, watchContext, withContext } from "../watch-context.ts";
import type { Call, Passage } from "./call.ts";
import { liftMacros } from "./lift.ts";
import { runMacros } from "./runner.ts";

export interface TextOptions {
  format?: string;
  inline?: boolean;
}

/** A text that a macro had rendered. `markup` is absent while it is under way, or if it failed. */
interface IncludedText {
  source: string;
  options: TextOptions;
  runs: Run[];
  markup?: Html;
}

function allowedAttributes(
  format: Format,
  run: Run,
  name: string,
  given: Readonly<Record<string, unknown>>,
): Record<string, string> {
  const attributes = Object.entries(given).flatMap(([name, value]) =>
    typeof value === "string" ? { name, value } : [],
  );
  if (format.policy.asksHost(attributes)) run.usage.add({ maxAge: 0 });
  const verdict = format.policy.review({ name, attributes });
  return verdict.action === "keep"
    ? Object.fromEntries(verdict.attributes.map(({ name, value }) => [name, value]))
    : {};
}

/** The first push would reserve room for 17 items, and most of a run's lists have one. */
function append<Item>(list: Item[] | undefined, item: Item): Item[] {
  list?.push(item);
  return list ?? [item];
}

/** Few macros want a signal, so it is made on demand. */
const SIGNAL: PropertyDescriptor & ThisType<{ [SOURCE]: Run }> = {
  enumerable: true,
  get() {
    return this[SOURCE].signal();
  },
};

/** One use of a macro: what its `render` is given, and a record of what it did with that. */
export class Run {
  /** Whether `render` gave a result. */
  rendered = false;
  /** The rich arguments and the body. */
  slots: Html[] | undefined;
  warnings: Finding[] | undefined;
  texts: IncludedText[] | undefined;
  /** What its loaders read, which counts against every macro that they serve. */
  private loaders: Usage[] | undefined;
  private ownUsage: Usage | undefined;
  private controller: AbortController | undefined;
  private watched: unknown;

  constructor(
    readonly call: Call,
    private readonly job: Job,
    /** The texts that are being rendered around it, outermost first. */
    private readonly ancestry: readonly string[],
    /** The macro in whose body or argument it stands. */
    readonly parent?: Run,
  ) {}

  /** Most macros depend on nothing, so it is made on demand. */
  get usage(): Usage {
    this.ownUsage ??= new Usage();
    return this.ownUsage;
  }

  get shared(): boolean {
    return (this.ownUsage?.shared ?? true) && (this.loaders?.every((usage) => usage.shared) ?? true);
  }

  addOwnUsageTo(total: Usage): void {
    if (this.ownUsage) total.merge(this.ownUsage);
    if (this.loaders) for (const usage of this.loaders) total.merge(usage);
  }

  slot(passage: Passage): Html {
    const { job } = this;
    const slot = createHtml([
      job.insertFor(passage, () => [{ type: "slot", passage, children: buildPassage(passage, job) }]),
    ]);
    this.slots = append(this.slots, slot);
    return slot;
  }

  abort(): void {
    this.controller ??= new AbortController();
    this.controller.abort();
  }

  warn(message: string, code = "macro-warning"): void {
    this.warnings = append(this.warnings, this.job.reportCall(this.call, { code, severity: "warning", message }));
  }

  async renderText(source: string, options: TextOptions = {}, memos?: Memos): Promise<Html> {
    const { call, job, ancestry } = this;
    const text: IncludedText = { source, options: { format: options.format, inline: options.inline }, runs: [] };
    this.texts = append(this.texts, text);
    if (ancestry.includes(source)) throw new MacroError("This text includes itself.", { code: "macro-cycle" });
    const { macroDepth } = job.limits;
    if (ancestry.length >= macroDepth) throw new LimitError("macroDepth", macroDepth, "The nesting of included text");
    job.include(source);
    const format = options.format === undefined ? call.passage.format : job.formatNamed(options.format);
    const passage = liftMacros(source, job, {
      format,
      inline: options.inline,
      reportAt: call.passage.reportAt ?? call,
    });
    text.runs = await runMacros(passage, job, { ancestry: [...ancestry, source], memos });
    text.markup = createHtml([job.insertFor(passage, () => buildPassage(passage, job))]);
    return text.markup;
  }

  watchedContext(): unknown {
    this.watched ??= watchContext(this.job.context, this.usage);
    return this.watched;
  }

  signal(): AbortSignal {
    this.controller ??= new AbortController();
    return this.controller.signal;
  }

  argumentFor({ name, pure }: Macro, args: Record<string, unknown>, body: Html | undefined): MacroCall {
    const { call } = this;
    const given: Omit<MacroCall, "context" | "signal"> & { [SOURCE]: Run } = {
      name,
      args: args as MacroCall["args"],
      rawArgs: call.rawArgs,
      body,
      bodySource: call.closeStart === undefined ? undefined : call.passage.source.slice(call.openEnd, call.closeStart),
      alone: call.alone,
      load: (loader, key) => this.load(loader, key),
      renderText: (source, options) => this.renderText(source, options),
      allowedAttributes: (element, attributes) => allowedAttributes(call.passage.format, this, element, attributes),
      dependsOn: pure ? (dependencies) => this.usage.add(dependencies) : this.usage.awaitOptIn(),
      warn: (message, code) => this.warn(message, code),
      [SOURCE]: this,
    };
    return Object.defineProperty(withContext(given), "signal", SIGNAL) as unknown as MacroCall;
  }

  private load<Key, Value>(loader: BatchLoader<Key, Value, unknown>, key: Key): Promise<Value | undefined> {
    const { usage, context } = this.job.watchLoader(loader);
    if (!this.loaders?.includes(usage)) this.loaders = append(this.loaders, usage);
    return this.job.batches.load(loader, key, context);
  }
}

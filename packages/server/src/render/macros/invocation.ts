import type { CacheInfo } from "../../api/dependencies.ts";
import { createHtml, type Html, piecesOf } from "../../api/html.ts";
import type { BatchLoader, Macro, MacroCall } from "../../api/macro.ts";
import type { Finding } from "../../base/diagnostics.ts";
import { LimitError, MacroError } from "../../base/errors.ts";
import type { Format } from "../../formats/compile.ts";
import { loadFilters } from "../../formats/load-filters.ts";
import { textOf } from "../../html/nodes.ts";
import { buildInsert } from "../build/build.ts";
import type { RenderRequest } from "../request.ts";
import { Usage } from "../usage.ts";
import { SOURCE, watchContext, withContext } from "../watch-context.ts";
import type { Call, Passage } from "./call.ts";
import type { MacroRunner, Substitutes } from "./runner.ts";

export interface TextOptions {
  format?: string;
  inline?: boolean;
}

/** A text that a macro had rendered. `markup` is absent while it is under way, or if it failed. */
interface IncludedText {
  source: string;
  options: TextOptions;
  invocations: Invocation[];
  markup?: Html;
}

function allowedAttributes(
  format: Format,
  invocation: Invocation,
  name: string,
  given: Readonly<Record<string, unknown>>,
): Record<string, string> {
  const attributes = Object.entries(given).flatMap(([name, value]) =>
    typeof value === "string" ? { name, value } : [],
  );
  if (format.policy.asksHost(attributes)) invocation.usage.add({ maxAge: 0 });
  const verdict = format.policy.review({ name, attributes });
  return verdict.action === "keep"
    ? Object.fromEntries(verdict.attributes.map(({ name, value }) => [name, value]))
    : {};
}

/** Few macros want a signal, so it is made on demand. */
const SIGNAL: PropertyDescriptor & ThisType<{ [SOURCE]: Invocation }> = {
  enumerable: true,
  get() {
    return this[SOURCE].signal();
  },
};

/** One use of a macro: what its `render` is given, and a record of what it did with that. */
export class Invocation {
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
    readonly runner: MacroRunner,
    /** The texts that are being rendered around it, outermost first. */
    private readonly ancestry: readonly string[],
    /** The macro in whose body or argument it stands. */
    readonly parent?: Invocation,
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

  /** The markup that stands for the body or a rich argument. */
  slot(passage: Passage): Html {
    const slot = createHtml([{ passage, isSlot: true }]);
    this.slots ??= [];
    this.slots.push(slot);
    return slot;
  }

  abort(): void {
    this.controller ??= new AbortController();
    this.controller.abort();
  }

  warn(message: string, code = "macro-warning"): void {
    const finding = { code, severity: "warning", message } as const;
    this.warnings ??= [];
    this.warnings.push(finding);
    this.runner.report(this.call, finding);
  }

  async renderText(source: string, options: TextOptions = {}, substitutes?: Substitutes): Promise<Html> {
    const { call, runner, ancestry } = this;
    const text: IncludedText = { source, options: { format: options.format, inline: options.inline }, invocations: [] };
    this.texts ??= [];
    this.texts.push(text);
    if (ancestry.includes(source)) throw new MacroError("This text includes itself.", { code: "macro-cycle" });
    const { macroDepth } = runner.request.limits;
    if (ancestry.length >= macroDepth) throw new LimitError("macroDepth", macroDepth, "The nesting of included text");
    runner.countIncluded(source);
    const format =
      options.format === undefined ? call.passage.format : runner.request.engine.formatNamed(options.format);
    const loading = loadFilters(format);
    if (loading) await loading;
    const passage = runner.lift(source, {
      format,
      placeholders: call.passage.placeholders,
      inline: options.inline,
      reportAt: call.passage.reportAt ?? call,
    });
    text.invocations = await runner.run(passage, [...ancestry, source], { substitutes });
    text.markup = createHtml([{ passage, isSlot: false }]);
    return text.markup;
  }

  watchedContext(): unknown {
    this.watched ??= watchContext(this.runner.request.context, this.usage);
    return this.watched;
  }

  signal(): AbortSignal {
    this.controller ??= new AbortController();
    return this.controller.signal;
  }

  argumentFor({ name, pure }: Macro, args: Record<string, unknown>, body: Html | undefined): MacroCall {
    const { call } = this;
    const given: Omit<MacroCall, "context" | "signal"> & { [SOURCE]: Invocation } = {
      name,
      args: args as MacroCall["args"],
      rawArgs: call.rawArgs,
      body,
      bodySource: call.closeStart === undefined ? undefined : call.passage.source.slice(call.openEnd, call.closeStart),
      alone: call.alone,
      load: (loader, key) => this.load(loader, key),
      renderText: (source, options) => this.renderText(source, options),
      allowedAttributes: (element, attributes) => allowedAttributes(call.passage.format, this, element, attributes),
      dependsOn: this.usage.dependsOnFor({ pure }),
      warn: (message, code) => this.warn(message, code),
      [SOURCE]: this,
    };
    return Object.defineProperty(withContext(given), "signal", SIGNAL) as unknown as MacroCall;
  }

  private load<Key, Value>(loader: BatchLoader<Key, Value, unknown>, key: Key): Promise<Value | undefined> {
    const { usage, context } = this.runner.watchLoader(loader);
    if (!this.loaders?.includes(usage)) this.loaders = [...(this.loaders ?? []), usage];
    return this.runner.batches.load(loader, key, context);
  }
}

/** For a built-in macro that needs more than hosts' macros are given. */
export const invocationOf = (call: Pick<MacroCall, "renderText">): Invocation =>
  (call as unknown as { [SOURCE]: Invocation })[SOURCE];

/** For a built-in macro: the words of a text that it has had rendered. */
export function textOfIncluded(call: Pick<MacroCall, "renderText">, markup: Html): string {
  const { build } = invocationOf(call).runner;
  return piecesOf(markup)
    .map((piece) => (typeof piece === "string" ? piece : textOf(buildInsert(piece, build))))
    .join("");
}

/** What a whole page depends on. */
export function describeUsage({ usage }: RenderRequest, all: readonly Invocation[]): CacheInfo {
  const total = new Usage();
  total.merge(usage);
  for (const invocation of all) invocation.addOwnUsageTo(total);
  return total.describe();
}

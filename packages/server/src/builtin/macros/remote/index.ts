import { decodeHTML } from "entities";
import { LRUCache } from "lru-cache";
import { html, trustedHtml } from "../../../api/html.ts";
import { endsInText } from "../../../api/html-escaping.ts";
import { defineMacro, type Macro, type MacroCall, type MacroOutput } from "../../../api/macro.ts";
import { aFunction, aListOf, anObjectWith, anything, isRecord, satisfying } from "../../../base/checks.ts";
import { ConfigError, MacroError, requirePositive } from "../../../base/errors.ts";
import { randomKey } from "../../../base/platform.ts";
import type { JsonObject } from "../../../base/read-body.ts";
import type { Dialect } from "../../../dialects/define.ts";
import { invocationOf } from "../../../render/macros/invocation.ts";
import { type Batch, renderInBatches } from "./batches.ts";
import { DIALECTS, readDeclaration } from "./declaration.ts";
import { askHost, type HostAddress, HostError } from "./host.ts";

/** What `remoteMacros` takes. */
export interface RemoteMacroOptions<Context = unknown> extends HostAddress {
  /** The host's answer to `list`, where the page has it already. It is then not asked for. */
  list?: { macros: readonly unknown[]; batch?: number };
  /** What the host is told with each batch, as JSON, such as the id of the post. By default nothing. */
  context?(context: Context): unknown;
  /** Dialects of your own, which the list may then name. */
  dialects?: readonly Dialect[];
  /** Told of each entry of the list that is left out, and why. The default logs it. */
  onError?(error: unknown): void;
}

const LIST_TIMEOUT_MS = 20_000;
const DEFAULT_BATCH = 50;

const checkOptions = anObjectWith(
  {
    url: satisfying((url) => typeof url === "string" || url instanceof URL, "an address"),
    headers: satisfying((headers) => isRecord(headers) || typeof headers === "function", "an object or a function"),
    fetch: aFunction,
    list: satisfying(isRecord, "an object with macros"),
    context: aFunction,
    dialects: aListOf(anything),
    onError: aFunction,
  },
  ["url"],
);

interface Result {
  html: string;
  tags?: string[];
  maxAge?: number;
}

/** One use of a macro. `order` keeps apart those that are written alike, since a host may number them. */
type Use = Omit<Batch, "macros"> & { macro: JsonObject; order: number };

function readResult(result: unknown): Result {
  const { html, error, argument, tags, maxAge } = isRecord(result) ? result : ({} as JsonObject);
  if (typeof error === "string")
    throw new MacroError(error, { argument: typeof argument === "string" ? argument : undefined });
  if (typeof html !== "string") throw new HostError('must give each macro "html" or "error", as text');
  // `dependsOn` checks these.
  return { html, tags: (tags ?? undefined) as Result["tags"], maxAge: (maxAge ?? undefined) as Result["maxAge"] };
}

class RemoteRenderer {
  /** Made at the first use, since workerd has no random numbers while a module loads. */
  private key = "";
  /** The editor has all of a text rendered after each edit, and that passes by the page cache. */
  private readonly whileEditing = new LRUCache<string, Result>({
    maxSize: 5_000_000,
    sizeCalculation: (result, key) => result.html.length + key.length,
  });
  private uses = 0;

  constructor(
    private readonly options: RemoteMacroOptions,
    private readonly batchSize: number,
  ) {}

  private readonly loader = (uses: Use[]): { result: Promise<unknown> }[] => {
    const { context, deadline } = uses[0] as Use;
    const all = { macros: uses.map(({ macro }) => macro), context, deadline };
    return renderInBatches(this.options, all, this.batchSize).map((result) => ({ result }));
  };

  async render(given: MacroCall): Promise<MacroOutput> {
    const { call, runner } = invocationOf(given);
    const deadline = Date.now() + runner.request.limits.macroMs;
    if (given.body) {
      this.key ||= randomKey();
      // With markup and both cases in it, so that a macro which escapes, strips or respells its body is noticed.
      const placeholder = `<span>Body ${this.key}</span>`;
      const output = await this.ask(given, placeholder, deadline);
      const [before = "", after, ...more] = output.split(placeholder);
      const isIntact = after !== undefined && more.length === 0 && !(before + after).toLowerCase().includes(this.key);
      if (isIntact && endsInText(before)) return html`${trustedHtml(before)}${given.body}${trustedHtml(after)}`;
      if (call.withheld && call.macro?.bodyPolicy !== "guarded")
        throw new MacroError(`"${given.name}" cannot hold text that is for some readers only.`);
    }
    const output = await this.ask(given, given.bodySource, deadline);
    return call.inAttribute && !output.includes("<") ? decodeHTML(output) : trustedHtml(output);
  }

  private async ask(given: MacroCall, body: string | undefined, deadline: number): Promise<string> {
    const { call, runner } = invocationOf(given);
    const { passage, start, openEnd, closeStart = call.end, end } = call;
    const source = passage.source.slice(start, openEnd) + (body ?? "") + passage.source.slice(closeStart, end);
    const macro = { name: given.name, dialect: call.dialect.name, args: { ...given.rawArgs }, body, source };
    const context = this.options.context?.(given.context);
    const key = runner.request.mode === "edit" ? JSON.stringify([macro, context]) : undefined;
    const kept = key === undefined ? undefined : this.whileEditing.get(key);
    if (kept) return kept.html;
    const loaded = await given.load(this.loader, { macro, context, deadline, order: this.uses++ });
    const result = readResult(await loaded?.result);
    const { tags, maxAge } = result;
    given.dependsOn({ tags, maxAge: maxAge ?? (tags?.length ? undefined : 0) });
    // `invalidate` does not reach these, so a result with tags is not kept.
    if (key && maxAge && !tags?.length) this.whileEditing.set(key, result, { ttl: Math.ceil(maxAge * 1000) });
    return result.html;
  }
}

/**
 * The macros of a host in any language, which lists and renders them through one JSON route. Its output is checked like
 * any macro's. This rejects if the list cannot be had.
 *
 * @example
 * const renderer = createRenderer({ macros: [await remoteMacros({ url: "https://cms.example.org/macros" })] });
 */
export async function remoteMacros<Context = unknown>(options: RemoteMacroOptions<Context>): Promise<Macro<Context>[]> {
  checkOptions(options, "remoteMacros");
  const { onError = (error) => console.error("macrobridge:", error) } = options;
  const { macros, batch } = options.list ?? (await askHost(options, { action: "list" }, LIST_TIMEOUT_MS));
  if (!Array.isArray(macros)) throw new ConfigError("remoteMacros.list.macros", "must be a list");
  const batchSize = requirePositive(batch ?? DEFAULT_BATCH, "remoteMacros.list.batch");
  const remote = new RemoteRenderer(options as RemoteMacroOptions, batchSize);
  const dialects = new Map([...DIALECTS, ...(options.dialects ?? [])].map((dialect) => [dialect.name, dialect]));
  return macros.flatMap((entry: unknown, index) => {
    try {
      const path = `remoteMacros.list.macros[${index}]`;
      const declared = readDeclaration(isRecord(entry) ? entry : { name: entry }, dialects, path);
      return defineMacro({ ...declared, version: String(options.url), render: (call) => remote.render(call) });
    } catch (error) {
      onError(error);
      return [];
    }
  });
}

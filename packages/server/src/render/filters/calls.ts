/* This folder runs filters, with a file for each of their stages: `generate`, `urls`, `dom` and `text`. */

import type { ActiveFilter, Filter, FilterCall } from "../../api/filter.ts";
import type { PlacedFinding } from "../../base/diagnostics.ts";
import type { Tally } from "../../base/tally.ts";
import type { Engine } from "../../formats/compile.ts";
import type { Usage } from "../usage.ts";
import { SOURCE, watchContext, withContext } from "../watch-context.ts";
import { GeneratorClock } from "./time-limit.ts";

export const TALLY = Symbol("tally");

/** For a built-in generator or DOM filter whose own work costs memory: an empty count with its stage's limit. */
export const tallyFor = (call: object): Tally => (call as { [TALLY]: Tally })[TALLY].another();

/** Calls one render's filters, and keeps what has to last from one call to the next. */
export class FilterCalls {
  readonly clock = new GeneratorClock();
  /** The URLs that have come out of the URL filters, and what those added to `rel`. */
  readonly finishedUrls = new Map<string, string[]>();
  private watched: unknown;

  constructor(
    private readonly engine: Engine,
    private readonly context: unknown,
    private readonly usage: Usage,
  ) {}

  /** Add to the result with `Object.assign`: a spread takes the context, which can count as reading it. */
  argumentFor({ filter, settings }: ActiveFilter): FilterCall {
    return withContext({ settings, dependsOn: this.usage.dependsOnFor(filter), [SOURCE]: this });
  }

  watchedContext(): unknown {
    this.watched ??= watchContext(this.context, this.usage);
    return this.watched;
  }

  /** Tells the host, keeps the page out of caches, and gives the finding for the author. */
  failure(filter: Filter, error: unknown): PlacedFinding {
    this.engine.onError(error, `filter "${filter.name}"`);
    this.usage.add({ maxAge: 0 });
    const message = `The filter "${filter.label}" failed.`;
    return { code: "filter-failed", severity: "error", message, start: 0, end: 0 };
  }
}

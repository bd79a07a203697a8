/*
 * The cache, which wraps the pipeline. This file finds and stores entries; `stored-page.ts` says what is in one, and
 * `store.ts` what a place to keep them must do.
 */

import type { Engine } from "../formats/compile.ts";
import { checkSourceSize } from "../render/macros/lift.ts";
import type { RenderRequest } from "../render/request.ts";
import { kindOfContext } from "../render/watch-context.ts";
import { digest } from "./fingerprint.ts";
import type { Report, Store } from "./store.ts";
import { isFresh, renderAndKeep, renderFromStored, type Served, type StoredPage } from "./stored-page.ts";

/** Renders through a store, and lets identical renders that overlap share one run. */
export class PageCache {
  private readonly underWay = new Map<string, Promise<StoredPage | undefined>>();
  /** Counts this renderer's invalidations, for when the store is away and gives no stamp. */
  private invalidations = 0;
  private readonly report: Report;
  private setup = { text: "", digest: "" };

  constructor(
    private readonly store: Store,
    private readonly fingerprint: () => string,
    engine: Engine,
  ) {
    this.report = (error) => engine.onError(error, "cache");
  }

  async render(source: string, request: RenderRequest): Promise<Served> {
    checkSourceSize(source, request.limits);
    const setup = this.setupOf(request);
    const key = `${setup}:${digest(source)}`;
    const lookup = this.store.read(key, this.report);
    const { entry, stamp } = lookup instanceof Promise ? await lookup : lookup;
    if (entry && isFresh(entry)) return renderFromStored(entry, source, request);

    // A run is joined only if nothing has been invalidated since it began.
    const flight = `${key} ${stamp} ${this.invalidations}`;
    const running = this.underWay.get(flight);
    const shared = running && (await running);
    if (shared) return renderFromStored(shared, source, request);
    // A macro's version may change while this render waits. The result then does not belong under this key.
    const holds = (): boolean => this.setupOf(request) === setup;
    const heldAtStart = holds();
    const rendering = renderAndKeep(source, request).then(({ served, stored }) => ({
      served,
      entry: heldAtStart && holds() ? stored : undefined,
    }));
    this.underWay.set(
      flight,
      rendering.then(
        (rendered) => rendered.entry,
        () => undefined,
      ),
    );
    try {
      const rendered = await rendering;
      if (stamp !== undefined && rendered.entry) await this.store.write(key, rendered.entry, stamp, this.report);
      return rendered.served;
    } finally {
      this.underWay.delete(flight);
    }
  }

  invalidate(tags: readonly string[]): Promise<void> {
    this.invalidations++;
    return this.store.invalidate(tags, this.report);
  }

  /** All that shapes the result beside the source. Most renders have the same as the one before. */
  private setupOf({ format, page, context }: RenderRequest): string {
    const text = JSON.stringify([format.name, page, kindOfContext(context)]) + this.fingerprint();
    if (text !== this.setup.text) this.setup = { text, digest: digest(text) };
    return this.setup.digest;
  }
}

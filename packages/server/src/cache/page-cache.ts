import type { Format } from "../formats/compile.ts";
import { checkSourceSize } from "../render/pipeline.ts";
import type { Engine, Job } from "../render/request.ts";
import { kindOfContext } from "../render/watch-context.ts";
import { digest } from "./fingerprint.ts";
import type { Report, Store } from "./store.ts";
import { type Entry, isFresh, renderFromEntry, renderNewEntry } from "./stored-page.ts";

/** Renders through a store, and lets identical renders that overlap share one run. */
export class PageCache {
  private readonly underWay = new Map<string, Promise<Entry | undefined>>();
  /** Counts this renderer's invalidations, for when the store is away and gives no stamp. */
  private invalidations = 0;
  private readonly report: Report;
  private setup = { spelled: "", digest: "" };

  constructor(
    private readonly store: Store,
    private readonly fingerprint: () => string,
    engine: Engine,
  ) {
    this.report = (error) => engine.onError(error, "cache");
  }

  async render(source: string, format: Format, job: Job): Promise<string> {
    checkSourceSize(source, job.limits);
    const setup = this.setupOf(format, job);
    const key = `${setup}:${digest(source)}`;
    const lookup = this.store.read(key, this.report);
    const { entry, stamp } = lookup instanceof Promise ? await lookup : lookup;
    if (entry && isFresh(entry)) return renderFromEntry(entry, source, format, job);

    // A run is joined only if nothing has been invalidated since it began.
    const flight = `${key} ${stamp} ${this.invalidations}`;
    const running = this.underWay.get(flight);
    const shared = running && (await running);
    if (shared) return renderFromEntry(shared, source, format, job);
    // A macro's version may change while this render waits. The result then does not belong under this key.
    const holds = (): boolean => this.setupOf(format, job) === setup;
    const heldAtStart = holds();
    const rendering = renderNewEntry(source, format, job).then(({ html, entry }) => ({
      html,
      entry: heldAtStart && holds() ? entry : undefined,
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
      return rendered.html;
    } finally {
      this.underWay.delete(flight);
    }
  }

  invalidate(tags: readonly string[]): Promise<void> {
    this.invalidations++;
    return this.store.invalidate(tags, this.report);
  }

  /** All that shapes the result beside the source. Most renders have the same as the one before. */
  private setupOf(format: Format, { page, context }: Job): string {
    const spelled = JSON.stringify([format.name, page, kindOfContext(context)]) + this.fingerprint();
    if (spelled !== this.setup.spelled) this.setup = { spelled, digest: digest(spelled) };
    return this.setup.digest;
  }
}

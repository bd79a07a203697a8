import { anObjectWith, anything, aString, isRecord, satisfying } from "../base/checks.ts";
import { ConfigError, requirePositive } from "../base/errors.ts";
import { randomKey } from "../base/platform.ts";
import { type Link, RedisConnection, type Target, within } from "./redis-connection.ts";
import { INVALIDATE, listTags, READ, WRITE } from "./redis-scripts.ts";
import { type Lookup, type RenderCache, type Report, STORE, type Store, type Stored } from "./store.ts";

/** Say where Redis is with `url`, `options` or `client`. */
export interface RedisCacheOptions {
  /** `redis://host:port/database`, or `rediss://` for TLS. */
  url?: string;
  /** Options for ioredis, such as `tls` or `sentinels`. Those about reconnecting and queueing are overridden. */
  options?: object;
  /** An ioredis client whose options are copied. The cache has a connection of its own, and leaves this one alone. */
  client?: { options: object };
  /** Starts every key. Sites that share one Redis each need their own. The default is `macrobridge:`. */
  prefix?: string;
  /** How long a render waits for Redis before it goes on without. The default is 250. */
  timeoutMs?: number;
  /** How long Redis may take to connect or to answer before it counts as away. The default is 3000. */
  giveUpMs?: number;
  /** Seconds after which Redis drops an entry that has no shorter age. The default is one day. */
  maxAge?: number;
}

type Settings = Required<Pick<RedisCacheOptions, "prefix" | "timeoutMs" | "giveUpMs" | "maxAge">>;

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;
/** A hung server keeps its connection for this long, so that invalidations queue up on it. */
const PATIENCE_MS = 10_000;

/**
 * A call that is late goes on in the background, and renders skip the cache meanwhile. Only a call that fails takes the
 * store down. Invalidations may then have been lost, so it discards all entries before it comes up again.
 */
class RedisStore implements Store {
  private readonly stateKey: string;
  private status: "up" | "down" | "closed" = "up";
  private lateCalls = 0;
  /** One report is enough until Redis answers in time again. */
  private hasReported = false;
  private readonly invalidations = new Set<Promise<unknown>>();
  /** The last invalidation that may not have arrived, until all entries have been discarded after it. */
  private unconfirmed: { report: Report } | undefined;

  constructor(
    private readonly connection: RedisConnection,
    private readonly settings: Settings,
  ) {
    this.stateKey = `${settings.prefix}state`;
  }

  private get isUsable(): boolean {
    return this.status === "up" && this.lateCalls === 0;
  }

  async read(key: string, report: Report): Promise<Lookup> {
    if (!this.isUsable) return {};
    const call = this.send(report, async ({ client, run }): Promise<Lookup> => {
      const reply = await client.eval(READ, 2, this.stateKey, this.settings.prefix + key, run, randomKey());
      const [stamp, data] = reply as [string, string?];
      return { stamp, entry: data ? JSON.parse(data) : undefined };
    });
    const lookup = await this.waitFor(call, report);
    return (this.isUsable && lookup) || {};
  }

  async write(key: string, entry: Stored, stamp: string, report: Report): Promise<void> {
    const { prefix, maxAge } = this.settings;
    const life = Math.ceil(Math.min(maxAge * 1000, (entry.expires ?? Number.POSITIVE_INFINITY) - Date.now()));
    if (!this.isUsable || life <= 0) return;
    const values = [stamp, listTags(entry.tags), JSON.stringify(entry), life];
    const call = this.send(report, ({ client }) =>
      // A full Redis refuses new entries, but those that it has are still good.
      client.eval(WRITE, 1, prefix + key, ...values).catch((error: Error) => {
        if (!/\bOOM\b/.test(error.message)) throw error;
        report(error);
      }),
    );
    await this.waitFor(call, report);
  }

  async invalidate(tags: readonly string[], report: Report): Promise<void> {
    if (this.status === "closed") return report(new Error("The cache is closed, so nothing was invalidated"));
    const { prefix, timeoutMs, giveUpMs } = this.settings;
    const connects = this.status === "up" && !this.connection.isOpen;
    if (this.status === "down") this.unconfirmed = { report };
    // It is sent even while down: a hung Redis then applies it before other servers get an answer.
    const call = this.send(report, ({ client }) =>
      client.eval(INVALIDATE, 2, this.stateKey, `${prefix}absent`, listTags(tags)).then(() => true),
    ).then((confirmed) => {
      this.invalidations.delete(call);
      if (!confirmed) this.unconfirmed = { report };
    });
    this.invalidations.add(call);
    await this.waitFor(call, report, connects ? giveUpMs : timeoutMs);
  }

  /** Other servers go on serving old pages unless this one's invalidations arrive first. */
  async close(): Promise<void> {
    this.status = "closed";
    const { giveUpMs } = this.settings;
    // Each gives up in time by itself. This timer keeps the process alive until then.
    await within(2 * giveUpMs, Promise.all(this.invalidations)).catch(() => {});
    const { unconfirmed } = this;
    if (unconfirmed) {
      this.connection.drop();
      await within(giveUpMs, this.discardEntries()).catch((cause) =>
        unconfirmed.report(new Error("The cache was closed before an invalidation reached Redis", { cause })),
      );
    }
    this.connection.drop();
  }

  /** Gives undefined if the call fails. */
  private async send<Value>(report: Report, work: (link: Link) => Promise<Value>): Promise<Value | undefined> {
    try {
      await this.connection.load();
      if (this.status === "closed" && this.invalidations.size === 0) return undefined;
      return await within(this.settings.giveUpMs, this.connection.open().then(work), false);
    } catch (error) {
      if (this.status === "up") {
        this.status = "down";
        void this.recover();
        this.reportOnce(error, report);
      }
      return undefined;
    }
  }

  private async waitFor<Value>(call: Promise<Value>, report: Report, milliseconds = this.settings.timeoutMs) {
    // A failure to load is reported by the call.
    await this.connection.load().catch(() => {});
    const wasOpen = this.connection.isOpen;
    try {
      const value = await within(milliseconds, call);
      if (this.isUsable) this.hasReported = false;
      return value;
    } catch (error) {
      // A handshake takes several round trips, so that is no fault.
      if (wasOpen) this.reportOnce(error, report);
      this.lateCalls++;
      void call.finally(() => this.lateCalls--);
      return undefined;
    }
  }

  private reportOnce(error: unknown, report: Report): void {
    if (!this.hasReported) report(error);
    this.hasReported = true;
  }

  private async discardEntries(): Promise<void> {
    const { unconfirmed } = this;
    const { client } = await this.connection.open();
    await client.unlink(this.stateKey);
    if (this.unconfirmed === unconfirmed) this.unconfirmed = undefined;
  }

  private async recover(pause = FIRST_RETRY_MS): Promise<void> {
    if (this.status !== "down") return;
    const discarded = await within(PATIENCE_MS, this.discardEntries(), false).then(
      () => true,
      () => false,
    );
    if (this.status !== "down") return;
    if (!discarded) this.connection.drop();
    if (discarded && !this.unconfirmed) this.status = "up";
    else setTimeout(() => this.recover(Math.min(2 * pause, LONGEST_RETRY_MS)), pause).unref();
  }
}

const checkOptions = anObjectWith({
  // The message leaves the URL out, since it may hold a password.
  url: satisfying(
    (url) =>
      typeof url === "string" &&
      /^rediss?:\/\/./.test(url) &&
      URL.canParse(url) &&
      /^\/?\d*$/.test(new URL(url).pathname),
    "a URL that starts with redis:// or rediss://, whose path is at most a database's number",
  ),
  options: satisfying(isRecord, "an object of options for ioredis"),
  client: satisfying(
    (client) => isRecord(client) && isRecord(client.options) && client.isCluster === false,
    "an ioredis client, and not a Cluster",
  ),
  prefix: aString,
  timeoutMs: anything,
  giveUpMs: anything,
  maxAge: anything,
});

function targetOf({ url, options, client }: RedisCacheOptions): Target {
  if (url && client) throw new ConfigError("cache.client", "cannot be given together with url");
  const target: Target = { url, options: { ...client?.options, ...options } };
  const { host, port, path, sentinels } = target.options;
  // A forgotten environment variable must not mean whichever Redis runs on this machine.
  if (!(url || host || port || path || sentinels)) {
    throw new ConfigError("cache.url", "is required, unless options or client say where Redis is");
  }
  return target;
}

/** A cache that several servers share. It connects when it is first used, and pages render without it while it is away. */
export function redisCache(options: RedisCacheOptions): RenderCache {
  checkOptions(options ?? {}, "cache");
  const { prefix = "macrobridge:", timeoutMs = 250, giveUpMs = 3000, maxAge = 86_400 } = options ?? {};
  const store = new RedisStore(new RedisConnection(targetOf(options ?? {})), {
    prefix,
    timeoutMs: requirePositive(timeoutMs, "cache.timeoutMs"),
    giveUpMs: Math.max(timeoutMs, requirePositive(giveUpMs, "cache.giveUpMs")),
    maxAge: requirePositive(maxAge, "cache.maxAge"),
  });
  let closed: Promise<void> | undefined;
  return { [STORE]: store, close: () => (closed ??= store.close()) };
}

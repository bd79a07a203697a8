import { randomUUID } from "node:crypto";
import { ConfigError, requirePositive } from "../errors.ts";
import { type Link, RedisConnection, within } from "./redis-connection.ts";
import { INVALIDATE, listTags, READ, WRITE } from "./redis-scripts.ts";
import { type Lookup, type RenderCache, type Report, STORE, type Store, type Stored } from "./store.ts";

export interface RedisCacheOptions {
  /** `redis://host:port/database`, or `rediss://` for TLS. */
  url: string;
  /** Starts every key. Sites that share one Redis each need their own. The default is `macrobridge:`. */
  prefix?: string;
  /** How long a render waits for Redis before it goes on without. The default is 250. */
  timeoutMs?: number;
  /** Seconds after which Redis drops an entry that has no shorter age. The default is one day. */
  maxAge?: number;
}

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;
/** A hung server keeps its connection for this long, so that invalidations queue up on it. */
const PATIENCE_MS = 10_000;

class RedisStore implements Store {
  private readonly connection: RedisConnection;
  private readonly stateKey: string;
  /** While down, renders do not wait for Redis at all. */
  private status: "up" | "down" | "closed" = "up";
  /** Counts the invalidations that were asked for while down. */
  private missed = 0;

  constructor(private readonly options: Required<RedisCacheOptions>) {
    this.connection = new RedisConnection(options.url);
    this.stateKey = `${options.prefix}state`;
  }

  async read(key: string, report: Report): Promise<Lookup> {
    if (this.status !== "up") return {};
    const lookup = await this.attempt(report, async ({ client, run }): Promise<Lookup> => {
      const reply = await client.eval(READ, 2, this.stateKey, this.options.prefix + key, run, randomUUID());
      const [stamp, data] = reply as [string, string?];
      return { stamp, entry: data ? JSON.parse(data) : undefined };
    });
    return (this.status === "up" && lookup) || {};
  }

  async write(key: string, entry: Stored, stamp: string, report: Report): Promise<void> {
    const { prefix, maxAge } = this.options;
    const life = Math.ceil(Math.min(maxAge * 1000, (entry.expires ?? Number.POSITIVE_INFINITY) - Date.now()));
    if (this.status !== "up" || life <= 0) return;
    const values = [stamp, listTags(entry.tags), JSON.stringify(entry), life];
    await this.attempt(report, ({ client }) =>
      // A full Redis refuses new entries, but those that it has are still good.
      client.eval(WRITE, 1, prefix + key, ...values).catch((error: Error) => {
        if (!/\bOOM\b/.test(error.message)) throw error;
        report(error);
      }),
    );
  }

  async invalidate(tags: readonly string[], report: Report): Promise<void> {
    if (this.status === "closed") return report(new Error("The cache is closed, so nothing was invalidated"));
    if (this.status === "down") this.missed++;
    // It is sent even while down: a hung Redis then applies it before other servers get an answer.
    await this.attempt(report, ({ client }) => client.eval(INVALIDATE, 1, this.stateKey, listTags(tags)));
  }

  close(): void {
    this.status = "closed";
    this.connection.drop();
  }

  private async attempt<Value>(report: Report, work: (link: Link) => Promise<Value>): Promise<Value | undefined> {
    try {
      await this.connection.load();
      if (this.status === "closed") return undefined;
      return await within(this.options.timeoutMs, this.connection.open().then(work));
    } catch (error) {
      if (this.status === "up") {
        this.status = "down";
        void this.recover();
        report(error);
      }
      return undefined;
    }
  }

  /** Any server may have lost invalidations meanwhile, so the cache starts afresh before it is used again. */
  private async recover(pause = FIRST_RETRY_MS): Promise<void> {
    if (this.status !== "down") return;
    const { missed, connection } = this;
    const giveUp = setTimeout(() => connection.drop(), PATIENCE_MS).unref();
    const cleared = await connection
      .open()
      .then(({ client }) => client.unlink(this.stateKey))
      .then(
        () => true,
        () => void connection.drop(),
      );
    clearTimeout(giveUp);
    if (cleared && missed === this.missed && this.status === "down") this.status = "up";
    else setTimeout(() => this.recover(Math.min(2 * pause, LONGEST_RETRY_MS)), pause).unref();
  }
}

/** A cache that several servers share. It connects when it is first used, and pages render without it while it is away. */
export function redisCache(options: RedisCacheOptions): RenderCache {
  const { url, prefix = "macrobridge:", timeoutMs = 250, maxAge = 86_400 } = options ?? {};
  // The message leaves the URL out, since it may hold a password.
  if (typeof url !== "string" || !/^rediss?:\/\/./.test(url) || !URL.canParse(url)) {
    throw new ConfigError("cache.url", "must be a URL that starts with redis:// or rediss://");
  }
  const store = new RedisStore({
    url,
    prefix,
    timeoutMs: requirePositive(timeoutMs, "cache.timeoutMs"),
    maxAge: requirePositive(maxAge, "cache.maxAge"),
  });
  return { [STORE]: store, close: async () => store.close() };
}

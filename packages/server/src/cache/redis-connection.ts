import type { Redis, RedisOptions } from "ioredis";

export interface Link {
  client: Redis;
  /** Changes when the server restarts. */
  run: string;
}

/** Where Redis is, and the host's own settings for the client. */
export interface Target {
  url?: string;
  options: RedisOptions;
}

const TICKS = 5;

/** Counts the time in ticks, so that a long task in this process is not taken for Redis's silence. */
export function within<Value>(milliseconds: number, work: Promise<Value>, keepsAlive = true): Promise<Value> {
  return new Promise((resolve, reject) => {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < TICKS) return;
      clearInterval(timer);
      reject(new Error(`Redis did not answer within ${milliseconds} ms`));
    }, milliseconds / TICKS);
    if (!keepsAlive) timer.unref();
    work.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/** The store decides when to connect again, and must hear of each command that may not have arrived. */
const OWN_OPTIONS = {
  lazyConnect: true,
  enableOfflineQueue: false,
  enableReadyCheck: false,
  retryStrategy: null,
  sentinelRetryStrategy: () => null,
  reconnectOnError: null,
  disconnectTimeout: 0,
} satisfies RedisOptions;

/** Node names the server in a TLS handshake only when told to, and hosted Redis is often routed by that name. */
function tlsOf({ url, options }: Target): RedisOptions["tls"] {
  if (typeof options.tls === "string" || !(options.tls || url?.startsWith("rediss:"))) return options.tls;
  const host = url ? new URL(url).hostname.replace(/^\[|\]$/g, "") : options.host;
  const servername = host && !/^[\d.]+$|:/.test(host) && !options.sentinels ? host : undefined;
  return { servername, ...options.tls };
}

const PACKAGE = "ioredis";

async function importClient(): Promise<{ Redis: typeof Redis }> {
  // The client is CommonJS, whose `require` of Node's modules fails in esbuild's ES bundles. Node can still load it.
  const library = await import("#ioredis").catch(() => import(/* webpackIgnore: true */ /* @vite-ignore */ PACKAGE));
  if (!library.Redis) throw new Error("redisCache needs Node or Bun.");
  return library;
}

/** One connection, made on demand and again after it has ended. It never keeps the process alive. */
export class RedisConnection {
  private library: Promise<{ Redis: typeof Redis }> | undefined;
  private client: Redis | undefined;
  private link: Promise<Link> | undefined;
  private greeted: Redis | undefined;

  constructor(private readonly target: Target) {}

  /** Whether a command takes one round trip, rather than those of a handshake too. */
  get isOpen(): boolean {
    return this.greeted?.status === "ready";
  }

  /** Apart from `open`, since loading the client is no part of Redis's time to answer. */
  load(): Promise<{ Redis: typeof Redis }> {
    this.library ??= importClient();
    return this.library;
  }

  async open(): Promise<Link> {
    const { Redis } = await this.load();
    if (!this.link || this.client?.status === "end") {
      const { url, options } = this.target;
      const settings = { ...options, ...OWN_OPTIONS, tls: tlsOf(this.target) };
      this.client = url ? new Redis(url, settings) : new Redis(settings);
      this.link = this.greet(this.client);
    }
    return this.link;
  }

  drop(): void {
    if (this.client?.status !== "end") this.client?.disconnect();
    this.link = undefined;
  }

  private async greet(client: Redis): Promise<Link> {
    let cause: unknown;
    client.on("error", (error) => {
      cause = error;
    });
    client.on("connect", () => client.stream.unref());
    // The promise only says that the connection closed; the event says why.
    await client.connect().catch((error) => Promise.reject(cause ?? error));
    // After a refused SELECT the client goes on in database 0, which may be another site's.
    if (cause) throw cause;
    const run = /^run_id:(\w+)/m.exec(await client.info("server"))?.[1];
    this.greeted = client;
    return { client, run: run ?? "unknown" };
  }
}

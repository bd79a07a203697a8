import type { Redis } from "ioredis";

export interface Link {
  client: Redis;
  /** Changes when the server restarts. */
  run: string;
}

const TICKS = 5;

/** Counts the time in ticks, so that a long task in this process is not taken for Redis's silence. */
export function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < TICKS) return;
      clearInterval(timer);
      reject(new Error(`Redis did not answer within ${milliseconds} ms`));
    }, milliseconds / TICKS);
    work.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/** One connection, made on demand and again after it has ended. It never keeps the process alive. */
export class RedisConnection {
  private library: Promise<{ Redis: typeof Redis }> | undefined;
  private client: Redis | undefined;
  private link: Promise<Link> | undefined;

  constructor(private readonly url: string) {}

  /** Apart from `open`, since loading the client is no part of Redis's time to answer. */
  load(): Promise<{ Redis: typeof Redis }> {
    this.library ??= import("ioredis");
    return this.library;
  }

  async open(): Promise<Link> {
    const { Redis } = await this.load();
    if (!this.link || this.client?.status === "end") {
      this.client = new Redis(this.url, {
        lazyConnect: true,
        enableOfflineQueue: false,
        retryStrategy: null,
        disconnectTimeout: 0,
      });
      this.link = greet(this.client);
    }
    return this.link;
  }

  drop(): void {
    if (this.client?.status !== "end") this.client?.disconnect();
    this.link = undefined;
  }
}

async function greet(client: Redis): Promise<Link> {
  let cause: unknown;
  client.on("error", (error) => {
    cause = error;
  });
  client.on("connect", () => client.stream.unref());
  // The promise only says that the connection closed; the event says why.
  await client.connect().catch((error) => Promise.reject(cause ?? error));
  const run = /^run_id:(\w+)/m.exec(await client.info("server"))?.[1];
  return { client, run: run ?? "unknown" };
}

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Cluster, Redis } from "ioredis";
import { createRenderer, defineMacro, redisCache } from "macrobridge/server";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { redisPath, startRedis } from "../../test/redis-server.ts";

let title = "";

/** One of several servers. Each shows its own `site`, which the cache's key knows nothing of. */
function startServer(options, site = "") {
  const cache = redisCache({ timeoutMs: 20_000, ...options });
  onTestFinished(() => cache.close());
  const errors = [];
  const render = ({ dependsOn }) => {
    dependsOn({ tags: ["title"] });
    return site + title;
  };
  const onError = (error) => errors.push(error.message);
  const renderer = createRenderer({ macros: [defineMacro({ name: "title", render })], cache, onError });
  const page = async () => (await renderer.render("[title]")).html;
  return { errors, page, close: cache.close, invalidate: () => renderer.invalidate("title") };
}

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

describe.skipIf(!redisPath)("with a Redis", () => {
  let redis = null;
  let admin = null;
  let near = null;

  /** Leaves the page "Old" in the cache, and changes the title. */
  beforeEach(async () => {
    redis = await startRedis();
    admin = new Redis(redis.url);
    title = "Old";
    near = startServer({ url: redis.url });
    await near.page();
    title = "New";
  });
  afterEach(async () => {
    admin.disconnect();
    await redis.stop();
  });

  /** A way to Redis on which each request takes `delay` ms, and which can be `cut` for new connections. */
  async function startLine(delay) {
    const line = { cut: false };
    const relay = createServer((client) => {
      if (line.cut) return client.destroy();
      const server = connect(redis.port, "127.0.0.1");
      client.on("data", (chunk) => setTimeout(() => client.destroyed || server.write(chunk), delay));
      client.on("close", () => server.destroy()).on("error", () => {});
      server.on("error", () => {}).pipe(client);
    });
    return Object.assign(line, { url: `redis://127.0.0.1:${await listen(relay)}` });
  }

  test("a distant server that invalidates and ends at once has its invalidation applied", async () => {
    const distant = startServer({ url: (await startLine(100)).url, timeoutMs: 50, giveUpMs: 20_000 });
    await distant.invalidate();
    expect(await near.page()).toBe("New");
    title = "Newer";
    await distant.invalidate();
    await distant.close();
    expect(await near.page()).toBe("Newer");
  });

  test("a slow handshake costs no entry, and is no error", async () => {
    const { url } = await startLine(70);
    const distant = startServer({ url, timeoutMs: 150, giveUpMs: 20_000 });
    expect([await distant.page(), distant.errors]).toEqual(["New", []]);
    await vi.waitUntil(async () => (await distant.page()) === "Old", 20_000);
  });

  test("closing makes up for an invalidation that did not arrive, or says that it could not", async () => {
    const line = Object.assign(await startLine(0), { cut: true });
    const [unlucky, lucky] = [startServer({ url: line.url }), startServer({ url: line.url })];
    await unlucky.invalidate();
    await unlucky.close();
    expect(unlucky.errors.at(-1)).toContain("closed before an invalidation reached Redis");
    await lucky.invalidate();
    line.cut = false;
    await lucky.close();
    expect(await near.page()).toBe("New");
  });

  test("an invalidation reaches other servers while it is full", async () => {
    await admin.config("SET", "maxmemory-policy", "noeviction", "maxmemory", "1");
    const other = startServer({ url: redis.url });
    await other.invalidate();
    expect(other.errors).toEqual([]);
    expect(await near.page()).toBe("New");
  });

  test("sites whose databases it refuses share nothing, and are told", async () => {
    for (const database of [16, 17]) {
      const site = startServer({ url: `${redis.url}/${database}` }, `${database} `);
      await site.invalidate();
      expect([await site.page(), site.errors]).toEqual([`${database} New`, ["ERR DB index is out of range"]]);
    }
    expect(await near.page()).toBe("Old");
  });

  test("the manual's ACL is enough", async () => {
    const manual = readFileSync(new URL("../../../../docs/redis.md", import.meta.url), "utf8");
    await admin.call(.../^ACL SETUSER .*/m.exec(manual)[0].split(" "));
    const options = { url: `redis://harbour:secret@127.0.0.1:${redis.port}/1`, prefix: "harbour:" };
    const server = startServer(options);
    await server.page();
    title = "Newer";
    expect(await server.page()).toBe("New");
    await server.invalidate();
    expect([await server.page(), await server.page(), server.errors]).toEqual(["Newer", "Newer", []]);
  });

  test("the host's client gives its options, and stays open", async () => {
    const server = startServer({ client: admin });
    expect(await server.page()).toBe("Old");
    await server.close();
    expect(await admin.ping()).toBe("PONG");
  });

  test("the host's options find it through a Sentinel", async () => {
    const sentinel = await startRedis(`sentinel monitor main 127.0.0.1 ${redis.port} 1`);
    onTestFinished(() => sentinel.stop());
    const server = startServer({ options: { name: "main", sentinels: [{ host: "127.0.0.1", port: sentinel.port }] } });
    expect([await server.page(), server.errors]).toEqual(["Old", []]);
  });
});

test.each([
  [{}, "localhost"],
  [{ tls: { servername: "cache.test" } }, "cache.test"],
])("rediss:// with the options %j names the server %s", async (options, name) => {
  const names = [];
  const SNICallback = (servername, done) => names.push(servername) && done(new Error("no certificate"));
  const port = await listen(createTlsServer({ SNICallback }));
  await startServer({ url: `rediss://localhost:${port}`, options: { family: 4, ...options } }).page();
  expect(names[0]).toBe(name);
});

test.each([
  [{ url: "redis://127.0.0.1/site" }, "cache.url: must be"],
  [{ options: { db: 1 } }, "cache.url: is required"],
  [{ client: new Cluster([], { lazyConnect: true }) }, "cache.client: must be an ioredis client, and not a Cluster"],
  [{ url: "redis://127.0.0.1", timeout: 5 }, "cache.timeout: is not a setting"],
])("wrong options are refused (%#)", (options, message) => {
  expect(() => redisCache(options)).toThrow(message);
});

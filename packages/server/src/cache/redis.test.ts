import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { redisPath, startRedis } from "../../test/redis-server.ts";

describe.skipIf(!redisPath)("processes that share a Redis", () => {
  let redis = null;
  let folder = "";
  const children = [];
  const setTitle = (title) => writeFileSync(join(folder, "title"), title);

  function startServer(timeoutMs = 1500) {
    const args = [redis.url, join(folder, "title"), String(timeoutMs)];
    const child = fork(new URL("../../test/cache-process.ts", import.meta.url), args, {
      execArgv: ["--import", "tsx"],
    });
    children.push(child);
    const ask = async (task) => {
      child.send(task);
      return (await once(child, "message"))[0];
    };
    return { child, render: () => ask("render"), invalidate: () => ask("invalidate") };
  }

  async function command(...words) {
    const client = new Redis(redis.url);
    return client.call(...words).finally(() => client.disconnect());
  }

  /** Every answer on the way has to be fresh too. */
  async function untilCached(server, title) {
    await vi.waitUntil(async () => {
      const { html, cached } = await server.render();
      expect(html).toBe(title);
      return cached;
    }, 30_000);
  }

  beforeEach(async () => {
    redis = await startRedis();
    folder = mkdtempSync(join(tmpdir(), "macrobridge-cache-"));
    setTitle("Old");
  });
  afterEach(async () => {
    for (const child of children.splice(0)) child.kill();
    await redis.stop();
    rmSync(folder, { recursive: true });
  });

  test("share entries and invalidations, and end without closing the cache", async () => {
    const [one, other] = [startServer(30_000), startServer(30_000)];
    expect(await one.render()).toEqual({ html: "Old", cached: false, errors: [] });
    expect(await other.render()).toEqual({ html: "Old", cached: true, errors: [] });
    setTitle("New");
    await other.invalidate();
    expect(await one.render()).toMatchObject({ html: "New", cached: false });
    expect(await other.render()).toMatchObject({ html: "New", cached: true });

    setTitle("Newer");
    await one.invalidate();
    await command("DEL", "macrobridge:state");
    expect(await other.render(), "after Redis has evicted the invalidations").toMatchObject({ html: "Newer" });

    one.child.disconnect();
    expect(await once(one.child, "exit")).toEqual([0, null]);
  });

  test("render while Redis is dead, and trust no snapshot that it comes back with", async () => {
    const [one, idle] = [startServer(), startServer()];
    await Promise.all([untilCached(one, "Old"), untilCached(idle, "Old")]);
    await command("SAVE");
    await redis.kill();
    setTitle("New");
    await one.invalidate();
    expect(await one.render()).toMatchObject({ html: "New", errors: expect.arrayContaining(["cache"]) });
    // The only process that knows of the change is gone before Redis is back.
    one.child.kill();
    await once(one.child, "exit");
    await redis.start();
    expect(await command("DBSIZE")).toBe(2);
    await untilCached(idle, "New");
  });

  test("render while Redis hangs, and serve nothing stale when it goes on", async () => {
    const [one, idle] = [startServer(), startServer()];
    await Promise.all([untilCached(one, "Old"), untilCached(idle, "Old")]);
    redis.hang();
    expect(await one.render()).toMatchObject({ html: "Old", cached: false });
    setTitle("New");
    await one.invalidate();
    expect(await one.render()).toMatchObject({ html: "New" });
    redis.resume();
    await untilCached(idle, "New");
    await untilCached(one, "New");
  });

  test("start without Redis, and use it once it is there", async () => {
    await redis.kill();
    const server = startServer();
    for (let count = 0; count < 3; count++)
      expect(await server.render()).toEqual({ html: "Old", cached: false, errors: ["cache"] });
    await redis.start();
    await untilCached(server, "Old");
  });

  test("lose no invalidation when Redis is full", async () => {
    const server = startServer(30_000);
    await untilCached(server, "Old");
    await command("CONFIG", "SET", "maxmemory", "1");
    setTitle("New");
    await server.invalidate();
    expect(await server.render()).toMatchObject({ html: "New" });
    await command("CONFIG", "SET", "maxmemory", "0");
    await untilCached(server, "New");
  });
});

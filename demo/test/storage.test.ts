import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { redisPath, startRedis } from "../../packages/server/test/redis-server.ts";
import { startDemo } from "../../scripts/start-demo.ts";
import { demoApp, form } from "./support.ts";

function databasePath() {
  const folder = mkdtempSync(join(tmpdir(), "harbour-post-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "demo.db");
}

test("a database keeps its content between starts, and one from a later version is refused", async () => {
  const path = databasePath();
  await demoApp({ path }).send("PUT /api/articles/1", { body: { source: "Kept", revision: 1 } });
  const { articles } = demoApp({ path }).site;
  expect([articles.find(1).source, articles.list().length]).toEqual(["Kept", 7]);
  new Database(path).exec("PRAGMA user_version = 2");
  expect(() => demoApp({ path })).toThrow("schema version 2");
});

test("formats are stored as versioned JSON, and wrong ones are not stored", async () => {
  const { send } = demoApp();
  const stored = (await send("GET /formats.json")).json;
  expect(stored).toMatchObject({ version: 1, formats: { guide: { label: "Guide" } } });
  const put = (formats, role = "administrator") =>
    send("PUT /api/formats", { role, body: form({ json: JSON.stringify({ version: 1, formats }) }) });
  expect((await put(stored.formats, "author")).status).toBe(403);
  expect((await send("POST /api/formats/guide", { body: form({ label: "Mine" }) })).status).toBe(403);
  expect((await put({ ...stored.formats, guide: { filters: ["nope"] } })).message).toContain("formats.guide.filters");
  expect((await put({})).message).toContain("must stay");
  expect((await send("GET /formats.json")).json).toEqual(stored);
});

test.skipIf(!redisPath)("with REDIS_URL, two servers share cached pages and invalidations", async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const env = { REDIS_URL: redis.url, DEMO_DATABASE: databasePath() };
  const [one, other] = await Promise.all([startDemo(env), startDemo(env)]);
  onTestFinished(() => Promise.all([one.stop(), other.stop()]));
  async function render({ url }) {
    const body = JSON.stringify({ source: '[[asset:image:42 {"mode":"full"}]]', format: "full_html" });
    const headers = { "content-type": "application/json" };
    return (await (await fetch(`${url}/macrobridge/render`, { method: "POST", headers, body })).json()).html;
  }

  await render(one);
  new Database(env.DEMO_DATABASE).exec("UPDATE assets SET alt = 'Changed behind the cache' WHERE id = 42");
  expect(await render(other)).toContain("The pier at dawn");
  await fetch(`${one.url}/api/assets/42`, { method: "POST", body: form({ title: "The pier", alt: "At noon" }) });
  expect(await render(other)).toContain("At noon");
});

test("a taken port gives a plain message", async () => {
  const taken = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => taken.close());
  await once(taken, "listening");
  const { port } = taken.address();
  const env = { ...process.env, PORT: port, REDIS_URL: "", DEMO_DATABASE: ":memory:" };
  const { status, stderr } = spawnSync(process.execPath, ["--import", "tsx", "demo/server/main.ts"], {
    env,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, `Port ${port} is already in use. Choose another, as in: PORT=3001 npm start\n`]);
});

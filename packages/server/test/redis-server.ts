import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findTool } from "../../../scripts/tools.ts";

export const redisPath = findTool("redis");

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** A redis-server of the test's own, on loopback. It saves only when told to, and loads that when restarted. */
export async function startRedis(sentinelConfig = undefined) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "macrobridge-redis-"));
  const config = join(folder, "redis.conf");
  writeFileSync(config, sentinelConfig ?? 'save ""');
  const options = [...(sentinelConfig ? ["--sentinel"] : []), "--bind", "127.0.0.1", "--port", String(port)];
  let server = null;
  const start = () =>
    new Promise((resolve, reject) => {
      server = spawn(redisPath, [config, ...options, "--dir", folder]);
      let log = "";
      server.stdout.on("data", (chunk) => {
        log += chunk;
        if (/Ready to accept connections|Sentinel ID is/.test(log)) resolve();
      });
      server.on("error", reject).on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
    });
  const kill = async () => {
    if (server.kill("SIGKILL")) await once(server, "exit");
  };
  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    start,
    kill,
    hang: () => server.kill("SIGSTOP"),
    resume: () => server.kill("SIGCONT"),
    async stop() {
      await kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

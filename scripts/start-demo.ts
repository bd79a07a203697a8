import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export interface RunningDemo {
  url: string;
  stop(): Promise<void>;
}

/** Starts the demo on a free loopback port, with a database of its own in memory. */
export async function startDemo(env: Record<string, string> = {}): Promise<RunningDemo> {
  const child = spawn(process.execPath, ["--import", "tsx", "demo/server/main.ts"], {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    env: { ...process.env, REDIS_URL: "", PORT: "0", DEMO_DATABASE: ":memory:", ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (output: Buffer) => {
      const found = /http:\/\/127\.0\.0\.1:\d+/.exec(String(output));
      if (found) resolve(found[0]);
    });
    exited.then(() => reject(new Error("The demo ended before it listened.")), reject);
  });
  return {
    url,
    async stop() {
      child.kill();
      await exited;
    },
  };
}

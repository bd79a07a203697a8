import { fork } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { fixed, median, printTable, verdict } from "./measure.ts";

const CONNECTIONS = 50;
const SAMPLES = 6;

function post(agent: Agent, port: number, route: string, body: object): Promise<boolean> {
  return new Promise((resolve) => {
    const headers = { "content-type": "application/json" };
    const options = { agent, host: "127.0.0.1", port, path: `/${route}`, method: "POST", headers, timeout: 10_000 };
    const sent = request(options, (response) => {
      response.on("close", () => resolve(response.complete && response.statusCode === 200)).resume();
    });
    sent.on("timeout", () => sent.destroy()).on("error", () => resolve(false));
    sent.end(JSON.stringify({ format: "full_html", ...body }));
  });
}

export async function benchLoad(posts: string[], seconds: number): Promise<void> {
  const server = fork(new URL("./load-server.ts", import.meta.url));
  const died = once(server, "exit").then(() => Promise.reject(new Error("the server of the load test ended")));
  const answer = async <Message>(): Promise<Message> => (await Promise.race([once(server, "message"), died]))[0];
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  let running = true;
  try {
    const port = await answer<number>();
    const times: number[] = [];
    let sent = 0;
    let errors = 0;
    const connection = async (): Promise<void> => {
      while (running) {
        const number = sent++;
        const source = posts[(number >> 2) % posts.length];
        const [route, body] = [
          ["render", { source }],
          ["render", { source: `${source}<p>[user:name], this is text ${number}.</p>` }],
          ["open", { source }],
          ["preview", { macros: [{ source: "[site:name]" }, { source: `[gallery columns="${number}"]` }] }],
        ][number % 4] as [string, object];
        const began = performance.now();
        if (await post(agent, port, route, body)) times.push(performance.now() - began);
        else errors++;
      }
    };
    const began = performance.now();
    const connections = Array.from({ length: CONNECTIONS }, connection);
    const memory: NodeJS.MemoryUsage[] = [];
    for (let sample = 1; sample <= SAMPLES; sample++) {
      await sleep(Math.max(0, began + (seconds * 1000 * sample) / SAMPLES - performance.now()));
      server.send("memory");
      memory.push(await answer());
    }
    running = false;
    await Promise.all(connections);

    const rate = Math.round((times.length * 1000) / (performance.now() - began));
    const row = (label: string, key: "heapUsed" | "rss"): string[] => [
      label,
      ...memory.map((use) => fixed(use[key] / 1e6)),
    ];
    printTable(
      `The handler under ${CONNECTIONS} connections: equal parts of repeated renders, new renders, opens and previews`,
      ["After", ...memory.map((_, index) => `${fixed((seconds * (index + 1)) / SAMPLES, 0)} s`)],
      [row("Live heap, MB", "heapUsed"), row("Process, MB", "rss")],
    );
    const growth = (memory.at(-1)?.heapUsed ?? 0) / (memory[1]?.heapUsed ?? 0);
    const slowest = times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.99)] ?? Number.NaN;
    console.log(`${rate} requests a second; median ${fixed(median(times))} ms, 99th percentile ${fixed(slowest)} ms`);
    console.log(`No errors: ${errors} in ${sent}, ${verdict(errors === 0)}`);
    console.log(`Heap within 10% of the second sample: ${fixed(growth, 2)}, ${verdict(growth <= 1.1)}`);
  } finally {
    running = false;
    agent.destroy();
    server.kill();
  }
}

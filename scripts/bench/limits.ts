import { type ChildProcess, fork } from "node:child_process";
import { DENSE_TEXTS } from "./dense-texts.ts";
import type { Case, Outcome } from "./limits-worker.ts";
import { fixed, printTable } from "./measure.ts";
import { loadServer } from "./setup.ts";

const HEAP_MB = 512;
const BUDGET_MS = 5000;
const GIVE_UP_MS = 180_000;
const ROUTES = ["render view", "render edit", "open", "refresh", "preview"];

let worker: ChildProcess | undefined;

/** Gives the answers to the longest text, and to the longest that passes. None if the process ended or hung. */
function run(given: Case): Promise<Outcome[]> {
  const execArgv = [...process.execArgv, `--max-old-space-size=${HEAP_MB}`];
  worker ??= fork(new URL("./limits-worker.ts", import.meta.url), {
    execArgv,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const child = worker;
  const timer = setTimeout(() => child.kill("SIGKILL"), GIVE_UP_MS);
  return new Promise<Outcome[]>((resolve) => {
    child.removeAllListeners("exit").once("message", resolve).send(given);
    child.once("exit", () => {
      worker = undefined;
      resolve([]);
    });
  }).finally(() => clearTimeout(timer));
}

/** Other programs add to the clock's time, and the collector's threads to the CPU's. The lesser is nearer the truth. */
const slowest = (outcomes: Outcome[]): number =>
  outcomes.length > 0 && outcomes.every(({ status }) => status === 200 || status === 413)
    ? Math.max(...outcomes.map(({ timing }) => Math.min(timing.clock, timing.cpu)))
    : Number.POSITIVE_INFINITY;

const describe = ({ bytes, status, timing }: Outcome): string =>
  `${fixed(bytes / 1e6, 2)} MB: ${status} in ${fixed(timing.clock / 1000)} s (CPU ${fixed(timing.cpu / 1000)})`;

/** `chosen` is matched against "text, format, route". It throws if any case ends the process or is too slow. */
export async function benchLimits(chosen: RegExp): Promise<void> {
  const formats = (await loadServer())
    .createRenderer()
    .describe()
    .formats.map(({ name }) => name);
  const worst = new Map<string, number>();
  const failed: string[] = [];
  for (const text of Object.keys(DENSE_TEXTS)) {
    for (const format of formats) {
      for (const route of ROUTES) {
        const name = `${text}, ${format}, ${route}`;
        if (!chosen.test(name)) continue;
        const outcomes = await run({ text, format, route });
        console.log(`${name}: ${outcomes.map(describe).join("; ") || "the process ended or hung"}`);
        const ms = slowest(outcomes);
        if (ms > BUDGET_MS) failed.push(name);
        worst.set(`${format} ${route}`, Math.max(ms, worst.get(`${format} ${route}`) ?? 0));
      }
    }
  }
  worker?.disconnect();
  worker = undefined;
  const cell = (ms: number | undefined): string => (ms === undefined ? "" : fixed(ms / 1000));
  const rows = formats.map((format) => [format, ...ROUTES.map((route) => cell(worst.get(`${format} ${route}`)))]);
  printTable(`The slowest answer to a dense text, in seconds, with a heap of ${HEAP_MB} MB`, ["", ...ROUTES], rows);
  if (failed.length > 0) throw new Error(`no answer within ${BUDGET_MS} ms to:\n${failed.join("\n")}`);
}

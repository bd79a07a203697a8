import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
export const collectGarbage = runInNewContext("gc") as () => void;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Takes each one's measurement in turn, round after round, so that a busy moment hits all alike. */
export async function inTurns<Sample>(
  contenders: Record<string, () => Promise<Sample>>,
  { warmUp, rounds }: { warmUp: number; rounds: number },
): Promise<Map<string, Sample[]>> {
  const entries = Object.entries(contenders);
  const samples = new Map(entries.map(([name]) => [name, [] as Sample[]]));
  for (let round = -warmUp; round < rounds; round++) {
    // Each inherits another's garbage, so the order changes.
    for (const [name, measure] of round % 2 === 0 ? entries : entries.toReversed()) {
      const sample = await measure();
      if (round >= 0) samples.get(name)?.push(sample);
    }
  }
  return samples;
}

/** In milliseconds. */
export interface Timing {
  clock: number;
  /** In all threads, so with the collector's and compiler's work on other cores. A busy machine disturbs it less. */
  cpu: number;
}

export async function timed(work: () => unknown): Promise<Timing> {
  const [before, began] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(before);
  return { clock: performance.now() - began, cpu: (user + system) / 1000 };
}

export const medianTiming = (timings: Timing[] = []): Timing => ({
  clock: median(timings.map(({ clock }) => clock)),
  cpu: median(timings.map(({ cpu }) => cpu)),
});

export const fixed = (value: number, digits = 1): string => value.toFixed(digits);

export const verdict = (met: boolean): string => (met ? "met" : "MISSED");

export function printTable(title: string, head: string[], rows: string[][]): void {
  const widths = head.map((cell, column) => Math.max(cell.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const line = (row: string[]): string =>
    row.map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0)).join("   ");
  console.log(`\n${title}\n${[head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n")}`);
}

import type { JsonObject } from "../../../base/read-body.ts";
import { askHost, type HostAddress, HostError } from "./host.ts";

/** Into how many parts a batch is cut, to find the macro that keeps it from being answered. */
const PARTS = 8;

export interface Batch {
  macros: JsonObject[];
  context: unknown;
  /** When the renderer stops waiting, in the time of `Date.now`. */
  deadline: number;
}

const inParts = ({ macros, ...rest }: Batch, size: number): Batch[] =>
  Array.from({ length: Math.ceil(macros.length / size) }, (_, index) => ({
    ...rest,
    macros: macros.slice(index * size, (index + 1) * size),
  }));

async function send(host: HostAddress, { macros, context, deadline }: Batch): Promise<unknown[]> {
  const { results } = await askHost(host, { action: "render", context, macros }, Math.max(1, deadline - Date.now()));
  if (Array.isArray(results) && results.length === macros.length) return results;
  throw new HostError('must answer with "results", one for each macro, in their order', true);
}

/** A macro can crash or hold up its whole batch. That is then asked for in parts, down to the one that is at fault. */
function resultsOf(host: HostAddress, batch: Batch): Promise<unknown>[] {
  const { macros, deadline } = batch;
  const whole = send(host, batch);
  if (macros.length === 1) return [whole.then(([result]) => result)];
  const parts = new Promise<Promise<unknown>[] | undefined>((resolve) => {
    let inWork: Promise<unknown>[] | undefined;
    const split = (): void => {
      inWork ??= inParts(batch, Math.ceil(macros.length / PARTS)).flatMap((part) => resultsOf(host, part));
      resolve(inWork);
    };
    const timer = setTimeout(split, (deadline - Date.now()) / 2);
    whole
      .catch((error) => error instanceof HostError && error.mayBeOneMacro && split())
      .then(() => {
        clearTimeout(timer);
        resolve(undefined);
      });
  });
  return macros.map((_, index) => {
    const fromWhole = whole.then((results) => results[index]);
    const fromPart = parts.then((results) => results?.[index] ?? fromWhole);
    return Promise.any([fromWhole, fromPart]).catch(() => fromPart);
  });
}

/** Each macro's result, which settles apart from the others. */
export const renderInBatches = (host: HostAddress, all: Batch, size: number): Promise<unknown>[] =>
  inParts(all, size).flatMap((batch) => resultsOf(host, batch));

import { createContext, Script } from "node:vm";
import type { Job } from "../request.ts";

const BASE_MS = 1000;
const CHARACTERS_PER_MS = 100;

let sandbox: { script: Script; scope: { work?: () => string } } | undefined;
const spent = new WeakMap<Job, { ms: number; characters: number }>();

/**
 * Runs a generator that some input could keep busy. One render's generators get a second, more for a long text, and
 * never more than `macroMs`. `vm` is the only way to interrupt synchronous code, a regular expression included.
 */
export function withinTimeLimit(job: Job, text: string, work: () => string): string {
  const total = spent.get(job) ?? { ms: 0, characters: 0 };
  spent.set(job, total);
  total.characters += text.length;
  const allowed = Math.min(job.limits.macroMs, BASE_MS + total.characters / CHARACTERS_PER_MS);
  if (total.ms >= allowed) throw new Error(`The time for generators (${Math.round(allowed)} ms) is used up.`);
  sandbox ??= { script: new Script("work()"), scope: createContext({}) };
  const start = performance.now();
  sandbox.scope.work = work;
  try {
    return sandbox.script.runInContext(sandbox.scope, { timeout: Math.ceil(allowed - total.ms) });
  } finally {
    sandbox.scope.work = undefined;
    total.ms += performance.now() - start;
  }
}

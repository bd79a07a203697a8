import { createContext, Script } from "node:vm";

const BASE_MS = 1000;
const CHARACTERS_PER_MS = 100;

let sandbox: { script: Script; scope: { work?: () => string } } | undefined;

/** One render's generators get a second between them, more for a long text, and never more than `macroMs`. */
export class GeneratorClock {
  private ms = 0;
  private characters = 0;

  /** `vm` is the only way to interrupt synchronous code, a regular expression included. */
  run(text: string, macroMs: number, work: () => string): string {
    this.characters += text.length;
    const allowed = Math.min(macroMs, BASE_MS + this.characters / CHARACTERS_PER_MS);
    if (this.ms >= allowed) throw new Error(`The time for generators (${Math.round(allowed)} ms) is used up.`);
    sandbox ??= { script: new Script("work()"), scope: createContext({}) };
    const start = performance.now();
    sandbox.scope.work = work;
    try {
      return sandbox.script.runInContext(sandbox.scope, { timeout: Math.ceil(allowed - this.ms) });
    } finally {
      sandbox.scope.work = undefined;
      this.ms += performance.now() - start;
    }
  }
}

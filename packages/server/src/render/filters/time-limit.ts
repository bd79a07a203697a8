import { nodeModule } from "../../base/platform.ts";

const BASE_MS = 1000;
const CHARACTERS_PER_MS = 100;

type Run = (work: () => string, timeout: number) => string;

const runToTheEnd: Run = (work) => work();

/** Node's `vm` is the only way to interrupt synchronous code, a regular expression included. */
function chooseRun(): Run {
  const vm = nodeModule("vm");
  if (!vm) return runToTheEnd;
  try {
    const script = new vm.Script("work()");
    const scope = vm.createContext<{ work?: () => string }>({});
    new vm.Script("").runInContext(scope, { timeout: 60_000 });
    return (work, timeout) => {
      scope.work = work;
      try {
        return script.runInContext(scope, { timeout }) as string;
      } finally {
        scope.work = undefined;
      }
    };
  } catch {
    // workerd can have the module, but not run it.
    return runToTheEnd;
  }
}

let runLimited: Run | undefined;

/** One render's generators get a second between them, more for a long text, and never more than `macroMs`. */
export class GeneratorClock {
  private ms = 0;
  private characters = 0;

  run(text: string, macroMs: number, work: () => string): string {
    this.characters += text.length;
    const allowed = Math.min(macroMs, BASE_MS + this.characters / CHARACTERS_PER_MS);
    if (this.ms >= allowed) throw new Error(`The time for generators (${Math.round(allowed)} ms) is used up.`);
    runLimited ??= chooseRun();
    const start = performance.now();
    try {
      return runLimited(work, Math.ceil(allowed - this.ms));
    } finally {
      this.ms += performance.now() - start;
    }
  }
}

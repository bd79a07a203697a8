import { type Field, readable, readFields } from "../../api/fields.ts";
import { Html } from "../../api/html.ts";
import type { Macro, MacroOutput } from "../../api/macro.ts";
import { Timeout, withDeadline } from "../../base/deadline.ts";
import { LimitError, MacroError } from "../../base/errors.ts";
import { type Memo, type Memos, playBack } from "../../cache/memo.ts";
import type { Job } from "../request.ts";
import type { Call, Passage } from "./call.ts";
import { checkOutputSize } from "./expansion-limits.ts";
import { isBeingEdited } from "./guarded.ts";
import { Run } from "./invocation.ts";
import { liftMacros } from "./lift.ts";

/** Shortcode names are lower-cased, and a bare word switches a boolean on. */
function spelledOtherwise(rawArgs: Call["rawArgs"], name: string, { type }: Field): unknown {
  const value = rawArgs[name.toLowerCase()];
  if (value !== undefined || type !== "boolean") return value;
  return Object.entries(rawArgs).some(([key, word]) => /^\d/.test(key) && word === name) || undefined;
}

function readArguments(run: Run, macro: Macro, job: Job): Record<string, unknown> | undefined {
  const { call } = run;
  const written = { ...call.rawArgs };
  const fields = Object.entries(macro.args);
  for (const [name, field] of fields) {
    const value = written[name] ?? spelledOtherwise(call.rawArgs, name, field);
    // Adding to a spread object is slow, and gives each a shape of its own.
    if (value !== written[name]) written[name] = value;
  }
  call.rawArgs = written;
  const { values, errors } = readFields(macro.args, written);
  let usable = true;
  for (const [name, field] of fields) {
    if (errors[name]) {
      const message = `${field.label ?? readable(name)} ${errors[name]}.`;
      call.fieldErrors = { ...call.fieldErrors, [name]: message };
      job.reportCall(call, { code: "macro-argument", severity: "error", message: `${macro.label}: ${message}` });
      if (values[name] === undefined && field.required) usable = false;
    }
    if (field.type === "richText" && values[name] !== undefined) {
      const { format, reportAt = call } = call.passage;
      const passage = liftMacros(String(values[name]), job, { format, kind: "argument", inline: true, reportAt });
      call.fields = { ...call.fields, [name]: passage };
      values[name] = run.slot(passage);
    }
  }
  return usable ? values : undefined;
}

/** The macro may be all that stands between its body and the reader. */
const showsBodyOnFailure = ({ macro, passage }: Call, job: Job): boolean =>
  macro?.bodyPolicy === "harmless" || isBeingEdited(passage, job);

function fail(run: Run, macro: Macro, job: Job, error: unknown): void {
  const { call } = run;
  const report = (code: string, message: string): void =>
    void job.reportCall(call, { code, severity: "error", message });
  call.output = call.body && showsBodyOnFailure(call, job) ? run.slot(call.body) : "";
  if (error instanceof MacroError) {
    const { code = "macro-failed", argument } = error.details;
    if (argument) call.fieldErrors = { ...call.fieldErrors, [argument]: error.message };
    report(code, error.message);
  } else if (error instanceof LimitError) report("limit-exceeded", error.message);
  else if (error instanceof Timeout) {
    report("macro-timeout", `${macro.label} ${error.message}.`);
    run.abort();
  } else {
    job.onError(error, `macro "${macro.name}"`);
    report("macro-failed", `${macro.label} could not be rendered.`);
  }
  run.usage.add({ maxAge: 0 });
}

function accept(run: Run, job: Job, output: MacroOutput): void {
  const { call } = run;
  if (output === undefined || output === null) {
    const message = `${call.source} is not known, and stays as typed.`;
    if (call.withheld) call.output = "";
    else if (!call.problem) job.reportCall(call, { code: "macro-unknown", severity: "warning", message });
  } else if (output instanceof Html && call.inAttribute) {
    const message = `${call.source} makes markup, which cannot stand in an attribute.`;
    job.reportCall(call, { code: "macro-in-attribute", severity: "error", message });
    // Played back, it would count as unknown.
    return;
  } else if (typeof output !== "string" && typeof output !== "number" && !(output instanceof Html)) {
    throw new TypeError("render must return text or an html template");
  } else {
    const value = output instanceof Html ? output : String(output);
    checkOutputSize(value, job.limits);
    call.output = value;
  }
  run.rendered = true;
}

function runMacro(run: Run, macro: Macro, job: Job, memo?: Memo | null): Promise<void> | undefined {
  const { call } = run;
  try {
    const args = readArguments(run, macro, job);
    const body = call.body && run.slot(call.body);
    if (!args) {
      call.output = showsBodyOnFailure(call, job) ? body : "";
      // A `validate` function may judge otherwise next time.
      if (!macro.pure) run.usage.add({ maxAge: 0 });
      return undefined;
    }
    const output = memo ? playBack(memo, run) : macro.render(run.argumentFor(macro, args, body));
    if (typeof output !== "object" || !output || !("then" in output)) return void accept(run, job, output);
    return withDeadline(output, job.limits.macroMs)
      .then((value) => accept(run, job, value))
      .catch((error) => fail(run, macro, job, error));
  } catch (error) {
    return void fail(run, macro, job, error);
  }
}

export interface RunOptions {
  /** The texts that are being rendered, outermost first, ending with this one. */
  ancestry?: readonly string[];
  /** Results from the cache, which stand in for `render`. */
  memos?: Memos;
  /** Macros that this job has run already, by their place in the order. */
  done?: ReadonlyMap<number, Run>;
}

/** Renders every macro of a passage, at every level, concurrently. A failure costs only its own macro. */
export async function runMacros(passage: Passage, job: Job, options: RunOptions = {}): Promise<Run[]> {
  const { ancestry = [passage.source], memos, done } = options;
  const runs: Run[] = [];
  const pending: Promise<void>[] = [];
  const start = ({ calls }: Passage, parent?: Run): void => {
    for (const call of calls) {
      if (!call.macro) continue;
      const index = runs.length;
      const earlier = done?.get(index);
      const run = earlier ?? new Run(call, job, ancestry, parent);
      runs.push(run);
      if (earlier) {
        call.output = earlier.call.output;
        continue;
      }
      job.runs.push(run);
      const running = runMacro(run, call.macro, job, memos?.[index]);
      if (running) pending.push(running);
      if (call.body) start(call.body, run);
      if (call.fields) for (const field of Object.values(call.fields)) start(field, run);
    }
  };
  start(passage);
  if (pending.length > 0) await Promise.all(pending);
  return runs;
}

import { LimitError, MacroError } from "../errors.ts";
import { readable, readFields } from "../fields.ts";
import { createHtml, Html } from "../html.ts";
import { buildPassage } from "../pipeline/build.ts";
import type { Job } from "../pipeline/job.ts";
import type { Call, Passage } from "./call.ts";
import type { Macro, MacroCall, MacroOutput } from "./define.ts";
import { liftMacros } from "./lift.ts";

class Timeout extends Error {}

/** The texts that are being rendered around a macro, outermost first. */
type Ancestry = readonly string[];

const slotOf = (passage: Passage, job: Job): Html =>
  createHtml([{ nodes: () => [{ type: "slot", passage, children: buildPassage(passage, job) }] }]);

function readArguments(call: Call, macro: Macro, job: Job): Record<string, unknown> | undefined {
  const written = { ...call.rawArgs };
  for (const [name, field] of Object.entries(macro.args)) {
    // Shortcode names are lower-cased, and a bare word switches a boolean on.
    written[name] ??= call.rawArgs[name.toLowerCase()];
    if (field.type === "boolean" && written[name] === undefined) {
      if (Object.entries(call.rawArgs).some(([key, value]) => /^\d/.test(key) && value === name)) written[name] = true;
    }
  }
  call.rawArgs = written;
  const { values, errors } = readFields(macro.args, written);
  let usable = true;
  for (const [name, field] of Object.entries(macro.args)) {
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
      values[name] = slotOf(passage, job);
    }
  }
  return usable ? values : undefined;
}

async function renderText(
  call: Call,
  job: Job,
  ancestry: Ancestry,
  source: string,
  options: { format?: string; inline?: boolean } = {},
): Promise<Html> {
  if (ancestry.includes(source)) throw new MacroError("This text includes itself.", { code: "macro-cycle" });
  const { macroDepth } = job.limits;
  if (ancestry.length >= macroDepth) throw new LimitError("macroDepth", macroDepth, "The nesting of included text");
  const format = options.format === undefined ? call.passage.format : job.formatNamed(options.format);
  const passage = liftMacros(source, job, { format, inline: options.inline, reportAt: call.passage.reportAt ?? call });
  await runMacros(passage, job, [...ancestry, source]);
  return createHtml([{ nodes: () => buildPassage(passage, job) }]);
}

function fail(call: Call, macro: Macro, job: Job, error: unknown): void {
  const report = (code: string, message: string): void => job.reportCall(call, { code, severity: "error", message });
  // The author's own words are never lost with the macro around them.
  call.output = call.body ? slotOf(call.body, job) : "";
  if (error instanceof MacroError) {
    const { code = "macro-failed", argument } = error.details;
    if (argument) call.fieldErrors = { ...call.fieldErrors, [argument]: error.message };
    report(code, error.message);
  } else if (error instanceof LimitError) report("limit-exceeded", error.message);
  else if (error instanceof Timeout) {
    report("macro-timeout", `${macro.label} took longer than the limit macroMs (${job.limits.macroMs}).`);
  } else {
    job.onError(error, `macro "${macro.name}"`);
    report("macro-failed", `${macro.label} could not be rendered.`);
  }
  job.dependsOn({ maxAge: 0 });
}

function accept(call: Call, job: Job, output: MacroOutput): void {
  if (output === undefined || output === null) {
    job.reportCall(call, {
      code: "macro-unknown",
      severity: "warning",
      message: `${call.source} is not known, and stays as typed.`,
    });
  } else if (output instanceof Html && call.inAttribute) {
    const message = `${call.source} makes markup, which cannot stand in an attribute.`;
    job.reportCall(call, { code: "macro-in-attribute", severity: "error", message });
  } else if (typeof output === "object" && !(output instanceof Html)) {
    throw new TypeError("render must return text or an html template");
  } else call.output = output instanceof Html ? output : String(output);
}

function runMacro(call: Call, macro: Macro, job: Job, ancestry: Ancestry): Promise<void> | undefined {
  let controller: AbortController | undefined;
  try {
    const args = readArguments(call, macro, job);
    if (!args) {
      if (call.body) call.output = slotOf(call.body, job);
      return undefined;
    }
    const argument: MacroCall = {
      name: macro.name,
      args: args as MacroCall["args"],
      rawArgs: call.rawArgs,
      body: call.body && slotOf(call.body, job),
      bodySource: call.closeStart === undefined ? undefined : call.passage.source.slice(call.openEnd, call.closeStart),
      alone: call.alone,
      context: job.context,
      get signal() {
        controller ??= new AbortController();
        return controller.signal;
      },
      load: (loader, key) => job.batches.load(loader, key, job.context),
      renderText: (source, options) => renderText(call, job, ancestry, source, options),
      dependsOn: (dependencies) => job.dependsOn(dependencies),
      warn: (message, code = "macro-warning") => job.reportCall(call, { code, severity: "warning", message }),
    };
    const output = macro.render(argument);
    if (typeof output !== "object" || !output || !("then" in output)) return void accept(call, job, output);
    let timer: NodeJS.Timeout;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new Timeout());
        controller?.abort();
      }, job.limits.macroMs);
    });
    return Promise.race([output, deadline])
      .then((value) => accept(call, job, value))
      .catch((error) => fail(call, macro, job, error))
      .finally(() => clearTimeout(timer));
  } catch (error) {
    return void fail(call, macro, job, error);
  }
}

/** Renders every macro of a passage, at every level, concurrently. A failure costs only its own macro. */
export async function runMacros(passage: Passage, job: Job, ancestry: Ancestry = [passage.source]): Promise<void> {
  const pending: Promise<void>[] = [];
  const start = ({ calls }: Passage): void => {
    for (const call of calls) {
      const running = call.macro && runMacro(call, call.macro, job, ancestry);
      if (running) pending.push(running);
      if (call.body) start(call.body);
      for (const field of Object.values(call.fields ?? {})) start(field);
    }
  };
  start(passage);
  await Promise.all(pending);
}

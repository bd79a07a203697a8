import { type Field, readable, readFields } from "../../api/fields.ts";
import { Html } from "../../api/html.ts";
import type { Macro, MacroOutput } from "../../api/macro.ts";
import { Timeout, withDeadline } from "../../base/deadline.ts";
import { LimitError, MacroError } from "../../base/errors.ts";
import type { Call } from "./call.ts";
import { checkOutputSize } from "./expansion-limits.ts";
import { isBeingEdited } from "./guarded.ts";
import type { Invocation } from "./invocation.ts";
import type { Substitute } from "./runner.ts";

/** Shortcode names are lower-cased, and a bare word switches a boolean on. */
function writtenOtherwise(rawArgs: Call["rawArgs"], name: string, { type }: Field): unknown {
  const value = rawArgs[name.toLowerCase()];
  if (value !== undefined || type !== "boolean") return value;
  return Object.entries(rawArgs).some(([key, word]) => /^\d/.test(key) && word === name) || undefined;
}

function readArguments(invocation: Invocation, macro: Macro): Record<string, unknown> | undefined {
  const { call } = invocation;
  const written = { ...call.rawArgs };
  const fields = Object.entries(macro.args);
  for (const [name, field] of fields) {
    const value = written[name] ?? writtenOtherwise(call.rawArgs, name, field);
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
      invocation.runner.report(call, {
        code: "macro-argument",
        severity: "error",
        message: `${macro.label}: ${message}`,
      });
      if (values[name] === undefined && field.required) usable = false;
    }
    if (field.type === "richText" && values[name] !== undefined) {
      const { format, placeholders, reportAt = call } = call.passage;
      const passage = invocation.runner.lift(String(values[name]), {
        format,
        placeholders,
        kind: "argument",
        inline: true,
        reportAt,
      });
      call.fields = { ...call.fields, [name]: passage };
      values[name] = invocation.slot(passage);
    }
  }
  return usable ? values : undefined;
}

/** The macro may be all that stands between its body and the reader. */
const showsBodyOnFailure = ({ call: { macro, passage }, runner }: Invocation): boolean =>
  macro?.bodyPolicy === "harmless" || isBeingEdited(passage, runner.request);

function fail(invocation: Invocation, macro: Macro, error: unknown): void {
  const { call } = invocation;
  const report = (code: string, message: string): void =>
    invocation.runner.report(call, { code, severity: "error", message });
  call.output = call.body && showsBodyOnFailure(invocation) ? invocation.slot(call.body) : "";
  if (error instanceof MacroError) {
    const { code = "macro-failed", argument } = error.details;
    if (argument) call.fieldErrors = { ...call.fieldErrors, [argument]: error.message };
    report(code, error.message);
  } else if (error instanceof LimitError) report("limit-exceeded", error.message);
  else if (error instanceof Timeout) {
    report("macro-timeout", `${macro.label} ${error.message}.`);
    invocation.abort();
  } else {
    invocation.runner.request.engine.onError(error, `macro "${macro.name}"`);
    report("macro-failed", `${macro.label} could not be rendered.`);
  }
  invocation.usage.add({ maxAge: 0 });
}

function accept(invocation: Invocation, output: MacroOutput): void {
  const { call } = invocation;
  if (output === undefined || output === null) {
    const message = `${call.source} is not known, and stays as typed.`;
    if (call.withheld) call.output = "";
    else if (!call.problem) invocation.runner.report(call, { code: "macro-unknown", severity: "warning", message });
  } else if (output instanceof Html && call.inAttribute) {
    const message = `${call.source} makes markup, which cannot stand in an attribute.`;
    invocation.runner.report(call, { code: "macro-in-attribute", severity: "error", message });
    // It does not count as rendered: a stored result with no output would be reported as an unknown macro next time.
    return;
  } else if (typeof output !== "string" && typeof output !== "number" && !(output instanceof Html)) {
    throw new TypeError("render must return text or an html template");
  } else {
    const value = output instanceof Html ? output : String(output);
    checkOutputSize(value, invocation.runner.request.limits);
    call.output = value;
  }
  invocation.rendered = true;
}

/** Reads a macro's arguments, calls its `render`, and puts the result into the call. Gives a promise only if it must. */
export function invoke(invocation: Invocation, macro: Macro, substitute?: Substitute): Promise<void> | undefined {
  const { call } = invocation;
  try {
    const args = readArguments(invocation, macro);
    const body = call.body && invocation.slot(call.body);
    if (!args) {
      call.output = showsBodyOnFailure(invocation) ? body : "";
      // A `validate` function may judge otherwise next time.
      if (!macro.pure) invocation.usage.add({ maxAge: 0 });
      return undefined;
    }
    const output = substitute ? substitute(invocation) : macro.render(invocation.argumentFor(macro, args, body));
    if (typeof output !== "object" || !output || !("then" in output)) return void accept(invocation, output);
    return withDeadline(output, invocation.runner.request.limits.macroMs)
      .then((value) => accept(invocation, value))
      .catch((error) => fail(invocation, macro, error));
  } catch (error) {
    return void fail(invocation, macro, error);
  }
}

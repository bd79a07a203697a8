import { LimitError, wrongResult } from "../../base/errors.ts";
import type { Build } from "../build/build.ts";
import type { Passage } from "../macros/call.ts";
import { tooLarge } from "../macros/expansion-limits.ts";
import { TALLY } from "./calls.ts";

/** Turns a passage's text into HTML. A generator that fails is skipped. */
export function generate(passage: Passage, { request, tally, findings }: Build): string {
  const { format } = passage;
  const { filters, limits, mode } = request;
  if (passage.kind === "argument") return passage.text;
  // The editor maps the source itself, so it goes without generators, unless the format is edited as source anyway.
  if (mode === "edit" && format.editability !== "source" && !passage.reportAt) return passage.text;
  return format.generate.reduce((written, active) => {
    const { filter } = active;
    try {
      const run = (): string => filter.run(written, Object.assign(filters.argumentFor(active), { [TALLY]: tally }));
      const generated = filter.timeLimited ? filters.clock.run(written, limits.macroMs, run) : run();
      if (typeof generated !== "string") throw wrongResult(generated, "A generator must return a string");
      if (generated.length - written.length > limits.expandedLength)
        throw tooLarge(limits, `What the filter "${filter.label}" adds`);
      return generated;
    } catch (error) {
      if (error instanceof LimitError) throw error;
      findings.push(filters.failure(filter, error));
      return written;
    }
  }, passage.text);
}

import { LimitError, wrongResult } from "../../base/errors.ts";
import type { Build } from "../build/build.ts";
import type { Passage } from "../macros/call.ts";
import { tooLarge } from "../macros/expansion-limits.ts";
import { TALLY } from "./calls.ts";

const GENERATING = Symbol("generating");

interface Generating {
  passage: Passage;
  /** Whether the result becomes the visual editor's document. */
  forEditor: boolean;
}

/** For a built-in generator that must know more than the text. */
export const generating = (call: object): Generating => (call as { [GENERATING]: Generating })[GENERATING];

/** Turns a passage's text into HTML. A generator that fails is skipped. */
export function generate(passage: Passage, { request, tally, findings }: Build): string {
  const { format } = passage;
  const { filters, limits, mode } = request;
  if (passage.kind === "argument") return passage.text;
  // The editor must know where everything is written, so it goes without the generators that cannot tell.
  const forEditor = mode === "edit" && format.editability !== "source" && !passage.reportAt;
  const generators = forEditor ? format.generate.filter(({ filter }) => filter.markup) : format.generate;
  const extras = { [TALLY]: tally, [GENERATING]: { passage, forEditor } };
  return generators.reduce((written, active) => {
    const { filter } = active;
    try {
      const run = (): string => filter.run(written, Object.assign(filters.argumentFor(active), extras));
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

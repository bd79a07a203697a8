import type { Usage } from "../api/dependencies.ts";
import { createHtml, Html, type Insert, piecesOf } from "../api/html.ts";
import type { MacroOutput } from "../api/macro.ts";
import type { Finding } from "../base/diagnostics.ts";
import type { Run, TextOptions } from "../render/macros/invocation.ts";

/** What a macro's `render` did, as plain data, so that it can be played back in its place. */
export interface Memo {
  /** Text, markup or nothing. A number in markup stands for the body, a rich argument or an included text. */
  output?: string | (string | number)[];
  warnings?: Finding[];
  texts?: { source: string; options: TextOptions; memos: Memos }[];
}

/** By the order in which a text's macros run. `null` where a macro has to run again. */
export type Memos = (Memo | null)[];

const insertsOf = (run: Run, texts: (Html | undefined)[]): (string | Insert | undefined)[] =>
  [...(run.slots ?? []), ...texts].map((markup) => markup && piecesOf(markup)[0]);

/** Undefined for a macro that is personal, failed, or changed its body in a way that is not data. */
export function outputToStore(run: Run): Pick<Memo, "output"> | undefined {
  const { output } = run.call;
  if (!run.rendered || !run.shared || run.texts?.some((text) => !text.markup)) return undefined;
  if (!(output instanceof Html)) return { output };
  const inserts = insertsOf(run, run.texts?.map((text) => text.markup) ?? []);
  const pieces = piecesOf(output).map((piece) => (typeof piece === "string" ? piece : inserts.indexOf(piece)));
  return pieces.includes(-1) ? undefined : { output: pieces };
}

/** Records the shared macros, and adds what they depend on to `usage`. */
export function memoize(runs: Run[], usage: Usage): Memos {
  return runs.map((run) => {
    const stored = outputToStore(run);
    if (!stored) return null;
    run.addOwnUsageTo(usage);
    const texts = run.texts?.map(({ source, options, runs }) => ({ source, options, memos: memoize(runs, usage) }));
    return { ...stored, warnings: run.warnings, texts };
  });
}

export function playBack({ output, warnings = [], texts }: Memo, run: Run): MacroOutput | Promise<MacroOutput> {
  for (const { message, code } of warnings) run.warn(message, code);
  const assemble = (included: Html[]): MacroOutput => {
    if (!Array.isArray(output)) return output;
    const inserts = insertsOf(run, included);
    return createHtml(output.map((piece) => (typeof piece === "string" ? piece : (inserts[piece] as Insert))));
  };
  if (!texts) return assemble([]);
  return Promise.all(texts.map(({ source, options, memos }) => run.renderText(source, options, memos))).then(assemble);
}

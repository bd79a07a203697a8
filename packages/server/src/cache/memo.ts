import { createHtml, Html, type Insert, piecesOf } from "../api/html.ts";
import type { MacroOutput } from "../api/macro.ts";
import type { Finding } from "../base/diagnostics.ts";
import type { Invocation, TextOptions } from "../render/macros/invocation.ts";
import type { Substitutes } from "../render/macros/runner.ts";
import type { Usage } from "../render/usage.ts";

/** What a macro's `render` did, as plain data, so that it can be played back in its place. */
export interface Memo {
  /** Text, markup or nothing. A number in markup stands for the body, a rich argument or an included text. */
  output?: string | (string | number)[];
  warnings?: Finding[];
  texts?: { source: string; options: TextOptions; memos: Memos }[];
}

/** By the order in which a text's macros run. `null` where a macro has to run again. */
export type Memos = (Memo | null)[];

const insertsOf = (invocation: Invocation, texts: (Html | undefined)[]): (string | Insert | undefined)[] =>
  [...(invocation.slots ?? []), ...texts].map((markup) => markup && piecesOf(markup)[0]);

/** Undefined for a macro that is personal, failed, or changed its body in a way that is not data. */
export function outputToStore(invocation: Invocation): Pick<Memo, "output"> | undefined {
  const { output } = invocation.call;
  if (!invocation.rendered || !invocation.shared || invocation.texts?.some((text) => !text.markup)) return undefined;
  if (!(output instanceof Html)) return { output };
  const inserts = insertsOf(invocation, invocation.texts?.map((text) => text.markup) ?? []);
  const pieces = piecesOf(output).map((piece) => (typeof piece === "string" ? piece : inserts.indexOf(piece)));
  return pieces.includes(-1) ? undefined : { output: pieces };
}

/** Records the shared macros, and adds what they depend on to `usage`. */
export function memoize(invocations: Invocation[], usage: Usage): Memos {
  return invocations.map((invocation) => {
    const stored = outputToStore(invocation);
    if (!stored) return null;
    invocation.addOwnUsageTo(usage);
    const texts = invocation.texts?.map(({ source, options, invocations }) => ({
      source,
      options,
      memos: memoize(invocations, usage),
    }));
    return { ...stored, warnings: invocation.warnings, texts };
  });
}

/** Lets stored results take the place of their macros' `render`. */
export const substitutesOf =
  (memos: Memos): Substitutes =>
  (order) => {
    const memo = memos[order];
    return memo ? (invocation) => playBack(memo, invocation) : undefined;
  };

function playBack({ output, warnings = [], texts }: Memo, invocation: Invocation): MacroOutput | Promise<MacroOutput> {
  for (const { message, code } of warnings) invocation.warn(message, code);
  const assemble = (included: Html[]): MacroOutput => {
    if (!Array.isArray(output)) return output;
    const inserts = insertsOf(invocation, included);
    return createHtml(output.map((piece) => (typeof piece === "string" ? piece : (inserts[piece] as Insert))));
  };
  if (!texts) return assemble([]);
  return Promise.all(
    texts.map(({ source, options, memos }) => invocation.renderText(source, options, substitutesOf(memos))),
  ).then(assemble);
}

import type { PageFiles } from "../../../../shared/src/protocol.ts";
import { Html, piecesOf } from "../../api/html.ts";
import { type Macro, macroId } from "../../api/macro.ts";
import type { Invocation } from "./invocation.ts";

export const needsFiles = (macro: Macro | undefined): macro is Macro => !!(macro?.styles || macro?.scripts);

/** Each address once, in the order of the macros. */
export function filesOf(macros: Macro[]): PageFiles {
  if (macros.length === 0) return { styles: [], scripts: [] };
  return {
    styles: [...new Set(macros.flatMap(({ styles = [] }) => styles))],
    scripts: [...new Set(macros.flatMap(({ scripts = [] }) => scripts))],
  };
}

/** A reader must not learn from the page's files what stands in a body that is withheld. */
function isShown({ call, parent }: Invocation): boolean {
  if (!parent) return true;
  const { output, withheld } = parent.call;
  const holdsIt =
    output instanceof Html
      ? piecesOf(output).some((piece) => typeof piece !== "string" && piece.passage === call.passage)
      : output === undefined && !withheld;
  return holdsIt && isShown(parent);
}

/** The ids of the macros on a page that need style sheets or scripts, those in included texts too. */
export function macrosWithFiles(invocations: readonly Invocation[], found = new Set<string>()): string[] {
  for (const invocation of invocations) {
    const { call, texts = [], rendered } = invocation;
    if (!(texts.length > 0 || needsFiles(call.macro)) || !rendered || !call.output || !isShown(invocation)) continue;
    if (needsFiles(call.macro)) found.add(macroId(call.macro));
    for (const text of texts) macrosWithFiles(text.invocations, found);
  }
  return [...found];
}

import type { MacroCall } from "../../api/macro.ts";
import { textOfIncluded } from "../../render/macros/invocation.ts";

const TOKEN = /(\[[^\s:[\]<>]+:[^[\]<>]+\])/;

/** Fills in the tokens of an argument that becomes an attribute, as in `link="[site:url]/contact"`. */
export async function fillTokens(
  call: Pick<MacroCall, "renderText" | "dependsOn">,
  value: string | undefined,
): Promise<string | undefined> {
  if (!value || !TOKEN.test(value)) return value;
  // The values become part of this macro's own output, and may be personal.
  call.dependsOn({ store: false });
  const pieces = value.split(TOKEN).map(async (piece, index) => {
    if (index % 2 === 0) return piece;
    return textOfIncluded(call, await call.renderText(piece, { inline: true }));
  });
  return (await Promise.all(pieces)).join("");
}

import { piecesOf } from "../../api/html.ts";
import type { MacroCall } from "../../api/macro.ts";
import { textOf } from "../../html/nodes.ts";

const TOKEN = /(\[[^\s:[\]<>]+:[^[\]<>]+\])/;

/** Fills in the tokens of an argument that becomes an attribute, as in `link="[site:url]/contact"`. */
export async function fillTokens(
  { renderText, dependsOn }: Pick<MacroCall, "renderText" | "dependsOn">,
  value: string | undefined,
): Promise<string | undefined> {
  if (!value || !TOKEN.test(value)) return value;
  // The values become part of this macro's own output, and may be personal.
  dependsOn({ store: false });
  const pieces = value.split(TOKEN).map(async (piece, index) => {
    if (index % 2 === 0) return piece;
    const rendered = piecesOf(await renderText(piece, { inline: true }));
    return rendered.map((part) => (typeof part === "string" ? part : textOf(part.nodes()))).join("");
  });
  return (await Promise.all(pieces)).join("");
}

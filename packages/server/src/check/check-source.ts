import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { LimitError } from "../base/errors.ts";
import { filterDom } from "../render/filters/dom/index.ts";
import { repairTree } from "../render/page.ts";
import { expandSource } from "../render/pipeline.ts";
import type { RenderRequest } from "../render/request.ts";
import { type CheckOptions, checkDocument } from "./check-document.ts";

export const overLimit = ({ message }: LimitError): Diagnostic[] =>
  toDiagnostics("", [{ code: "limit-exceeded", severity: "error", message, start: 0, end: 0 }]);

/** All the mistakes in a text, for `renderer.check` and `macrobridge check`. */
export async function checkSource(
  source: string,
  request: RenderRequest,
  options: CheckOptions,
): Promise<Diagnostic[]> {
  try {
    const expanded = await expandSource(source, request, { locate: true, audits: new Map() });
    const checked = checkDocument(expanded, request, options);
    const filtered = await filterDom(repairTree(expanded.nodes, request), request);
    return toDiagnostics(source, expanded.findings.concat(checked, filtered.findings));
  } catch (error) {
    if (error instanceof LimitError) return overLimit(error);
    throw error;
  }
}

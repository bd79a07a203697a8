import { withDeadline } from "../../base/deadline.ts";
import { parseUnchecked } from "../../html/parser/parse.ts";
import { guardFilterOutput } from "../build/host-markup.ts";
import { type Page, repairTree, writePage } from "../page.ts";
import type { RenderRequest } from "../request.ts";

/** Runs the text filters on a written page. Their changes cannot be undone, so edit mode goes without them. */
export async function filterText(page: Page, request: RenderRequest): Promise<Page> {
  const { format, filters, limits } = request;
  if (request.mode === "edit" || format.text.length === 0) return page;
  const findings = [...page.findings];
  let { html } = page;
  for (const active of format.text) {
    try {
      const result = active.filter.run(html, filters.argumentFor(active));
      const changed = typeof result === "string" ? result : await withDeadline(result, limits.macroMs);
      if (typeof changed !== "string") throw new TypeError("A text filter must return a string.");
      html = changed;
    } catch (error) {
      findings.push(filters.failure(active.filter, error));
    }
  }
  if (html === page.html) return { html, findings };
  // A change to a string can turn an author's text into markup, so the result is checked once more.
  const nodes = guardFilterOutput(parseUnchecked(html, limits), { request, findings });
  return { html: writePage(repairTree(nodes, request), request), findings };
}

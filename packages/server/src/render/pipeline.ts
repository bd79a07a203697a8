/*
 * A render, from stored text to HTML. Each stage takes the request and what the one before it made.
 * Opening a text in the editor, `check` and `inspect` use the same stages, and stop or look in between.
 */

import { type BuildOptions, type BuiltTree, buildDocument } from "./build/build.ts";
import { filterDom, repairFiltered } from "./filters/dom/index.ts";
import { filterText } from "./filters/text.ts";
import type { Passage } from "./macros/call.ts";
import { type Lifted, type LiftOptions, liftDocument } from "./macros/lift.ts";
import { type Expansion, type RunOptions, runMacros } from "./macros/runner.ts";
import { type Page, repairTree, writePage } from "./page.ts";
import type { RenderRequest } from "./request.ts";
import { isLong, streamPage } from "./streaming/stream-page.ts";

export interface Rendered extends Page {
  lifted: Lifted;
  expansion: Expansion;
}

/** The two costly stages. A caller may wrap them, to supply or keep what they make. */
export const DEFAULT_STAGES = { runMacros, assemblePage };

export async function renderPage(source: string, request: RenderRequest, stages = DEFAULT_STAGES): Promise<Rendered> {
  const lifted = liftDocument(source, request);
  const expansion = await stages.runMacros(lifted.passage, request);
  const assembled = await stages.assemblePage(expansion, request);
  const { html, findings } = await filterText(assembled, request);
  return { html, findings: lifted.findings.concat(expansion.findings, findings), lifted, expansion };
}

/** The page before its text filters, for a document whose macros have run. */
export async function assemblePage(expansion: Expansion, request: RenderRequest): Promise<Page> {
  // This does the same as the steps below, without keeping the whole tree.
  const streamed = isLong(expansion.passage) && (await streamPage(expansion, request));
  if (streamed) return streamed;

  const built = buildDocument(expansion, request);
  const repaired = repairTree(built.nodes, request);
  const filtered = await filterDom(repaired, request);
  const html = writePage(repairFiltered(filtered, request), request);
  return { html, findings: built.findings.concat(filtered.findings) };
}

/** A document's sanitized tree, with its macros' output in place. */
export interface Expanded extends BuiltTree {
  passage: Passage;
}

/** The stages up to the tree, for callers that go on with that. */
export async function expandSource(
  source: string,
  request: RenderRequest,
  options: Pick<LiftOptions, "alone"> & Pick<RunOptions, "shared"> & BuildOptions = {},
): Promise<Expanded> {
  const { passage, findings } = liftDocument(source, request, options);
  const expansion = await runMacros(passage, request, { shared: options.shared });
  const built = buildDocument(expansion, request, options);
  return { ...built, passage, findings: findings.concat(expansion.findings, built.findings) };
}

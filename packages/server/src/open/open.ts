import { isDelimited } from "../../../shared/src/block-outline.ts";
import type { DocumentNode, OpenReply, RefreshReply, Shape } from "../../../shared/src/protocol.ts";
import { lineEndOf } from "../../../shared/src/spelling.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { Tally } from "../base/tally.ts";
import { checkDocument } from "../check/check-document.ts";
import type { Format } from "../formats/compile.ts";
import type { ElementNode, MacroNode } from "../html/nodes.ts";
import { repairTree } from "../render/page.ts";
import { type Expanded, expandSource, filterTree, wrapperOf } from "../render/pipeline.ts";
import { type Engine, Job } from "../render/request.ts";
import { analyseFilters, distinct, previewOf } from "./analyse.ts";
import { blockContent } from "./block-content.ts";
import { describeFormat } from "./catalog.ts";
import { completeLastPiece } from "./cut-off.ts";
import { Mapping } from "./mapping.ts";
import { cutIntoPieces } from "./pieces.ts";
import { toShapes } from "./shape.ts";

/** A `source` format is not mapped. Its preview's wrappers say where each macro starts. */
async function describePage(
  { nodes }: Expanded,
  format: Format,
  job: Job,
): Promise<Pick<OpenReply, "page" | "effects" | "previews">> {
  const macros: MacroNode[] = [];
  const wrap = (macro: MacroNode): ElementNode | undefined => {
    const wrapper = macro.call.passage.reportAt ? undefined : wrapperOf(macro);
    wrapper?.attributes.push({ name: "data-macro-at", value: String(macro.call.start) });
    if (wrapper) macros.push(macro);
    return wrapper;
  };
  const page: Shape[] = toShapes(repairTree((await filterTree(nodes, format, job)).nodes, format, job), { wrap });
  return { page, effects: [], previews: macros.map((macro) => previewOf(macro)) };
}

async function describeDocument(
  expanded: Expanded,
  format: Format,
  job: Job,
): Promise<Pick<OpenReply, "document" | "effects" | "previews">> {
  const { passage } = expanded;
  const mapping = new Mapping(job.tally);
  const pieces = cutIntoPieces(passage, expanded.nodes, job.tally);
  const cutOff = completeLastPiece(pieces);
  const { nodes, lead, trail } = blockContent(pieces, { mapping, passage, preformatted: false }, "#document");
  const lineEnd = lineEndOf(passage.source);
  const document: DocumentNode = {
    type: "doc",
    attrs: {
      lead,
      trail,
      paragraphs: passage.paragraphs,
      lineEnd,
      cutOff,
      parts: nodes.some(isDelimited) ? [] : undefined,
    },
    content: nodes.length > 0 ? nodes : [{ type: "paragraph" }],
  };
  return { document, ...(await analyseFilters(expanded, mapping, format, job)) };
}

async function describe(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<Omit<OpenReply, "catalog">> {
  const job = new Job(engine, format, "edit", context);
  const expanded = await expandSource(source, job, { format }, new Tally(format.limits, "domNodes"));
  checkDocument(expanded, job);
  const reply = await (format.editability === "source" ? describePage : describeDocument)(expanded, format, job);
  return { ...reply, previews: distinct(reply.previews), diagnostics: toDiagnostics(source, job.findings) };
}

/** All that the editor needs to show a text, in one answer. */
export async function openDocument(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<OpenReply> {
  return { ...(await describe(source, format, engine, context)), catalog: describeFormat(format) };
}

/** What may have changed after an edit. The editor has the document already. */
export async function refreshDocument(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<RefreshReply> {
  const { document: _, ...reply } = await describe(source, format, engine, context);
  return reply;
}

/*
 * Turns stored text into the editor's document, whose nodes carry their own source, with previews and filters'
 * effects.
 */

import { isDelimited } from "../../../shared/src/block-outline.ts";
import type { Catalog, DocumentNode, OpenReply, RefreshReply, Shape } from "../../../shared/src/protocol.ts";
import { lineEndOf } from "../../../shared/src/spelling.ts";
import { type PlacedFinding, toDiagnostics } from "../base/diagnostics.ts";
import { Tally } from "../base/tally.ts";
import { checkDocument } from "../check/check-document.ts";
import type { Engine, Format } from "../formats/compile.ts";
import type { ElementNode, MacroNode } from "../html/nodes.ts";
import { filterDom, repairFiltered } from "../render/filters/dom/index.ts";
import { repairTree, wrapperOf } from "../render/page.ts";
import { type Expanded, expandSource } from "../render/pipeline.ts";
import { createRequest, type RenderRequest } from "../render/request.ts";
import { affectedBy, affectedPieces } from "./affected.ts";
import { analyseFilters, distinct, previewOf } from "./analyse.ts";
import { blockContent } from "./block-content.ts";
import { describeFormat } from "./catalog.ts";
import { completeLastPiece } from "./cut-off.ts";
import { arrangeDefinitions } from "./definitions.ts";
import { findHabits } from "./habits.ts";
import { Mapping } from "./mapping.ts";
import { cutIntoPieces } from "./markdown-pieces.ts";
import { toShapes } from "./shape.ts";

type Description<Content extends keyof OpenReply> = Pick<OpenReply, Content | "effects" | "previews"> & {
  findings: PlacedFinding[];
};

/** A `source` format is not mapped. Its preview's wrappers say where each macro starts. */
async function describePage({ nodes }: Expanded, request: RenderRequest): Promise<Description<"page">> {
  const macros: MacroNode[] = [];
  const wrap = (macro: MacroNode): ElementNode | undefined => {
    const wrapper = macro.call.passage.reportAt ? undefined : wrapperOf(macro);
    wrapper?.attributes.push({ name: "data-macro-at", value: String(macro.call.start) });
    if (wrapper) macros.push(macro);
    return wrapper;
  };
  const filtered = await filterDom(repairTree(nodes, request), request);
  const page: Shape[] = toShapes(repairFiltered(filtered, request).nodes, { wrap });
  return {
    page,
    effects: [],
    previews: distinct(macros.map((node) => ({ node }))).map(({ node }) => previewOf(node)),
    findings: filtered.findings,
  };
}

async function describeDocument(expanded: Expanded, request: RenderRequest): Promise<Description<"document">> {
  const { passage } = expanded;
  const { map } = passage;
  const mapping = new Mapping(expanded.tally);
  const pieces = cutIntoPieces(passage, expanded.nodes, expanded.tally);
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
      habits:
        map &&
        findHabits(
          pieces,
          request.format.filters.some(({ filter }) => filter.name === "gfm"),
        ),
      frontMatter: map && passage.text.slice(0, map.written(0)),
      parts: nodes.some(isDelimited) ? [] : undefined,
    },
    content: nodes.length > 0 ? (map ? arrangeDefinitions(nodes) : nodes) : [{ type: "paragraph" }],
  };
  return { document, ...(await analyseFilters(expanded, mapping, request)) };
}

/** `describeDocument` without the document. */
function describeChanges(expanded: Expanded, request: RenderRequest): Promise<Description<never>> {
  const { passage, nodes, tally } = expanded;
  const mapping = new Mapping(tally);
  const isAffected = affectedBy(request);
  if (nodes.some(isAffected)) {
    const pieces = affectedPieces(cutIntoPieces(passage, nodes, tally), isAffected);
    // Making the nodes is what tells the mapping of their places.
    blockContent(pieces, { mapping, passage, preformatted: false }, "#document");
  }
  return analyseFilters(expanded, mapping, request);
}

async function describe(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
  describeVisual: typeof describeChanges,
): Promise<Omit<OpenReply, "catalog">> {
  const request = createRequest(engine, format, { mode: "edit", context });
  const expanded = await expandSource(source, request, {
    tally: new Tally(format.limits, "domNodes"),
    audits: new Map(),
  });
  const checked = checkDocument(expanded, request);
  const { findings, ...reply } = await (format.editability === "source" ? describePage : describeVisual)(
    expanded,
    request,
  );
  return {
    ...reply,
    diagnostics: toDiagnostics(source, expanded.findings.concat(checked, findings)),
  };
}

const catalogs = new WeakMap<Format, Catalog>();

/** All that the editor needs to show a text, in one answer. */
export async function openDocument(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<OpenReply> {
  const catalog = catalogs.get(format) ?? describeFormat(format);
  catalogs.set(format, catalog);
  return { ...(await describe(source, format, engine, context, describeDocument)), catalog };
}

const writtenCatalogs = new WeakMap<Catalog, string>();

/** As JSON. The catalog is a third of an ordinary post's answer, so it is written only once. */
export function writeOpenReply({ catalog, ...rest }: OpenReply): string {
  const written = writtenCatalogs.get(catalog) ?? JSON.stringify(catalog);
  writtenCatalogs.set(catalog, written);
  return `${JSON.stringify(rest).slice(0, -1)},"catalog":${written}}`;
}

/** What may have changed after an edit. The editor has the document already. */
export function refreshDocument(
  source: string,
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<RefreshReply> {
  return describe(source, format, engine, context, describeChanges);
}

import type { PreviewReply, PreviewRequest, PreviewResult } from "../../../shared/src/protocol.ts";
import { LimitError, MacroError, wrongResult } from "../base/errors.ts";
import { randomBelow } from "../base/platform.ts";
import { Tally } from "../base/tally.ts";
import type { Engine, Format } from "../formats/compile.ts";
import { type MacroNode, walk } from "../html/nodes.ts";
import { liftMacros } from "../render/macros/lift.ts";
import { newSharedWork, type SharedWork } from "../render/macros/runner.ts";
import { expandSource } from "../render/pipeline.ts";
import { createRequest, type RenderRequest } from "../render/request.ts";
import { analyseFilters } from "./analyse.ts";
import { macroNode } from "./macro-node.ts";
import { Mapping } from "./mapping.ts";

/** Prints a form's changes into a macro's source, in the macro's own dialect. */
function applyChanges({ source, changes, body }: PreviewRequest, format: Format, engine: Engine): string {
  if (!changes && body === undefined) return source;
  const [call] = liftMacros(source, createRequest(engine, format, { mode: "edit" }), { format }).passage.calls;
  if (!call?.macro || call.source !== source) return source;
  const { dialect, macro, openEnd, closeStart } = call;
  const open = dialect.print(macro, changes ?? {}, source.slice(0, openEnd));
  if (typeof open !== "string") throw wrongResult(open, "print must return a string");
  if (body === undefined || !macro.body || !dialect.printClose) return open + source.slice(openEnd);
  if (closeStart !== undefined) return open + body + source.slice(closeStart);
  return body === ""
    ? open
    : open.replace(/\s*\/(?=.$)|\/(?=(?:-->|[>%]\}\}?)$)/, "") + body + dialect.printClose(macro);
}

async function previewMacro(
  request: PreviewRequest,
  render: RenderRequest,
  shared: SharedWork,
  tally: Tally,
): Promise<PreviewResult> {
  const { format, engine } = render;
  const { alone = false } = request;
  let { source } = request;
  let unwritten: { problem: string } | undefined;
  try {
    source = applyChanges(request, format, engine);
  } catch (error) {
    if (error instanceof LimitError) throw error;
    // A host's dialect that cannot print costs only this change.
    const isRefusal = error instanceof MacroError;
    if (!isRefusal) engine.onError(error, "dialect");
    unwritten = {
      problem: isRefusal ? error.message : "The change could not be written, so the macro stays as it was.",
    };
  }
  const expanded = await expandSource(source, render, { alone, shared, tally });
  let node: MacroNode | undefined;
  walk(expanded.nodes, (candidate) => {
    if (candidate.type === "macro" && candidate.call.source === source) node ??= candidate;
  });
  if (!node) {
    const problem = "This is not one whole macro.";
    return { preview: { source, alone, provider: "", values: {}, block: false, view: [source], problem }, nested: [] };
  }
  // The node joins a document whose ids count from one.
  const mapping = new Mapping(tally, (2 ** 8 + randomBelow(2 ** 28)) * 2 ** 20);
  const scope = { mapping, passage: expanded.passage, preformatted: false };
  const documentNode =
    format.editability === "source" || request.atom ? undefined : macroNode(node, scope, request.block ?? node.block);
  if (!documentNode) mapping.macros.push({ node });
  const { previews } = await analyseFilters({ ...expanded, nodes: [node] }, mapping, render);
  const [preview, ...nested] = previews as [PreviewResult["preview"], ...PreviewResult["nested"]];
  return { preview: { ...preview, alone, ...unwritten }, node: documentNode, nested };
}

export async function previewMacros(
  requests: PreviewRequest[],
  format: Format,
  engine: Engine,
  context: unknown,
): Promise<PreviewReply> {
  const shared = newSharedWork();
  const tally = new Tally(format.limits, "domNodes");
  const results = requests.map((request) =>
    previewMacro(request, createRequest(engine, format, { mode: "edit", context }), shared, tally),
  );
  return { results: await Promise.all(results) };
}

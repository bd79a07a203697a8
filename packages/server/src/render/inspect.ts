import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import { type Node, text } from "../html/nodes.ts";
import { serialize } from "../html/serialize.ts";
import { startBuild } from "./build/build.ts";
import { filterDom, repairFiltered } from "./filters/dom/index.ts";
import { generate } from "./filters/generate.ts";
import { filterText } from "./filters/text.ts";
import { repairTree, writePage } from "./page.ts";
import { expandSource } from "./pipeline.ts";
import type { RenderRequest } from "./request.ts";

/** The result of `renderer.inspect`: a text after each stage of its render. */
export interface Inspection {
  /** In order. Until `expand`, each macro is shown as its source between ⟦ and ⟧. */
  steps: { name: "lift" | "generate" | "sanitize" | "expand" | "dom" | "text"; filters: string[]; output: string }[];
  html: string;
  diagnostics: Diagnostic[];
}

const lifted = (source: string): string => `⟦${source}⟧`;

const unexpanded = (nodes: Node[]): Node[] =>
  nodes.map((node) => {
    if (node.type === "macro") return text(lifted(node.call.source));
    return "children" in node ? { ...node, children: unexpanded(node.children) } : node;
  });

export async function inspect(source: string, request: RenderRequest): Promise<Inspection> {
  const { format } = request;
  const { passage, nodes, findings } = await expandSource(source, request);
  const [sanitized, expanded] = [serialize(unexpanded(nodes)), serialize(nodes)];
  const filtered = await filterDom(repairTree(nodes, request), request);
  const afterDom = serialize(filtered.nodes);
  const written = writePage(repairFiltered(filtered, request), request);
  const page = await filterText({ html: written, findings: findings.concat(filtered.findings) }, request);
  const { html } = page;
  const diagnostics = toDiagnostics(source, page.findings);

  const shown = (markup: string): string => passage.placeholders.replace(markup, (call) => lifted(call.source));
  const outputs = {
    lift: shown(passage.text),
    generate: shown(generate(passage, startBuild(request))),
    sanitize: sanitized,
    expand: expanded,
    dom: afterDom,
    text: html,
  };
  const steps = Object.entries(outputs).map(([name, output]) => ({
    name: name as keyof typeof outputs,
    filters: format.filters.filter(({ filter }) => filter.stage === name).map(({ filter }) => filter.name),
    output,
  }));
  return { steps, html, diagnostics };
}

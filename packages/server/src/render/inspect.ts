import type { Diagnostic } from "../../../shared/src/protocol.ts";
import { toDiagnostics } from "../base/diagnostics.ts";
import type { Format } from "../formats/compile.ts";
import { type Node, text } from "../html/nodes.ts";
import { serialize } from "../html/serialize.ts";
import { generate } from "./build/build.ts";
import { writePage } from "./page.ts";
import { expandSource, filterText, filterTree } from "./pipeline.ts";
import type { Job } from "./request.ts";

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

export async function inspect(source: string, format: Format, job: Job): Promise<Inspection> {
  const { passage, nodes } = await expandSource(source, job, { format });
  const [sanitized, expanded] = [serialize(unexpanded(nodes)), serialize(nodes)];
  const filtered = await filterTree(nodes, format, job);
  const afterDom = serialize(filtered.nodes);
  const html = await filterText(writePage(filtered.nodes, format, job), format, job);
  const diagnostics = toDiagnostics(source, job.findings);

  const shown = (markup: string): string => job.calls.replace(markup, (call) => lifted(call.source));
  const outputs = {
    lift: shown(passage.text),
    generate: shown(generate(passage, job)),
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

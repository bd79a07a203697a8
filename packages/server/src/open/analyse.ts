import type { Effect, MacroPreview } from "../../../shared/src/protocol.ts";
import { type Macro, macroId } from "../api/macro.ts";
import type { PlacedFinding } from "../base/diagnostics.ts";
import type { MacroNode, Node, SlotNode } from "../html/nodes.ts";
import { filterDom } from "../render/filters/dom/index.ts";
import type { Call } from "../render/macros/call.ts";
import { filesOf, needsFiles } from "../render/macros/page-files.ts";
import { repairTree } from "../render/page.ts";
import type { Expanded } from "../render/pipeline.ts";
import type { RenderRequest } from "../render/request.ts";
import { describeMacro } from "./catalog.ts";
import { Comparison } from "./effects.ts";
import type { Mapping } from "./mapping.ts";
import { elementShape, toShapes } from "./shape.ts";

function writtenValues({ macro, rawArgs }: Call): Record<string, unknown> {
  if (macro?.undeclared) return { ...rawArgs };
  return Object.fromEntries(
    Object.entries(macro?.args ?? {}).flatMap(([name, field]) => {
      const value = rawArgs[name];
      const meant =
        field.type === "choice" && field.aliases && Object.hasOwn(field.aliases, String(value))
          ? field.aliases[String(value)]
          : value;
      return meant === undefined ? [] : [[name, meant]];
    }),
  );
}

/** The macros in a body that is typed in place have previews of their own. */
function withFiles(node: Node, hole: SlotNode | undefined, found: Macro[]): Macro[] {
  if (node.type === "macro" && needsFiles(node.call.macro)) found.push(node.call.macro);
  if (node !== hole && "children" in node) for (const child of node.children) withFiles(child, hole, found);
  return found;
}

export function previewOf(node: MacroNode, hole?: SlotNode): MacroPreview {
  const { call, block, children } = node;
  const needing = withFiles(node, hole, []);
  return {
    source: call.source,
    alone: call.alone,
    macro: call.macro && macroId(call.macro),
    description: call.standIn && call.macro && describeMacro(call.macro, call.passage.format),
    provider: call.dialect.name,
    values: writtenValues(call),
    body: call.closeStart === undefined ? undefined : call.passage.source.slice(call.openEnd, call.closeStart),
    spans: Object.fromEntries(
      Object.entries(call.spans ?? {}).map(([name, { start, end, escapes }]) => [
        name,
        { start: start - call.start, end: end - call.start, escapes },
      ]),
    ),
    block,
    view: toShapes(children, { hole }),
    problem: call.problem,
    fieldErrors: call.fieldErrors,
    files: needing.length > 0 ? filesOf(needing) : undefined,
  };
}

/** Each different macro once. */
export const distinct = (macros: Mapping["macros"]): Mapping["macros"] => [
  ...new Map(macros.map((macro) => [`${macro.node.call.alone} ${macro.node.call.source}`, macro])).values(),
];

/** Runs the DOM stage on a tree that has been mapped, and finds what it did to the text and to each macro. */
export async function analyseFilters(
  { nodes }: Expanded,
  mapping: Mapping,
  request: RenderRequest,
): Promise<{ effects: Effect[]; previews: MacroPreview[]; findings: PlacedFinding[] }> {
  const filtered = await filterDom(repairTree(nodes, request), request);
  const { findings } = filtered;
  const comparison = new Comparison(mapping, filtered.ancestry);
  if (filtered.ran.length > 0) {
    comparison.compareChildren(filtered.before.nodes, filtered.nodes);
    for (const { slot } of mapping.macros) {
      if (slot?.passage.kind === "body") comparison.compareChildren(slot.children, comparison.after(slot).children);
    }
  }
  const previews = distinct(mapping.macros).map(({ node, slot }) =>
    previewOf(comparison.after(node), slot && comparison.after(slot)),
  );

  // After an author has changed an attribute, only the server knows what the page makes of it.
  const { effects } = comparison;
  const shaped = new Set(effects.flatMap((effect) => (effect.kind === "shape" ? `${effect.at} ${effect.tag}` : [])));
  for (const [node, { at, tag, leaf }] of mapping.places) {
    if (node.type !== "element" || !node.origin?.altered || shaped.has(`${at} ${tag}`)) continue;
    effects.push({ kind: "shape", at, tag, shape: elementShape(node, { hole: leaf ? undefined : node }) });
  }

  for (const at of comparison.unshown) {
    const message = `A filter changes the page here in a way that the editor cannot show. One of: ${filtered.ran.join(", ")}.`;
    findings.push({ code: "filter-not-shown", severity: "info", message, start: at, end: at });
  }
  if (comparison.unshown.size > 0) {
    const advice =
      "rewrote text, or moved or grouped elements. The editor cannot show that; a text filter may suit it better.";
    request.engine.onError(
      new Error(`One of the DOM filters ${filtered.ran.join(", ")} ${advice}`),
      `format "${request.format.name}"`,
    );
  }
  return { effects, previews, findings };
}

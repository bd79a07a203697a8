import { type Html, type Insert, piecesOf } from "../../api/html.ts";
import { hasPlaceholder, Placeholders } from "../../base/placeholders.ts";
import type { Engine, Format } from "../../formats/compile.ts";
import { type ElementNode, getAttribute, type Node, text, textOf } from "../../html/nodes.ts";
import { parseUnchecked } from "../../html/parser/parse.ts";
import { isDangerousComment } from "../../policy/hazards.ts";
import type { UrlRewriter } from "../../policy/value-checks.ts";
import type { Ancestry } from "../filters/dom/bridge.ts";
import { urlRewriter } from "../filters/urls.ts";
import type { Reporting } from "../request.ts";
import { type Build, buildInsert } from "./build.ts";

/* Markup from macros and filters is the host's own, but it holds authors' values, so it is checked too. */

function guardElement(
  node: ElementNode,
  format: Format,
  engine: Engine,
  maker: string,
  rewrite?: UrlRewriter,
): boolean {
  const verdict = format.policy.guard(node, rewrite);
  node.attributes = verdict.attributes;
  node.block = verdict.block;
  if (verdict.action === "keep") return true;
  engine.warnOnce(
    `Its <${node.name}> was removed: no output may hold one. Put it into the page's own template.`,
    maker,
  );
  return false;
}

/** Parses a macro's markup on its own, so that it is balanced, and puts in the content that it encloses. */
export function buildOutput(markup: Html, macroName: string | undefined, format: Format, build: Build): Node[] {
  const { engine, limits } = build.request;
  const inserts = new Placeholders<Insert>();
  const written = piecesOf(markup)
    .map((piece) => (typeof piece === "string" ? piece : inserts.add(piece)))
    .join("");
  const asText = (value: string): string => inserts.replace(value, (insert) => textOf(buildInsert(insert, build)));
  const rewrite = urlRewriter(format, build);
  const finish = (nodes: Node[], textOnly: boolean): Node[] =>
    nodes.flatMap((node): Node | Node[] => {
      if (node.type === "comment") {
        const value = asText(node.value);
        return isDangerousComment(value) ? [] : { ...node, value };
      }
      if (node.type === "text") {
        if (textOnly || !hasPlaceholder(node.value)) return text(asText(node.value));
        return inserts
          .split(node.value)
          .flatMap((piece) => (typeof piece === "string" ? text(piece) : buildInsert(piece, build)));
      }
      if (node.type !== "element") return node;
      if (inserts.size > 0)
        node.attributes = node.attributes.map(({ name, value }) => ({ name, value: asText(value) }));
      if (!guardElement(node, format, engine, `macro "${macroName}"`, rewrite)) return [];
      // A browser reads markup differently inside these, so checked content must not go in as markup.
      const readsDifferently = node.namespace !== undefined || /^(textarea|iframe|select)$/.test(node.name);
      node.children = finish(node.children, textOnly || readsDifferently);
      return node;
    });
  return finish(parseUnchecked(written, limits, build.tally), false);
}

const sameAttributes = ({ attributes }: ElementNode, other: ElementNode | undefined): boolean =>
  other?.attributes.length === attributes.length &&
  attributes.every(
    ({ name, value }, index) => other.attributes[index]?.name === name && other.attributes[index].value === value,
  );

/** Checks what DOM and text filters made. URLs that they added pass the URL filters. */
export function guardFilterOutput(nodes: Node[], stage: Reporting, ancestry?: Ancestry): Node[] {
  const { format, engine } = stage.request;
  const rewrite = urlRewriter(format, stage, true);
  const guard = (unchecked: Node[]): Node[] => {
    const kept: Node[] = [];
    for (const node of unchecked) {
      if (node.type !== "text" && node.type !== "comment") node.children = guard(node.children);
      const original = ancestry?.get(node) as ElementNode | undefined;
      if (node.type !== "element" || sameAttributes(node, original)) {
        if (node.type !== "comment" || !isDangerousComment(node.value)) kept.push(node);
        continue;
      }
      const isNewLink = !original && node.name === "a" && getAttribute(node, "href") !== undefined;
      if (!guardElement(node, format, engine, `a filter of format "${format.name}"`, rewrite)) continue;
      if (isNewLink && getAttribute(node, "href") === undefined) for (const child of node.children) kept.push(child);
      else kept.push(node);
    }
    return kept;
  };
  return guard(nodes);
}

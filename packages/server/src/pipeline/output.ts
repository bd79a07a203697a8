import type { Ancestry } from "../filters/dom-bridge.ts";
import type { Format } from "../formats/compile.ts";
import { type Html, type Insert, piecesOf } from "../html.ts";
import { hasPlaceholder, Placeholders } from "../macros/placeholders.ts";
import type { UrlRewriter } from "../policy/policy.ts";
import { urlRewriter } from "../policy/url-filters.ts";
import { type ElementNode, type Node, text, textOf } from "../tree/nodes.ts";
import { parseUnchecked } from "../tree/parse.ts";
import type { Job } from "./job.ts";

/** Markup from macros and filters is the host's own, but it holds authors' values, so it is checked too. */

function guardElement(node: ElementNode, format: Format, rewrite?: UrlRewriter): boolean {
  const verdict = format.policy.guard(node, rewrite);
  node.attributes = verdict.attributes;
  return verdict.action === "keep";
}

/** Parses a macro's markup on its own, so that it is balanced, and puts in the content that it encloses. */
export function buildOutput(markup: Html, format: Format, job: Job): Node[] {
  const inserts = new Placeholders<Insert>();
  const written = piecesOf(markup)
    .map((piece) => (typeof piece === "string" ? piece : inserts.add(piece)))
    .join("");
  const asText = (value: string): string => inserts.replace(value, (insert) => textOf(insert.nodes()));
  const rewrite = urlRewriter(format, job);
  const finish = (nodes: Node[], textOnly: boolean): Node[] =>
    nodes.flatMap((node): Node | Node[] => {
      if (node.type === "comment") return { ...node, value: asText(node.value) };
      if (node.type === "text") {
        if (textOnly || !hasPlaceholder(node.value)) return text(asText(node.value));
        return inserts.split(node.value).flatMap((piece) => (typeof piece === "string" ? text(piece) : piece.nodes()));
      }
      if (node.type !== "element") return node;
      node.attributes = node.attributes.map(({ name, value }) => ({ name, value: asText(value) }));
      if (!guardElement(node, format, rewrite)) return [];
      // A browser reads markup differently inside these, so checked content must not go in as markup.
      const readsDifferently = node.namespace !== undefined || /^(textarea|iframe|select)$/.test(node.name);
      node.children = finish(node.children, textOnly || readsDifferently);
      return node;
    });
  return finish(parseUnchecked(written, job.limits), false);
}

/** Checks what DOM and text filters made. Their URLs have been rewritten already, and are only checked. */
export function guardFiltered(nodes: Node[], format: Format, ancestry?: Ancestry): Node[] {
  return nodes.filter((node) => {
    if (node.type === "element") {
      const original = ancestry?.get(node) as ElementNode | undefined;
      const unchanged =
        original?.attributes.length === node.attributes.length &&
        node.attributes.every(
          ({ name, value }, index) =>
            original.attributes[index]?.name === name && original.attributes[index].value === value,
        );
      if (!unchanged && !guardElement(node, format)) return false;
    }
    if ("children" in node) node.children = guardFiltered(node.children, format, ancestry);
    return true;
  });
}

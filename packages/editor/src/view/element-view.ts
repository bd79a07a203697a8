/* Draws elements as the page has them. The folder also draws kept source, the effects of filters and the source preview. */

import type { Mark, Node } from "prosemirror-model";
import type { Decoration, NodeView, ViewMutationRecord } from "prosemirror-view";
import type { Attributes, ShapeElement } from "../../../shared/src/protocol.ts";
import { isAroundContent } from "../base/node-dom.ts";
import {
  buildStatic,
  childrenOf,
  createElement,
  fillAround,
  hasHole,
  patchAttributes,
  pathToHole,
} from "../base/shape-dom.ts";
import { ownShape } from "../document/schema.ts";

/** Adds the editor's own marks to an element's shape. */
function annotate(shape: ShapeElement, { attrs }: Node | Mark): ShapeElement {
  const holdsParts = /^(t(able|head|body|foot|r)|[ou]l)$/.test(attrs.tag);
  if (!attrs.refused && !attrs.tight && !holdsParts) return shape;
  const added: Attributes = {};
  if (attrs.refused) added["data-mb-refused"] = "";
  if (attrs.tight) added["data-mb-tight"] = "";
  // A template's tags between rows or items show as labels. Only a cell can draw one, so it is handed down in a style.
  for (const [side, source] of [
    ["before", `${attrs.gap}${attrs.lead}`],
    ["after", `${attrs.trail}`],
  ] as const) {
    const tags = holdsParts && source.match(/\{[{%][^}]*\}+/g)?.join(" ");
    if (!tags) continue;
    added[`data-mb-${side}`] = "";
    added.style = `--mb-${side}:${JSON.stringify(tags.replace(/\s+/g, " "))};${added.style ?? shape[1].style ?? ""}`;
  }
  return [shape[0], { ...shape[1], ...added }, ...childrenOf(shape)];
}

/** DOM for an element, as written or as the server's filters have changed it. */
export class ShapedElement {
  readonly dom: HTMLElement;
  readonly contentDOM: HTMLElement | undefined;
  #shape: ShapeElement;

  constructor(owner: Node | Mark, filtered?: ShapeElement) {
    this.#shape = annotate(filtered ?? ownShape(owner), owner);
    if (this.#shape.length === 3 && this.#shape[2] === 0) this.dom = this.contentDOM = createElement(this.#shape);
    else if (hasHole(this.#shape)) {
      this.dom = createElement(this.#shape);
      this.contentDOM = fillAround(this.dom, childrenOf(this.#shape), "mb-content");
    } else this.dom = buildStatic(this.#shape) as HTMLElement;
  }

  /** Returns false where the DOM has to be made anew. */
  reshape(owner: Node | Mark, filtered?: ShapeElement): boolean {
    const old = this.#shape;
    const next = annotate(filtered ?? ownShape(owner), owner);
    if (next[0] !== old[0]) return false;
    if (JSON.stringify(childrenOf(next)) !== JSON.stringify(childrenOf(old))) {
      if (!this.contentDOM || pathToHole([next]) !== pathToHole([old])) return false;
      fillAround(this.dom, childrenOf(next), "mb-content", childrenOf(old));
    }
    patchAttributes(this.dom, old[1], next[1]);
    this.#shape = next;
    return true;
  }

  ignoreMutation(mutation: ViewMutationRecord): boolean {
    return isAroundContent(mutation, this.contentDOM);
  }
}

function shapeIn(decorations: readonly Decoration[]): ShapeElement | undefined {
  const json = decorations.find(({ spec }) => spec.shape)?.spec.shape;
  return json && JSON.parse(json);
}

export class ElementView extends ShapedElement implements NodeView {
  constructor(
    private node: Node,
    decorations: readonly Decoration[],
  ) {
    super(node, shapeIn(decorations));
  }

  update(node: Node, decorations: readonly Decoration[]): boolean {
    if (node.type !== this.node.type) return false;
    this.node = node;
    return this.reshape(node, shapeIn(decorations));
  }
}

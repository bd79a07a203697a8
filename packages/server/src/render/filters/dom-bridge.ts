import { randomUUID } from "node:crypto";
import { parseHTML } from "linkedom";
import type { Limits } from "../../base/limits.ts";
import { Tally } from "../../base/tally.ts";
import { type Attribute, type ElementNode, type GroupNode, NAMESPACE_URIS, type Node, text } from "../../html/nodes.ts";
import { parseUnchecked } from "../../html/parser/parse.ts";
import { serialize } from "../../html/serialize.ts";

type DomNode = globalThis.Node;

/** What the nodes that come back from a DOM were before the filters ran. */
export type Ancestry = Map<Node, Node>;

/** As a share of a node. Text is cheap in our own tree, but not in linkedom's. */
const COST_OF_DOM_TEXT = 0.5;

const BRIDGE = Symbol("bridge");
const bridgeOf = (node: Element): DomBridge => (node.ownerDocument as Document & { [BRIDGE]: DomBridge })[BRIDGE];
const PLACES = { beforebegin: "before", afterbegin: "prepend", beforeend: "append", afterend: "after" } as const;

const MARKUP_PROPERTIES: PropertyDescriptorMap & ThisType<Element> = {
  innerHTML: {
    get(this: Element) {
      return bridgeOf(this).write(this.childNodes);
    },
    set(this: Element, markup: string) {
      this.replaceChildren();
      for (const node of bridgeOf(this).read(markup)) this.appendChild(node);
    },
  },
  outerHTML: {
    get(this: Element) {
      return bridgeOf(this).write([this]);
    },
    set(this: Element, markup: string) {
      for (const node of bridgeOf(this).read(markup)) this.parentNode?.insertBefore(node, this);
      this.remove();
    },
  },
  insertAdjacentHTML: {
    value(this: Element, place: string, markup: string) {
      const fragment = this.ownerDocument.createDocumentFragment();
      for (const node of bridgeOf(this).read(markup)) fragment.appendChild(node);
      this[PLACES[place.toLowerCase() as keyof typeof PLACES]](fragment);
    },
  },
  cloneNode: {
    value(this: Element, deep = false) {
      return bridgeOf(this).copy(this, deep);
    },
  },
};

/** One for each of linkedom's classes. New prototypes for each document would keep its code from being optimised. */
const prototypes = new Map<object, object>();

function equip<Created extends Element>(created: Created): Created {
  const base = Object.getPrototypeOf(created);
  const prototype = prototypes.get(base) ?? Object.create(base, MARKUP_PROPERTIES);
  prototypes.set(base, prototype);
  return Object.setPrototypeOf(created, prototype);
}

/**
 * Carries nodes into a linkedom document and back. linkedom neither parses nor serialises as a browser does, so
 * `innerHTML` and its kin are replaced on each element with versions that go through our own parser.
 */
export class DomBridge {
  readonly document: Document;
  readonly ancestry: Ancestry = new Map();
  readonly tally: Tally;
  private readonly originals = new Map<DomNode, ElementNode>();
  /** Groups and skipped blocks cross as comments, which survive even a rewrite of `innerHTML`. */
  private readonly key = randomUUID();
  private readonly markers = new Map<string, { opens: GroupNode } | { closes: GroupNode } | { skipped: Node[] }>();

  constructor(
    private readonly limits: Limits,
    private readonly keepsGroups: boolean,
  ) {
    const tally = new Tally(limits, "domNodes");
    this.tally = tally;
    const { document } = parseHTML("") as unknown as { document: Document };
    const { createElement, createElementNS } = document;
    Object.assign(document, {
      [BRIDGE]: this,
      createElement: (name: string) => {
        tally.add(1);
        return equip(createElement.call(document, name));
      },
      createElementNS: (uri: string, name: string) => {
        tally.add(1);
        const created = equip(createElementNS.call(document, uri, name));
        return Object.defineProperty(created, "namespaceURI", { value: uri });
      },
    });
    this.document = document;
  }

  read(markup: string): DomNode[] {
    return this.liftAll(parseUnchecked(String(markup ?? ""), this.limits), false);
  }

  write(nodes: Iterable<DomNode>): string {
    return serialize(this.lower(nodes, true));
  }

  copy(source: Element, deep: boolean): DomNode | undefined {
    const nodes = this.lower([source], true).map((node) => (deep ? node : { ...node, children: [] }));
    return this.liftAll(nodes, false)[0];
  }

  private marker(meaning: { opens: GroupNode } | { closes: GroupNode } | { skipped: Node[] }): Comment {
    const id = `${this.key}:${this.markers.size}`;
    this.markers.set(id, meaning);
    return this.document.createComment(id);
  }

  /** Stands for blocks that no filter looks at. */
  skip(nodes: Node[]): Comment {
    return this.marker({ skipped: nodes });
  }

  liftAll(nodes: Node[], remember = true, into: DomNode[] = []): DomNode[] {
    for (const node of nodes) {
      this.tally.add(node.type === "element" ? node.attributes.length : node.type === "text" ? COST_OF_DOM_TEXT : 1);
      if (node.type === "text") into.push(this.document.createTextNode(node.value));
      else if (node.type === "comment") into.push(this.document.createComment(node.value));
      else if (node.type === "element") into.push(this.liftElement(node, remember));
      else {
        if (this.keepsGroups) into.push(this.marker({ opens: node }));
        this.liftAll(node.children, remember, into);
        if (this.keepsGroups) into.push(this.marker({ closes: node }));
      }
    }
    return into;
  }

  private liftElement(node: ElementNode, remember: boolean): Element {
    const { document } = this;
    const lifted = node.namespace
      ? document.createElementNS(NAMESPACE_URIS[node.namespace], node.name)
      : document.createElement(node.name);
    for (const { name, value } of node.attributes) lifted.setAttribute(name, value);
    for (const child of this.liftAll(node.children, remember)) lifted.appendChild(child);
    if (remember) this.originals.set(lifted, node);
    return lifted;
  }

  /** Turns DOM nodes back into the working tree. With `raw`, markers stay comments. */
  lower(nodes: Iterable<DomNode>, raw = false): Node[] {
    const lowered: Node[] = [];
    const opened = new Map<GroupNode, number>();
    for (const node of nodes) {
      if (node.nodeType === node.TEXT_NODE) lowered.push(text(node.nodeValue ?? ""));
      else if (node.nodeType === node.ELEMENT_NODE) lowered.push(this.lowerElement(node as Element, raw));
      else if (node.nodeType === node.COMMENT_NODE) {
        const value = node.nodeValue ?? "";
        const marker = raw ? undefined : this.markers.get(value);
        if (!marker) lowered.push({ type: "comment", value, extent: undefined });
        else if ("skipped" in marker) for (const skipped of marker.skipped) lowered.push(skipped);
        else if ("opens" in marker) opened.set(marker.opens, lowered.length);
        else if (opened.has(marker.closes)) {
          const group = { ...marker.closes, children: lowered.splice(opened.get(marker.closes) ?? 0) };
          this.ancestry.set(group, marker.closes);
          lowered.push(group);
        }
      }
    }
    return lowered;
  }

  private lowerElement(source: Element, raw: boolean): ElementNode {
    const original = this.originals.get(source);
    const namespace = (["svg", "math"] as const).find((key) => NAMESPACE_URIS[key] === source.namespaceURI);
    const lowered: ElementNode = {
      type: "element",
      name: original?.name ?? source.localName,
      namespace,
      attributes: attributesInBrowserOrder(source, original),
      children: this.lower(source.childNodes, raw),
      origin: undefined,
      block: original?.block,
    };
    if (original && !raw) this.ancestry.set(lowered, original);
    return lowered;
  }
}

/** linkedom puts each new attribute first; a browser puts it last. */
function attributesInBrowserOrder(source: Element, original: ElementNode | undefined): Attribute[] {
  return Array.from(source.getAttributeNames(), (name) => ({ name, value: source.getAttributeNode(name)?.value ?? "" }))
    .filter(
      // Reading `className` makes linkedom add an empty attribute.
      ({ name, value }) =>
        value !== "" || (name !== "class" && name !== "style") || original?.attributes.some((old) => old.name === name),
    )
    .reverse();
}

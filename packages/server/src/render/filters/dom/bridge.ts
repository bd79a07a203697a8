import { parseHTML } from "linkedom";
import type { Limits } from "../../../base/limits.ts";
import { randomKey } from "../../../base/platform.ts";
import { Tally } from "../../../base/tally.ts";
import {
  type Attribute,
  type ElementNode,
  type GroupNode,
  NAMESPACE_URIS,
  type Node,
  text,
} from "../../../html/nodes.ts";
import { namespaceOf, parseHtml, toUncheckedNode } from "../../../html/parser/parse.ts";
import { serialize } from "../../../html/serialize.ts";
import { equip, MARKUP, type Markup, prepareRuntime, unavailable } from "./elements.ts";
import { createNodeIterator, NODE_FILTER, Walker } from "./tree-walker.ts";

type DomNode = globalThis.Node;

/** What the nodes that come back from a DOM were before the filters ran. */
export type Ancestry = Map<Node, Node>;

/** As a share of a node. Text is cheap in our own tree, but not in linkedom's. */
const COST_OF_DOM_TEXT = 0.5;

const NO_DOCUMENT = unavailable(
  "head documentElement title cookie location createRange",
  "a filter sees the content, not a whole document. Its root is `document.body`.",
);

/** Carries nodes into a linkedom document and back. */
export class DomBridge implements Markup {
  readonly document: Document;
  /** Holds the page. */
  readonly root: HTMLElement;
  readonly ancestry: Ancestry = new Map();
  readonly tally: Tally;
  private readonly originals = new Map<DomNode, ElementNode>();
  /** Groups and skipped blocks cross as comments, which survive even a rewrite of `innerHTML`. */
  private readonly key = randomKey();
  private readonly markers = new Map<string, { opens: GroupNode } | { closes: GroupNode } | { skipped: Node[] }>();

  constructor(
    private readonly limits: Limits,
    private readonly keepsGroups: boolean,
  ) {
    prepareRuntime();
    const tally = new Tally(limits, "domNodes");
    this.tally = tally;
    const { document } = parseHTML("") as unknown as { document: Document };
    const { createElement, createElementNS } = document;
    Object.assign(document, {
      [MARKUP]: this,
      createTreeWalker: (...given: ConstructorParameters<typeof Walker>) => new Walker(...given),
      createNodeIterator,
      createElement: (name: string) => {
        tally.add(1);
        return equip(createElement.call(document, name.toLowerCase()));
      },
      createElementNS: (uri: string, name: string) => {
        tally.add(1);
        const created = equip(createElementNS.call(document, uri, name), !!namespaceOf(uri));
        return Object.defineProperty(created, "namespaceURI", { value: uri });
      },
    });
    this.document = document;
    this.root = document.appendChild(document.createElement("macrobridge-root"));
    Object.defineProperties(document, { ...NO_DOCUMENT, body: { value: this.root } });
  }

  read(markup: string, parent: Element | null): DomNode[] {
    const context = parent ? { name: parent.localName, namespace: namespaceOf(parent.namespaceURI) } : undefined;
    return this.liftAll(parseHtml(String(markup ?? ""), this.limits, { context }).map(toUncheckedNode), false);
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

  /** Lifts the blocks that were skipped, for a filter that may look at them. */
  liftSkipped(): void {
    const walker = new Walker(this.root, NODE_FILTER.SHOW_COMMENT);
    const comments: Comment[] = [];
    while (walker.nextNode()) comments.push(walker.currentNode as Comment);
    for (const comment of comments) {
      const marker = this.markers.get(comment.data);
      if (!marker || !("skipped" in marker)) continue;
      for (const lifted of this.liftAll(marker.skipped)) comment.before(lifted);
      comment.remove();
    }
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
    const namespace = namespaceOf(source.namespaceURI);
    const lowered: ElementNode = {
      type: "element",
      name: original?.name ?? source.localName,
      namespace,
      attributes: attributesOf(source, original),
      children: this.lower(source.childNodes, raw),
      origin: undefined,
      block: original?.block,
    };
    if (original && !raw) this.ancestry.set(lowered, original);
    return lowered;
  }
}

function attributesOf(source: Element, original: ElementNode | undefined): Attribute[] {
  const all = source.getAttributeNames().map((name) => ({ name, value: source.getAttributeNode(name)?.value ?? "" }));
  // Reading `style` makes linkedom add an empty attribute.
  return all.filter(
    ({ name, value }) => value !== "" || name !== "style" || original?.attributes.some((old) => old.name === name),
  );
}

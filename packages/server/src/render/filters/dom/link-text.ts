/* The `autolink` filter on our own tree. Many comments hold an address, and a DOM costs several times their render. */

import type { PlacedFinding } from "../../../base/diagnostics.ts";
import { Tally } from "../../../base/tally.ts";
import type { Linker } from "../../../formats/prefilter.ts";
import { element, type Node, type ParentNode, text } from "../../../html/nodes.ts";
import { guardFilterOutput } from "../../build/host-markup.ts";
import type { RenderRequest } from "../../request.ts";
import type { Ancestry } from "./bridge.ts";

/** Makes what the way through a DOM would: copies of the nodes, in which neighbouring texts are one. */
export class TextLinker {
  /** Only the editor asks for it. */
  readonly ancestry: Ancestry = new Map();
  readonly findings: PlacedFinding[] = [];
  private readonly tally: Tally;

  constructor(
    private readonly linker: Linker,
    readonly request: RenderRequest,
  ) {
    this.tally = new Tally(request.limits, "domNodes");
  }

  /** Nodes that are not `wanted` stay the same objects. */
  link(nodes: Node[], wanted: (node: Node) => boolean): Node[] {
    const linked: Node[] = [];
    let run: Node[] = [];
    for (const node of nodes) {
      if (wanted(node)) run.push(node);
      else {
        if (run.length > 0) this.copyAll(run, true, linked);
        run = [];
        linked.push(node);
      }
    }
    return this.copyAll(run, true, linked);
  }

  private copyAll(nodes: Node[], mayLink: boolean, into: Node[] = []): Node[] {
    // An address may be made of a token's value and the text after it.
    let value = "";
    const visit = (node: Node): void => {
      if (node.type === "text") value += node.value;
      else if (node.type !== "element" && node.type !== "comment" && this.request.mode === "view")
        node.children.forEach(visit);
      else {
        this.addText(value, mayLink, into);
        value = "";
        into.push(node.type === "comment" ? { ...node } : this.copy(node, mayLink));
      }
    };
    nodes.forEach(visit);
    this.addText(value, mayLink, into);
    return into;
  }

  private copy(node: ParentNode, mayLink: boolean): Node {
    let copy: Node;
    if (node.type === "element") {
      const children = this.copyAll(node.children, mayLink && !this.linker.leftAlone.has(node.name));
      copy = element(node.name, node.attributes, children);
      copy.namespace = node.namespace;
      copy.block = node.block;
    } else copy = { ...node, children: this.copyAll(node.children, mayLink) };
    if (this.request.mode === "edit") this.ancestry.set(copy, node);
    return copy;
  }

  private addText(value: string, mayLink: boolean, into: Node[]): void {
    let copied = 0;
    for (const { start, end, href } of mayLink ? this.linker.find(value, this.tally) : []) {
      if (start > copied) into.push(text(value.slice(copied, start)));
      const link = element("a", [{ name: "href", value: href }], [text(value.slice(start, end))]);
      for (const node of guardFilterOutput([link], this)) into.push(node);
      copied = end;
    }
    if (copied < value.length) into.push(text(value.slice(copied)));
  }
}

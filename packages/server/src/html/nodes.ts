/* The tree that every stage works on. This folder parses and writes HTML, and knows nothing of what is allowed. */

import { BLOCK_ELEMENTS } from "../../../shared/src/elements.ts";
import type { Range } from "../base/diagnostics.ts";

/** What a render attaches to its nodes. This layer only carries them along: `render/macros/call.ts` adds the types. */
// biome-ignore lint/suspicious/noEmptyInterface: its members are declared in the layer that knows them
export interface Attachments {}
export type Attached<Name> = Name extends keyof Attachments ? Attachments[Name] : unknown;

export interface Attribute {
  name: string;
  value: string;
}

export type Namespace = "svg" | "math";

export const NAMESPACE_URIS: Record<Namespace, string> = {
  svg: "http://www.w3.org/2000/svg",
  math: "http://www.w3.org/1998/Math/MathML",
};

/** Where an element's tags stand in its passage's lifted text. The parser implies those that are missing. */
export interface Origin {
  /** The name as parsed, which the policy may have changed. */
  name: string;
  open?: Range;
  close?: Range;
  /** Everything the parser put into the element. */
  extent?: Range;
  /** Attributes that the policy removed, wholly or in part. */
  refused?: string[];
  /** Whether the attributes that are shown differ from those written. */
  altered?: boolean;
}

export interface ElementNode {
  type: "element";
  name: string;
  namespace?: Namespace;
  attributes: Attribute[];
  children: Node[];
  /** Only where locations were asked for, and never on what auto-paragraphs or a macro added. */
  origin?: Origin;
  /** Set on the paragraphs and breaks that stand for line ends in the source. */
  automatic?: boolean;
  /** Where a blank line has cut an element in parts, the part before this one. Their tags are written once. */
  continues?: ElementNode;
  /** Set on an element that the host declared as a block. */
  block?: boolean;
}

export interface TextNode {
  type: "text";
  value: string;
  /** Set on the text of an escaped macro. */
  call?: Attached<"call">;
  /** Set on the blank line that stands for a `<br>` between two paragraphs. `extent` is the tag. */
  wasBreak?: boolean;
  extent?: Range;
}

export interface CommentNode {
  type: "comment";
  value: string;
  extent?: Range;
}

/** A macro's output. */
export interface MacroNode {
  type: "macro";
  call: Attached<"call">;
  block: boolean;
  children: Node[];
  extent?: Range;
}

/** The author's own content inside a macro's output: its body or a rich-text argument. */
export interface SlotNode {
  type: "slot";
  passage: Attached<"passage">;
  children: Node[];
}

/** Edit mode only: markup that the policy keeps off the page. Its children are what is left of it there. */
export interface RefusedNode {
  type: "refused";
  origin: Origin;
  /** Whether only the tags go. */
  unwrapped: boolean;
  children: Node[];
}

/** Groups have no markup of their own on the page. */
export type GroupNode = MacroNode | SlotNode | RefusedNode;
export type ParentNode = ElementNode | GroupNode;
export type Node = ParentNode | TextNode | CommentNode;

/** Takes the nodes of one level in order, as they are finished. */
export interface NodeSink {
  add(node: Node): void;
  /** May give a sink that fills a long element's `children`. The element is added once that has ended. */
  enter?(element: ElementNode): NodeSink | undefined;
  end(): void;
}

export const collectInto = (nodes: Node[]): NodeSink => ({ add: (node) => nodes.push(node), end() {} });

/* Nodes of a kind have the same properties in the same order wherever they are made, which keeps walks quick. */

export const text = (value: string): TextNode => ({ type: "text", value, extent: undefined });

export const element = (name: string, attributes: Attribute[] = [], children: Node[] = []): ElementNode => ({
  type: "element",
  name,
  namespace: undefined,
  attributes,
  children,
  origin: undefined,
  block: undefined,
});

/** The class of the element that marks a macro's output in edit mode. */
export const WRAPPER_CLASS = "edit-editable-macro";

export const isElement = (node: Node | undefined, name: string): node is ElementNode =>
  node?.type === "element" && node.name === name;

export const getAttribute = (node: { attributes: readonly Attribute[] }, name: string): string | undefined =>
  node.attributes.find((attribute) => attribute.name === name)?.value;

/** HTML's white space leaves out the no-break space, which `\s` and `trim` include. */
export const isWhiteSpace = (value: string): boolean => !/[^\t\n\f\r ]/.test(value);

export const isBlank = (node: Node): boolean => node.type === "text" && isWhiteSpace(node.value);

export const isFiller = (node: Node): boolean => node.type === "comment" || isBlank(node);

/** Whether a node is a block or holds one, as a link around a heading does. */
export function isBlock(node: Node): boolean {
  if (node.type === "text" || node.type === "comment") return false;
  if (node.type === "macro" && node.block) return true;
  if (node.type === "element") {
    if (node.namespace) return false;
    if (node.block || BLOCK_ELEMENTS.has(node.name)) return true;
  }
  return node.children.some(isBlock);
}

/** Whether two neighbours would run into one word once the block boundary between them is gone. */
export const needsGap = (left: Node | undefined, right: Node | undefined): boolean =>
  left !== undefined &&
  right !== undefined &&
  !(left.type === "text" ? isWhiteSpace(left.value.slice(-1)) : isBlock(left)) &&
  !(right.type === "text" ? isWhiteSpace(right.value.charAt(0)) : isBlock(right));

export function textOf(nodes: Node[]): string {
  let value = "";
  for (const node of nodes) {
    if (node.type === "text") value += node.value;
    else if (node.type !== "comment") value += textOf(node.children);
  }
  return value;
}

/** Visits every node, parents first. */
export function walk(nodes: Node[], visit: (node: Node) => void): void {
  for (const node of nodes) {
    visit(node);
    if ("children" in node) walk(node.children, visit);
  }
}

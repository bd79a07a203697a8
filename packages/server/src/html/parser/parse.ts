/*
 * Parses HTML within the limits. Only this folder imports parse5, since it relies on parse5's internals: that is why
 * the version is pinned, and what `parser.test.ts` checks against the stock parser.
 */

import { type DefaultTreeAdapterTypes, defaultTreeAdapter, html, type ParserError, type Token } from "parse5";
import { nameSet } from "../../../../shared/src/elements.ts";
import { LimitError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { Tally } from "../../base/tally.ts";
import { type Attribute, NAMESPACE_URIS, type Namespace, type Node, text } from "../nodes.ts";
import { LocatingParser, type Place } from "./locating-parser.ts";
import { BulkTokenizer, type Unended } from "./tokenizer.ts";

export type ParsedNode = DefaultTreeAdapterTypes.ChildNode;
export type ParsedElement = DefaultTreeAdapterTypes.Element & {
  /** Known without `locate` too. An element that the parser implied has none. */
  startTag?: Token.Location | null;
};

export const tooDeep = ({ depth }: Limits): LimitError => new LimitError("depth", depth, "The nesting of elements");

/** The parser opens these again in later blocks when they were never closed. */
export const FORMATTING = nameSet("a b big code em font i nobr s small strike strong tt u");

/** The first push would reserve room for 17 children, and most elements have one. */
function appendChild(parent: DefaultTreeAdapterTypes.ParentNode, child: ParsedNode): void {
  if (parent.childNodes.length === 0) parent.childNodes = [child];
  else parent.childNodes.push(child);
  child.parentNode = parent;
}

const TAGS_PER_HANDOVER = 64;

const treeAdapter: typeof defaultTreeAdapter = {
  ...defaultTreeAdapter,
  appendChild,
  insertText(parent, value) {
    const last = parent.childNodes.at(-1);
    if (last && isParsedText(last)) last.value += value;
    else appendChild(parent, defaultTreeAdapter.createTextNode(value));
  },
  updateNodeSourceCodeLocation: (node, end) => void Object.assign(node.sourceCodeLocation ?? {}, end),
};
const CONTEXT = treeAdapter.createElement("div", html.NS.HTML, []);

/** Is told of all that a parser does. The parser handles some tokens twice, so the calls for one tag may nest. */
export interface ParseWatcher {
  /** Whether to go without the tokenizer's shortcut, which reports no errors. */
  readonly readsSlowly: boolean;
  beforeTag(token: Token.TagToken): void;
  afterTag(token: Token.TagToken): void;
  comment(token: Token.CommentToken): void;
  created(): void;
  pushed(element: ParsedElement): void;
  popped(element: ParsedElement): void;
  /** Something is put before this table, since it stands outside its cells. */
  movedBefore(table: ParsedElement): void;
  syntaxError(error: ParserError): void;
  end(): void;
}

class BoundedParser extends LocatingParser {
  limits!: Limits;
  /** Absent while the parser makes its root. */
  tally: Tally | undefined;
  handOver: ((root: ParsedElement) => void) | undefined;
  watcher: ParseWatcher | undefined;
  private tagsHeld = 0;
  /** The attributes of the start tag in hand, until its own element is made. */
  private written: Attribute[] | undefined;

  get root(): ParsedElement {
    return this.document.childNodes[0] as ParsedElement;
  }

  override onStartTag(token: Token.TagToken): void {
    if (this.handOver && ++this.tagsHeld > TAGS_PER_HANDOVER) {
      this.tagsHeld = 0;
      if (this.onlyLastChildrenAreOpen()) this.handOver(this.root);
    }
    this.written = token.attrs;
    this.watcher?.beforeTag(token);
    super.onStartTag(token);
    this.watcher?.afterTag(token);
    // A tag that the parser ignores makes no element, but the checker reports it and the editor keeps it.
    if (this.written) this.tally?.add(1 + token.attrs.length);
    this.written = undefined;
  }

  override onEndTag(token: Token.TagToken): void {
    const { depth } = this.openElements;
    this.watcher?.beforeTag(token);
    super.onEndTag(token);
    this.watcher?.afterTag(token);
    if (this.openElements.depth === depth) this.tally?.add(1);
  }

  override onComment(token: Token.CommentToken): void {
    this.tally?.add(1);
    this.watcher?.comment(token);
    super.onComment(token);
  }

  /** Whether all earlier nodes are finished. They are not inside a template, or while content is moved before a table. */
  private onlyLastChildrenAreOpen(): boolean {
    const stack = this.openElements;
    for (let slot = stack.stackTop; slot > 0; ) {
      const open = stack.items[slot];
      slot = stack.slotBelow(slot);
      if (stack.items[slot]?.childNodes.at(-1) !== open) return false;
    }
    return true;
  }

  override onItemPush(node: DefaultTreeAdapterTypes.ParentNode, id: number, isTop: boolean): void {
    super.onItemPush(node, id, isTop);
    this.watcher?.pushed(node as ParsedElement);
    // The first on the stack is the root, which is pushed before the limits are known.
    const depth = this.openElements.depth - 1;
    if (depth > 0 && depth > this.limits.depth) throw tooDeep(this.limits);
  }

  override onItemPop(node: DefaultTreeAdapterTypes.ParentNode, isTop: boolean): void {
    super.onItemPop(node, isTop);
    this.watcher?.popped(node as ParsedElement);
  }

  override _findFosterParentingLocation(): Place {
    const place = super._findFosterParentingLocation();
    if (place.beforeElement) this.watcher?.movedBefore(place.beforeElement);
    return place;
  }

  /** Formatting elements that are left open are copied into every later block, so a short text can make a huge tree. */
  override _createElement(name: string, namespace: html.NS, attributes: Attribute[]): ParsedElement {
    this.tally?.add(1 + attributes.length);
    this.watcher?.created();
    if (attributes === this.written) this.written = undefined;
    else if (FORMATTING.has(name)) {
      this.tally?.addCopy(attributes.reduce((sum, { name, value }) => sum + name.length + value.length, 0));
    }
    return {
      nodeName: name,
      tagName: name,
      attrs: attributes,
      namespaceURI: namespace,
      childNodes: [],
      parentNode: null,
      startTag: null,
    };
  }

  override _attachElementToTree(element: ParsedElement, startTag: Token.Location | null, place: Place): void {
    element.startTag = startTag;
    super._attachElementToTree(element, startTag, place);
  }
}

interface ParseOptions {
  /** Of the locations, only offsets of nodes and tags are right. */
  locate?: boolean;
  /** For markup that is one part of a document. */
  tally?: Tally;
  /** Is called now and then, and may `takeFinished` from the root, so that a long text's tree is never whole in memory. */
  handOver?: (root: ParsedElement) => void;
  /** The element that the markup is inside. The default is a `<div>`. */
  context?: { name: string; namespace?: Namespace };
  onUnended?: (unended: Unended) => void;
  /** Implies `locate`. */
  watcher?: ParseWatcher;
}

/** Parses markup as a browser does inside a `<div>`. Gives the nodes that were not handed over. */
export function parseHtml(markup: string, limits: Limits, options: ParseOptions = {}): ParsedNode[] {
  const { locate = false, tally = new Tally(limits), handOver, onUnended, context, watcher } = options;
  const uri = context?.namespace ? (NAMESPACE_URIS[context.namespace] as html.NS) : html.NS.HTML;
  const parser = BoundedParser.getFragmentParser(context ? treeAdapter.createElement(context.name, uri, []) : CONTEXT, {
    treeAdapter,
    sourceCodeLocationInfo: locate || watcher !== undefined,
    onParseError: watcher ? (error) => watcher.syntaxError(error) : null,
  }) as BoundedParser;
  parser.limits = limits;
  parser.tally = tally;
  parser.handOver = handOver;
  parser.watcher = watcher;
  const tokenizer = new BulkTokenizer(parser, limits.attributes);
  tokenizer.inForeignNode = parser.tokenizer.inForeignNode;
  if (!watcher?.readsSlowly) parser.tokenizer = tokenizer;
  parser.tokenizer.write(markup, true);
  watcher?.end();
  if (tokenizer.unended) onUnended?.(tokenizer.unended);
  return parser.root.childNodes;
}

/** Elements that can hold a whole document, and in which the parser reads markup as usual. */
const BLOCK_CONTAINERS = nameSet(
  `div section article main aside header footer nav center blockquote figure details ul ol li dl dd
   table thead tbody tfoot tr td`,
);
const INLINE_CONTAINERS = nameSet("span font b strong i em u small");

/** Whether `takeFinished` may go on into a last child, when it may be used on its parent. */
export function canTakeFrom({ tagName, parentNode }: ParsedElement): boolean {
  if (INLINE_CONTAINERS.has(tagName)) return true;
  // A formatting element that is closed too early moves the blocks that are open in it, and their content.
  return BLOCK_CONTAINERS.has(tagName) && !INLINE_CONTAINERS.has(parentNode?.nodeName ?? "");
}

/** During a hand-over, removes the children that the parser will not change again. */
export function takeFinished({ childNodes }: ParsedElement): ParsedNode[] {
  const beforeLast = childNodes.at(-2);
  // Text just before an open table is not finished: the table's stray text will be added to it.
  return childNodes.splice(0, childNodes.length - (beforeLast && isParsedText(beforeLast) ? 2 : 1));
}

export function namespaceOf(uri: string | null): Namespace | undefined {
  if (uri === NAMESPACE_URIS.svg) return "svg";
  return uri === NAMESPACE_URIS.math ? "math" : undefined;
}

export function attributesOf(parsed: ParsedElement): Attribute[] {
  if (parsed.namespaceURI === html.NS.HTML) return parsed.attrs;
  return parsed.attrs.map(({ prefix, name, value }) => ({ name: prefix ? `${prefix}:${name}` : name, value }));
}

export const childrenOf = (parsed: ParsedElement): ParsedNode[] =>
  "content" in parsed ? (parsed as DefaultTreeAdapterTypes.Template).content.childNodes : parsed.childNodes;

export const isParsedText = (node: ParsedNode): node is DefaultTreeAdapterTypes.TextNode => node.nodeName === "#text";

export function toUncheckedNode(node: ParsedNode): Node {
  if (isParsedText(node)) return text(node.value);
  if (!("tagName" in node)) return { type: "comment", value: "data" in node ? node.data : "", extent: undefined };
  return {
    type: "element",
    name: node.tagName,
    namespace: namespaceOf(node.namespaceURI),
    attributes: attributesOf(node),
    children: childrenOf(node).map(toUncheckedNode),
    origin: undefined,
    block: undefined,
  };
}

/** Parses markup into the working tree with no policy applied. */
export const parseUnchecked = (markup: string, limits: Limits, tally?: Tally): Node[] =>
  parseHtml(markup, limits, { tally }).map(toUncheckedNode);

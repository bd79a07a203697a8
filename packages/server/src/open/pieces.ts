import { decodeHTML } from "entities";
import { nameSet, VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import type { MarkdownSpelling, NodeAttrs } from "../../../shared/src/node-attrs.ts";
import { matchAt, readStartTag } from "../../../shared/src/start-tag.ts";
import type { Range } from "../base/diagnostics.ts";
import { PLACEHOLDER_LENGTH } from "../base/placeholders.ts";
import type { Tally } from "../base/tally.ts";
import type { ElementNode, MacroNode, Node, RefusedNode, TextNode } from "../html/nodes.ts";
import { FORMATTING } from "../html/parser/parse.ts";
import { type Call, type Passage, sourceOffset } from "../render/macros/call.ts";

/**
 * Cuts a passage's source into pieces that follow its tree. Joined in order, the pieces' source is the passage's,
 * whatever the markup: what cannot be matched with the tree is kept whole.
 */

interface Placed {
  /** In the source. */
  start: number;
}

/** Text as it is written, or one unit with a spelling of its own, such as an entity. */
export interface TextPiece extends Placed {
  kind: "text";
  node: TextNode;
  text: string;
  raw: string;
  isMarkdown?: boolean;
}

export interface ElementPiece extends Placed {
  kind: "element";
  node: ElementNode | RefusedNode;
  /** Empty where the tag is implied. For a leaf, `open` is all of its source. */
  open: string;
  close: string;
  /** Absent for a leaf. */
  children?: Piece[];
  markdown?: MarkdownSpelling;
}

export interface MacroPiece extends Placed {
  kind: "macro";
  node: MacroNode;
}

export interface KeptPiece extends Placed {
  kind: "kept";
  reason: NodeAttrs["reason"];
  raw: string;
  /** What a link's definition defines. */
  label?: string;
  /** What the page shows for it. */
  nodes: Node[];
}

export type Piece = TextPiece | ElementPiece | MacroPiece | KeptPiece;

/** Their content is not text that a reader sees and an author types. */
const LEAVES = nameSet("audio video picture iframe svg math select textarea canvas object map colgroup meter progress");
/** Without its end tag, such an element holds all the rest of the text. */
const RAW_TEXT = nameSet("script style iframe textarea title xmp noembed noframes plaintext");
const PLAIN = /[^&<\r\0]+/y;
const ENTITY = /&(?:#[xX][\da-fA-F]+|#\d+|[a-zA-Z\d]+);?/y;
const IGNORED = /<\/[a-zA-Z][^>]*>|<\/>|<!doctype[^>]*>|\0/iy;

/** An entity or the like, as a share of a node. */
const COST_OF_UNIT = 0.125;

class Tangle extends Error {}
export const TANGLE = new Tangle();

export class Cutter {
  /** In `text`. */
  protected cursor = 0;
  private readonly opened = new Set<number>();

  constructor(
    protected readonly passage: Passage,
    private readonly tally: Tally,
    /** What was parsed. */
    protected readonly text = passage.text,
  ) {}

  cutAll(nodes: Node[]): Piece[] {
    const { text } = this;
    let pieces: Piece[] = [];
    try {
      pieces = this.cutChildren(nodes, text.length);
    } catch (error) {
      if (error !== TANGLE) throw error;
      this.cursor = 0;
      pieces.push(this.keep("tangled", text.length, nodes));
    }
    this.skipTo(text.length, pieces);
    return pieces;
  }

  protected get start(): number {
    return sourceOffset(this.passage, this.cursor);
  }

  protected take(end: number): string {
    const { start } = this;
    this.cursor = end;
    return this.passage.source.slice(start, this.start);
  }

  protected keep(reason: KeptPiece["reason"], end: number, nodes: Node[] = []): KeptPiece {
    return { kind: "kept", reason, start: this.start, raw: this.take(end), nodes };
  }

  /** What lies before `offset` is not in the tree: the parser ignored it. */
  protected skipTo(offset: number, into: Piece[]): void {
    if (offset < this.cursor) throw TANGLE;
    if (offset > this.cursor) into.push(this.keep("stray", offset));
  }

  protected cutChildren(nodes: Node[], limit: number): Piece[] {
    const pieces: Piece[] = [];
    const floor = this.cursor;
    /** Where things stood before each node, to go back to. */
    const marks: { cursor: number; count: number; index: number }[] = [];
    for (let index = 0; index < nodes.length; index++) {
      marks.push({ cursor: this.cursor, count: pieces.length, index });
      try {
        this.cutNode(nodes[index] as Node, limit, pieces);
        if (this.cursor > limit) throw TANGLE;
      } catch (error) {
        if (error !== TANGLE) throw error;
        // The island grows over the neighbours that overlap it in the source, and no further.
        let { start, end } = this.hullOf(nodes[index] as Node);
        end = Math.max(end, (marks.at(-1) as (typeof marks)[number]).cursor);
        for (let next = nodes[index + 1]; next; next = nodes[index + 1]) {
          const hull = this.hullOf(next);
          if (hull.start >= end) break;
          start = Math.min(start, hull.start);
          end = Math.max(end, hull.end);
          index++;
        }
        if (start < floor || end > limit) throw TANGLE;
        while ((marks.at(-1)?.cursor ?? 0) > start) marks.pop();
        const mark = marks.at(-1) as (typeof marks)[number];
        pieces.length = mark.count;
        this.cursor = mark.cursor;
        pieces.push(this.keep("tangled", end, nodes.slice(mark.index, index + 1)));
      }
    }
    return pieces;
  }

  protected hullOf(root: Node): Range {
    const hull = { start: Number.POSITIVE_INFINITY, end: 0 };
    const visit = (node: Node): void => {
      const origin = "origin" in node ? node.origin : undefined;
      const ranges = origin
        ? [origin.open, origin.close, node.type === "refused" ? origin.extent : undefined]
        : ["extent" in node ? node.extent : undefined];
      for (const range of ranges) {
        hull.start = Math.min(hull.start, range?.start ?? hull.start);
        hull.end = Math.max(hull.end, range?.end ?? 0);
      }
      if (node.type === "element" || node.type === "refused") node.children.forEach(visit);
    };
    visit(root);
    return hull;
  }

  private cutNode(node: Node, limit: number, into: Piece[]): void {
    if (node.type === "slot") throw TANGLE;
    if (node.type === "element" || node.type === "refused") this.cutElement(node, limit, into);
    else if (node.type === "comment") {
      this.skipTo(node.extent?.start ?? -1, into);
      into.push(this.keep("comment", Math.min(node.extent?.end ?? 0, this.text.length)));
    } else if (node.call) {
      this.skipTo(this.placeOf(node.call), into);
      const { start } = this;
      const raw = this.take(this.cursor + PLACEHOLDER_LENGTH);
      into.push(
        node.type === "macro" ? { kind: "macro", node, start } : { kind: "text", node, text: node.value, raw, start },
      );
    } else if (node.type === "text" && node.wasBreak) {
      this.skipTo(node.extent?.start ?? -1, into);
      into.push({ kind: "text", node, text: "\n", start: this.start, raw: this.take(node.extent?.end ?? 0) });
    } else if (node.type === "text") this.cutText(node, into);
  }

  protected placeOf(call: Call): number {
    return call.liftedAt;
  }

  private cutText(node: TextNode, into: Piece[]): void {
    for (let index = 0; index < node.value.length; ) {
      if (index > 0) this.tally.add(COST_OF_UNIT);
      const ignoredEnd = endOfIgnored(this.text, this.cursor);
      const piece = ignoredEnd ? this.keep("stray", ignoredEnd) : this.cutUnit(node, index);
      into.push(piece);
      if (piece.kind === "text") index += piece.text.length;
    }
  }

  /** The source and the text of what comes next: plain text of at most `most` characters, or one unit. */
  protected readUnit(most: number): [raw: string, text: string] {
    return readUnit(this.text.slice(this.cursor, this.cursor + most + 64), most);
  }

  protected cutUnit(node: TextNode, index: number): TextPiece {
    const { start } = this;
    const [raw, text] = this.readUnit(node.value.length - index);
    if (!text || !node.value.startsWith(text, index)) throw TANGLE;
    this.cursor += raw.length;
    return { kind: "text", node, text, raw, start };
  }

  protected cutElement(node: ElementNode | RefusedNode, limit: number, into: Piece[]): void {
    const { origin } = node;
    const name = origin?.name ?? (node as ElementNode).name;
    const { text } = this;
    let open = origin?.open;
    if (open && open.start < this.cursor && this.opened.has(open.start) && FORMATTING.has(name) && !origin?.close)
      open = undefined;
    if (open) {
      this.skipTo(open.start, into);
      this.opened.add(open.start);
    } else if (origin && (name === "p" || name === "br") && !(node as ElementNode).continues) {
      // A lone `</p>` or `</br>` makes an empty element.
      const end = endOfLoneTag(text, this.cursor);
      if (end) into.push(this.keep("tangled", end, [node]));
      return;
    }
    const { start } = this;
    const dropped = node.type === "refused" && !node.unwrapped;
    if (dropped || LEAVES.has(name) || VOID_ELEMENTS.has(name)) {
      const reach = RAW_TEXT.has(name) && !origin?.close ? text.length : this.hullOf(node).end;
      const end = Math.min(text.length, Math.max(this.cursor, reach));
      if (node.type === "element") into.push({ kind: "element", node, start, open: this.take(end), close: "" });
      else into.push(this.keep(name === "#comment" ? "comment" : "forbidden", end, node.children));
      return;
    }
    const newline = open && /^(pre|listing)$/.test(name) ? matchAt(/\r\n?|\n/y, text, open.end)?.[0] : undefined;
    const openTag = open ? this.take(open.end + (newline?.length ?? 0)) : "";
    const close = origin?.close ?? this.mismatchedHeadingEnd(name, node);
    const children = this.cutChildren(node.children, close?.start ?? limit);
    if (close) this.skipTo(close.start, children);
    into.push({ kind: "element", node, start, open: openTag, close: close ? this.take(close.end) : "", children });
  }

  /** `<h2>…</h3>`: any heading's end tag ends a heading, but the parser records only the matching one. */
  private mismatchedHeadingEnd(name: string, { origin }: ElementNode | RefusedNode): Range | undefined {
    const start = origin?.extent?.end;
    const tag =
      start !== undefined && /^h[1-6]$/.test(name) ? matchAt(/<\/h[1-6]\s*>/iy, this.text, start)?.[0] : undefined;
    return tag && start !== undefined ? { start, end: start + tag.length } : undefined;
  }
}

function endOfIgnored(text: string, start: number): number | undefined {
  const length = matchAt(IGNORED, text, start)?.[0].length;
  return length ? start + length : readStartTag(text, start)?.end;
}

/** The end of the `</p>` or `</br>` at `start`, or after the ignored tags there. */
function endOfLoneTag(text: string, start: number): number | undefined {
  for (let at = start, end = endOfIgnored(text, at); end; at = end, end = endOfIgnored(text, at)) {
    if (matchAt(/<\/(p|br)[\s/>]/iy, text, at)) return end;
  }
  return undefined;
}

function readUnit(source: string, most: number): [raw: string, text: string] {
  const plain = matchAt(PLAIN, source, 0)?.[0].slice(0, most);
  if (plain) return [plain, plain];
  if (source[0] === "\r") return [source[1] === "\n" ? "\r\n" : "\r", "\n"];
  let raw = matchAt(ENTITY, source, 0)?.[0] ?? source.charAt(0);
  let text = decodeHTML(raw);
  // In `&copy2020` only the start is an entity, and in `&T` nothing is.
  while (text.length > 1 && raw.at(-1) === text.at(-1)) {
    raw = raw.slice(0, -1);
    text = text.slice(0, -1);
  }
  return [raw, text];
}

/** The source that a piece stands for. */
export function sourceOf(piece: Piece): string {
  if (piece.kind === "macro") return piece.node.call.source;
  if (piece.kind !== "element") return piece.raw;
  const { open, close } = piece.markdown ?? piece;
  return open + (piece.children ?? []).map(sourceOf).join("") + close;
}

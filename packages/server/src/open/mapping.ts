import { countBefore } from "../../../shared/src/sorted.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Tally } from "../base/tally.ts";
import type { MacroNode, Node, SlotNode, TextNode } from "../html/nodes.ts";
import type { Passage } from "../render/macros/call.ts";
import type { TextPiece } from "./pieces.ts";

/** Where an element or macro of the editor's document starts in the source. */
export interface Place {
  at: number;
  /** `#macro` for a macro. */
  tag: string;
  /** Whether the editor shows it whole, with no content to type in. */
  leaf: boolean;
}

/** What is learned while a tree becomes the editor's document. */
export class Mapping {
  readonly places = new Map<Node, Place>();
  /** Each piece with its index in the node's text. */
  private readonly texts = new Map<TextNode, { piece: TextPiece; index: number }[]>();
  readonly macros: { node: MacroNode; slot?: SlotNode }[] = [];
  /** Above zero inside a rich-text argument, whose offsets are not the document's. */
  argumentDepth = 0;
  private patterns: RegExp[] | undefined;
  private readonly openers = [new Map<string, number[]>(), new Map<string, number[]>()];

  constructor(
    readonly tally: Tally,
    /** Ids tell apart equal neighbours, and tell the halves of a split block that they were one. */
    private lastId = 0,
  ) {}

  nextId(): number {
    return ++this.lastId;
  }

  /** The offsets in `text` at which the editor's test for the start of a macro passes. */
  findOpeners(text: string, { format }: Passage, inCode: boolean): number[] {
    const { opener, openerInCode } = format.syntax.patterns;
    this.patterns ??= [opener, openerInCode].map((pattern) => new RegExp(pattern, "g"));
    const pattern = this.patterns[Number(inCode)] as RegExp;
    const offsets: number[] = [];
    for (let found = matchAt(pattern, text, 0); found; found = matchAt(pattern, text, found.index + 1))
      offsets.push(found.index);
    return offsets;
  }

  /** Those in a stretch of a passage's source, counted from its start. */
  openersIn(passage: Passage, inCode: boolean, start: number, end: number): number[] {
    const { source } = passage;
    const cache = this.openers[Number(inCode)] as Map<string, number[]>;
    let offsets = cache.get(source);
    if (!offsets) {
      offsets = this.findOpeners(source, passage, inCode);
      cache.set(source, offsets);
    }
    let next = countBefore(offsets, (offset) => offset < start);
    const found: number[] = [];
    for (let at = offsets[next]; at !== undefined && at < end; at = offsets[++next]) found.push(at - start);
    return found;
  }

  place(node: Node, at: number, tag: string, leaf: boolean): void {
    if (this.argumentDepth === 0) this.places.set(node, { at, tag, leaf });
  }

  /** The source offset of a place in a text node. */
  offsetIn(node: Node | undefined, index: number): number | undefined {
    const pieces = node?.type === "text" ? this.texts.get(node) : undefined;
    if (!pieces) return undefined;
    const begun = countBefore(pieces, (placed) => placed.index <= index);
    const found = pieces[Math.max(0, begun - 1)] as (typeof pieces)[number];
    const { start, text, raw } = found.piece;
    const left = index - found.index;
    return start + (left >= text.length ? raw.length : raw === text ? left : 0);
  }

  placeText(piece: TextPiece): void {
    if (this.argumentDepth > 0) return;
    const pieces = this.texts.get(piece.node);
    const last = pieces?.at(-1);
    if (last) pieces?.push({ piece, index: last.index + last.piece.text.length });
    else this.texts.set(piece.node, [{ piece, index: 0 }]);
  }
}

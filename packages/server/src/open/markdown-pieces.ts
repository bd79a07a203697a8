import { decodeHTML } from "entities";
import { innerPrefix, marginOf, withOwnLines, withoutLineNotes } from "../../../shared/src/markdown.ts";
import type { Range } from "../base/diagnostics.ts";
import { PLACEHOLDER_LENGTH } from "../base/placeholders.ts";
import type { Tally } from "../base/tally.ts";
import { type ElementNode, isElement, type Node, type RefusedNode, type TextNode } from "../html/nodes.ts";
import { withoutPrefixes } from "../markdown/line-prefixes.ts";
import { bodyPrefix } from "../markdown/read.ts";
import type { Segment, SourceMap } from "../markdown/source-map.ts";
import { type Call, PADDING, type Passage, withEveryPlaceholder } from "../render/macros/call.ts";
import { Cutter, type ElementPiece, type KeptPiece, type Piece, TANGLE, type TextPiece } from "./pieces.ts";

const isMarkdown = (segment: Segment | undefined): boolean => !!segment && segment.kind !== "html";

/** A column's header carries its piece of the line under it, so that the two move together. */
function shareOutRules({ markdown, children: [row] = [] }: ElementPiece): void {
  const rules = withoutLineNotes(markdown?.close ?? "")
    .trim()
    .replace(/^\||\|$/g, "")
    .split("|");
  for (const [index, cell] of ((row as ElementPiece | undefined)?.children ?? []).entries())
    if (cell.kind === "element" && cell.markdown) cell.markdown.rule = rules[index];
}

/**
 * Cuts the HTML that was made from Markdown. Text and kept pieces get the Markdown as their source. An element keeps
 * its tags, which the editor's commands read and change, and has its Markdown beside them.
 */
class MarkdownCutter extends Cutter {
  /** What the quotes and items around the cursor put before each line. */
  private prefix: string;
  /** The indentation of what comes next. */
  private margin = "";
  private readonly lifted: string;

  constructor(
    passage: Passage,
    tally: Tally,
    private readonly map: SourceMap,
  ) {
    super(passage, tally, map.markup);
    this.lifted = withEveryPlaceholder(passage);
    this.prefix = bodyPrefix(passage.text, passage);
  }

  protected override take(end: number): string {
    const { map, cursor, passage } = this;
    if ([cursor, end].some((edge) => map.segmentAt(edge)?.isUnit && map.segmentAt(edge)?.at !== edge)) throw TANGLE;
    const isGap = map.segmentAt(cursor)?.kind === "gap" && map.endAt(cursor) === end;
    const range = { start: map.written(cursor), end: map.written(end) };
    const written = withoutPrefixes(this.lifted, range, this.prefix, isGap).replace(PADDING, "");
    this.cursor = end;
    if (written) this.margin = isGap ? marginOf(written) : "";
    return passage.placeholders.replace(written, ({ source }) => withOwnLines(source));
  }

  protected override placeOf({ liftedAt }: Call): number {
    return this.text.indexOf(this.passage.text.slice(liftedAt, liftedAt + PLACEHOLDER_LENGTH), this.cursor);
  }

  protected override cutUnit(node: TextNode, index: number): TextPiece {
    const { map, cursor, start } = this;
    const segment = map.segmentAt(cursor);
    if (!segment || !/^(?:text|html|gap)$/.test(segment.kind)) throw TANGLE;
    const whole = segment.isUnit && segment.kind !== "html" && this.text.slice(cursor, map.endAt(cursor));
    const [markup, text] = whole
      ? [whole, decodeHTML(whole)]
      : this.readUnit(Math.min(node.value.length - index, map.endAt(cursor) - cursor));
    if (!text || !node.value.startsWith(text, index)) throw TANGLE;
    return { kind: "text", node, text, start, raw: this.take(cursor + markup.length), isMarkdown: isMarkdown(segment) };
  }

  protected override keep(reason: KeptPiece["reason"], end: number, nodes: Node[] = []): KeptPiece {
    const segment = this.map.segmentAt(this.cursor);
    const piece = super.keep(reason, end, nodes);
    return reason === "comment" && segment?.kind === "definition"
      ? { ...piece, reason: "definition", label: segment.label }
      : piece;
  }

  /** An island is made of whole segments. */
  protected override hullOf(root: Node): Range {
    const { start, end } = super.hullOf(root);
    const [first, last] = [this.map.segmentAt(start), this.map.segmentAt(end - 1)];
    return { start: first?.isUnit ? first.at : start, end: last?.isUnit ? this.map.endAt(end - 1) : end };
  }

  /** The HTML up to `end`, as an author would have to write it. */
  private tagsUpTo(end: number): string {
    const tags = this.text.slice(this.cursor, end);
    return this.passage.placeholders.replace(tags, ({ source }) => source.replaceAll('"', "&quot;"));
  }

  protected override cutElement(node: ElementNode | RefusedNode, limit: number, into: Piece[]): void {
    const { map } = this;
    const { open, close, name = "" } = node.origin ?? {};
    const [first, last] = [open, close].map((tag) => tag && map.segmentAt(tag.start));
    const isReopened = open && open.start < this.cursor;
    if (!open || !first || !isMarkdown(first) || isReopened) {
      if (isMarkdown(last)) throw TANGLE;
      super.cutElement(node, limit, into);
      return;
    }
    const isLeaf = first.kind === "leaf" || /^(?:br|input)$/.test(name);
    const code = first.kind === "code" ? node.children[0] : undefined;
    const isWhole = first.kind === "code" ? isElement(node, "pre") && isElement(code, "code") : first.kind === "tag";
    if (!isLeaf && (!isWhole || last?.kind !== first.kind)) throw TANGLE;
    this.skipTo(open.start, into);
    const { start, margin, prefix } = this;
    const openEnd = map.endAt(open.start);
    const tags = this.tagsUpTo(openEnd);
    const label = first.label ?? last?.label;
    const piece: ElementPiece = { kind: "element", node, start, open: tags, close: "" };
    piece.markdown = { tags, open: "", close: "", label };
    try {
      // The line end after an opening fence starts a line of the code.
      const marks = this.passage.text.slice(first.start, map.written(openEnd));
      const inner = innerPrefix(prefix, margin, name, marks);
      if (code) this.prefix = inner;
      piece.markdown.open = this.take(openEnd);
      this.prefix = inner;
      if (last && close && !isLeaf) {
        piece.children = this.cutChildren(((code as ElementNode | undefined) ?? node).children, last.at);
        this.skipTo(last.at, piece.children);
        piece.close = this.tagsUpTo(map.endAt(last.at));
        piece.markdown.close = this.take(map.endAt(last.at));
      }
    } finally {
      this.prefix = prefix;
    }
    if (name === "thead") shareOutRules(piece);
    into.push(piece);
  }
}

/** Cuts a passage's source into pieces that follow its tree, be it HTML or Markdown. */
export const cutIntoPieces = (passage: Passage, nodes: Node[], tally: Tally): Piece[] =>
  (passage.map ? new MarkdownCutter(passage, tally, passage.map) : new Cutter(passage, tally)).cutAll(nodes);

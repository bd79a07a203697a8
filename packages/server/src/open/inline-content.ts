import type { NodeAttrs } from "../../../shared/src/node-attrs.ts";
import type { DocumentMark, DocumentNode } from "../../../shared/src/protocol.ts";
import { escapeText, followingWord } from "../../../shared/src/spelling.ts";
import { isElement, isWhiteSpace, type Node } from "../html/nodes.ts";
import type { Passage } from "../render/macros/call.ts";
import { macroNode } from "./macro-node.ts";
import type { Mapping } from "./mapping.ts";
import { elementAttrs, keptNode, leafNode, tagOf } from "./node-attributes.ts";
import type { ElementPiece, Piece, TextPiece } from "./pieces.ts";

export interface Scope {
  mapping: Mapping;
  passage: Passage;
  /** Whether white space shows as it is written. */
  preformatted: boolean;
  inCode?: boolean;
}

/** Nodes, and the source before and after them that shows nothing. */
export interface Content {
  nodes: DocumentNode[];
  lead: string;
  trail: string;
}

type Attrs = Partial<NodeAttrs>;

/** A browser drops the space after a floated or centred image. Only the usual ways of aligning are known here. */
function floats(node: Node): boolean {
  if (node.type === "macro" || (node.type === "element" && node.name === "a"))
    return node.children.length === 1 && node.children.every(floats);
  return node.type === "element" && node.attributes.some(({ name, value }) => FLOAT.test(`${name}=${value}`));
}

const FLOAT = /^(?:(?:data-)?align=|class=.*\b(?:align|float|pull)-?|style=.*\bfloat\s*:\s*)(?:left|right|center)\b/i;
/** As a share of a node. */
const COST_OF_SPELLING = 0.5;
/** A single space between two words needs no care, so a sentence is one piece. */
const SPECIAL = /([\t\n\f ]{2,}|[\t\n\f>\u00a0]|^ | $)/;

/**
 * Turns inline pieces into text with marks. Text gets a `spelling` mark where it is not written the usual way.
 * White space that a browser collapses is no character in the editor: it joins the source of what came before it.
 */
class InlineBuilder {
  readonly content: Content = { nodes: [], lead: "", trail: "" };
  private marks: DocumentMark[] = [];
  private afterSpace = true;
  private glue = (raw: string): void => {
    this.content.lead += raw;
  };
  /** The last space, while nothing has come after it. */
  private lastSpace: string | undefined;
  /** Breaks whose line ends come in the white space after them. */
  private waitingBreaks: Attrs[] = [];

  private textEnd = -1;

  constructor(private readonly scope: Scope) {}

  build(pieces: Piece[], centred: boolean): Content {
    let last = pieces.at(-1);
    while (last?.kind === "element") last = last.children?.at(-1);
    if (last?.kind === "text") this.textEnd = last.start + last.raw.length;
    this.addAll(pieces, this.scope.inCode === true);
    // A line end before the closing tag is layout. A plain space there is one that the author typed, and
    // stays a character unless its width would move the line.
    if (this.lastSpace && (centred || /[\r\n]/.test(this.lastSpace))) {
      const last = this.content.nodes.pop() as DocumentNode;
      if (last.text !== " ") this.content.nodes.push({ ...last, text: last.text?.slice(0, -1) });
      this.content.trail = this.lastSpace;
    }
    // So is one that has joined the source of the last element. Text typed after it would make it a break.
    const { nodes } = this.content;
    const end = nodes.at(-1);
    const owner = end?.marks?.find(({ type }) => type === "element")?.attrs ?? end?.attrs;
    if (end?.type !== "hard_break" && owner && /[\r\n]/.test(String(owner.trail)) && !this.content.trail) {
      this.content.trail = String(owner.trail);
      owner.trail = "";
    }
    return this.content;
  }

  private glueTo(attrs: Pick<Attrs, "open" | "trail">, key: "open" | "trail"): void {
    this.lastSpace = undefined;
    this.glue = (raw) => {
      attrs[key] = `${attrs[key] ?? ""}${raw}`;
    };
  }

  private push(node: DocumentNode, spelling?: Attrs): DocumentNode {
    const marks = spelling ? [...this.marks, { type: "spelling", attrs: spelling }] : this.marks;
    const previous = this.content.nodes.at(-1);
    this.lastSpace = undefined;
    if (node.text && previous?.text && (previous.marks ?? marks) === marks && !!previous.marks === marks.length > 0) {
      previous.text += node.text;
      return previous;
    }
    const { tally } = this.scope.mapping;
    if (spelling) tally.add(COST_OF_SPELLING);
    for (const { attrs } of this.marks) tally.addCopy(String(attrs?.open).length);
    if (marks.length > 0) node.marks = marks;
    this.content.nodes.push(node);
    return node;
  }

  private addAtom(node: DocumentNode, visible: boolean): void {
    this.push(node);
    if (node.type !== "hard_break") this.waitingBreaks = [];
    this.glueTo(node.attrs as Attrs, "trail");
    if (visible) this.afterSpace = false;
  }

  private addAll(pieces: Piece[], inCode: boolean): void {
    let space = "";
    const flushSpace = (): void => {
      if (space) this.addSpace(space);
      space = "";
    };
    for (const piece of pieces) {
      if (piece.kind === "text") {
        this.scope.mapping.placeText(piece);
        const isUnit = piece.raw !== piece.text || piece.text.length === 1;
        let offset = piece.start;
        for (const text of isUnit ? [piece.text] : piece.text.split(SPECIAL)) {
          const raw = isUnit ? piece.raw : text;
          if (isWhiteSpace(text) && !this.scope.preformatted) space += raw;
          else if (text) {
            flushSpace();
            this.addText(text, raw, offset, inCode, piece.isMarkdown === true);
          }
          offset += raw.length;
        }
        continue;
      }
      flushSpace();
      if (piece.kind === "kept") this.addAtom(keptNode(piece, false), piece.nodes.length > 0);
      else if (piece.kind === "macro") this.addAtom(macroNode(piece.node, this.scope, false), !floats(piece.node));
      else this.addElement(piece, inCode);
    }
    flushSpace();
  }

  private addText(text: string, raw: string, offset: number, inCode: boolean, isMarkdown: boolean): void {
    const { passage, mapping } = this.scope;
    // In a Markdown text, an entity is kept even where HTML would write it so anyway.
    if (isMarkdown ? raw !== text : raw !== escapeText(text) || (passage.map && raw !== text)) {
      const dependsOnNext = /^(<|&[^;]*)$/.test(raw);
      this.push(
        { type: "text", text },
        { text, raw, before: dependsOnNext ? followingWord(passage.source, offset + raw.length) : undefined },
      );
    } else {
      // The editor escapes text that looks like the start of a macro. Here it is known not to be one.
      let openers = mapping.openersIn(passage, inCode, offset, offset + text.length);
      if (offset + raw.length === this.textEnd && !inCode) {
        // After text with no tags of its own, the editor assumes a line end, whatever does follow.
        const atEnd = mapping.findOpeners(`${text}\n`, passage, false).filter((index) => index < text.length);
        if (atEnd.length > 0) openers = [...new Set([...openers, ...atEnd])].sort((a, b) => a - b);
      }
      let from = 0;
      for (const index of raw === text ? openers : []) {
        if (index > from) this.push({ type: "text", text: text.slice(from, index) });
        this.push({ type: "text", text: text[index] }, { text: text[index], raw: text[index] });
        from = index + 1;
      }
      if (from < text.length) this.push({ type: "text", text: text.slice(from) });
    }
    this.afterSpace = false;
    this.waitingBreaks = [];
  }

  private addSpace(written: string): void {
    let raw = written;
    for (const attrs of this.waitingBreaks.slice(0, -1)) {
      const line = /^[^\r\n]*(?:\r\n?|\n)/.exec(raw)?.[0] ?? "";
      attrs.trail = line;
      raw = raw.slice(line.length);
    }
    this.waitingBreaks = [];
    if (this.afterSpace) {
      this.glue(raw);
      return;
    }
    this.push({ type: "text", text: " " }, raw === " " ? undefined : { text: " ", raw });
    if (this.marks.length === 0) this.lastSpace = raw;
    this.afterSpace = true;
  }

  private addElement(piece: ElementPiece, inCode: boolean): void {
    const { mapping } = this.scope;
    const { children = [] } = piece;
    if (isElement(piece.node, "br")) {
      const attrs = elementAttrs(piece, mapping, true);
      this.addAtom({ type: "hard_break", attrs }, false);
      this.afterSpace = true;
      this.waitingBreaks = piece.node.automatic ? [...this.waitingBreaks.slice(-1), attrs] : [attrs];
      return;
    }
    this.waitingBreaks = [];
    const holdsOnlySpace = children.every(
      (child): child is TextPiece => child.kind === "text" && isWhiteSpace(child.text),
    );
    if (children.length === 0 || (holdsOnlySpace && this.afterSpace && !this.scope.preformatted)) {
      this.addAtom(leafNode(piece, mapping, "leaf"), !piece.children && !floats(piece.node));
      return;
    }
    const attrs = elementAttrs(piece, mapping);
    const outer = this.marks;
    this.marks = [...outer, { type: "element", attrs }];
    this.glueTo(attrs.markdown ?? attrs, "open");
    this.addAll(children, inCode || tagOf(piece) === "code");
    this.marks = outer;
    this.glueTo(attrs, "trail");
  }
}

export const inlineContent = (pieces: Piece[], scope: Scope, centred = false): Content =>
  new InlineBuilder(scope).build(pieces, centred);

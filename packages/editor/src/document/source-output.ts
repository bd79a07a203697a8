import type { Mark, Node, ResolvedPos } from "prosemirror-model";
import type { Fence, SyntaxPatterns } from "../../../shared/src/protocol.ts";
import { countBefore } from "../../../shared/src/sorted.ts";
import { setAttribute, writeStartTag } from "../../../shared/src/start-tag.ts";
import { attrsOf, nodes } from "./schema.ts";

/** Where each part of the document went in the source, so that the server's offsets can be turned into positions. */
export class Trace {
  /** By source offset and tag. */
  readonly places = new Map<string, { from: number; to: number; node?: Node; mark?: Mark }>();
  /** Text and nodes in source order. */
  readonly stops: { offset: number; pos: number; length: number }[] = [];

  positionAt(offset: number): number {
    const stop = this.stops[countBefore(this.stops, (other) => other.offset <= offset) - 1];
    return stop ? stop.pos + Math.min(stop.length, offset - stop.offset) : 0;
  }
}

/** What the source of a node depends on, besides the node. */
export interface Surroundings {
  syntax: CompiledSyntax;
  /** Whether blank lines make paragraphs. */
  paragraphs: boolean;
  lineEnd: string;
  inCode: boolean;
  trace?: Trace;
}

/** The code of `markdown/document.ts`, which only a Markdown text loads. */
export interface MarkdownWriter {
  writeMarkdown(doc: Node, syntax: CompiledSyntax, trace?: Trace): string;
  writeMarkdownMacro(macro: Node, doc: Node, syntax: CompiledSyntax): string;
  learn(doc: Node, syntax: CompiledSyntax): void;
}

export interface CompiledSyntax {
  markdown?: MarkdownWriter;
  patterns: Partial<SyntaxPatterns>;
  /** Zero-width, so that overlapping matches are found. */
  opener: RegExp;
  openerInCode: RegExp;
  cache: WeakMap<Node, { key: string; source: string }>;
}

export function compileSyntax(
  patterns: Pick<SyntaxPatterns, "opener" | "openerInCode">,
  markdown?: MarkdownWriter,
): CompiledSyntax {
  const { opener, openerInCode } = patterns;
  return {
    markdown,
    patterns,
    opener: new RegExp(`(?=${opener})`, "g"),
    openerInCode: new RegExp(`(?=${openerInCode})`, "g"),
    cache: new WeakMap(),
  };
}

const literalSyntax = new Map<string, CompiledSyntax>();

/** In a raw pair, only its closing tag would be misread. */
export function insideMacro({ attrs: { literal } }: Node, around: Surroundings): Surroundings {
  if (!literal) return around;
  const syntax = literalSyntax.get(literal) ?? compileSyntax({ opener: literal, openerInCode: literal });
  literalSyntax.set(literal, syntax);
  return { ...around, syntax };
}

/** The start tag of a node or mark: as it was written, or else made from its attributes. */
export const openTag = ({ attrs }: Node | Mark): string => attrs.open ?? writeStartTag(attrs.tag, attrs.attributes);

/** A block's start tag. The second half of a split block, or a copy, `isRepeated`. */
export function startTagOf(node: Node, isRepeated = false): string {
  const attrs = attrsOf(node);
  let open = node.type === nodes.paragraph && attrs.open === "" ? "<p>" : openTag(node);
  if (isRepeated && open) open = setAttribute(open, "id", null);
  // The table commands change spans without knowing about tags.
  for (const name of attrs.colspan ? (["colspan", "rowspan"] as const) : []) {
    const written = Math.min(1000, Math.max(1, Number.parseInt(attrs.attributes?.[name] ?? "", 10) || 1));
    if (attrs[name] !== written) open = setAttribute(open, name, attrs[name] > 1 ? String(attrs[name]) : null);
  }
  return open;
}

/** Ids alone do not tell, since a pasted block brings one from another document. */
export const isSameFence = (a: Fence | undefined, b: Fence | undefined): boolean =>
  !!a && a.id === b?.id && a.open === b.open;

/** An end tag in the spelling of its start tag. */
export const endTag = (owner: Node | Mark): string =>
  `</${/^<([^\s/>]+)/.exec(owner.attrs.open ?? "")?.[1] ?? owner.attrs.tag}>`;

/** The offset in the source of a position in the document: beside the text that it touches, where there is any. */
export function offsetAt({ stops }: Trace, { pos, parent, nodeBefore }: ResolvedPos): number {
  const inText = stops.find((stop) => stop.length > 0 && stop.pos < pos && pos <= stop.pos + stop.length);
  if (inText && pos < inText.pos + inText.length) return inText.offset + pos - inText.pos;
  const next = inText && stops[stops.indexOf(inText) + 1];
  // An entity is longer in the source than in the document.
  if (inText) return inText.length === 1 && next?.pos === pos ? next.offset : inText.offset + inText.length;
  const stop = stops.findLast((candidate) => candidate.pos <= pos);
  // A macro or an image at the end of a line has no stop after it.
  if (stop?.pos === pos - 1 && nodeBefore?.isInline)
    return stop.offset + (nodeBefore.attrs.source ?? nodeBefore.attrs.open ?? "").length;
  return (stop?.offset ?? 0) + (parent.isTextblock && parent.content.size === 0 ? (parent.attrs.open?.length ?? 0) : 0);
}

/** A macro's escape, such as Hugo's, after an edit between its brackets. */
export function editedEscape(typed: string, text: string, raw: string): string | undefined {
  for (let edge = 0; edge <= 4; edge++) {
    const [start, middle, end] = [
      text.slice(0, edge),
      text.slice(edge, text.length - edge),
      text.slice(text.length - edge),
    ];
    const at = middle ? raw.indexOf(middle) : -1;
    if (at >= 0 && typed.length >= 2 * edge && typed.startsWith(start) && typed.endsWith(end))
      return raw.slice(0, at) + typed.slice(edge, typed.length - edge) + raw.slice(at + middle.length);
  }
  return undefined;
}

import type { Attrs, Node } from "prosemirror-model";
import { BLOCK_ELEMENTS, CODE_ELEMENTS, nameSet } from "../../../shared/src/elements.ts";
import type { Fence, Shape } from "../../../shared/src/protocol.ts";
import { isMacro, writePlainBody } from "./macro-nodes.ts";
import { attrsOf, macroAttrsOf, nodes } from "./schema.ts";
import {
  type CompiledSyntax,
  compileSyntax,
  endTag,
  insideMacro,
  isSameFence,
  type MarkdownWriter,
  type Surroundings,
  startTagOf,
  type Trace,
} from "./source-output.ts";
import { isSpace, isUnseen, leafSource, writeArgumentMacro, writeInline } from "./write-inline.ts";

const OPTIONAL_END_TAGS = nameSet("p li dt dd td th tr thead tbody tfoot caption");
/** An entity or a `<br>` in the space between blocks was put there by the author, and the server has read it as part of one. */
const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n)[\t ]*[\r\n]|[&<]/;

/** How a block is written, given its neighbours. */
interface Manner {
  /** A paragraph that is saved as text between blank lines. */
  bare: boolean;
  /** Whether an end tag that the source left out must be written now. */
  closes: boolean;
  /** The second half of a split block, or a copy. */
  repeated: boolean;
  /** Whether it is written in one paragraph with the block before it, and with the one after it. */
  continues: boolean;
  isContinued: boolean;
}

const isUntagged = (node: Node | null | undefined): boolean =>
  node?.type === nodes.paragraph && !attrsOf(node).open && !attrsOf(node).attributes;

function isBare(parent: Node, index: number, around: Surroundings): boolean {
  const node = parent.maybeChild(index);
  if (!around.paragraphs || !isUntagged(node)) return false;
  // Elsewhere, text is a paragraph only if a blank line stands near it.
  const always = parent.type === nodes.doc || attrsOf(parent).tag === "blockquote";
  return (
    always ||
    node?.attrs.open === "" ||
    isUntagged(parent.maybeChild(index - 1)) ||
    isUntagged(parent.maybeChild(index + 1))
  );
}

/** Whether no block-editor comment stands between two neighbours. */
function inOnePair(...neighbours: [Node | null, Node | null]): boolean {
  const [first, second] = neighbours.map((node): Fence | undefined => node?.attrs.fences?.at(-1));
  return first === second || isSameFence(first, second);
}

/** Whether a block is still part of the paragraph that it was written in with the one before it. */
function continuesParagraph(parent: Node, index: number): boolean {
  const [previous, node] = [parent.maybeChild(index - 1), parent.maybeChild(index)];
  if (!previous || !node || attrsOf(node).shares === null || attrsOf(node).shares !== attrsOf(previous).shares)
    return false;
  return (
    inOnePair(previous, node) &&
    !!(attrsOf(previous).before || attrsOf(node).before) &&
    [previous, node].every(({ type, attrs }) => attrs.before || (type === nodes.paragraph && attrs.open))
  );
}

function mustClose(parent: Node, index: number, around: Surroundings, parentCloses: boolean): boolean {
  const { tag, close, open, endsAt } = attrsOf(parent.child(index));
  if (close !== "" || !open) return false;
  const next = parent.maybeChild(index + 1);
  // A block-editor comment would land inside the element.
  if (!inOnePair(parent.child(index), next)) return true;
  if (!next) return !OPTIONAL_END_TAGS.has(tag) && (parentCloses || endsAt !== "");
  if (isBare(parent, index + 1, around)) return true;
  return (attrsOf(next).tag ?? next.type.name) !== endsAt && !(OPTIONAL_END_TAGS.has(tag) && attrsOf(next).tag === tag);
}

/** The space that a new block gets: like that of its neighbours. */
function usualGap(parent: Node, index: number, around: Surroundings): string {
  const { lineEnd } = around;
  if (around.paragraphs && (parent.type === nodes.doc || parent.type === nodes.macro_container))
    return lineEnd + lineEnd;
  const [previous, node] = [parent.maybeChild(index - 1), parent.child(index)];
  // WordPress leaves a blank line between two blocks, and nothing between an item's text and its list.
  if (!inOnePair(previous, node))
    return parent.type === nodes.list_item && !previous?.attrs.fences ? "" : lineEnd + lineEnd;
  // Without a blank line a macro would be part of the text beside it.
  if (around.paragraphs && [previous, node].some(isMacro) && [previous, node].some(isUntagged))
    return lineEnd + lineEnd;
  const neighbours = [index - 1, index + 1, index].map((at) => (at > 0 ? parent.maybeChild(at)?.attrs.gap : undefined));
  const gap: string =
    neighbours.find((candidate) => typeof candidate === "string") ??
    (attrsOf(parent).tag ? attrsOf(parent).lead : lineEnd);
  return gap.slice(gap.trimEnd().length);
}

const isInlineShape = (shape: Shape): boolean => {
  if (typeof shape !== "object") return true;
  const [tag, , ...children] = shape;
  return !BLOCK_ELEMENTS.has(tag) && children.every(isInlineShape);
};

/** An image or a player that stands alone, and would join text beside it. One that shows a block ends that text. */
const isInlineMedia = (node: Node): boolean =>
  node.type === nodes.leaf_block && isInlineShape(node.attrs.view ?? [attrsOf(node).tag, {}]);

const isBreak = (node: Node | null | undefined): boolean => node?.type === nodes.hard_break;
function endsInBreak(block: Node | undefined): boolean {
  const children = block && isUntagged(block) ? block.children : [];
  return (
    isBreak(children.findLast((child) => !isSpace(child))) &&
    children.some((child) => !isBreak(child) && child.text?.trim() !== "")
  );
}

/** A plain `<br>` before a blank line counts for nothing, and one with an attribute stays. Only the end is searched. */
const withLastingBreak = (source: string): string =>
  source.slice(0, -12) + source.slice(-12).replace(/<br\s*\/?>(?=\s*$)/i, '<br lang="">');

function writeChildren(
  parent: Node,
  outer: Surroundings,
  parentCloses: boolean,
  start: number,
  offset: number,
): string {
  let source = "";
  let fences: readonly Fence[] = [];
  let previous: Node | undefined;
  let previousSource = "";
  /** The source since the last block that flows as text, while nothing has ended that text. */
  let sinceText: string | undefined;
  const setFences = (wanted: readonly Fence[], gap: string): string => {
    let shared = 0;
    while (isSameFence(fences[shared], wanted[shared])) shared++;
    let between = gap;
    for (const { close } of fences.slice(shared)) between = close + between;
    for (const { open } of wanted.slice(shared)) between += open;
    fences = wanted;
    return between;
  };
  parent.forEach((node, childOffset, index) => {
    const around = attrsOf(node).fences?.at(-1)?.paragraphs ? { ...outer, paragraphs: true } : outer;
    const bare = isBare(parent, index, around);
    // No text can stand for an empty paragraph between blank lines, and a new empty document is no text at all.
    const isOnlyFiller = parent.type === nodes.doc && parent.childCount === 1 && isUntagged(node);
    if (node.content.size === 0 && (bare || isOnlyFiller)) return;
    const { id, joint, gap: written } = attrsOf(node);
    const repeated = id != null && id === previous?.attrs.id;
    let gap: string = !previous ? "" : written === null || repeated ? usualGap(parent, index, around) : written;
    const flows = bare || node.type === nodes.run || isInlineMedia(node);
    if (
      around.paragraphs &&
      flows &&
      sinceText !== undefined &&
      inOnePair(previous ?? null, node) &&
      (bare || isUntagged(previous)) &&
      !BLANK_LINE.test(sinceText + gap)
    ) {
      gap = around.lineEnd + around.lineEnd;
    }
    const between = fences.length > 0 || attrsOf(node).fences ? setFences(attrsOf(node).fences ?? [], gap) : gap;
    if (around.paragraphs && endsInBreak(previous) && BLANK_LINE.test(between)) source = withLastingBreak(source);
    const manner = {
      bare,
      repeated,
      closes: mustClose(parent, index, around, parentCloses),
      continues: continuesParagraph(parent, index),
      isContinued: continuesParagraph(parent, index + 1),
    };
    const isJoined =
      joint &&
      around.paragraphs &&
      !repeated &&
      between === written &&
      previous?.type === nodes.paragraph &&
      previousSource.endsWith(joint.closes) &&
      joint.opens.every((tag) => tag === "<p>" || previousSource.includes(tag)) &&
      writeCached(node, { ...around, trace: undefined }, manner, 0, 0).startsWith(joint.opens.join(""));
    const omitted = isJoined ? joint.opens.join("").length : 0;
    source = (isJoined ? source.slice(0, -joint.closes.length) : source) + between;
    if (!manner.continues) source += attrsOf(node).before;
    previousSource = writeCached(node, around, manner, start + childOffset, offset + source.length - omitted);
    source += previousSource.slice(omitted);
    if (!manner.isContinued) source += attrsOf(node).after;
    // The first text of a macro's body may end the paragraph that the macro opened in.
    if (node.type === nodes.run && index === 0 && parent.type === nodes.macro_container)
      source += attrsOf(node).close ?? "";
    sinceText = flows
      ? ""
      : isUnseen(node) && sinceText !== undefined && attrsOf(node).source !== "<!--break-->"
        ? sinceText + gap + (attrsOf(node).reason === "stray" ? "" : ".")
        : undefined;
    previous = node;
  });
  return source + setFences([], "");
}

/** Nodes are immutable, so a block that has not changed is not written again. */
function writeCached(node: Node, around: Surroundings, manner: Manner, pos: number, offset: number): string {
  if (around.trace) return writeBlock(node, around, manner, pos, offset);
  const key = `${+manner.bare}${+manner.closes}${+manner.repeated}${+manner.continues}${+manner.isContinued}${+around.paragraphs}${+around.inCode}${around.lineEnd}`;
  let entry = around.syntax.cache.get(node);
  if (entry?.key !== key) {
    entry = { key, source: writeBlock(node, around, manner, pos, offset) };
    around.syntax.cache.set(node, entry);
  }
  return entry.source;
}

/** A break beside a block macro's tag only gives the tag a line of its own, so an empty line there needs one more. */
function spareBreak(macro: Node, atEnd: boolean, around: Surroundings): string {
  const index = atEnd ? macro.childCount - 1 : 0;
  const block = macro.child(index);
  const isTagless = block.type === nodes.run || (block.type === nodes.textblock && block.attrs.open === "");
  if (!attrsOf(macro).alone || !(isTagless || isBare(macro, index, around))) return "";
  const shown = block.children.filter(({ text }) => text?.trim() !== "");
  const [outer, inner] = atEnd ? shown.reverse() : shown;
  return outer?.type === nodes.hard_break && outer.marks.length === 0 && inner?.type === nodes.hard_break ? "<br>" : "";
}

function writeMacroAt(node: Node, outer: Surroundings, pos: number, offset: number): string {
  const { source, argument, open, close, alone, plain } = macroAttrsOf(node);
  const around = insideMacro(node, outer);
  if (node.isLeaf) return source;
  if (plain) return open + writePlainBody(node, around.lineEnd) + close;
  if (argument) return writeArgumentMacro(node, around);
  if (node.inlineContent)
    return (
      open + writeInline(node, around, { following: close, bare: true, preformatted: false, hasEdges: alone }) + close
    );
  const start = open + (/<(br|\/p)\b[^>]*>\s*$/i.test(open) ? "" : spareBreak(node, false, around));
  const end = (/^\s*<(br|p)\b/i.test(close) ? "" : spareBreak(node, true, around)) + close;
  return start + writeChildren(node, around, false, pos + 1, offset + start.length) + end;
}

function writeBlock(node: Node, outer: Surroundings, manner: Manner, pos: number, offset: number): string {
  const { type } = node;
  const attrs = attrsOf(node);
  outer.trace?.stops.push({ offset, pos, length: 0 });
  outer.trace?.places.set(`${offset} ${isMacro(node) ? "#macro" : attrs.tag}`, {
    from: pos,
    to: pos + node.nodeSize,
    node,
  });
  if (type.spec.macro) return writeMacroAt(node, outer, pos, offset);
  if (node.isLeaf) return attrs.source ?? leafSource(node);

  const around = CODE_ELEMENTS.has(attrs.tag) ? { ...outer, inCode: true } : outer;
  const tagless = manner.bare || type === nodes.run;
  const isImplied = attrs.open === "" && type !== nodes.paragraph;
  const omitsEnd = attrs.close === "" && !manner.closes && (isImplied || attrs.open !== "");
  const isShared = type === nodes.paragraph;
  let open = (tagless || (isShared && manner.continues) ? "" : startTagOf(node, manner.repeated)) + attrs.lead;
  const close =
    attrs.trail + (tagless || omitsEnd || (isShared && manner.isContinued) ? "" : attrs.close || endTag(node));
  if (!node.isTextblock)
    return open + writeChildren(node, around, manner.closes, pos + 1, offset + open.length) + close;
  // A browser drops the first line end in a `pre`.
  const startsWithLineEnd =
    node.firstChild?.text?.[0] === "\n" && !node.firstChild.marks.some((mark) => attrsOf(mark).tag);
  if (
    attrs.tag === "pre" &&
    startsWithLineEnd &&
    !/[\r\n]$/.test(open) &&
    !node.firstChild?.marks[0]?.attrs.raw.startsWith("&")
  )
    open += around.lineEnd;
  const context = { following: close || "\n", bare: tagless, preformatted: around.inCode, hasEdges: true };
  return open + writeInline(node, around, context, pos + 1, offset + open.length) + close;
}

const surroundingsOf = ({ attrs }: Node, syntax: CompiledSyntax, trace?: Trace): Surroundings => ({
  syntax,
  paragraphs: attrs.paragraphs,
  lineEnd: attrs.lineEnd,
  inCode: false,
  trace,
});

const markdownFor = ({ attrs }: Node, { markdown }: CompiledSyntax): MarkdownWriter | undefined =>
  attrs.habits && markdown;

/** The stored text for a document. It is always joined up from the nodes, edited or not. */
export function writeSource(doc: Node, syntax: CompiledSyntax, trace?: Trace): string {
  const { lead, trail, cutOff } = attrsOf(doc);
  const source =
    markdownFor(doc, syntax)?.writeMarkdown(doc, syntax, trace) ??
    lead + writeChildren(doc, surroundingsOf(doc, syntax, trace), false, 0, lead.length) + trail;
  return cutOff && source.endsWith(cutOff.completed)
    ? source.slice(0, -cutOff.completed.length) + cutOff.written
    : source;
}

/** The source of blocks in which all that looks like a macro is meant as one. */
export const writeAsTyped = (blocks: Node | Node[], attrs?: Attrs, markdown?: MarkdownWriter): string =>
  writeSource(nodes.doc.create(attrs, blocks), compileSyntax({ opener: "(?!)", openerInCode: "(?!)" }, markdown));

/** The source of one macro of `doc`, with its content as it is now. */
export const writeMacro = (node: Node, doc: Node, syntax: CompiledSyntax): string =>
  markdownFor(doc, syntax)?.writeMarkdownMacro(node, doc, syntax) ??
  writeMacroAt(node, surroundingsOf(doc, syntax), 0, 0);

/** The source of a document that the server has just read. Markdown's writer learns from it what needs no care. */
export function writeAsRead(doc: Node, syntax: CompiledSyntax): string {
  markdownFor(doc, syntax)?.learn(doc, syntax);
  return writeSource(doc, syntax);
}

import { Mark, type Node } from "prosemirror-model";
import { VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { applyEscapes, escapeText, followingWord } from "../../../shared/src/spelling.ts";
import { setAttribute } from "../../../shared/src/start-tag.ts";
import { attrsOf, macroAttrsOf, marks, nestingOrder, nodes } from "./schema.ts";
import { editedEscape, endTag, insideMacro, openTag, type Surroundings } from "./source-output.ts";

interface Part {
  raw: string;
  pos: number;
  /** Set on text: how many characters of the document it stands for. */
  length?: number;
  /** Text that has no spelling of its own, and must not be read as a macro. */
  plain?: "text" | "code";
  /** A bare `&` or `<`, or an entity without its semicolon: right only while what follows it is harmless. */
  fragile?: Mark;
  starts?: { node?: Node; mark?: Mark; to: number };
}

/** The entities that need no semicolon. */
const LEGACY_ENTITY =
  /^(?:[aeiouy](?:acute|uml)|[aeiou](?:circ|grave)|[ano]tilde|aelig|amp|aring|c?cedil|copy|eth|[gl]t|oslash|quot|reg|thorn|acute|brvbar|cent|curren|deg|divide|frac[13]|iexcl|iquest|[lr]aquo|macr|micro|middot|nbsp|not|ord[fm]|para|plusmn|pound|sect|shy|sup\d|szlig|times|uml|yen)/i;

function staysText({ attrs: { raw, before } }: Mark, next: string): boolean {
  if (next === before) return true;
  if (raw === "<") return !/^[a-z/!?]/i.test(next);
  return raw === "&" ? !/^#|;$/.test(next) && !LEGACY_ENTITY.test(next) : !/^[\w;]/.test(next);
}

const elementMarks = (node: Node | null | undefined): readonly Mark[] =>
  node?.marks.filter(({ type }) => type === marks.element) ?? [];
const breakSource = (node: Node | null | undefined): string | undefined =>
  node?.type === nodes.hard_break ? (attrsOf(node).open ?? "") + attrsOf(node).trail : undefined;

export const isSpace = (node: Node | null): boolean => /^ +$/.test(node?.text ?? "");

export const isUnseen = (node: Node | null): boolean => !!node?.attrs.reason && attrsOf(node).view?.length === 0;

export interface InlineContext {
  /** The source after the content, which can complete a macro or an entity. */
  following: string;
  /** Whether a blank line here would end the paragraph. */
  bare: boolean;
  preformatted: boolean;
  /** Whether the content starts and ends a block, where a line end makes no break. */
  hasEdges: boolean;
}

class InlineWriter {
  readonly parts: Part[] = [];
  readonly #open: { mark: Mark; part: Part }[] = [];
  readonly #written = new Set<number>();

  constructor(
    private readonly parent: Node,
    private readonly around: Surroundings,
    private readonly context: InlineContext,
  ) {}

  write(start: number): Part[] {
    this.parent.forEach((node, offset, index) => {
      this.#setMarks(index, start + offset);
      if (node.isText) this.#addText(node, start + offset);
      else this.#addNode(node, index, start + offset);
    });
    this.#setMarks(this.parent.childCount, start + this.parent.content.size);
    return this.parts;
  }

  /** Closes the marks that end before a child and opens those that start at it, the longest outermost. */
  #setMarks(index: number, pos: number): void {
    const { parent } = this;
    const open = this.#open;
    const wanted = elementMarks(parent.maybeChild(index));
    const reach = (mark: Mark): number => {
      let end = index;
      while (end < parent.childCount && mark.isInSet(parent.child(end).marks)) end++;
      return end;
    };
    const ended = open.findIndex(({ mark }) => !mark.isInSet(wanted));
    while (ended >= 0 && open.length > ended) {
      const { mark, part } = open.pop() as (typeof open)[number];
      const { close, open: written, tag, trail } = attrsOf(mark);
      const endedByNext =
        /^(rt|rp|rb)$/.test(tag) ||
        (/^(a|nobr|button|option)$/.test(tag) &&
          [...wanted, parent.maybeChild(index)].some((next) => next?.attrs.tag === tag || next?.attrs.reason));
      const mayOmit = written === "" || open.length > ended || index === parent.childCount || endedByNext;
      if (part.starts) part.starts.to = pos;
      this.parts.push({
        raw: (close || (close === "" && mayOmit ? "" : endTag(mark))) + (mark.isInSet(wanted) ? "" : trail),
        pos,
      });
    }
    const starting = wanted.filter((mark) => !open.some((entry) => entry.mark.eq(mark)));
    if (starting.length > 1) starting.sort((a, b) => reach(b) - reach(a) || nestingOrder(a) - nestingOrder(b));
    for (const mark of starting) {
      const { id } = attrsOf(mark);
      const raw = id !== null && this.#written.has(id) ? setAttribute(openTag(mark), "id", null) : openTag(mark);
      if (id !== null) this.#written.add(id);
      const part = { raw, pos, starts: { mark, to: pos } };
      this.parts.push(part);
      open.push({ mark, part });
    }
  }

  get #inCode(): boolean {
    return this.around.inCode || this.#open.some(({ mark }) => attrsOf(mark).tag === "code");
  }

  #addText(node: Node, start: number): void {
    const spelling = marks.spelling.isInSet(node.marks);
    const plain = this.#inCode ? "code" : "text";
    let pos = start;
    const addPlain = (text: string): void => {
      // Cut at each escape, so that inside a part an offset in the source is an offset in the text.
      for (const piece of text.split(/([&<>\u00a0\r])/)) {
        if (piece) this.parts.push({ raw: escapeText(piece), pos, length: piece.length, plain });
        pos += piece.length;
      }
    };
    const [typed, old] = [node.text ?? "", spelling && attrsOf(spelling)];
    // A template's escape stays around an edit, unless the new text would be read as markup in it.
    const keepsEscape =
      old && /^\{[{%]/.test(old.raw) && !typed.includes(old.text) && !/[<&]/.test(typed.replace(/^\{\{</, ""));
    const edited = keepsEscape && editedEscape(typed, old.text, old.raw);
    if (edited) {
      this.parts.push({ raw: edited, pos, length: typed.length });
      return;
    }
    const pieces = spelling ? (node.text ?? "").split(attrsOf(spelling).text) : [node.text ?? ""];
    pieces.forEach((piece, index) => {
      addPlain(piece);
      if (!spelling || index === pieces.length - 1) return;
      const { text, raw, before } = attrsOf(spelling);
      this.parts.push({ raw, pos, length: text.length, fragile: before === null ? undefined : spelling });
      pos += text.length;
    });
  }

  #addNode(node: Node, index: number, pos: number): void {
    const starts = { node, to: pos + node.nodeSize };
    const { type } = node;
    const attrs = attrsOf(node);
    if (type === nodes.hard_break) {
      this.parts.push({ raw: this.#writeBreak(node, index), pos, starts });
    } else if (type === nodes.macro_span && !attrs.argument) {
      const context = { ...this.context, following: attrs.close ?? "", hasEdges: attrs.alone, bare: true };
      this.parts.push({ raw: attrs.open ?? "", pos, starts });
      const inner = new InlineWriter(node, this.around, context).write(pos + 1);
      if (attrs.literal) protect(inner, insideMacro(node, this.around), "");
      this.parts.push(...(attrs.literal ? inner.map((part) => ({ ...part, plain: undefined })) : inner));
      this.parts.push({ raw: attrs.close + attrs.trail, pos: starts.to - 1 });
    } else {
      const raw =
        type === nodes.macro_span ? writeArgumentMacro(node, this.around) : (attrs.source ?? leafSource(node));
      this.parts.push({ raw: raw + attrs.trail, pos, starts });
    }
  }

  /** Where blank lines make paragraphs, a break is a line end, unless that would be read as something else there. */
  #writeBreak(node: Node, index: number): string {
    const { parent, around, context } = this;
    const { open, trail } = attrsOf(node);
    // A break for which only an ignored tag and the space after it stand has no source of its own.
    if (open || (open === "" && !/[\r\n]/.test(trail))) return open + trail;
    if (!around.paragraphs || context.preformatted) return `<br>${trail}`;
    const previous = breakSource(parent.maybeChild(index - 1));
    const outermost = this.#open.length === 0;
    // The tags of a mark count as content, whatever they hold.
    const isNothing = (sibling: Node | null): boolean =>
      isSpace(sibling) || (isUnseen(sibling) && elementMarks(sibling).length === 0);
    const isLast = (step: number): boolean => {
      let next = index + step;
      while (isNothing(parent.maybeChild(next))) next += step;
      return !parent.maybeChild(next);
    };
    // A line end at the start of its body would make an inline macro a block.
    const startsBody = parent.type === nodes.macro_span && parent.children.slice(0, index).every(isSpace);
    const atEdge = outermost && (startsBody || (context.hasEdges && (isLast(-1) || isLast(1))));
    const before = parent.maybeChild(index - (isSpace(parent.maybeChild(index - 1)) ? 2 : 1));
    // A tag between two breaks keeps them apart.
    const afterBreak = breakSource(before) !== undefined && Mark.sameSet(elementMarks(before), elementMarks(node));
    const makesBlankLine =
      afterBreak &&
      (open === null || (outermost && context.bare && context.hasEdges) || !/[\r\n]/.test(previous ?? ""));
    // Two plain `<br>` in a row would part two paragraphs, and one that is all of a paragraph would go.
    const isAtRisk = afterBreak
      ? (atEdge && parent.type === nodes.paragraph) || /<br\s*\/?>\s*$/i.test(this.parts.at(-1)?.raw ?? "")
      : parent.childCount === 1;
    return atEdge || makesBlankLine ? (isAtRisk ? '<br lang="">' : "<br>") : open === "" ? trail : around.lineEnd;
  }
}

export const leafSource = (node: Node): string =>
  attrsOf(node).open ?? openTag(node) + (VOID_ELEMENTS.has(attrsOf(node).tag) ? "" : endTag(node));

/** Escapes the text that would otherwise be read as markup or as a macro. Says whether it found a macro. */
function protect(parts: Part[], around: Surroundings, following: string): boolean {
  const { length } = parts;
  const joined = parts.map(({ raw }) => raw).join("") + following;
  const found: Partial<Record<"text" | "code", number[]>> = {};
  let offset = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part;
    const { raw, plain, fragile, pos } = part;
    const start = offset;
    offset += raw.length;
    if (fragile && !staysText(fragile, followingWord(joined, offset))) part.raw = escapeText(attrsOf(fragile).text);
    if (!plain || raw.length !== part.length) continue;
    found[plain] ??= Array.from(
      joined.matchAll(plain === "code" ? around.syntax.openerInCode : around.syntax.opener),
      (match) => match.index,
    ).reverse();
    const openers = found[plain];
    while ((openers.at(-1) ?? offset) < start) openers.pop();
    const at = (openers.at(-1) ?? offset) - start;
    if (at >= raw.length) continue;
    const escaped = { raw: `&#${raw.charCodeAt(at)};`, pos: pos + at, length: 1 };
    const rest = { raw: raw.slice(at + 1), pos: pos + at + 1, length: raw.length - at - 1, plain };
    parts.splice(index++, 1, { raw: raw.slice(0, at), pos, length: at, plain }, escaped, rest);
    offset = start + at + 1;
  }
  return parts.length > length;
}

/** The source of a textblock's content. `pos` and `offset` say where it starts in the document and in the source. */
export function writeInline(parent: Node, around: Surroundings, context: InlineContext, pos = 0, offset = 0): string {
  const parts = new InlineWriter(parent, around, context).write(pos);
  // With its inner bracket escaped, `[a:[b]` is a token.
  while (protect(parts, around, context.following));
  let source = "";
  for (const part of parts) {
    if (around.trace) {
      const at = offset + source.length;
      const { starts } = part;
      around.trace.stops.push({ offset: at, pos: part.pos, length: part.length ?? 0 });
      const tag = starts?.node?.type.spec.macro ? "#macro" : (starts?.node ?? starts?.mark)?.attrs.tag;
      if (starts) around.trace.places.set(`${at} ${tag}`, { from: part.pos, ...starts });
    }
    source += part.raw;
  }
  return source;
}

/** A macro whose content is one of its arguments, written with the escapes that the server named for it. */
export function writeArgumentMacro(node: Node, around: Surroundings): string {
  const { open, close, argument } = macroAttrsOf(node);
  if (!argument) return open + close;
  const inner = { ...around, paragraphs: false, inCode: false, trace: undefined };
  const context = { following: "\n", bare: false, preformatted: false, hasEdges: true };
  const value = argument.lead + writeInline(node, inner, context) + argument.trail;
  return open + (value === argument.value ? argument.raw : applyEscapes(value, argument.escapes)) + close;
}

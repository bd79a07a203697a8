import type { Mark, Node } from "prosemirror-model";
import { labelKey, withOwnLines } from "../../../../shared/src/markdown.ts";
import type { MarkdownSpelling } from "../../../../shared/src/node-attrs.ts";
import { escapeText } from "../../../../shared/src/spelling.ts";
import { setAttribute } from "../../../../shared/src/start-tag.ts";
import { attrsOf, macroAttrsOf, marks, nestingOrder, nodes } from "../schema.ts";
import { endTag, openTag } from "../source-output.ts";
import { leafSource, writeArgumentMacro } from "../write-inline.ts";
import { codeSpanEdges, codeText } from "./code.ts";
import { Escapes, type InlinePart, type Setting } from "./escapes.ts";
import { linkEnd, writeImage } from "./links.ts";
import {
  attributesIn,
  bodyContext,
  type Context,
  hasLineEnd,
  isMarkdown,
  type Part,
  placed,
  sourceOf,
  spellingOf,
} from "./output.ts";
import { isSpace, keepApart, tidyLines, withEscapes } from "./respell.ts";

const EMPHASES: Record<string, "em" | "strong" | "~~" | undefined> = { em: "em", strong: "strong", s: "~~", del: "~~" };

interface Child {
  node: Node;
  pos: number;
  /** The elements around it that are still to be written. */
  marks: readonly Mark[];
}

/** Turns a block's content into parts. Unless it is `careful`, it only joins up what was read. */
class PartMaker {
  readonly #written = new Set<number | null>();

  constructor(
    private readonly context: Context,
    private readonly setting: Setting,
    private readonly careful: boolean,
  ) {}

  make(parent: Node): InlinePart[] {
    const children: Child[] = [];
    parent.forEach((node, pos) => {
      const own = node.marks.filter(({ type }) => type === marks.element);
      // Bold in bold says nothing more, unless the author wrote it so.
      const isSpare = (mark: Mark): boolean =>
        !mark.attrs.markdown &&
        own.some(
          (other) =>
            other !== mark &&
            this.#isAlike(mark, other) &&
            (other.attrs.markdown || own.indexOf(other) < own.indexOf(mark)),
        );
      children.push({ node, pos, marks: own.filter((mark) => !isSpare(mark)) });
    });
    return this.#nest(children, parent.type.spec.code === true && this.setting === "html");
  }

  #isMarkdown(owner: Node | Mark, attributes?: string[]): boolean {
    return this.setting !== "html" && isMarkdown(owner, attributes);
  }

  #spellingOf(owner: Node | Mark): MarkdownSpelling | undefined {
    return this.careful && this.setting === "html" ? undefined : spellingOf(owner);
  }

  /** Two emphases or code spans side by side are written as one, since their marks would run together. */
  #isAlike(a: Mark, b: Mark): boolean {
    const kindOf = ({ attrs: { tag } }: Mark): string | undefined => (tag === "code" ? tag : EMPHASES[tag]);
    return (
      a.eq(b) || (this.careful && !!kindOf(a) && kindOf(a) === kindOf(b) && this.#isMarkdown(a) && this.#isMarkdown(b))
    );
  }

  /** Writes the element that reaches furthest around the others. Nothing can stand inside a code span. */
  #nest(children: Child[], inCode: boolean): InlinePart[] {
    const parts: InlinePart[] = [];
    for (let index = 0; index < children.length; ) {
      const first = children[index] as Child;
      const isSpan = (mark: Mark): boolean => mark.attrs.tag === "code" && this.#isMarkdown(mark);
      const reach = (mark: Mark): number => {
        let end = index;
        const goesOn = ({ marks: own }: Child): boolean =>
          own.some((other) => this.#isAlike(mark, other)) && (!isSpan(mark) || own.length === 1);
        while (end < children.length && goesOn(children[end] as Child)) end++;
        return end;
      };
      const [mark] = first.marks.toSorted((a, b) => reach(b) - reach(a) || nestingOrder(a) - nestingOrder(b));
      const end = mark ? Math.max(index + 1, reach(mark)) : index + 1;
      const inner = children.slice(index, end).map((child) => {
        const own = child.marks.findIndex((other) => mark && this.#isAlike(mark, other));
        return { ...child, marks: child.marks.toSpliced(own, 1) };
      });
      parts.push(...(mark ? this.#element(mark, inner, inCode, end === children.length) : this.#child(first, inCode)));
      index = end;
    }
    return parts;
  }

  #element(mark: Mark, children: Child[], inCode: boolean, isLast: boolean): InlinePart[] {
    const { context, careful } = this;
    const { id, tag, trail, open: openAsRead, close: closeAsRead } = attrsOf(mark);
    const { pos } = children[0] as Child;
    const last = children.at(-1) as Child;
    const to = last.pos + last.node.nodeSize;
    const mayOmit = closeAsRead === "" && (!careful || isLast || openAsRead === "");
    const tags: [string, string] = [
      this.#written.has(id) && id !== null && careful ? setAttribute(openTag(mark), "id", null) : openTag(mark),
      mayOmit ? "" : closeAsRead || endTag(mark),
    ];
    this.#written.add(id);
    const spelling = this.#spellingOf(mark);
    const open: InlinePart = { raw: spelling?.open ?? tags[0], pos, starts: { mark, to } };
    const close: InlinePart = { raw: spelling?.close ?? tags[1], pos: to };
    const end = [close, ...this.#space(trail, to)];
    const text = children.map(({ node }) => node.text ?? "\n").join("");

    if (
      tag === "code" &&
      this.#isMarkdown(mark) &&
      children.every(({ node }) => node.isText || node.type === nodes.macro)
    ) {
      const inner = children.flatMap((child) => (child.node.isText ? this.#code(child) : this.#child(child, true)));
      if (careful) [open.raw, close.raw] = codeSpanEdges(sourceOf(inner), spelling);
      return [open, ...inner, ...end];
    }
    const { href } = attributesIn(tags[0]);
    const isAddress = (): boolean =>
      [text, `mailto:${text}`, encodeURI(text)].includes(href ?? "") && text.search(context.syntax.opener) < 0;
    const isPlain = children.every((child) => child.node.isText && child.marks.length === 0);
    if (spelling?.open === "<" && isPlain && (!careful || isAddress()))
      return [open, ...children.flatMap((child) => this.#code(child)), ...end];

    const inner = this.#nest(children, inCode || tag === "code");
    if (!careful) return [open, ...inner, ...end];
    const kind = EMPHASES[tag];
    if (tag === "a" && href !== undefined && this.#isMarkdown(mark, ["href", "title"])) {
      Object.assign(open, { raw: spelling?.open.replace("<", "[") ?? "[", kind: "link" });
      Object.assign(close, { raw: linkEnd(mark, sourceOf(inner), context), kind: "linkEnd" });
    } else if (kind && this.#isMarkdown(mark)) {
      // The marks must touch what they enclose.
      const from = inner.findIndex((part) => !isSpace(part));
      if (from < 0) return inner;
      const after = inner.splice(inner.findLastIndex((part) => !isSpace(part)) + 1);
      open.raw = close.raw = spelling?.close ?? (kind === "~~" ? kind : context.habits[kind]);
      const other = open.raw.replace(/./g, (sign) => (sign === "*" ? "_" : sign === "_" ? "*" : sign));
      open.emphasis = { end: close, others: [[other, other], tags] };
      return [...inner.splice(0, from), open, ...inner, close, ...after, ...end.slice(1)];
    } else [open.raw, close.raw] = tags;
    return [open, ...inner, ...end];
  }

  /** White space that shows nothing. */
  #space(raw: string, pos: number): InlinePart[] {
    return raw ? [{ raw, pos, kind: hasLineEnd(raw) ? "line" : undefined }] : [];
  }

  #code({ node, pos }: Child): InlinePart[] {
    return codeText(node, pos, this.context, { careful: this.careful, inCell: this.setting === "cell" });
  }

  #text({ node, pos: start }: Child, inCode: boolean): InlinePart[] {
    const parts: InlinePart[] = [];
    const isHtml = this.careful && this.setting === "html";
    const spelling = marks.spelling.isInSet(node.marks);
    const { text = "", raw = "" } = spelling ? attrsOf(spelling) : {};
    let pos = start;
    const addPlain = (plain: string): void => {
      // Spaces at the edges are parts of their own, so that an emphasis can leave them out.
      for (const piece of plain.split(isHtml ? /([&<>\u00a0\r\n])/ : /(^ +|(?<! ) +$|[\r\n])/)) {
        const isLineEnd = hasLineEnd(piece) && this.careful && !inCode && !isHtml;
        const written = isHtml && !(raw === piece && text === piece) ? escapeText(piece) : isLineEnd ? " " : piece;
        const kind = written === piece ? "text" : undefined;
        if (piece) parts.push({ raw: written, pos, length: piece.length, kind, isNoMacro: raw === piece, inCode });
        pos += piece.length;
      }
    };
    // HTML has no backslash escapes, and Markdown no entities without their semicolon.
    const isSpelled = raw !== text && (!this.careful || !(isHtml ? /^\\/ : /^&[^;]*$/).test(raw));
    (isSpelled ? (node.text ?? "").split(text) : [node.text ?? ""]).forEach((piece, index) => {
      if (index > 0) {
        // Only a macro's escape stands for more than one character.
        const kind = text.length > 2 ? "macro" : hasLineEnd(raw) ? "line" : undefined;
        parts.push({ raw, pos, length: text.length, kind });
        pos += text.length;
      }
      addPlain(piece);
    });
    return parts;
  }

  #child(child: Child, inCode: boolean): InlinePart[] {
    const { node, pos } = child;
    if (node.isText) return this.#text(child, inCode);
    const { context } = this;
    const starts = { node, to: pos + node.nodeSize };
    const { tag, trail, source, argument } = attrsOf(node);
    const after = this.#space(trail, starts.to);
    const whole = (raw: string, kind?: InlinePart["kind"]): InlinePart[] => [{ raw, pos, starts, kind }, ...after];
    if (node.type === nodes.macro) return whole(withOwnLines(source), "macro");
    if (node.type === nodes.macro_span && argument) return whole(writeArgument(node, context), "macro");
    if (node.type === nodes.macro_span) {
      const { open, close } = macroAttrsOf(node);
      const inner = bodyContext(node, context);

      return [
        { raw: withOwnLines(open), pos, starts, kind: "macro" },
        ...placed(writeBody(node, inner), pos + 1, inner.prefix).map(
          (part): InlinePart => ({ ...part, kind: "macro" }),
        ),
        { raw: withOwnLines(close), pos: starts.to - 1, kind: "macro" },
        ...after,
      ];
    }
    if (source !== undefined) return whole(source);
    const spelling = this.#spellingOf(node);
    if (!this.careful) return whole(spelling?.open ?? leafSource(node));
    if (tag === "img" && this.#isMarkdown(node, ["src", "alt", "title"])) return whole(writeImage(node, context));
    if (tag === "br" && this.#isMarkdown(node))
      return whole(spelling?.open ?? context.habits.break + context.lineEnd, "break");
    if (
      tag === "input" &&
      pos === 0 &&
      this.setting === "item" &&
      this.#isMarkdown(node, ["type", "disabled", "checked"])
    )
      return whole(spelling?.open ?? ("checked" in attributesIn(openTag(node)) ? "[x]" : "[ ]"));

    return whole(spelling && tag !== "input" ? spelling.open : leafSource(node));
  }
}

/** The body of a macro that stands in a sentence. */
export function writeBody(macro: Node, context: Context): Part[] {
  const { markdown, close } = macroAttrsOf(macro);
  const trail = { raw: markdown?.close ?? "", pos: macro.content.size };
  return [{ raw: markdown?.open ?? "", pos: 0 }, ...writeInline(macro, context, "sentence", close), trail];
}

export const writeArgument = (macro: Node, { syntax, lineEnd }: Context): string =>
  withOwnLines(writeArgumentMacro(macro, { syntax, lineEnd, paragraphs: false, inCode: false }));

function writeCarefully(parent: Node, context: Context, setting: Setting, following: string): Part[] {
  const parts = new PartMaker(context, setting, true).make(parent);
  if (setting !== "html") tidyLines(parts, setting);
  keepApart(parts);
  for (;;) {
    const escapes = new Escapes(parts, context, setting, following);
    const misread = escapes.findMisread();
    if (!misread?.emphasis) return withEscapes(parts, escapes, setting);
    [misread.raw, misread.emphasis.end.raw] = misread.emphasis.others.shift() as [string, string];
  }
}

/** The parts of a block's text, with positions that count from its start. `following` is the source after it. */
export function writeInline(parent: Node, context: Context, setting: Setting, following = "\n"): Part[] {
  const { cache, labels, lineEnd, prefix, literal } = context;
  const surroundings = `${setting} ${literal} ${lineEnd} ${following}`;
  const cached = cache.get(parent);
  if (cached?.key === surroundings + prefix) return cached.parts;
  const asRead = new PartMaker(context, setting, false).make(parent);
  const isIntact = asRead.every(({ starts }) => {
    const label = (starts?.node ?? starts?.mark)?.attrs.markdown?.label;
    return label === undefined || labels.has(labelKey(label));
  });
  const key = `${surroundings} ${parent.content.size} ${asRead.map(({ raw }) => raw).join("")}`;
  const parts = context.wasRead(key + isIntact) ? asRead : writeCarefully(parent, context, setting, following);
  cache.set(parent, { key: surroundings + prefix, parts });
  return parts;
}

import type { MarkdownIt, Token } from "markdown-it";
import { BLOCK_ELEMENTS } from "../../../shared/src/elements.ts";
import { expandTabs } from "../../../shared/src/markdown.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Range } from "../base/diagnostics.ts";
import { FOOTNOTES_START } from "./footnotes.ts";
import { type Anchor, ContentMapper, UNMAPPED } from "./map-inline.ts";
import { type Segment, SourceMap } from "./source-map.ts";

export const DEFINITION_MARKUP = "<!--definition-->";

const CELL = /(\|?[\t ]*)((?:[^|\r\n]|(?<=\\)\|)*)/y;
/** The marker of an item, and the space after it unless that makes a code block. */
const ITEM = /(?:[-+*]|\d+[.)])([\t ]*)/y;

/** Such a tag ends the paragraph that it stands in, or leaves a structure in a cell that Markdown cannot hold. */
const holdsBlockTag = ({ children }: Token): boolean =>
  !!children?.some(
    ({ type, content }) => type === "html_inline" && BLOCK_ELEMENTS.has(/\w+/.exec(content)?.[0].toLowerCase() ?? ""),
  );

function linesOf(text: string, from: number): Range[] {
  const lines: Range[] = [];
  let start = from;
  for (const { index, 0: lineEnd } of text.slice(from).matchAll(/\r\n?|\n/g)) {
    lines.push({ start, end: from + index });
    start = from + index + lineEnd.length;
  }
  return [...lines, { start, end: text.length }];
}

/** Follows block tokens through the source. They have line numbers, and their content is the ends of those lines. */
class BlockMapper {
  readonly map: SourceMap;
  private readonly lines: Range[];
  /** The first and last line of each open quote, and of each row. */
  private readonly open: [number, number][] = [];
  private quotes = 0;

  constructor(
    private readonly markdown: MarkdownIt,
    private readonly text: string,
    from: number,
    /** What the lines of a macro's body start with. */
    private readonly prefix: string,
  ) {
    this.map = new SourceMap(from);
    this.lines = linesOf(text, from);
  }

  private line(index: number): Range {
    return this.lines[index] ?? { start: this.text.length, end: this.text.length };
  }

  private lastFilledLine(first: number, end: number): Range {
    const isFilled = ({ start, end: stop }: Range): boolean => /[^\t >]/.test(this.text.slice(start, stop));
    return this.lines.slice(first, end).findLast(isFilled) ?? this.line(first);
  }

  private skip(pattern: RegExp, from: number): number {
    return from + (matchAt(pattern, this.text, from)?.[0].length ?? 0);
  }

  private gapTo(offset: number): void {
    if (offset > this.map.cursor) this.map.add("gap", "\n", offset);
  }

  /** Moves to the first character of a line that is no mark of what holds it. */
  private startAt(line: number): number {
    this.gapTo(this.skip(/[\t >]*/y, Math.max(this.map.cursor, this.line(line).start)));
    return this.map.cursor;
  }

  private tag(markup: string, end = this.map.cursor, kind: Segment["kind"] = "tag", label?: string): void {
    this.map.add(kind, markup, Math.max(end, this.map.cursor), label);
  }

  private render(tokens: Token[]): string {
    return this.markdown.renderer.render(tokens, this.markdown.options, {}).trim();
  }

  private written(start: number, end: number): string {
    return this.text.slice(start, end).replaceAll("\0", "\ufffd");
  }

  /** `isTrimmed` says that the last line lacks the spaces at its end. */
  private anchor(content: string, firstLine: number, isTrimmed: boolean): Anchor[] {
    let offset = 0;
    return content.split("\n").map((piece, index, all) => {
      const { start, end } = this.line(firstLine + index);
      const written = this.written(start, end);
      const line = isTrimmed && index === all.length - 1 ? written.replace(/(?<![\t ])[\t ]+$/, "") : written;
      // Part of a tab may have become spaces.
      const own = line.endsWith(piece) || !isTrimmed ? piece : piece.trimStart();
      if (!line.endsWith(own)) throw UNMAPPED;
      const anchor = { content: offset, start: start + line.length - piece.length };
      offset += piece.length + 1;
      return anchor;
    });
  }

  private contentOf(content: string, anchors: Anchor[]): ContentMapper {
    return new ContentMapper(this.markdown, this.map, content, anchors);
  }

  private addInline(inline: Token, anchors: Anchor[]): void {
    if (holdsBlockTag(inline) || anchors[0]?.start !== this.map.cursor) throw UNMAPPED;
    this.contentOf(inline.content, anchors).addTokens(inline.children ?? []);
  }

  /** What `add` cannot follow is kept whole, up to `end`. */
  private orIsland(tokens: Token[], end: number, add: () => void): void {
    const undo = this.map.mark();
    try {
      add();
    } catch (error) {
      if (error !== UNMAPPED) throw error;
      undo();
      const escapes = tokens.flatMap(({ children }) => children ?? []).filter(({ type }) => type === "text_special");
      for (const token of escapes) token.type = "text";
      this.tag(this.render(tokens) || "<!---->", end, "island");
    }
  }

  private addTextblock(tokens: Token[]): void {
    const [open, inline] = tokens as [Token, Token];
    const [first, last] = inline.map as [number, number];
    const isUnderlined = /^[=-]$/.test(open.markup);
    const { end } = this.line(isUnderlined ? last : last - 1);
    const start = this.startAt(first);
    this.orIsland(tokens, end, () => {
      const hashes = open.markup.startsWith("#") ? this.skip(/#+[\t ]*/y, start) : undefined;
      if (!open.hidden) this.tag(`<${open.tag}>`, hashes);
      this.addInline(inline, hashes ? [{ content: 0, start: hashes }] : this.anchor(inline.content, first, true));
      if (open.tag === "p" && end > this.map.cursor) this.map.add("text", " ", end);
      if (!open.hidden) this.tag(`</${open.tag}>`, end);
    });
  }

  private addCode(token: Token): void {
    const [first, last] = token.map as [number, number];
    const content = token.content.replace(/\n$/, "");
    const firstOfContent = token.type === "fence" ? first + 1 : first;
    const { end } = this.line(last - 1);
    let anchors: Anchor[] | undefined;
    try {
      anchors = token.content ? this.anchor(content, firstOfContent, false) : [];
    } catch (error) {
      if (error !== UNMAPPED) throw error;
    }
    if (token.type === "fence") this.startAt(first);
    else
      this.gapTo(
        anchors?.[0]?.start ?? this.skip(/[\t >]*(?<=[\t ])/y, Math.max(this.map.cursor, this.line(first).start)),
      );
    this.orIsland([token], end, () => {
      if (!anchors) throw UNMAPPED;
      const tags = this.render([Object.assign(Object.create(token), { content: "" })]);
      this.tag(tags.slice(0, tags.lastIndexOf("</code>")), anchors[0]?.start ?? this.line(first).end, "code");
      this.contentOf(content, anchors).copy("text");
      this.tag("</code></pre>", end, "code");
    });
  }

  private addHtml(token: Token): void {
    const [first, last] = token.map as [number, number];
    const content = token.content.replace(/^[\t ]+|\n$/g, "");
    this.startAt(first);
    this.orIsland([token], this.line(last - 1).end, () =>
      this.contentOf(content, this.anchor(content, first, false)).copy("html"),
    );
  }

  /** A cell has the `|` before it and its padding. A row may leave its last cells out. */
  private addCell([open, inline]: [Token, Token], isFirst: boolean): void {
    const { map } = this;
    const [, before = "", written = ""] = matchAt(CELL, this.text, map.cursor) ?? [];
    const isMissing = !isFirst && !written.trim() && this.text[map.cursor + before.length + written.length] !== "|";
    const end = isMissing ? map.cursor : map.cursor + before.length + written.length;
    const start = isMissing
      ? end
      : written.trim()
        ? end - written.trimStart().length
        : map.cursor + Math.min(2, before.length);
    this.tag(this.render([open]), start);
    const content = this.text.slice(start, end).trimEnd();
    const anchors = [{ content: 0, start }];
    for (const { index } of content.matchAll(/\\\|/g))
      anchors.push({ content: index + 2 - anchors.length, start: start + index + 2 });
    if (content) this.orIsland([inline], start + content.length, () => this.addInline(inline, anchors));
    this.tag(`</${open.tag}>`, end);
  }

  private addQuote(token: Token): void {
    const [line] = token.map as [number, number];
    const { start } = this.line(line);
    let at = Math.max(this.map.cursor, start);
    // Where the line has opened something already, the marks of outer quotes are behind the cursor.
    const outer = this.map.cursor > start ? 0 : this.quotes + (line > 0 ? this.prefix.split(">").length - 1 : 0);
    for (let level = 0; level < outer; level++) at = this.skip(/[\t ]*>/y, at);
    this.gapTo(this.skip(/[\t ]*/y, at));
    this.tag(this.render([token]), this.skip(/> ?/y, this.map.cursor));
    this.open.push(token.map as [number, number]);
    this.quotes++;
  }

  private addItem(token: Token): void {
    const line = this.line(token.map?.[0] ?? 0);
    const start = this.startAt(token.map?.[0] ?? 0);
    const [marker = "", padding = ""] = matchAt(ITEM, this.text, start) ?? [];
    const end = start + marker.length;
    const columnAt = (offset: number): number => expandTabs(this.text.slice(line.start, offset)).length;
    const isTooWide = end === line.end || columnAt(end) - columnAt(end - padding.length) > 4;
    this.tag("<li>", isTooWide ? end - padding.length + Number(padding.startsWith(" ")) : end);
  }

  /** Returns how many tokens it has taken, where that is more than one. */
  private addToken(tokens: Token[], index: number): number | undefined {
    const token = tokens[index] as Token;
    const { type } = token;
    const [first, last] = token.map ?? [0, 0];
    if (type === "paragraph_open" || type === "heading_open") {
      this.addTextblock(tokens.slice(index, index + 3));
      return 3;
    }
    if (type === "th_open" || type === "td_open") {
      this.addCell([token, tokens[index + 1] as Token], tokens[index - 1]?.type === "tr_open");
      return 3;
    }
    if (type === "footnote_open" && !token.attrGet("value")) {
      // Nothing refers to it, so it is not published.
      let end = index + 1;
      while ((tokens[end]?.level ?? 0) > token.level) end++;
      this.startAt(first);
      this.tag(DEFINITION_MARKUP, this.lastFilledLine(first, last).end, "definition", String(token.meta?.label));
      return end - index + 1;
    }
    if (type === "fence" || type === "code_block") this.addCode(token);
    else if (type === "html_block") this.addHtml(token);
    else if (type === "blockquote_open") this.addQuote(token);
    else if (type === "list_item_open") this.addItem(token);
    else if (type === "blockquote_close") {
      this.gapTo(this.line((this.open.pop()?.[1] ?? 0) - 1).end);
      this.quotes--;
      this.tag(`</${token.tag}>`);
    } else if (type === "tr_close") this.tag("</tr>", this.line(this.open.pop()?.[0] ?? 0).end);
    else if (type === "thead_close") this.tag("</thead>", this.line((this.open.pop()?.[0] ?? 0) + 1).end);
    else if (type === "footnote_close") {
      for (const tag of ["</li>", "</ol>", "</section>"]) this.tag(tag);
    } else if (token.nesting < 0) this.tag(`</${token.tag}>`);
    else {
      const start = this.startAt(first);
      const { end } = this.line(last - 1);
      if (type === "reference_definition") {
        const label = matchAt(/\[((?:[^\]\\]|\\[\s\S])*)/y, this.text, start)?.[1]?.replace(/([\r\n])[\t >]*/g, "$1");
        this.tag(DEFINITION_MARKUP, end, "definition", label);
      } else if (type === "footnote_open") {
        for (const tag of [FOOTNOTES_START, "<ol>"]) this.tag(tag);
        this.tag(this.render([token]), start + token.markup.length, "tag", String(token.meta?.label));
      } else if (token.nesting === 0) this.tag(this.render([token]), end, "leaf");
      else this.tag(this.render([token]));
      if (type === "tr_open" || type === "thead_open") this.open.push([first, last]);
    }
    return undefined;
  }

  addBlocks(tokens: Token[]): void {
    for (let index = 0; index < tokens.length; ) index += this.addToken(tokens, index) ?? 1;
    this.gapTo(this.text.length);
  }

  /** For a macro's body that stands in a sentence. */
  addSentence([inline]: Token[]): void {
    if (!inline?.content) return;
    this.orIsland([inline], this.text.length, () => this.addInline(inline, this.anchor(inline.content, 0, false)));
  }
}

interface Written {
  text: string;
  /** Where the Markdown starts in the text. */
  from: number;
  prefix: string;
  inline: boolean;
}

/** The HTML for some tokens, with the place of each part in the text that they were read from. */
export function mapTokens(markdown: MarkdownIt, tokens: Token[], { text, from, prefix, inline }: Written): SourceMap {
  const mapper = new BlockMapper(markdown, text, from, prefix);
  if (inline) mapper.addSentence(tokens);
  else mapper.addBlocks(tokens);
  return mapper.map;
}

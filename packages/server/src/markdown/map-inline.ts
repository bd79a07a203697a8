/* markdown-it gives inline tokens no offsets. But they come in the order of the source, so a cursor can follow them. */

import type { MarkdownIt, Token } from "markdown-it";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { SourceMap } from "./source-map.ts";

/** Where a block's content is written: from `content` on, its offsets run alike with those from `start` on. */
export interface Anchor {
  content: number;
  start: number;
}

/** Thrown where tokens and source do not agree. */
export const UNMAPPED = new Error("This Markdown cannot be mapped.");

/** The tokens whose length cannot be told from their content. */
const OF_UNKNOWN_LENGTH = /^(?:link_close|image|code_inline)$/;
const LINE_BREAK = /(?:\\| *)\n[\t ]*/y;

/** Notes where such a token ends: at the parser's position when it next does anything. */
export function recordEnds({ inline }: MarkdownIt): void {
  const record = ({ tokens, pos }: { tokens: Token[]; pos: number }): false => {
    const last = tokens.at(-1);
    if (last && OF_UNKNOWN_LENGTH.test(last.type)) last.meta = { end: pos, ...last.meta };
    return false;
  };
  inline.ruler.before("text", "record_ends", (state, silent) => !silent && record(state));
  inline.State = class extends inline.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1) {
      record(this);
      return super.push(type, tag, nesting);
    }
  };
}

/** The page's parser makes plain text of escapes, and only that counts for an image's description. */
function asPlainText(tokens: Token[] | null): void {
  for (const token of tokens ?? []) {
    if (token.type === "text_special") token.type = "text";
    asPlainText(token.children);
  }
}

/** Adds the content of one block to a map. */
export class ContentMapper {
  private cursor = 0;
  private anchor = 0;

  constructor(
    private readonly markdown: MarkdownIt,
    private readonly map: SourceMap,
    private readonly content: string,
    private readonly anchors: Anchor[],
  ) {}

  /** Moves on to an offset in the content, and gives the one in the source. */
  private advance(to: number): number {
    const { anchors } = this;
    while ((anchors[this.anchor + 1]?.content ?? Number.POSITIVE_INFINITY) <= to) this.anchor++;
    const { content, start } = anchors[this.anchor] as Anchor;
    this.cursor = to;
    return start + to - content;
  }

  /** Takes content as it stands. A line end goes with the marks that start the next line. */
  copy(kind: "text" | "html", length = this.content.length): void {
    const text = this.content.slice(this.cursor, this.cursor + length);
    for (const piece of text.split(kind === "html" ? /(\n|[&|])/ : /([\n&<>|\ufffd])/)) {
      const markup = kind === "html" ? piece : this.markdown.utils.escapeHtml(piece).replaceAll("&quot;", '"');
      if (piece) this.map.add(kind, markup, this.advance(this.cursor + piece.length));
    }
  }

  private add(kind: "text" | "tag" | "leaf", markup: string, length: number, label?: string): void {
    this.map.add(kind, markup, this.advance(this.cursor + length), label);
  }

  private lengthOf(token: Token): number {
    return ((token.meta?.end as number | undefined) ?? this.content.length) - this.cursor;
  }

  private expect(written: string): number {
    if (!this.content.startsWith(written, this.cursor)) throw UNMAPPED;
    return written.length;
  }

  /** The label of the link or image that ends `length` further on, and whose text starts at `textStart`. */
  private labelBefore(length: number, textStart: number): string {
    const written = this.content.slice(textStart - 1, this.cursor + length).replace(/\[\]$/, "");
    return /(?<!\\)\[((?:[^[\]\\]|\\[\s\S])*)\]$/.exec(written)?.[1] ?? "";
  }

  addTokens(tokens: Token[]): void {
    const { renderer, options, utils } = this.markdown;
    let link: { textStart: number; token: Token } | undefined;
    for (const [index, token] of tokens.entries()) {
      const { type, content, markup } = token;
      const tag = (): string => renderer.renderToken(tokens, index, options);
      if (type === "text" && link?.token.markup === "autolink") {
        const written = this.content.slice(this.cursor, this.content.indexOf(">", this.cursor));
        if (written === content) this.copy("text", content.length);
        else this.add("text", utils.escapeHtml(content), written.length);
      } else if (type === "text") this.copy("text", this.expect(content));
      else if (type === "html_inline") this.copy("html", this.expect(content));
      else if (type === "text_special") this.add("text", utils.escapeHtml(content), this.expect(markup));
      else if (type === "softbreak" || type === "hardbreak") {
        const length = matchAt(LINE_BREAK, this.content, this.cursor)?.[0].length;
        if (!length) throw UNMAPPED;
        this.add(type === "softbreak" ? "text" : "tag", type === "softbreak" ? "\n" : "<br>", length);
      } else if (type === "code_inline") {
        const inner = this.lengthOf(token) - 2 * this.expect(markup);
        const edge = markup.length + (inner - content.length) / 2;
        this.add("tag", "<code>", edge);
        this.copy("text", content.length);
        this.add("tag", "</code>", edge);
      } else if (type === "link_open") {
        if (markup === "autolink" && link) throw UNMAPPED;
        this.add("tag", tag(), 1);
        link = { textStart: this.cursor, token };
      } else if (type === "link_close") {
        const length = markup === "autolink" ? 1 : this.lengthOf(token);
        this.add("tag", tag(), length, link?.token.meta?.label ? this.labelBefore(length, link.textStart) : undefined);
        link = undefined;
      } else if (type === "image") {
        asPlainText(token.children);
        const length = this.lengthOf(token);
        const label = token.meta?.label ? this.labelBefore(length, this.cursor + 2) : undefined;
        this.add("leaf", renderer.renderInline([token], options, {}), length, label);
      } else if (type === "footnote_reference") this.add("leaf", content, markup.length, String(token.meta?.label));
      else this.add("tag", tag(), this.expect(markup));
    }
    if (this.cursor !== this.content.length) throw UNMAPPED;
  }
}

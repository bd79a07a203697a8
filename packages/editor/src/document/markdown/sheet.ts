import type { Node } from "prosemirror-model";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { CLOSED_HTML } from "./escapes.ts";
import { type Context, hasBlankLine, hasLineEnd, type Part, placed } from "./output.ts";

/** Where a block stands among its neighbours. */
export interface Place {
  pos: number;
  parent: Node;
  previous?: Node;
  next?: Node;
  /** Whether it is written in one paragraph with the block before it, and with the one after it. */
  continues: boolean;
  isContinued: boolean;
  /** What `Sheet.indented` was before it. */
  after: Sheet["indented"];
}

/** Whether a block after this space would be read as code. */
export const isIndented = (space: string): boolean => / {4}$|\t$/.test(space);

/** The source that has been written so far, and how Markdown's parser stands at its end. */
export class Sheet {
  readonly parts: Part[] = [];
  /**
   * What the next line would continue: a paragraph, one inside a quote or an item, a table, HTML that runs to a blank
   * line, or HTML that runs to the end of this line.
   */
  tail: "paragraph" | "inner" | "table" | "html" | "htmlLine" | undefined;
  /** The list or indented code that has just ended: the sign of its markers, and how far its last lines are indented. */
  indented: { sign: string; indent: number } | undefined;

  get inHtml(): boolean {
    return this.tail === "html" || this.tail === "htmlLine";
  }

  /** The white space at the end. Some of it can belong to an element that has no end tag. */
  get space(): string {
    let space = "";
    for (let index = this.parts.length - 1; !withoutLineNotes(this.parts[index]?.raw ?? ".").trim(); index--)
      space = this.parts[index]?.raw + space;
    return space;
  }

  add(raw: string, pos: number, { prefix }: Context, node?: Node): void {
    this.parts.push({ raw, pos, prefix, starts: node && { node, to: pos + node.nodeSize } });
  }

  /** Adds the parts of some content that starts at `pos`. */
  addAll(parts: readonly Part[], pos: number, { prefix }: Context): void {
    for (const part of placed(parts, pos, prefix)) this.parts.push(part);
  }

  addGap(written: string, pos: number, context: Context): void {
    // What is left around deleted HTML must not make a blank line, which would end its block.
    const { space } = this;
    const closesUp = this.tail === "html" && !hasBlankLine(written) && hasBlankLine(space + written);
    const gap = closesUp && !context.wasRead(`blank ${space}\0${written}`) ? "" : written;
    this.add(gap, pos, context);
    if (hasBlankLine(space + gap) || (this.tail === "htmlLine" && hasLineEnd(gap))) this.tail = undefined;
  }

  /** Takes away the indentation of the line that has just been started. */
  unindent(): void {
    const gap = this.parts.findLast(({ raw }) => raw);
    if (gap) gap.raw = gap.raw.replace(/(?:\ufdd0[^\ufdd2]*\ufdd2)?[\t ]*$/, "");
  }

  startHtml(source: string): void {
    if (source && !this.inHtml) this.tail = matchAt(CLOSED_HTML, source, 0) ? "htmlLine" : "html";
  }

  addHtml(raw: string, pos: number, context: Context, node?: Node): void {
    const space = raw && !this.inHtml ? this.space : "";
    if (isIndented(space) && !context.wasRead(`indented ${space}${raw}`)) this.unindent();
    this.startHtml(raw);
    this.add(raw, pos, context, node);
  }
}

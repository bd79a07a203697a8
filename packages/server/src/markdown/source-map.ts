import { countBefore } from "../../../shared/src/sorted.ts";

/** A stretch of generated HTML, and the Markdown that it was made from. */
export interface Segment {
  /**
   * - `text`: text of Markdown, and `html`: HTML that the author wrote. Their offsets run alike unless `isUnit` is set.
   * - `gap`: what stands between blocks.
   * - `tag`: one tag. `code`: the two tags at either end of a code block. `leaf`: a whole element.
   * - `definition`: a comment that stands for a link's definition.
   * - `island`: what could not be followed.
   */
  kind: "text" | "html" | "gap" | "tag" | "code" | "leaf" | "definition" | "island";
  isUnit: boolean;
  /** In the HTML. */
  at: number;
  /** In the Markdown. */
  start: number;
  /** The label that a link, an image or a footnote refers to or defines. */
  label?: string;
}

/** HTML that knows its Markdown. The segments follow each other in both, and leave nothing of either out. */
export class SourceMap {
  markup = "";
  private readonly segments: Segment[] = [];

  constructor(
    /** How much of the Markdown has been taken. */
    public cursor: number,
  ) {}

  /** Adds HTML for the Markdown up to `end`. */
  add(kind: Segment["kind"], markup: string, end: number, label?: string): void {
    const isUnit = (kind !== "text" && kind !== "html") || markup.length !== end - this.cursor || /^[&\n]/.test(markup);
    const last = this.segments.at(-1);
    if (isUnit || last?.kind !== kind || last.isUnit)
      this.segments.push({ kind, isUnit, at: this.markup.length, start: this.cursor, label });
    this.markup += markup;
    this.cursor = end;
  }

  /** Gives a function that takes back all that is added after this call. */
  mark(): () => void {
    const { markup, cursor } = this;
    const { length } = this.segments;
    return () => {
      Object.assign(this, { markup, cursor });
      this.segments.length = length;
    };
  }

  private indexAt(offset: number): number {
    return countBefore(this.segments, ({ at }) => at <= offset) - 1;
  }

  /** The segment that holds the HTML's character at `offset`. */
  segmentAt(offset: number): Segment | undefined {
    return offset < this.markup.length ? this.segments[this.indexAt(offset)] : undefined;
  }

  /** Where that segment ends in the HTML. */
  endAt(offset: number): number {
    return this.segments[this.indexAt(offset) + 1]?.at ?? this.markup.length;
  }

  /** The offset in the Markdown for one in the HTML. */
  written(offset: number): number {
    const segment = this.segmentAt(offset);
    return segment ? segment.start + (segment.isUnit ? 0 : offset - segment.at) : this.cursor;
  }
}

import { LimitError } from "./errors.ts";
import type { Limits } from "./limits.ts";

/** What a copy of a tag costs beside its own length, in characters of expanded text. */
const COST_OF_COPY = 64;

/** A stretch of text, as a share of a node. */
export const COST_OF_TEXT = 0.25;

const SUBJECTS = {
  nodes: "The number of tags, attributes and line breaks",
  domNodes: "The number of tags, attributes and line breaks for the editor or a DOM filter",
};

/**
 * Counts the nodes of one tree as they are made, and throws a `LimitError` at the first that is too many. Time and
 * memory follow this number more than the length of the text.
 */
export class Tally {
  private nodes = 0;
  private copied = 0;

  constructor(
    readonly limits: Limits,
    private readonly limit: keyof typeof SUBJECTS = "nodes",
  ) {}

  add(nodes: number): void {
    const { limits, limit } = this;
    this.nodes += nodes;
    if (this.nodes > limits[limit]) throw new LimitError(limit, limits[limit], SUBJECTS[limit]);
  }

  /** Counts ahead of a library that makes its nodes all at once. `pattern` is global. */
  addMatches(text: string, pattern: RegExp, cost: number): void {
    pattern.lastIndex = 0;
    while (pattern.test(text)) this.add(cost);
  }

  /** A diagnostic costs as much as two nodes of a render. Beside a node in the editor it is cheap. */
  addDiagnostic(): void {
    if (this.limit === "nodes") this.add(2);
  }

  /** For a tag that is written once and repeated around later text, so that a short text can make a huge one. */
  addCopy(length: number): void {
    const { expandedLength } = this.limits;
    this.copied += COST_OF_COPY + length;
    if (this.copied > expandedLength) {
      throw new LimitError("expandedLength", expandedLength, "The markup that open tags repeat");
    }
  }

  /** An empty tally with the same limit. */
  another(): Tally {
    return new Tally(this.limits, this.limit);
  }
}

/** Such a limit is on the whole text, so no single macro or filter is to blame for it. */
export const isTooManyNodes = (error: unknown): boolean =>
  error instanceof LimitError && Object.hasOwn(SUBJECTS, error.limit);

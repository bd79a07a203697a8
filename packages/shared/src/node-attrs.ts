import type { Attributes, Escapes, Fence, Shape, ShapeElement } from "./protocol.ts";

/** Where a blank line has cut elements in two: the second part's start tags and the first one's end tags, which the source lacks. */
export interface Joint {
  opens: string[];
  closes: string;
}

/** How an element is written in Markdown. Its `open` and `close` are the HTML that this stands for. */
export interface MarkdownSpelling {
  /** Its `open` when it was read. Once that has changed, the spelling is outdated. */
  tags: string;
  /** For a macro, these are the source around its body's content, inside its tags. */
  open: string;
  close: string;
  /** The label that it refers to or defines. A footnote's starts with `^`. NUL parts those of several definitions. */
  label?: string;
  /** For a header: its column's piece of the line under the headers. */
  rule?: string;
  /** For a macro: what the lines of its body start with. */
  prefix?: string;
}

/** How a Markdown text mostly writes things, so that new markup can do the same. */
export interface Habits {
  /** Whether it may have footnotes, task lists and alerts. */
  github: boolean;
  em: string;
  strong: string;
  bullet: string;
  /** What stands before a list in an item, on its line. */
  nesting: string;
  /** What follows an item's number. */
  delimiter: string;
  fence: string;
  rule: string;
  /** What stands before the line end of a break. */
  break: string;
  /** The tags of the headings that are underlined. */
  underlined: string[];
}

/**
 * Every attribute that a node or mark of the editor's document can have. The server writes them, the editor's schema
 * gives each type its share, and saving reads them. `null` for source means new: the writer chooses the spelling.
 */
export interface NodeAttrs {
  /** Numbers the elements of a text. The halves of a split element share one. */
  id: number | null;
  tag: string;
  /** The tags as written. `""` is one that the source leaves out. For a macro, its source around its content. */
  open: string | null;
  close: string | null;
  /** Set on what was read from Markdown. An element that has an `open` without this is HTML in the source. */
  markdown: MarkdownSpelling | null;
  /** Those that the policy lets the page show. */
  attributes: Attributes | null;
  /** The names of those that it does not, or `*` for the element itself. */
  refused: string[] | null;
  /** What follows an element that has no end tag. It needs none for as long as that stays. */
  endsAt: string | null;
  /** Source that shows nothing: inside a block's tags, or after an inline node. */
  lead: string;
  trail: string;
  colspan: number;
  rowspan: number;
  colwidth: null;
  /** Marks a block that ProseMirror's trailing `<br>` would make taller than it is on the page. */
  tight: boolean;
  /** The tag that held a run when it was opened. */
  home: string | null;
  /** The run that a move has made this paragraph from, for when it is moved back. */
  wasRun: Partial<NodeAttrs> | null;

  /** The source before a block. */
  gap: string | null;
  /** The block-editor comments around a block, outermost first. */
  fences: Fence[] | null;
  /** Where children have such comments: the outlines of the other children, which are the element's own markup. */
  parts: string[] | null;
  /** The tags of a paragraph that a block is written in, as a block macro can be. On a spelling, what followed it. */
  before: string | null;
  after: string;
  /** Neighbours with the same number are written in one paragraph. */
  shares: number | null;
  joint: Joint | null;

  /** All the source of a macro with no content, or of something that is kept whole. */
  source: string;
  /** Why it is kept whole. */
  reason: "comment" | "definition" | "forbidden" | "stray" | "tangled";
  /** What a leaf shows, or a list of what kept source shows. */
  view: Shape[] | ShapeElement | null;
  /** A macro's dialect, once the server has seen it. */
  provider: string | null;
  /** Whether a macro stands on its own, rather than in a sentence. */
  alone: boolean;
  /** On a raw pair, in whose body no tags are read: a pattern for its closing tag. */
  literal: string | null;
  /** Set on a macro whose body is code, which is saved as it is typed. */
  plain: boolean;
  /** Set where a macro's content is one of its arguments. `raw` is how `value` is written. */
  argument: { value: string; raw: string; lead: string; trail: string; escapes: Escapes } | null;

  /** On a spelling: `text` is written as `raw`. */
  text: string;
  raw: string;

  /** On the document: whether blank lines make paragraphs. */
  paragraphs: boolean;
  lineEnd: string;
  /** Set where the text is Markdown. */
  habits: Habits | null;
  /** All that stands before the Markdown. */
  frontMatter: string;
  /** Set where the source stops inside its last node, which the server has completed. */
  cutOff: { written: string; completed: string } | null;
}

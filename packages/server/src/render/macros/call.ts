import type { Html } from "../../api/html.ts";
import type { Macro } from "../../api/macro.ts";
import type { Range } from "../../base/diagnostics.ts";
import { PLACEHOLDER_LENGTH } from "../../base/placeholders.ts";
import type { ArgumentSpan, Dialect } from "../../dialects/define.ts";
import type { Format } from "../../formats/compile.ts";

/** A stretch of source with its macros lifted out: a document, a macro's body or a rich-text argument. */
export interface Passage extends Range {
  kind: "document" | "body" | "argument";
  format: Format;
  /** The whole text that `start`, `end` and the calls' ranges refer to. */
  source: string;
  /** With a placeholder for each call. */
  text: string;
  calls: Call[];
  /** Whether it stands in a sentence, where it gets no paragraphs. */
  inline: boolean;
  /** Whether blank lines make paragraphs. */
  paragraphs: boolean;
  /** Where findings are reported when `source` is not the document itself. */
  reportAt?: Range;
}

/** One macro, escape or broken tag in the source. */
export interface Call extends Range {
  passage: Passage;
  /** Where its placeholder stands in the passage's text. */
  liftedAt: number;
  source: string;
  dialect: Dialect;
  macro?: Macro;
  rawArgs: Record<string, unknown>;
  /** Only in edit mode. */
  spans?: Record<string, ArgumentSpan>;
  /** The end of the opening tag, and the start of the closing tag where there is one. */
  openEnd: number;
  closeStart?: number;
  body?: Passage;
  /** Rich-text arguments, by name. */
  fields?: Record<string, Passage>;
  alone: boolean;
  inAttribute: boolean;
  /** What an escaped macro shows. */
  escaped?: string;
  /** Undefined where the call stays as typed. */
  output?: string | Html;
  /** Set where its source holds guarded text, and so may not be shown. */
  withheld?: boolean;
  problem?: string;
  fieldErrors?: Record<string, string>;
}

/** What a page shows of a call that is not expanded. */
export const typedText = (call: Call): string => (call.withheld ? "" : call.source);

/** Turns an offset in a passage's lifted text into one in its source. */
export function sourceOffset(passage: Passage, lifted: number): number {
  const { calls } = passage;
  let low = 0;
  for (let high = calls.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((calls[middle] as Call).liftedAt < lifted) low = middle + 1;
    else high = middle;
  }
  const before = calls[low - 1];
  return before ? before.end + Math.max(0, lifted - before.liftedAt - PLACEHOLDER_LENGTH) : passage.start + lifted;
}

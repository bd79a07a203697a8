import type { Html } from "../../api/html.ts";
import type { Macro } from "../../api/macro.ts";
import type { Finding, PlacedFinding, Range } from "../../base/diagnostics.ts";
import { PLACEHOLDER, PLACEHOLDER_LENGTH, type Placeholders } from "../../base/placeholders.ts";
import type { ArgumentSpan, BodyKind, Dialect } from "../../dialects/define.ts";
import type { Format } from "../../formats/compile.ts";
import type { SourceMap } from "../../markdown/source-map.ts";

declare module "../../html/nodes.ts" {
  interface Attachments {
    call: Call;
    passage: Passage;
  }
}

/** A stretch of source with its macros lifted out: a document, a macro's body or a rich-text argument. */
export interface Passage extends Range {
  kind: "document" | "body" | "argument";
  format: Format;
  /** The whole text that `start`, `end` and the calls' ranges refer to. */
  source: string;
  /** With a placeholder for each call. */
  text: string;
  calls: Call[];
  /** What the placeholders stand for. All passages of a document share these. */
  placeholders: Placeholders<Call>;
  /** Whether it stands in a sentence, where it gets no paragraphs. */
  inline: boolean;
  /** Set on a body that is code, and is shown as it is written. */
  plain?: boolean;
  /** Whether blank lines make paragraphs. */
  paragraphs: boolean;
  /** Where they do so all the same: in the block editor's shortcode blocks. */
  shortcodeBlocks: Range[];
  /** Where findings are reported when `source` is not the document itself. */
  reportAt?: Range;
  /** For Markdown in the editor, whose tree has offsets in the HTML that was made from `text`. */
  map?: SourceMap;
}

/** One macro, escape or broken tag in the source. */
export interface Call extends Range {
  passage: Passage;
  /** Where its placeholder stands in the passage's text. */
  liftedAt: number;
  /** Set where that is not its bare placeholder: `text` stands there, a comment around it or blanks in its place. */
  hidden?: { text: string; placeholder: string };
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
  /** Set where its dialect reads it although it stands in code. */
  inCode?: boolean;
  /** Set where no macro is declared for it, so that `macro` only stands in. */
  standIn?: { kind?: BodyKind; closes: boolean; partner?: Range };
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

/**
 * A passage's text in which a stretch can be turned back into source with `placeholders.replace`, once `PADDING` is
 * taken out. Its offsets are those of `text`.
 */
export function withEveryPlaceholder({ text, calls }: Passage): string {
  let [result, copied] = ["", 0];
  for (const { hidden, liftedAt } of calls) {
    if (!hidden) continue;
    result += text.slice(copied, liftedAt) + hidden.placeholder.padEnd(hidden.text.length, PAD);
    copied = liftedAt + hidden.text.length;
  }
  return result + text.slice(copied);
}

const PAD = "\uf8f1";
export const PADDING = new RegExp(`(?<=${PLACEHOLDER.source})${PAD}{7}`, "g");

/** Places a finding in the document. One in an included text or an argument stands at the macro around it. */
export function findingIn(passage: Passage, finding: Finding, range: Range): PlacedFinding {
  const { start, end } = passage.reportAt ?? range;
  // A message may quote a name from the markup, in which a macro's placeholder can stand.
  const message = passage.placeholders.replace(finding.message, (call) => call.source);
  return { code: finding.code, severity: finding.severity, message, start, end };
}

/** Places a finding at a call. The first is also the `problem` that the editor shows on the macro. */
export function findingAt(call: Call, finding: Finding): PlacedFinding {
  call.problem ??= finding.message;
  return findingIn(call.passage, finding, call);
}

/** Turns an offset in a passage's lifted text, or in the HTML of its map, into one in its source. */
export function sourceOffset(passage: Passage, offset: number): number {
  const { calls, map } = passage;
  const lifted = map ? map.written(offset) : offset;
  let low = 0;
  for (let high = calls.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((calls[middle] as Call).liftedAt < lifted) low = middle + 1;
    else high = middle;
  }
  const before = calls[low - 1];
  return before
    ? before.end + Math.max(0, lifted - before.liftedAt - (before.hidden?.text.length ?? PLACEHOLDER_LENGTH))
    : passage.start + lifted;
}

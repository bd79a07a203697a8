import { matchAt } from "../../../../shared/src/start-tag.ts";
import type { PlacedFinding, Range } from "../../base/diagnostics.ts";
import { LimitError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { PLACEHOLDER_LENGTH, Placeholders } from "../../base/placeholders.ts";
import { toUtf8 } from "../../base/platform.ts";
import type { Format } from "../../formats/compile.ts";
import type { RenderRequest } from "../request.ts";
import { findShortcodeBlocks, findUnrenderedBlocks } from "./block-comments.ts";
import { type Call, findingAt, findingIn, type Passage } from "./call.ts";
import { tooManyMacros } from "./expansion-limits.ts";
import { findUnpairedStretches, isBeingEdited, isGuarded, withhold } from "./guarded.ts";
import { isBetweenParts, type PairedTag, pairTags } from "./pair.ts";
import { fillsMarkdownBlock, holdsBlocks, standsAlone, trimBody, trimCode } from "./placement.ts";
import { scanTags } from "./scan.ts";
import { undeclaredMacro } from "./undeclared.ts";

export interface LiftOptions {
  format: Format;
  /** The document's, for a text inside it. */
  placeholders?: Placeholders<Call>;
  kind?: "document" | "argument";
  inline?: boolean;
  /** Overrides whether the top-level macros stand alone, for a preview of one out of its document. */
  alone?: boolean;
  reportAt?: Range;
  /** Whether the template tags that stay plain text, as in code, become calls too. Not for rendering. */
  everyTag?: boolean;
}

export interface Lifted {
  passage: Passage;
  /** The tags that are broken. */
  findings: PlacedFinding[];
}

const BEFORE_TAG = /\s*[<{]/y;
const BLOCK_EDITOR_COMMENT = /<!--\s+wp:[a-z]/;

/** In a start tag or between a table's rows, the parser would garble a template's tag, or move it away. */
function liftedForm(entry: PairedTag, call: Call, placeholder: string): string {
  if (entry.betweenAttributes && call.standIn) return " ".repeat(PLACEHOLDER_LENGTH);
  const isAmidTags = call.standIn && isBetweenParts(entry) && matchAt(BEFORE_TAG, call.passage.source, call.end);
  return isAmidTags ? `<!--${placeholder}-->` : placeholder;
}

/** A template's output, such as `{{ title }}`, is text wherever it stands. */
const isOutput = ({ standIn, rawArgs, macro }: Call): boolean =>
  !!standIn && ("token" in rawArgs || !!macro?.name.startsWith("("));

class Lifter {
  private blocksPassed = 0;

  constructor(
    private readonly limits: Limits,
    private readonly findings: PlacedFinding[],
    private readonly tags: PairedTag[],
    private readonly forcedAlone: boolean | undefined,
    /** Whether the text has guarded macros, and is for readers. */
    private readonly guards: boolean,
  ) {}

  /** Fills in a passage's calls and text from the tags with indexes `from` to `to`. */
  fill(passage: Passage, from: number, to: number, depth: number): Passage {
    const { source } = passage;
    const pieces: string[] = [];
    let copied = passage.start;
    let length = 0;
    for (let index = from; index < to; index++) {
      const entry = this.tags[index] as PairedTag;
      const next = (entry.closeIndex ?? index) + 1;
      length += Math.max(0, entry.start - copied);
      const call = this.createCall(passage, entry, length);
      if (this.guards) call.withheld = this.tags.slice(index, next).some((inner) => inner.withheld || isGuarded(inner));
      const placeholder = passage.placeholders.add(call);
      const lifted = liftedForm(entry, call, placeholder);
      pieces.push(source.slice(copied, entry.start), lifted);
      length += lifted.length;
      if (lifted !== placeholder) call.hidden = { text: lifted, placeholder };
      call.alone =
        !isOutput(call) &&
        ((depth === 0 ? this.forcedAlone : undefined) ?? this.isAlone(call, next < to ? this.tags[next] : undefined));
      if (call.macro?.body === "rich" && call.closeStart !== undefined)
        this.addBody(call, index + 1, next - 1, depth + 1);
      passage.calls.push(call);
      copied = call.end;
      index = next - 1;
    }
    pieces.push(source.slice(copied, passage.end));
    passage.text = pieces.join("");
    return passage;
  }

  private createCall(passage: Passage, entry: PairedTag, liftedAt: number): Call {
    const { limits } = this;
    const { tag, start, syntax } = entry;
    if (passage.placeholders.size >= limits.macros) throw tooManyMacros(limits);
    const close = entry.closeIndex === undefined ? undefined : this.tags[entry.closeIndex];
    const end = (close?.tag ?? tag).end;
    const call: Call = {
      passage,
      liftedAt,
      start,
      end,
      source: passage.source.slice(start, end),
      dialect: syntax.dialect,
      macro: undefined,
      rawArgs: {},
      openEnd: tag.end,
      closeStart: close?.start,
      alone: false,
      inAttribute: entry.inAttribute,
      output: undefined,
      problem: undefined,
    };
    const malformed = (message: string): void =>
      void this.findings.push(findingAt(call, { code: "macro-malformed", severity: "error", message }));
    if (entry.withheld) call.output = "";
    else if (entry.unpaired) malformed(entry.unpaired);
    else if (entry.straddles) malformed(`${call.source} opens and closes in different rows, items or blocks.`);
    else if (tag.kind === "escape") call.escaped = tag.text;
    else if (tag.kind === "malformed") malformed(tag.problem);
    else if (entry.inert || !syntax.macros.has(tag.name)) this.standIn(call, entry);
    else if (tag.kind === "close") malformed(`${call.source} closes a macro that is not open.`);
    else {
      if (entry.codeStart !== undefined) call.inCode = true;
      call.macro = syntax.macros.get(tag.name);
      call.rawArgs = tag.args;
      if (tag.spans) call.spans = tag.spans;
      if (tag.problem) malformed(tag.problem);
    }
    return call;
  }

  private standIn(call: Call, { tag, bodyKind, partner, inAttribute, inert, syntax }: PairedTag): void {
    const kind = bodyKind ?? (tag.kind === "single" && tag.body === "comment" ? "comment" : undefined);
    const closes = tag.kind === "close";
    call.standIn = { kind, closes, partner: partner && { start: partner.start, end: partner.tag.end } };
    call.macro = syntax.macros.get(tag.name) ?? undeclaredMacro(call, tag, kind);
    if ("args" in tag) call.rawArgs = tag.args;
    if (!closes || partner || inAttribute || inert) return;
    const message = `${call.source} closes a tag that is not open.`;
    this.findings.push(findingIn(call.passage, { code: "macro-malformed", severity: "warning", message }, call));
  }

  private isAlone(call: Call, next: PairedTag | undefined): boolean {
    const { passage } = call;
    const { source } = passage;
    if (call.inAttribute || passage.inline || call.escaped !== undefined) return false;
    if (call.inCode) return false;
    if (call.macro?.display) return call.macro.display === "block";
    if (call.standIn?.kind === "code" && call.source.includes("\n")) return true;

    if (call.closeStart !== undefined && holdsBlocks(source.slice(call.openEnd, call.closeStart))) return true;
    if (passage.format.markdown && fillsMarkdownBlock(source, call, passage)) return true;
    const previous = passage.calls.at(-1);
    const start = previous?.end ?? passage.start;
    const end = next?.start ?? passage.end;
    return standsAlone(source, call, {
      start,
      end,
      edgeBefore: !previous || (previous.alone && source.slice(start, call.start).includes("\n")),
      edgeAfter: !next || source.slice(call.end, end).includes("\n"),
    });
  }

  /** Bodies come in the order of their starts, so the blocks are passed once. */
  private isInShortcodeBlock({ shortcodeBlocks, start, end }: Passage): boolean {
    let block = shortcodeBlocks[this.blocksPassed];
    while (block && block.end < start) block = shortcodeBlocks[++this.blocksPassed];
    return block !== undefined && block.start <= start && end <= block.end;
  }

  private addBody(call: Call, from: number, to: number, depth: number): void {
    const { macroDepth } = this.limits;
    if (depth > macroDepth) throw new LimitError("macroDepth", macroDepth, "The nesting of macros");
    const range = { start: call.openEnd, end: call.closeStart ?? call.end };
    const plain = call.standIn?.kind === "code" || undefined;
    const { start, end } = call.alone ? (plain ? trimCode : trimBody)(call.passage.source, range) : range;
    // A macro inside the markup that was trimmed away is part of the tags now.
    let last = to;
    while (last > from && (this.tags[last - 1] as PairedTag).start >= end) last--;
    const body: Passage = {
      ...call.passage,
      kind: "body",
      start,
      end,
      text: "",
      calls: [],
      inline: !call.alone,
      plain,
    };
    body.paragraphs ||= this.isInShortcodeBlock(body);
    call.body = this.fill(body, from, last, depth);
  }
}

/** Replaces each macro with a placeholder, so that no later step can garble its arguments. */
export function liftMacros(source: string, request: RenderRequest, options: LiftOptions): Lifted {
  const { limits } = request;
  const { format, placeholders = new Placeholders<Call>(), kind = "document", inline = false, reportAt } = options;
  const scanned = scanTags(
    source,
    format,
    request,
    ({ dialect }) => kind === "document" || dialect.inAttributes === true,
  );
  const tags = options.everyTag ? scanned : scanned.filter(({ inert }) => !inert);
  const hasBlocks = kind === "document" && format.readsHtml && BLOCK_EDITOR_COMMENT.test(source);
  const paragraphs = format.paragraphs && kind === "document" && !hasBlocks;
  const passage: Passage = {
    kind,
    format,
    source,
    start: 0,
    end: source.length,
    text: "",
    calls: [],
    placeholders,
    inline,
    paragraphs,
    shortcodeBlocks: format.paragraphs && hasBlocks ? findShortcodeBlocks(source) : [],
    reportAt,
  };
  let paired = pairTags(source, tags, format, limits.depth);
  const hasGuards = paired.some(isGuarded);
  const unpaired = hasGuards ? findUnpairedStretches(source, paired) : [];
  const guards = hasGuards && !isBeingEdited(passage, request);
  const findings = hasBlocks ? findUnrenderedBlocks(passage, limits.macros) : [];
  if (guards && unpaired.length > 0) {
    for (const { unpaired: message, start, tag } of paired) {
      if (message)
        findings.push(
          findingIn(passage, { code: "macro-malformed", severity: "error", message }, { start, end: tag.end }),
        );
    }
    paired = withhold(paired, unpaired);
  }
  new Lifter(limits, findings, paired, options.alone, guards).fill(passage, 0, paired.length, 0);
  return { passage, findings };
}

export function checkSourceSize(source: string, { sourceBytes }: Limits): void {
  if (source.length * 3 > sourceBytes && (source.length > sourceBytes || toUtf8(source).length > sourceBytes)) {
    throw new LimitError("sourceBytes", sourceBytes, "The size of the text");
  }
}

/** The first stage of a render. */
export function liftDocument(
  source: string,
  request: RenderRequest,
  options?: Pick<LiftOptions, "alone" | "everyTag">,
): Lifted {
  checkSourceSize(source, request.limits);
  return liftMacros(source, request, { format: request.format, alone: options?.alone, everyTag: options?.everyTag });
}

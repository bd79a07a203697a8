/* Finds the characters of a block's text that would be read as markup, and the markup that would be read as text. */

import { BLOCK_ELEMENTS } from "../../../../shared/src/elements.ts";
import { LINE_NOTE, labelKey } from "../../../../shared/src/markdown.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { findPairs, type Run } from "./emphasis.ts";
import type { Context, Part } from "./output.ts";

export interface InlinePart extends Part {
  /** `text` must be read as it stands. A `line` is a line end that shows as a space. The default is markup. */
  kind?: "text" | "code" | "macro" | "line" | "codeLine" | "break" | "link" | "linkEnd";
  /** On the mark that opens an emphasis: the one that closes it, and other spellings to try for the two. */
  emphasis?: { end: InlinePart; others: [string, string][] };
  /** Set on text that the server has read as no macro, though it looks like the start of one. */
  isNoMacro?: boolean;
  /** Set on text in a `code` or `pre` that is written as HTML. */
  inCode?: boolean;
}

/** Where some inline content stands. */
export type Setting = "paragraph" | "item" | "quote" | "heading" | "cell" | "sentence" | "html";

const TAG = String.raw`<[a-z][a-z\d-]*(?:\s+[a-z_:][\w:.-]*(?:\s*=\s*(?:[^\s"'=<>\x60]+|'[^']*'|"[^"]*"))?)*\s*/?>|</[a-z][a-z\d-]*\s*>`;
const BLOCK_TAGS = `${[...BLOCK_ELEMENTS].join("|")}|base|basefont|body|frame|frameset|head|html|iframe|link|menuitem|noframes|optgroup|option|param|title|track`;
/** HTML that runs to its own end rather than to a blank line. */
export const CLOSED_HTML = /<(?:(?:script|pre|style|textarea)(?=[\s>]|$)|!--|\?|![a-z]|!\[CDATA\[)/iy;
/** HTML that starts a block even directly after a line of text. */
export const BLOCK_HTML = new RegExp(`${CLOSED_HTML.source}|</?(?:${BLOCK_TAGS})(?=\\s|/?>|$)`, "iy");
const ANY_HTML_BLOCK = new RegExp(`${BLOCK_HTML.source}|(?:${TAG})[\\t ]*(?:[\\r\\n]|$)`, "iy");
export const startsHtmlBlock = (source: string): boolean =>
  !!matchAt(ANY_HTML_BLOCK, source.replace(/[\r\n].*/s, ""), 0);
const INLINE_HTML = new RegExp(
  `${TAG}|<(?:!-?-[^]*>|\\?[^]*\\?>|![a-z[][^>]*>|[a-z][a-z\\d+.-]{1,31}:[^\\s<>]*>|[^\\s<>@]+@[a-z\\d.-]+>)`,
  "iy",
);
const DESTINATION = /\(\s*(?:<[^<>\n]*>|\S*?)(?:\s+(?:"(?:[^"\\]|\\.)*"|'[^']*'|\([^()]*\)))?\s*\)/y;

/** Each of these ends before the character that has to be escaped. */
const ANY_LINE = String.raw`(?=#{1,6}(?:\s|$)|>|\x60{3,}[^\x60]*$|~{3}|([-*_])(?:[\t ]*\1){2,}\s*$|\[\^[^\s\]]+\]:)`;
const FIRST_LINE = new RegExp(String.raw`^(?:${ANY_LINE}|(?=[-+*](?:[\t ]|$))|\d{1,9}(?=[.)](?:[\t ]|$)))`);
const LATER_LINE = new RegExp(
  String.raw`^(?:${ANY_LINE}|(?=[-+*][\t ]+\S|=+\s*$|[|:\t ]*-[-|:\s]*$)|0*1(?=[.)]\s+\S))`,
);
const DEFINITION = /\[(?:[^[\]\\]|\\.)+\]:\s*(?:<[^>]*>|\S+)[\t ]*(?:["'(\r\n]|$)/y;
const OPENINGS: Partial<Record<Setting, RegExp>> = {
  // With its bullet, `--` is a rule.
  item: /\[[ xX]\](?:\s|$)|([-*])[\t ]*\1[\t ]*(?:[\r\n]|$)/y,
  quote: /\[![a-z]+\][\t ]*(?:[\r\n]|$)/iy,
};

export class Escapes {
  /** Offsets in the joined parts. */
  readonly found = new Set<number>();
  readonly #starts = new Map<InlinePart, number>();
  /** The part that each character is in. */
  readonly #owners: InlinePart[] = [];
  /** As Markdown sees it: with macros as letters. */
  readonly #source: string = "";
  /** The same, with no sign left that is known to be no markup or to be part of some. */
  readonly #bare: string = "";

  constructor(
    private readonly parts: readonly InlinePart[],
    private readonly context: Context,
    private readonly setting: Setting,
    /** The source after the parts, which can complete a macro. */
    following: string,
  ) {
    const marks = new Set(parts.flatMap((part) => (part.emphasis ? [part, part.emphasis.end] : [])));
    for (const part of parts) {
      const { raw, kind } = part;
      const seen =
        kind === "macro" ? raw.replace(/[^`]/g, "\ue000") : raw.replace(LINE_NOTE, (note) => " ".repeat(note.length));
      this.#starts.set(part, this.#source.length);
      for (const _ of raw.split("")) this.#owners.push(part);
      this.#source += seen;
      this.#bare += kind === "text" || (marks.has(part) && raw[0] !== "<") ? seen : seen.replace(/[*_~]/g, ";");
    }
    this.#escapeMacros(following);
    if (setting === "html") {
      this.#escapeMatches(/<(?=[a-z/!?])|&(?=#|\w+;)/gi);
      return;
    }
    this.#escapeMatches(/\\(?=[!-/:-@[-`{-~\r\n])|&(?=#\d{1,7};|#x[\da-f]{1,6};|[a-z][a-z\d]{1,31};)/gi);
    if (following.startsWith("[")) this.#escapeMatches(/\\$/g);
    if (setting === "cell") this.#escapeMatches(/\||^\s|\s$/g);
    if (setting === "heading") this.#escapeMatches(/(?<=^|[\t ])#(?=#*[\t ]*$)/g);
    for (const { index } of this.#source.matchAll(/</g)) if (this.#isAt(INLINE_HTML, index)) this.#escape(index);
    if (!/^(heading|cell|sentence)$/.test(setting)) this.#escapeLineStarts();
    this.#escapeBackticks();
    this.#escapeBrackets();
  }

  startOf(part: InlinePart): number {
    return this.#starts.get(part) as number;
  }

  #isText(offset: number): boolean {
    return this.#owners[offset]?.kind === "text" && !this.found.has(offset);
  }

  #escape(offset: number): boolean {
    return this.#isText(offset) && !!this.found.add(offset);
  }

  #escapeMatches(pattern: RegExp): void {
    for (const { index } of this.#source.matchAll(pattern)) this.#escape(index);
  }

  #isAt(pattern: RegExp | undefined, offset: number): boolean {
    return !!pattern && !!matchAt(pattern, this.#source, offset);
  }

  #escapeLineStarts(): void {
    for (const { index, 1: margin = "", 2: line = "" } of this.#source.matchAll(/^([\t ]*)(.+)/gm)) {
      const start = index + margin.length;
      // A line that lacks its quote's or item's marks can start any list.
      const isLazy = this.#owners[start - 1]?.raw.includes("\ufdd0");
      if (index > 0 && margin.length > 3 && !isLazy) continue;
      const before =
        (index === 0 || isLazy ? FIRST_LINE.exec(line) : null) ?? (index > 0 ? LATER_LINE.exec(line) : null);
      if (before) this.#escape(start + before[0].length);
      const isOpening = index === 0 && (this.#isAt(DEFINITION, start) || this.#isAt(OPENINGS[this.setting], start));
      if (isOpening || this.#isAt(BLOCK_HTML, start)) this.#escape(start);
      // Where the brackets are a link or a footnote's mark, the colon after them is text.
      if ((isOpening || before) && line[0] === "[" && !this.found.has(start))
        this.#escape(this.#source.indexOf("]:", start) + 1);
    }
  }

  /** From the right, since a run that is escaped can still end a code span that starts before it. */
  #escapeBackticks(): void {
    // One in a macro's body could pair with one after the macro, and hide its closing tag.
    if (this.setting === "sentence") this.#escapeMatches(/`/g);

    const later = new Set<number>();
    for (const { index, 0: run } of [...this.#source.matchAll(/`+/g)].reverse()) {
      const own = Array.from(run, (_, at) => index + at).filter((offset) => this.#owners[offset]?.kind === "text");
      const isMisread = later.has(run.length) || own.length < run.length || this.found.has(index);
      for (const offset of isMisread ? own : []) this.#escape(offset);
      if (isMisread && own.length > 0) later.add(1);
      later.add(isMisread ? run.length - own.length : run.length);
    }
  }

  #isDefined(offset: number): boolean {
    const label = matchAt(/\[((?:[^[\]\\]|\\.)+)\]/y, this.#source, offset)?.[1];
    return !!label && this.context.labels.has(labelKey(label));
  }

  #escapeBrackets(): void {
    let open: number[] = [];
    let lastLink = -1;
    /** Those before the link that the search is in. */
    let outer: number[] | undefined;
    for (const { index, 0: bracket } of this.#source.matchAll(/[[\]]/g)) {
      const part = this.#owners[index] as InlinePart;
      if (index === this.startOf(part) && part.kind === "link") {
        if (this.#source[index - 1] === "!") this.#escape(index - 1);
        [outer, open, lastLink] = [open, [], index];
      } else if (index === this.startOf(part) && part.kind === "linkEnd") {
        for (const unclosed of open) this.#escape(unclosed);
        [outer, open] = [undefined, outer ?? []];
      }
      // What follows a link with no address of its own, or a footnote's mark, could give it one.
      if (
        bracket === "]" &&
        (part.raw === "]" ? part.kind === "linkEnd" : /^!?\[[^\]]*\]$/.test(part.raw) && part.kind !== "text")
      ) {
        if (/[[(]/.test(this.#source.charAt(index + 1))) this.#escape(index + 1);
      }
      if (!this.#isText(index)) continue;
      const start = bracket === "]" ? open.pop() : undefined;
      if (bracket === "[") open.push(index);
      else if (start === undefined) outer && this.#escape(index);
      // A link cannot hold another.
      else if (
        (this.#isAt(DESTINATION, index + 1) && start > lastLink) ||
        this.#isDefined(start) ||
        this.#isDefined(index + 1)
      ) {
        this.#escape(start);
        this.#escape(index);
      }
    }
    // The scanner takes a shortcode after a backslash for text, and one before a parenthesis for a link.
    for (const part of this.parts) {
      if (part.kind === "macro" && this.#source[this.startOf(part) - 1] === "\\") this.#escape(this.startOf(part) - 1);
      const end = this.startOf(part) + part.raw.length;
      if (part.kind === "macro" && part.raw.endsWith("]") && this.#isAt(/\([^()\n]*\)|\[\d*\]/y, end))
        this.#escape(end);
    }
  }

  #runs(): Run[] {
    const text = this.#bare.replace(/[*_~]/g, (mark, offset) => (this.found.has(offset) ? ";" : mark));
    const links = this.parts.filter(({ kind }) => kind === "link" || kind === "linkEnd");
    return Array.from(text.matchAll(/\*+|_+|~+/g), ({ index: start, 0: marks }) => {
      const last = links.findLast((part) => this.startOf(part) < start);
      return { start, end: start + marks.length, scope: last?.kind === "link" && last };
    });
  }

  #escapeRun(run: Run | undefined): boolean {
    const { size } = this.found;
    for (let offset = run?.start ?? 0; offset < (run?.end ?? 0); offset++) this.#escape(offset);
    return this.found.size > size;
  }

  /** Escapes text that would be read as emphasis. Returns an emphasis that would still not be read as one. */
  findMisread(): InlinePart | undefined {
    while (this.setting !== "html") {
      const runs = this.#runs();
      const pairs = findPairs(this.#source, runs, this.context.habits.github);
      const takesText = pairs.find(({ open, close, size }) =>
        [open, open + size - 1, close, close + size - 1].some((offset) => this.#isText(offset)),
      );
      if (takesText) {
        for (const run of [takesText.opener, takesText.closer]) this.#escapeRun(run);
        continue;
      }
      const runOf = (part: InlinePart): Run | undefined => runs.find(({ end }) => end > this.startOf(part));
      const misread = this.parts.filter((part) => {
        if (!part.emphasis || part.raw[0] === "<") return false;
        const [opener, closer] = [runOf(part), runOf(part.emphasis.end)];
        const index = pairs.findIndex(
          (pair) => pair.opener === opener && pair.closer === closer && pair.size === part.raw.length,
        );
        return index < 0 || !pairs.splice(index, 1);
      });
      // New markup gives way to what was written.
      const part = misread.find(({ starts }) => !starts?.mark?.attrs.markdown) ?? misread[0];
      if (!part?.emphasis) return undefined;
      if (!this.#escapeRun(runOf(part)) && !this.#escapeRun(runOf(part.emphasis.end))) return part;
    }
    return undefined;
  }

  #escapeMacros(following: string): void {
    const source = this.parts.map(({ raw }) => raw).join("") + following;
    const { literal, syntax } = this.context;
    const complete = new RegExp(syntax.patterns.complete ?? "(?!)", "y");
    // A template's tag that was harmless in code may have left it.
    for (const { index } of source.matchAll(literal ? new RegExp(literal, "g") : syntax.opener)) {
      const { isNoMacro, inCode } = this.#owners[index] ?? {};
      // A template's tag that was harmless in code may have left it.
      if (!isNoMacro || (!inCode && source[index] === "{" && matchAt(complete, source, index))) this.#escape(index);
    }
  }
}

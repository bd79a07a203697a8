import { BLOCK_ELEMENTS, nameSet, VOID_ELEMENTS } from "../../../../shared/src/elements.ts";
import { matchAt, readStartTag, type StartTag } from "../../../../shared/src/start-tag.ts";
import { isRecord } from "../../base/checks.ts";
import { wrongResult } from "../../base/errors.ts";
import type { MacroTag } from "../../dialects/define.ts";
import type { Format } from "../../formats/compile.ts";
import type { DialectSyntax } from "../../formats/syntax.ts";
import type { RenderRequest } from "../request.ts";
import { tooManyMacros } from "./expansion-limits.ts";
import { strayBrackets } from "./stray-brackets.ts";

/** An open block element, other than a paragraph. */
export interface Container {
  name: string;
  parent?: Container;
  depth: number;
  /** Whether it is a cell of the nearest table, or inside one. */
  inCell: boolean;
  /** How many `<code>` were open before it. */
  codeDepth: number;
}

export interface ScannedTag {
  tag: MacroTag;
  start: number;
  syntax: DialectSyntax;
  inAttribute: boolean;
  container?: Container;
}

const RAW_TEXT = nameSet("script style textarea title xmp iframe noembed noframes noscript");
/** A start tag in its usual spelling. Others are read attribute by attribute. */
const PLAIN_START_TAG = /<([a-z][a-z\d]*)(?: [a-z-]+="[^"]*"){0,40} ?\/?>/y;
const MARKUP = /<!--|<\/?[a-zA-Z]/y;
const COMMENT_END = /--!?>/g;
const END_TAG = /<\/([a-zA-Z][^\s/>]*)[^>]*>?/y;
const CELLS = nameSet("td th caption");
const SIBLINGS: Record<string, string[] | undefined> = {
  li: ["li"],
  dt: ["dt", "dd"],
  dd: ["dt", "dd"],
  tr: ["tr"],
};

/** Global patterns, by their source. There are a few for each format. */
const compiled = new WeakMap<Format, Map<string, RegExp>>();

function patternOf(format: Format, source: string): RegExp {
  const patterns = compiled.get(format) ?? new Map<string, RegExp>();
  let pattern = patterns.get(source);
  if (!pattern) {
    pattern = new RegExp(source, "g");
    compiled.set(format, patterns.set(source, pattern));
  }
  return pattern;
}

function isWellFormed(tag: MacroTag): boolean {
  if (!Number.isInteger(tag.end)) return false;
  if (tag.kind === "single" || tag.kind === "open") return isRecord(tag.args);
  if (tag.kind === "escape") return typeof tag.text === "string";
  return tag.kind === "malformed" ? typeof tag.problem === "string" : tag.kind === "close";
}

/** Only the editor needs spans, and they are larger than the rest of a tag. */
function withoutSpans(tag: MacroTag): MacroTag {
  if (tag.kind !== "single" && tag.kind !== "open") return tag;
  const { kind, name, end, args, problem } = tag;
  return { kind, name, end, args, problem };
}

/** Finds macro tags in one pass, knowing enough HTML to skip comments, code and the inside of tags. */
class Scanner {
  readonly found: ScannedTag[] = [];
  private container: Container | undefined;
  private readonly openCount = new Map<string, number>();
  private codeDepth = 0;
  private readonly openers: RegExp;
  /** Where a macro may start next, as last searched for. */
  private opener = -1;

  constructor(
    private readonly source: string,
    private readonly format: Format,
    private readonly dialects: DialectSyntax[],
    private readonly request: RenderRequest,
  ) {
    this.openers = patternOf(format, dialects.map(({ opener }) => opener.source).join("|"));
  }

  scan(): void {
    const { source } = this;
    const { verbatim, readsHtml } = this.format;
    // A verbatim stretch may be long, so the search for one stops at each macro rather than starting inside it.
    const stops = [verbatim && `(?<skipped>${verbatim})|${this.openers.source}`, readsHtml && MARKUP.source].filter(
      Boolean,
    );
    const others = patternOf(this.format, stops.join("|") || "(?!)");
    let other: RegExpExecArray | null | undefined;
    // Markup after the last place where a macro may start is of no interest.
    for (let at = 0; this.nextOpener(at) < source.length; ) {
      if (other === undefined || (other && other.index < at)) other = matchAt(others, source, at);
      const start = Math.min(this.opener, other?.index ?? source.length);
      if (other?.index === start && other.groups?.skipped) at = start + other[0].length;
      else {
        const afterMacro = start === this.opener ? this.readMacro(start, source.length, false) : undefined;
        at = afterMacro ?? this.readMarkup(start) ?? start + 1;
      }
    }
  }

  /** `from` never goes back, so each stretch is searched once. */
  private nextOpener(from: number): number {
    if (this.opener < from) this.opener = matchAt(this.openers, this.source, from)?.index ?? this.source.length;
    return this.opener;
  }

  /** A host's dialect that throws costs only the tag that it was reading, which stays as typed. */
  private parse({ dialect, macros, opener }: DialectSyntax, start: number): MacroTag | undefined {
    const end = opener.lastIndex;
    try {
      const tag = dialect.parse(this.source, start, macros);
      if (!tag || isWellFormed(tag)) return tag;
      throw wrongResult(tag, "parse must return a tag with all the members of its kind, or nothing");
    } catch (error) {
      this.request.engine.onError(error, `dialect "${dialect.name}"`);
      const [name = ""] = macros.keys();
      return { kind: "malformed", name, end, problem: "This macro could not be read." };
    }
  }

  private readMacro(start: number, limit: number, inAttribute: boolean): number | undefined {
    for (const syntax of this.dialects) {
      if ((inAttribute && !syntax.dialect.inAttributes) || !matchAt(syntax.opener, this.source, start)) continue;
      const tag = this.parse(syntax, start);
      if (!tag || tag.end > limit || tag.end <= start) continue;
      // A syntax with no macros has only escapes.
      if (syntax.macros.size > 0 && !syntax.macros.has(tag.name)) continue;
      const inCode = this.codeDepth > 0 || this.openCount.get("pre");
      if (inCode && !this.format.macrosInCode && tag.kind !== "escape" && !inAttribute) continue;
      if (inAttribute && (tag.kind === "close" || tag.kind === "malformed")) continue;
      // A macro has at most two tags.
      if (this.found.length >= 2 * this.request.limits.macros) throw tooManyMacros(this.request.limits);
      this.found.push({
        tag: this.request.mode === "edit" ? tag : withoutSpans(tag),
        start,
        syntax,
        inAttribute,
        container: this.container,
      });
      return tag.end;
    }
    return undefined;
  }

  private readMarkup(start: number): number | undefined {
    const { source } = this;
    if (!this.format.readsHtml || !matchAt(MARKUP, source, start)) return undefined;
    if (source.startsWith("<!--", start))
      return matchAt(COMMENT_END, source, start + 2) ? COMMENT_END.lastIndex : source.length;
    const endTag = matchAt(END_TAG, source, start);
    if (endTag) {
      this.close((endTag[1] ?? "").toLowerCase());
      return start + endTag[0].length;
    }
    const plain = matchAt(PLAIN_START_TAG, source, start);
    const end = PLAIN_START_TAG.lastIndex;
    const holdsNoMacro = plain && this.nextOpener(start + 1) >= end;
    const tag = holdsNoMacro ? { name: plain[1] as string, end, attributes: [] } : readStartTag(source, start);
    if (!tag) return source.length;
    this.readAttributes(tag);
    this.open(tag.name);
    if (!RAW_TEXT.has(tag.name)) return tag.end;
    return matchAt(new RegExp(`</${tag.name}`, "gi"), source, tag.end)?.index ?? source.length;
  }

  private readAttributes(tag: Pick<StartTag, "attributes">): void {
    for (const { rawValue, valueStart } of tag.attributes) {
      if (!this.dialects.some(({ hint, dialect }) => dialect.inAttributes && hint.test(rawValue))) continue;
      const limit = valueStart + rawValue.length;
      for (let at = this.nextOpener(valueStart); at < limit; )
        at = this.nextOpener(this.readMacro(at, limit, true) ?? at + 1);
    }
  }

  private open(name: string): void {
    if (name === "code") this.codeDepth++;
    if (name === "p" || VOID_ELEMENTS.has(name) || !BLOCK_ELEMENTS.has(name)) return;
    // A new cell or row ends the cell before it, with whatever was left open in there.
    if (name === "td" || name === "th" || name === "tr") while (this.container?.inCell) this.pop();
    while (this.container && SIBLINGS[name]?.includes(this.container.name)) this.pop();
    const parent = this.container;
    this.container = {
      name,
      parent,
      depth: (parent?.depth ?? 0) + 1,
      inCell: CELLS.has(name) || (name !== "table" && parent?.inCell === true),
      codeDepth: this.codeDepth,
    };
    this.openCount.set(name, (this.openCount.get(name) ?? 0) + 1);
  }

  private close(name: string): void {
    if (name === "code" && this.codeDepth > 0) this.codeDepth--;
    if (this.openCount.get(name)) while (this.pop() !== name);
  }

  private pop(): string {
    const { name, parent, codeDepth } = this.container as Container;
    this.container = parent;
    this.openCount.set(name, (this.openCount.get(name) ?? 1) - 1);
    // The parser carries an unclosed `<code>` on into later blocks, but not out of a cell.
    if (CELLS.has(name)) this.codeDepth = codeDepth;
    return name;
  }
}

export function scanTags(
  source: string,
  format: Format,
  request: RenderRequest,
  accepts: (syntax: DialectSyntax) => boolean,
): ScannedTag[] {
  const dialects = format.syntax.dialects.filter((syntax) => accepts(syntax) && syntax.hint.test(source));
  dialects.push(...strayBrackets(source, format));
  if (dialects.length === 0) return [];
  const scanner = new Scanner(source, format, dialects, request);
  scanner.scan();
  return scanner.found;
}

import { CODE_ELEMENTS, nameSet } from "../../../../shared/src/elements.ts";
import { matchAt, readStartTag, type StartTag } from "../../../../shared/src/start-tag.ts";
import { isRecord } from "../../base/checks.ts";
import { wrongResult } from "../../base/errors.ts";
import type { BodyKind, MacroTag } from "../../dialects/define.ts";
import { decodeEntities } from "../../dialects/entities.ts";
import type { Format } from "../../formats/compile.ts";
import type { DialectSyntax } from "../../formats/syntax.ts";
import { WHOLE_TAG } from "../../markdown/verbatim.ts";
import type { RenderRequest } from "../request.ts";
import { ClosingTags } from "./closing-tags.ts";
import { tooManyMacros } from "./expansion-limits.ts";
import { type Container, OpenElements } from "./open-elements.ts";
import { strayBrackets } from "./stray-brackets.ts";

export interface ScannedTag {
  tag: MacroTag;
  start: number;
  syntax: DialectSyntax;
  inAttribute: boolean;
  container?: Container;
  /** How many elements have been opened before it, less those that have been closed. */
  level?: number;
  /** Set in code, for a dialect that is read there: where that piece of code starts. */
  codeStart?: number;
  /** Set on a tag that stays plain text. */
  inert?: boolean;
  /** Set in a start tag, outside the attributes' values. */
  betweenAttributes?: boolean;
  /** On both tags of a pair in which no other tags count. */
  bodyKind?: BodyKind;
}

/** Where a tag is read. `verbatim` is the code of a markup language, and `body` that of a macro. */
type Setting = "text" | "attribute" | "verbatim" | "body";

const RAW_TEXT = nameSet("script style textarea title xmp iframe noembed noframes noscript");
/** A start tag in its usual spelling. Others are read attribute by attribute. */
const PLAIN_START_TAG = /<([a-z][a-z\d]*)(?: [a-z-]+="[^"]*"){0,40} ?\/?>/y;
const MARKUP = /<!--|<\/?[a-zA-Z]/y;
/** A start tag that holds a template's tag, which may have quotes and a `>` of its own. */
const TEMPLATED_TAG = /<([a-zA-Z][\w-]*)(?:\{%|\s[^<>{]*\{%|\s[^<>{=]*=[^<>{]*\{\{)/y;
const TAG_PARTS = /(?<==\s{0,20})["']|[<>]/g;
const FENCE_START = /^[^`~\n]*(?:`{3,}[^`\n]*|~{3}.*)(?=\r?\n)/;
const IN_INDENTED_LINE = /(?<=(?:^|\n)(?: {4}|\t)[^\n]{0,200})/y;
const FRONT_MATTER = /^\ufeff?(?:---|\+\+\+)/;
const COMMENT_END = /--!?>/g;
const END_TAG = /<\/([a-zA-Z][^\s/>]*)[^>]*>?/y;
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
  const { kind, name, end, args, problem, body } = tag;
  return { kind, name, end, args, problem, body };
}

/** Finds macro tags in one pass, knowing enough HTML to skip comments, code and the inside of tags. */
class Scanner {
  readonly found: ScannedTag[] = [];
  private readonly elements = new OpenElements();
  private readonly openers: RegExp;
  /** Where a macro may start next, as last searched for. */
  private opener = -1;
  /** Whether some dialect is a template language. */
  private readonly hasTemplates: boolean;
  private readonly closingTags: ClosingTags;
  /** The closing tag of the body that is being read, where other tags do not count. */
  private closing: { start: number; kind: BodyKind } | undefined;
  private codeStart = 0;

  constructor(
    private readonly source: string,
    private readonly format: Format,
    private readonly dialects: DialectSyntax[],
    private readonly request: RenderRequest,
  ) {
    this.openers = patternOf(format, dialects.map(({ opener }) => opener.source).join("|"));
    this.hasTemplates = dialects.some(({ dialect }) => dialect.inCode);
    this.closingTags = new ClosingTags(source);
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
      if (other?.index === start && other.groups?.skipped) at = this.readVerbatim(start, other[0]);
      else {
        const afterMacro = start === this.opener ? this.readMacro(start, source.length, "text") : undefined;
        at = afterMacro ?? this.readMarkup(start) ?? start + 1;
      }
      if (start === this.closing?.start) this.closing = undefined;
      if (!this.closing) continue;
      if (this.closing.kind !== "raw") at = this.readCode(at, this.closing.start, "body");
      // Markup in a raw body still opens and closes elements, but cannot hide that body's end.
      this.opener = this.closing.start;
      at = Math.min(at, this.opener);
    }
  }

  /** A stretch that the markup language keeps as it is. Template languages find their tags there all the same. */
  private readVerbatim(start: number, text: string): number {
    const end = start + text.length;
    if (!this.hasTemplates || this.closing || (start === 0 && FRONT_MATTER.test(text))) return end;
    if (text === "<" && !this.mayBeIndentedCode(start)) return this.readTemplatedTag(start, true) ?? end;
    const fence = FENCE_START.exec(text)?.[0];
    const readsFence = fence !== undefined && !/\{%.*\bprocess=false\b/.test(fence);
    const dialects = this.dialects.filter(({ dialect: { inCode } }) => inCode === true || (inCode && readsFence));
    return this.readCode(start, end, "verbatim", dialects);
  }

  /** Markup in Markdown's indented code is text, so the template's tags in it must stay in sight. */
  private mayBeIndentedCode(at: number): boolean {
    const isOutsideHtml = this.hasTemplates && this.format.verbatim !== "" && !this.elements.container;
    return isOutsideHtml && matchAt(IN_INDENTED_LINE, this.source, at) !== null;
  }

  private readCode(start: number, end: number, setting: Setting, dialects = this.dialects): number {
    this.codeStart = start;
    for (let at = this.nextOpener(start); at < end; )
      at = this.nextOpener(this.readMacro(at, end, setting, dialects) ?? at + 1);
    return end;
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

  private readMacro(start: number, limit: number, setting: Setting, dialects = this.dialects): number | undefined {
    const inAttribute = setting === "attribute";
    const inElement = setting === "text" && !this.format.macrosInCode && this.elements.inCode;
    for (const syntax of dialects) {
      const { dialect, macros } = syntax;
      if ((inAttribute && !dialect.inAttributes) || !matchAt(syntax.opener, this.source, start)) continue;
      const tag = this.parse(syntax, start);
      if (!tag || tag.end > limit || tag.end <= start) continue;
      const entry: ScannedTag = {
        tag: this.request.mode === "edit" ? tag : withoutSpans(tag),
        start,
        syntax,
        inAttribute,
        container: this.elements.container,
        level: this.elements.level,
      };
      if (dialect.inCode) {
        if (!this.placeTemplateTag(entry, limit, setting, inElement)) continue;
      } else {
        // A syntax with no macros has only escapes.
        if (macros.size > 0 && !macros.has(tag.name) && !syntax.anyTag) continue;
        if (setting === "body" || (inElement && tag.kind !== "escape")) continue;
        if (inAttribute && (tag.kind === "close" || tag.kind === "malformed")) continue;
      }
      // A macro has at most two tags.
      if (this.found.length >= 2 * this.request.limits.macros) throw tooManyMacros(this.request.limits);
      this.found.push(entry);
      return entry.tag.end;
    }
    return undefined;
  }

  /** Settles what a template language's tag is in its place, and says whether it counts. */
  private placeTemplateTag(entry: ScannedTag, limit: number, setting: Setting, inElement: boolean): boolean {
    const { tag, syntax, start } = entry;
    const macro = syntax.macros.get(tag.name);
    if (setting === "text" && start === this.closing?.start) {
      entry.bodyKind = this.closing.kind;
      return true;
    }
    const own = "body" in tag ? tag.body : undefined;
    const kind = macro && own !== "raw" ? (macro.body === "text" ? "code" : undefined) : own;
    const closer = tag.kind === "open" && kind ? this.closingTags.next(syntax, tag.name, tag.end) : undefined;
    const close = closer && closer.end <= limit ? closer : undefined;
    const escapeAs = (text: string, end: number): void => {
      entry.tag = { kind: "escape", name: "", end, text: setting === "verbatim" ? text : decodeEntities(text) };
    };
    // An escape that shows nothing would have no place in the editor, so an empty one shows its tags.
    if (kind === "raw" && close && (setting !== "text" || inElement))
      escapeAs(this.source.slice(tag.end, close.start) || this.source.slice(start, close.end), close.end);
    else if (!macro && !syntax.anyTag && tag.kind !== "escape" && !(kind === "raw" && close)) return false;
    else if (setting === "text" && !inElement && kind && close) {
      this.closing = { start: close.start, kind };
      entry.bodyKind = kind;
    }
    if (setting === "attribute") return tag.kind !== "malformed";
    if (setting === "text" && !inElement) return true;

    entry.codeStart = this.codeStart;
    const runs = entry.tag.kind === "escape" || (macro && !macro.body && "args" in tag);
    // Left in the text, the `<` of such a tag could start an element.
    if (!runs && inElement && this.source.slice(start, tag.end).includes("<"))
      escapeAs(this.source.slice(start, tag.end), tag.end);
    else entry.inert = !runs || setting === "body";
    return true;
  }

  /** Reads a start tag as it stands once the template's tags are gone. Undefined where it is no such tag. */
  private readTemplatedTag(start: number, inMarkdown = false): number | undefined {
    const { source, found } = this;
    const name = matchAt(TEMPLATED_TAG, source, start)?.[1]?.toLowerCase();
    if (!name) return undefined;
    const [count, opener] = [found.length, this.opener];
    let quote = "";
    for (let at = start + 1; ; ) {
      const stop = quote ? source.indexOf(quote, at) : (matchAt(TAG_PARTS, source, at)?.index ?? -1);
      if (stop < 0) break;
      const next = this.nextOpener(at);
      if (next < stop) {
        const end = this.readMacro(next, source[next] === "{" ? source.length : stop, "attribute");
        if (end && !quote && source[next - 1] !== "=") (found.at(-1) as ScannedTag).betweenAttributes = true;
        at = end ?? next + 1;
      } else if (source[stop] === ">" && (!inMarkdown || this.isMarkdownTag(start, stop + 1, count)))
        return this.openElement(name, stop + 1);
      else if (/[<>]/.test(source.charAt(stop))) break;
      else [quote, at] = [quote ? "" : source.charAt(stop), stop + 1];
    }
    found.length = count;
    this.opener = opener;
    return undefined;
  }

  /** Whether Markdown takes a stretch for a tag, less the template's tags that were found from `first` on. */
  private isMarkdownTag(start: number, end: number, first: number): boolean {
    let rest = "";
    let copied = start;
    for (const { start: at, tag, betweenAttributes } of this.found.slice(first)) {
      rest += this.source.slice(copied, at) + (betweenAttributes ? " " : "x");
      copied = tag.end;
    }
    return WHOLE_TAG.test(rest + this.source.slice(copied, end));
  }

  private readMarkup(start: number): number | undefined {
    const { source } = this;
    if (!this.format.readsHtml || !matchAt(MARKUP, source, start)) return undefined;
    if (this.mayBeIndentedCode(start)) return undefined;
    if (source.startsWith("<!--", start))
      return matchAt(COMMENT_END, source, start + 2) ? COMMENT_END.lastIndex : source.length;
    const endTag = matchAt(END_TAG, source, start);
    if (endTag) {
      this.elements.close((endTag[1] ?? "").toLowerCase());
      return start + endTag[0].length;
    }
    const afterTemplated = this.hasTemplates && !this.closing ? this.readTemplatedTag(start) : undefined;
    if (afterTemplated) return afterTemplated;
    const plain = matchAt(PLAIN_START_TAG, source, start);
    const end = PLAIN_START_TAG.lastIndex;
    const holdsNoMacro = plain && this.nextOpener(start + 1) >= end;
    const tag = holdsNoMacro ? { name: plain[1] as string, end, attributes: [] } : readStartTag(source, start);
    if (!tag) return source.length;
    if (!this.closing) this.readAttributes(tag);
    return this.openElement(tag.name, tag.end);
  }

  /** Gives the place where reading goes on. */
  private openElement(name: string, end: number): number {
    if (CODE_ELEMENTS.has(name) && !this.elements.inCode) this.codeStart = end;
    this.elements.open(name);
    if (!RAW_TEXT.has(name)) return end;
    return matchAt(new RegExp(`</${name}`, "gi"), this.source, end)?.index ?? this.source.length;
  }

  private readAttributes(tag: Pick<StartTag, "attributes">): void {
    for (const { rawValue, valueStart } of tag.attributes) {
      if (!this.dialects.some(({ hint, dialect }) => dialect.inAttributes && hint.test(rawValue))) continue;
      const limit = valueStart + rawValue.length;
      for (let at = this.nextOpener(valueStart); at < limit; )
        at = this.nextOpener(this.readMacro(at, limit, "attribute") ?? at + 1);
    }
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

import { decodeHTMLStrict } from "entities";
import { type ParserError, Token } from "parse5";
import { isHeading, nameSet } from "../../../../shared/src/elements.ts";
import { NEVER_ENDS, type PlacedFinding, type Range } from "../../base/diagnostics.ts";
import { DEFAULT_LIMITS, type Limits } from "../../base/limits.ts";
import { type ParsedElement, type ParseWatcher, parseHtml } from "./parse.ts";

/** The parser repairs markup without a word. This watches it at work, and says what it had to repair. */

export interface WrittenTag extends Range {
  name: string;
  attributes: Token.Attribute[];
}

const OPTIONAL_END = nameSet("p li dt dd rt rp optgroup option caption colgroup thead tbody tfoot tr td th");
const PAGE_PARTS = nameSet("html head body");
const LISTS = nameSet("ul ol menu dir template");

const SYNTAX_ERRORS: Record<string, [PlacedFinding["severity"], string]> = {
  ...Object.fromEntries(Object.entries(NEVER_ENDS).map(([code, message]) => [code, ["error", message]])),
  "duplicate-attribute": ["warning", "This attribute is given twice. Only the first counts."],
  "missing-attribute-value": ["warning", "This attribute has no value after its equals sign."],
  "missing-whitespace-between-attributes": ["warning", "A space or a quote is missing between these attributes."],
  "unexpected-character-in-attribute-name": ["warning", "This tag has a stray quote, or lacks its closing >."],
  "unknown-named-character-reference": ["warning", "This entity does not exist, and is shown as typed."],
};

/** They need no tag each, so the limits on nodes do not bound them. */
const MOST_SYNTAX_ERRORS = 10_000;

const rangeOf = (location: Token.Location | null | undefined): Range => ({
  start: location?.startOffset ?? 0,
  end: location?.endOffset ?? 0,
});

/** The quick tokenizer reads these mistakes without a word: joined attributes, and entities that do not exist. */
const needsSlowReading = (markup: string): boolean =>
  /=(?:"[^"]*"|'[^']*')[a-z]/i.test(markup) ||
  (markup.match(/&[a-z\d]+;/gi) ?? []).some((entity) => decodeHTMLStrict(entity) === entity);

/** The faults in some markup, and its start tags, once a parser has read it. */
export class Audit implements ParseWatcher {
  readonly readsSlowly: boolean;
  readonly findings: PlacedFinding[] = [];
  readonly tags: WrittenTag[] = [];
  private readonly open: ParsedElement[] = [];
  /** Findings about elements that ended early, by where they start. A later end tag shows them to be misnested. */
  private readonly unclosed = new Map<number, PlacedFinding>();
  private readonly endedEarly = new Map<string, { at: number; by: string }[]>();
  /** The starts of elements that need no further finding. */
  private readonly settled = new Set<number>();
  private token: Token.TagToken | undefined;
  /** How many calls for `token` are under way. */
  private calls = 0;
  private hasCreated = false;
  /** What an end tag in hand finds open: its element, and those inside that. */
  private ending: ParsedElement[] = [];
  private wasReopened = false;
  /** In lower case. The parser gives the token the spelling of an SVG element that it ends. */
  private endName = "";
  private lastEnd = 0;
  private syntaxErrors = 0;

  constructor(
    readonly markup: string,
    /** Whether the markup is a macro's body. */
    private readonly isBody: boolean,
  ) {
    this.readsSlowly = needsSlowReading(markup);
  }

  beforeTag(token: Token.TagToken): void {
    if (this.calls++ > 0) return;
    this.hasCreated = false;
    if (token.type === Token.TokenType.END_TAG) {
      if (PAGE_PARTS.has(token.tagName)) return;
      this.beforeEndTag(token);
    }
    this.token = token;
  }

  afterTag(token: Token.TagToken): void {
    if (--this.calls > 0 || !this.token) return;
    const range = rangeOf(token.location);
    this.token = undefined;
    this.lastEnd = range.end;
    if (token.type === Token.TokenType.END_TAG) this.afterEndTag(this.endName, range);
    else this.afterStartTag(token, range);
  }

  comment(token: Token.CommentToken): void {
    this.lastEnd = rangeOf(token.location).end;
  }

  created(): void {
    this.hasCreated = true;
  }

  pushed(element: ParsedElement): void {
    this.open.push(element);
  }

  end(): void {
    for (const element of this.open.toReversed()) this.popped(element);
    for (const finding of this.unclosed.values()) this.findings.push(finding);
  }

  private warn(code: string, message: string, range: Range): void {
    this.findings.push({ code, severity: "warning", message, start: range.start, end: range.end });
  }

  syntaxError({ code, startOffset }: ParserError): void {
    const known = SYNTAX_ERRORS[code];
    if (!known || ++this.syntaxErrors > MOST_SYNTAX_ERRORS) return;
    // The parser notices these at their end, but the author needs their start.
    const start = code.startsWith("eof")
      ? this.lastEnd + this.markup.slice(this.lastEnd).search(/<(?:\/?[a-z]|!--)/i)
      : code.endsWith("reference")
        ? this.markup.lastIndexOf("&", startOffset)
        : startOffset;
    const previous = this.findings.at(-1);
    if (previous?.message === known[1] && previous.start >= this.lastEnd && !code.endsWith("reference")) return;
    this.findings.push({ code: "markup-broken", severity: known[0], message: known[1], start, end: start + 1 });
  }

  movedBefore(table: ParsedElement): void {
    const range = rangeOf(table.startTag);
    if (this.findings.at(-1)?.start === range.start) return;
    this.warn("markup-misplaced", "This table has content outside its cells, which is shown before the table.", range);
  }

  private afterStartTag(token: Token.TagToken, range: Range): void {
    const name = token.tagName;
    if (PAGE_PARTS.has(name)) return;
    this.tags.push({ name, attributes: token.attrs, start: range.start, end: range.end });
    if (!this.hasCreated) this.warn("markup-misplaced", `<${name}> cannot stand here, and is ignored.`, range);
    else if (token.selfClosing && !token.ackSelfClosing) {
      // Drupal reads its own elements that way.
      if (!name.startsWith("drupal-")) this.warn("markup-unclosed", `<${name}/> does not close itself in HTML.`, range);
      this.settled.add(range.start);
    } else if (name === "li" && !this.isBody && !this.open.some(({ tagName }) => LISTS.has(tagName))) {
      this.warn("markup-misplaced", "<li> is not inside a list.", range);
    }
  }

  private beforeEndTag({ tagName: name, attrs, location }: Token.TagToken): void {
    if (attrs.length > 0) this.warn("markup-broken", "An end tag cannot have attributes.", rangeOf(location));
    const index = this.open.findLastIndex(
      ({ tagName }) => tagName === name || tagName.toLowerCase() === name || (isHeading(name) && isHeading(tagName)),
    );
    this.ending = index < 0 ? [] : this.open.slice(index);
    const at = this.ending[0]?.startTag?.startOffset ?? -1;
    this.endName = name;
    this.wasReopened = this.unclosed.has(at);
    if (index >= 0) this.settled.add(at);
  }

  private afterEndTag(name: string, range: Range): void {
    const target = this.ending[0];
    const stillOpen = this.ending.find((element) => element !== target && this.open.includes(element));
    if (!target || this.wasReopened) this.reportLateEnd(name, range);
    else if (stillOpen) {
      this.warn("markup-misnested", `</${name}> comes while <${stillOpen.tagName}> inside it is still open.`, range);
    } else if (target.tagName.toLowerCase() !== name) {
      this.warn("markup-misnested", `</${name}> ends a <${target.tagName}>.`, range);
    }
  }

  private reportLateEnd(name: string, range: Range): void {
    // A macro's body may start and end in the middle of a paragraph.
    if (name === "p" && this.isBody) return;
    const early = this.endedEarly.get(name)?.pop();
    if (early) {
      this.unclosed.delete(early.at);
      this.settled.add(early.at);
      this.warn("markup-misnested", `</${name}> comes too late: ${early.by} has already ended its <${name}>.`, range);
    } else this.warn("markup-stray-end-tag", `</${name}> has no start tag.`, range);
  }

  popped(element: ParsedElement): void {
    const index = this.open.lastIndexOf(element);
    if (index === this.open.length - 1) this.open.pop();
    else if (index >= 0) this.open.splice(index, 1);
    const { tagName: name, startTag } = element;
    const range = rangeOf(startTag);
    if (!startTag || this.settled.has(range.start) || this.unclosed.has(range.start)) return;
    const { token } = this;
    // An element that is opened and closed by one token, as a form in a table is, lacks nothing.
    if (token?.location?.startOffset === range.start) return;
    const by = token && `<${this.markup[rangeOf(token.location).start + 1] === "/" ? "/" : ""}${token.tagName}>`;
    const early = this.endedEarly.get(name) ?? [];
    this.endedEarly.set(name, early);
    if (OPTIONAL_END.has(name)) early.length = 0;
    if (by && !(OPTIONAL_END.has(name) && token.tagName === name)) early.push({ at: range.start, by });
    if (OPTIONAL_END.has(name)) return;
    const message = `<${name}> is not closed${by ? ` before ${by}` : ""}.`;
    this.unclosed.set(range.start, {
      code: "markup-unclosed",
      severity: "warning",
      message,
      start: range.start,
      end: range.end,
    });
  }
}

const UNLIMITED: Limits = {
  ...DEFAULT_LIMITS,
  depth: Number.POSITIVE_INFINITY,
  attributes: Number.POSITIVE_INFINITY,
  nodes: Number.POSITIVE_INFINITY,
  expandedLength: Number.POSITIVE_INFINITY,
};

/** An audit with a parse of its own, for markup that no build has watched. */
export function auditMarkup(markup: string, isBody: boolean): Audit {
  const watcher = new Audit(markup, isBody);
  if (/[<&]/.test(markup)) parseHtml(markup, UNLIMITED, { watcher });
  return watcher;
}

import { decodeHTMLStrict } from "entities";
import { type DefaultTreeAdapterMap, defaultTreeAdapter, html, type ParserError, type Token } from "parse5";
import { isHeading, nameSet } from "../../../../shared/src/elements.ts";
import { NEVER_ENDS, type PlacedFinding, type Range } from "../../base/diagnostics.ts";
import { LocatingParser } from "./locating-parser.ts";
import type { ParsedElement } from "./parse.ts";
import { BulkTokenizer } from "./tokenizer.ts";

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

class Audit {
  readonly findings: PlacedFinding[] = [];
  readonly tags: WrittenTag[] = [];
  private readonly open: ParsedElement[] = [];
  /** Findings about elements that ended early, by where they start. A later end tag shows them to be misnested. */
  private readonly unclosed = new Map<number, PlacedFinding>();
  private readonly endedEarly = new Map<string, { at: number; by: string }[]>();
  /** The starts of elements that need no further finding. */
  private readonly settled = new Set<number>();
  private token: Token.TagToken | undefined;
  private created = false;
  private lastEnd = 0;
  private syntaxErrors = 0;

  constructor(
    private readonly markup: string,
    private readonly isBody: boolean,
  ) {}

  run(): void {
    const treeAdapter: typeof defaultTreeAdapter = {
      ...defaultTreeAdapter,
      createElement: (name, namespace, attributes) => {
        this.created = true;
        return defaultTreeAdapter.createElement(name, namespace, attributes);
      },
      // Only what is pushed out of a table is inserted rather than appended.
      insertBefore: (parent, node, table) => {
        defaultTreeAdapter.insertBefore(parent, node, table);
        this.reportOutsideCells(table as ParsedElement);
      },
      insertTextBefore: (parent, text, table) => {
        defaultTreeAdapter.insertTextBefore(parent, text, table);
        this.reportOutsideCells(table as ParsedElement);
      },
      // Where text ends is of no use here.
      updateNodeSourceCodeLocation() {},
      onItemPush: (element) => void this.open.push(element),
      onItemPop: (element) => this.popped(element),
    };
    const parser = LocatingParser.getFragmentParser<DefaultTreeAdapterMap>(
      treeAdapter.createElement("div", html.NS.HTML, []),
      {
        treeAdapter,
        onParseError: (error) => this.syntaxError(error),
      },
    );
    if (!needsSlowReading(this.markup)) parser.tokenizer = new BulkTokenizer(parser, Number.POSITIVE_INFINITY);
    const { onStartTag, onEndTag, onComment } = parser;
    parser.onStartTag = (token) => this.startTag(token, () => onStartTag.call(parser, token));
    parser.onEndTag = (token) => this.endTag(token, () => onEndTag.call(parser, token));
    parser.onComment = (token) => {
      this.lastEnd = rangeOf(token.location).end;
      onComment.call(parser, token);
    };
    parser.tokenizer.write(this.markup, true);
    for (const element of this.open.toReversed()) this.popped(element);
    for (const finding of this.unclosed.values()) this.findings.push(finding);
  }

  private warn(code: string, message: string, range: Range): void {
    this.findings.push({ code, severity: "warning", message, start: range.start, end: range.end });
  }

  private syntaxError({ code, startOffset }: ParserError): void {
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

  private reportOutsideCells(table: ParsedElement): void {
    const range = rangeOf(table.sourceCodeLocation?.startTag);
    if (this.findings.at(-1)?.start === range.start) return;
    this.warn("markup-misplaced", "This table has content outside its cells, which is shown before the table.", range);
  }

  private startTag(token: Token.TagToken, process: () => void): void {
    // The parser handles some tokens twice.
    if (this.token) return void process();
    const range = rangeOf(token.location);
    this.token = token;
    this.created = false;
    process();
    this.token = undefined;
    this.lastEnd = range.end;
    const name = token.tagName;
    if (PAGE_PARTS.has(name)) return;
    this.tags.push({ name, attributes: token.attrs, start: range.start, end: range.end });
    if (!this.created) this.warn("markup-misplaced", `<${name}> cannot stand here, and is ignored.`, range);
    else if (token.selfClosing && !token.ackSelfClosing) {
      // Drupal reads its own elements that way.
      if (!name.startsWith("drupal-")) this.warn("markup-unclosed", `<${name}/> does not close itself in HTML.`, range);
      this.settled.add(range.start);
    } else if (name === "li" && !this.isBody && !this.open.some(({ tagName }) => LISTS.has(tagName))) {
      this.warn("markup-misplaced", "<li> is not inside a list.", range);
    }
  }

  private endTag(token: Token.TagToken, process: () => void): void {
    const name = token.tagName;
    if (this.token || PAGE_PARTS.has(name)) return void process();
    const range = rangeOf(token.location);
    if (token.attrs.length > 0) this.warn("markup-broken", "An end tag cannot have attributes.", range);
    const index = this.open.findLastIndex(
      ({ tagName }) => tagName.toLowerCase() === name || (isHeading(name) && isHeading(tagName)),
    );
    const target = this.open[index];
    const inner = this.open.slice(index + 1);
    const at = target?.sourceCodeLocation?.startOffset ?? -1;
    const reopened = this.unclosed.has(at);
    if (target) this.settled.add(at);
    this.token = token;
    process();
    this.token = undefined;
    this.lastEnd = range.end;

    const stillOpen = target && inner.find((element) => this.open.includes(element));
    if (!target || reopened) this.reportLateEnd(name, range);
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

  private popped(element: ParsedElement): void {
    const index = this.open.lastIndexOf(element);
    if (index >= 0) this.open.splice(index, 1);
    const { tagName: name, sourceCodeLocation: location } = element;
    const range = rangeOf(location?.startTag);
    if (!location || this.settled.has(range.start) || this.unclosed.has(range.start)) return;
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

/** The faults in some markup, and its start tags. `isBody` says that it is a macro's body. */
export function auditMarkup(markup: string, isBody = false): { findings: PlacedFinding[]; tags: WrittenTag[] } {
  const audit = new Audit(markup, isBody);
  if (/[<&]/.test(markup)) audit.run();
  return audit;
}

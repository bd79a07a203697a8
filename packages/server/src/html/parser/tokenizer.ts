import { decodeHTML, decodeHTMLAttribute } from "entities";
import {
  type DefaultTreeAdapterMap,
  type ErrorCodes,
  html,
  InsertionMode,
  type Parser,
  Token,
  Tokenizer,
  TokenizerMode,
} from "parse5";
import { NEVER_ENDS } from "../../base/diagnostics.ts";
import { LimitError } from "../../base/errors.ts";

const { TokenType } = Token;
const [BANG, QUOTE, APOSTROPHE, DASH, SLASH, LESS, EQUALS, GREATER] = [0x21, 0x22, 0x27, 0x2d, 0x2f, 0x3c, 0x3d, 0x3e];

/** Texts come in many of the engine's representations, which makes looking the method up on each of them slow. */
const { charCodeAt } = String.prototype;
const codeAt = (text: string, index: number): number => charCodeAt.call(text, index);

const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13 || code === 12;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;
/** Letters, digits, `-` and `_`. A name with anything else is left to parse5. */
const isInName = (code: number): boolean => isLetter(code) || (code >= 48 && code <= 58) || code === 45 || code === 95;

export interface Unended {
  message: string;
  start: number;
}

interface Name {
  /** As written. */
  codes: number[];
  lower: string;
  id: html.TAG_ID;
}

const LONGEST_NAME = 64;
const HASH_MASK = 0xfff;
/** Names seen lately, by hash. Reusing them spares a string for each tag, and makes later comparisons quick. */
const recentNames: (Name | undefined)[] = new Array(HASH_MASK + 1).fill(undefined);
/** A property key is the engine's one copy of a string, and holds on to no source text. */
const intern = (text: string): string => Object.keys({ [text]: 0 })[0] as string;

/** For so few characters, `startsWith` costs more than the comparison. */
function isNameAt(markup: string, start: number, end: number, { codes }: Name): boolean {
  if (codes.length !== end - start) return false;
  for (let index = 0; index < codes.length; index++) if (codeAt(markup, start + index) !== codes[index]) return false;
  return true;
}

function spanning(startOffset: number, endOffset: number): Token.Location {
  return { startLine: -1, startCol: -1, startOffset, endLine: -1, endCol: -1, endOffset };
}

/**
 * parse5's tokenizer, with a shortcut: plain text, tags and comments are read whole rather than a character at a time.
 * Whatever is unusual is left to parse5, and a property test holds the two to the same tree. It takes one chunk, and
 * of locations it keeps only the offsets of nodes and tags: no lines, columns or places of attributes. Start tags
 * always have theirs, so that a finding about one needs no second parse.
 */
export class BulkTokenizer extends Tokenizer {
  /** A tag or comment that runs to the end of the markup. */
  unended: Unended | undefined;
  /** A place just after the `<` of the last token that parse5 began. */
  private begun = 0;
  private markup = "";
  private hasReturns = false;
  /** Where the last `read…` stopped. */
  private at = 0;

  constructor(
    private readonly parser: Parser<DefaultTreeAdapterMap>,
    private readonly maxAttributes: number,
  ) {
    super(parser.options, parser);
    this.preprocessor.bufferWaterline = Number.POSITIVE_INFINITY;
  }

  protected override _runParsingLoop(): void {
    const { preprocessor } = this;
    const markup = preprocessor.html;
    this.markup = markup;
    this.hasReturns = markup.includes("\r");
    const plain = !markup.includes("\0");
    while (this.active) {
      const betweenTokens = this.state === TokenizerMode.DATA && this.currentCharacterToken === null;
      if (plain && betweenTokens && (preprocessor.pos < 0 || codeAt(markup, preprocessor.pos) === GREATER)) {
        while (this.state === TokenizerMode.DATA && this.emitTextAndTag());
      }
      this._callState(this._consume());
    }
  }

  protected override _createStartTagToken(): void {
    this.begun = this.preprocessor.pos;
    super._createStartTagToken();
    (this.currentToken as Token.TagToken).location ??= spanning(this.begun - 1, -1);
  }

  protected override _createEndTagToken(): void {
    this.begun = this.preprocessor.pos;
    super._createEndTagToken();
  }

  protected override _createCommentToken(offset: number): void {
    this.begun = this.preprocessor.pos;
    super._createCommentToken(offset);
  }

  protected override _err(code: ErrorCodes, offset?: number): void {
    const message = NEVER_ENDS[code];
    if (message) this.unended = { message, start: this.markup.lastIndexOf("<", this.begun) };
    super._err(code, offset);
  }

  protected override _leaveAttrName(): void {
    super._leaveAttrName();
    if ((this.currentToken as Token.TagToken).attrs.length > this.maxAttributes) {
      throw new LimitError("attributes", this.maxAttributes, "The number of attributes on an element");
    }
  }

  /** Emits the text up to the next tag or comment, and that too. Does nothing unless it can do both. */
  private emitTextAndTag(): boolean {
    const { markup, parser } = this;
    const start = this.preprocessor.pos + 1;
    if (start >= markup.length) return false;
    let first = start;
    while (first < markup.length && isSpace(codeAt(markup, first))) first++;
    const found = first < markup.length && codeAt(markup, first) === LESS ? first : markup.indexOf("<", first);
    const end = found < 0 ? markup.length : found;
    const token = found < 0 ? null : codeAt(markup, end + 1) === BANG ? this.readComment(end) : this.readTag(end);
    if (token === undefined || (end > start && !this.emitText(start, end, first === end))) return false;
    const next = token ? this.at : end;
    this.preprocessor.pos = next - 1;
    this.currentLocation = this.locate(next, -1);
    if (!token) return false;
    if (token.type === TokenType.COMMENT) parser.onComment(token);
    else if (token.type === TokenType.END_TAG) parser.onEndTag(token);
    else {
      this.lastStartTagName = token.tagName;
      parser.onStartTag(token);
    }
    return true;
  }

  private emitText(start: number, end: number, blank: boolean): boolean {
    const { parser } = this;
    // parse5 emits words and white space apart. Only in these modes does it treat them alike.
    const mode = parser.insertionMode;
    const alike = mode === InsertionMode.IN_BODY || mode === InsertionMode.IN_CELL || mode === InsertionMode.IN_CAPTION;
    if (!blank && (!alike || parser.skipNextNewLine)) return false;
    const chars = this.slice(start, end);
    const location = this.locate(this.currentLocation?.startOffset ?? start, end);
    if (blank) parser.onWhitespaceCharacter({ type: TokenType.WHITESPACE_CHARACTER, chars, location });
    else
      parser.onCharacter({
        type: TokenType.CHARACTER,
        chars: chars.includes("&") ? decodeHTML(chars) : chars,
        location,
      });
    return true;
  }

  private readComment(start: number): Token.CommentToken | undefined {
    const { markup } = this;
    if (codeAt(markup, start + 2) !== DASH || codeAt(markup, start + 3) !== DASH) return undefined;
    // The first `--` has to be the end. `<!-->` and `<!--->` end before they have one.
    const end = markup.indexOf("--", start + 4);
    if (end < 0 || codeAt(markup, end + 2) !== GREATER) return undefined;
    if (codeAt(markup, codeAt(markup, start + 4) === DASH ? start + 5 : start + 4) === GREATER) return undefined;
    this.at = end + 3;
    return { type: TokenType.COMMENT, data: this.slice(start + 4, end), location: this.locate(start, end + 3) };
  }

  private readTag(start: number): Token.TagToken | undefined {
    const { markup } = this;
    const closes = codeAt(markup, start + 1) === SLASH;
    const name = this.readName(start + (closes ? 2 : 1));
    if (!name) return undefined;
    let attrs: Token.Attribute[] = [];
    for (;;) {
      let at = this.at;
      while (isSpace(codeAt(markup, at))) at++;
      const selfClosing = codeAt(markup, at) === SLASH;
      const last = selfClosing ? at + 1 : at;
      if (codeAt(markup, last) === GREATER) {
        this.at = last + 1;
        const type = closes ? TokenType.END_TAG : TokenType.START_TAG;
        const location = closes ? this.locate(start, this.at) : spanning(start, this.at);
        return { type, tagName: name.lower, tagID: name.id, selfClosing, ackSelfClosing: false, attrs, location };
      }
      const attribute = attrs.length < this.maxAttributes ? this.readAttribute(at) : undefined;
      if (!attribute) return undefined;
      for (const earlier of attrs) if (earlier.name === attribute.name) return undefined;
      if (attrs.length === 0) attrs = [attribute];
      else attrs.push(attribute);
    }
  }

  /** A bare name, or a name with a quoted value right after its `=`. */
  private readAttribute(start: number): Token.Attribute | undefined {
    const { markup } = this;
    const name = this.readName(start)?.lower;
    if (name === undefined) return undefined;
    if (codeAt(markup, this.at) !== EQUALS) return { name, value: "" };
    const quote = codeAt(markup, this.at + 1);
    if (quote !== QUOTE && quote !== APOSTROPHE) return undefined;
    const end = markup.indexOf(quote === QUOTE ? '"' : "'", this.at + 2);
    if (end < 0) return undefined;
    const value = this.slice(this.at + 2, end);
    this.at = end + 1;
    return { name, value: value.includes("&") ? decodeHTMLAttribute(value) : value };
  }

  private readName(start: number): Name | undefined {
    const { markup } = this;
    let code = codeAt(markup, start);
    if (!isLetter(code)) return undefined;
    let end = start;
    let hash = 0;
    for (; isInName(code); code = codeAt(markup, ++end)) hash = (hash * 31 + code) & HASH_MASK;
    if (end - start > LONGEST_NAME) return undefined;
    this.at = end;
    const recent = recentNames[hash];
    if (recent && isNameAt(markup, start, end, recent)) return recent;
    const written = markup.slice(start, end);
    const lower = intern(written.toLowerCase());
    const name = { codes: Array.from(written, (letter) => codeAt(letter, 0)), lower, id: html.getTagID(lower) };
    recentNames[hash] = name;
    return name;
  }

  private slice(start: number, end: number): string {
    const text = this.markup.slice(start, end);
    return this.hasReturns ? text.replace(/\r\n?/g, "\n") : text;
  }

  private locate(startOffset: number, endOffset: number): Token.Location | null {
    return this.options.sourceCodeLocationInfo ? spanning(startOffset, endOffset) : null;
  }
}

import { BLOCK_ELEMENTS, CODE_ELEMENTS, nameSet, VOID_ELEMENTS } from "../../../shared/src/elements.ts";
import { matchAt, readStartTag, type StartTag } from "../../../shared/src/start-tag.ts";
import type { MacroTag } from "../dialects/define.ts";
import type { Format } from "../formats/compile.ts";
import type { DialectSyntax } from "./syntax.ts";

/** An open block element, other than a paragraph. */
export interface Container {
  name: string;
  parent?: Container;
}

export interface ScannedTag {
  tag: MacroTag;
  start: number;
  syntax: DialectSyntax;
  inAttribute: boolean;
  container?: Container;
}

const RAW_TEXT = nameSet("script style textarea title xmp iframe noembed noframes noscript");
const COMMENT_END = /--!?>/g;
const END_TAG = /<\/([a-zA-Z][^\s/>]*)[^>]*>?/y;
const SIBLINGS: Record<string, string[]> = {
  li: ["li"],
  dt: ["dt", "dd"],
  dd: ["dt", "dd"],
  td: ["td", "th"],
  th: ["td", "th"],
  tr: ["td", "th", "tr"],
};

/** Finds macro tags in one pass, knowing enough HTML to skip comments, code and the inside of tags. */
class Scanner {
  readonly found: ScannedTag[] = [];
  private container: Container | undefined;
  private readonly openCount = new Map<string, number>();
  private codeDepth = 0;

  constructor(
    private readonly source: string,
    private readonly format: Format,
    private readonly dialects: DialectSyntax[],
  ) {}

  scan(): void {
    const { source, format } = this;
    const skipped = format.verbatim ? `|(?<skipped>${format.verbatim})` : "";
    const next = new RegExp(`${format.syntax.opener}${format.readsHtml ? "|<!--|</?[a-zA-Z]" : ""}${skipped}`, "g");
    for (let match = next.exec(source); match; match = next.exec(source)) {
      if (match.groups?.skipped) continue;
      const { index } = match;
      next.lastIndex = this.readMacro(index, source.length, false) ?? this.readMarkup(index) ?? index + 1;
    }
  }

  private readMacro(start: number, limit: number, inAttribute: boolean): number | undefined {
    for (const syntax of this.dialects) {
      if ((inAttribute && !syntax.dialect.inAttributes) || !matchAt(syntax.opener, this.source, start)) continue;
      const tag = syntax.dialect.parse(this.source, start, syntax.macros);
      if (!tag || tag.end > limit || tag.end <= start || !syntax.macros.has(tag.name)) continue;
      if (this.codeDepth > 0 && !this.format.macrosInCode && tag.kind !== "escape" && !inAttribute) continue;
      if (inAttribute && (tag.kind === "close" || tag.kind === "malformed")) continue;
      this.found.push({ tag, start, syntax, inAttribute, container: this.container });
      return tag.end;
    }
    return undefined;
  }

  private readMarkup(start: number): number | undefined {
    const { source } = this;
    if (!this.format.readsHtml || source[start] !== "<") return undefined;
    if (source.startsWith("<!--", start))
      return matchAt(COMMENT_END, source, start + 2) ? COMMENT_END.lastIndex : source.length;
    const endTag = matchAt(END_TAG, source, start);
    if (endTag) {
      this.close((endTag[1] ?? "").toLowerCase());
      return start + endTag[0].length;
    }
    const tag = readStartTag(source, start);
    if (!tag) return source.length;
    this.readAttributes(tag);
    this.open(tag.name);
    if (!RAW_TEXT.has(tag.name)) return tag.end;
    return matchAt(new RegExp(`</${tag.name}`, "gi"), source, tag.end)?.index ?? source.length;
  }

  private readAttributes(tag: StartTag): void {
    for (const { rawValue, valueStart } of tag.attributes) {
      if (!this.dialects.some(({ hint, dialect }) => dialect.inAttributes && hint.test(rawValue))) continue;
      const limit = valueStart + rawValue.length;
      for (let at = valueStart; at < limit; ) at = this.readMacro(at, limit, true) ?? at + 1;
    }
  }

  private open(name: string): void {
    if (CODE_ELEMENTS.has(name)) this.codeDepth++;
    if (name === "p" || VOID_ELEMENTS.has(name) || !BLOCK_ELEMENTS.has(name)) return;
    while (this.container && SIBLINGS[name]?.includes(this.container.name)) this.pop();
    this.container = { name, parent: this.container };
    this.openCount.set(name, (this.openCount.get(name) ?? 0) + 1);
  }

  private close(name: string): void {
    if (CODE_ELEMENTS.has(name) && this.codeDepth > 0) this.codeDepth--;
    if (this.openCount.get(name)) while (this.pop() !== name);
  }

  private pop(): string {
    const { name, parent } = this.container as Container;
    this.container = parent;
    this.openCount.set(name, (this.openCount.get(name) ?? 1) - 1);
    return name;
  }
}

export function scanTags(source: string, format: Format, accepts: (syntax: DialectSyntax) => boolean): ScannedTag[] {
  const dialects = format.syntax.dialects.filter((syntax) => accepts(syntax) && syntax.hint.test(source));
  if (dialects.length === 0) return [];
  const scanner = new Scanner(source, format, dialects);
  scanner.scan();
  return scanner.found;
}

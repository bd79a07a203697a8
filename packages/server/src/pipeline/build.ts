import { decodeHTML, decodeHTMLAttribute } from "entities";
import { BLOCK_ELEMENTS, CODE_ELEMENTS } from "../../../shared/src/elements.ts";
import { addParagraphs } from "../builtin-filters/auto-paragraphs.ts";
import type { Range } from "../diagnostics.ts";
import { LimitError, wrongResult } from "../errors.ts";
import { withinTimeLimit } from "../filters/time-limit.ts";
import type { Format } from "../formats/compile.ts";
import { type Call, type Passage, sourceOffset } from "../macros/call.ts";
import { hasPlaceholder } from "../macros/placeholders.ts";
import type { Verdict } from "../policy/policy.ts";
import type { Treatment } from "../policy/settings.ts";
import { urlRewriter } from "../policy/url-filters.ts";
import type { UrlRewriter } from "../policy/value-checks.ts";
import {
  type Attribute,
  isBlank,
  isBlock,
  isElement,
  type Node,
  needsGap,
  type Origin,
  type TextNode,
  text,
} from "../tree/nodes.ts";
import {
  attributesOf,
  childrenOf,
  isParsedText,
  namespaceOf,
  type ParsedElement,
  type ParsedNode,
  parseHtml,
} from "../tree/parse.ts";
import type { Unended } from "../tree/tokenizer.ts";
import type { Job } from "./job.ts";
import { buildOutput } from "./output.ts";

const rangeOf = (location: { startOffset: number; endOffset: number } | null | undefined): Range | undefined =>
  location ? { start: location.startOffset, end: location.endOffset } : undefined;

const OUTCOMES: Record<Treatment, string> = {
  unwrap: "only its content is shown",
  drop: "it is not shown",
  escape: "it is shown as text",
};

/** Builds a fresh tree from what the policy permits, with each macro's output in the place of its placeholder. */
class TreeBuilder {
  private readonly rewrite: UrlRewriter | undefined;
  private readonly shownTags = new Set<number>();
  /** Where a block's tag has just been removed, and what came before it. */
  private gap: { into: Node[]; left: Node | undefined } | undefined;
  /** Kept because reading the end of merged text would copy all of it each time. */
  private lastAdded: Node | undefined;

  constructor(
    private readonly format: Format,
    private readonly job: Job,
    private readonly markup: string,
    /** Absent where nothing is reported. */
    private readonly passage: Passage | undefined,
    /** Whether the parser's offsets are offsets in the passage, which they are not after a generator. */
    private readonly located: boolean,
    private readonly keepsRefused: boolean,
  ) {
    this.rewrite = urlRewriter(format, job);
  }

  build(unsafe: ParsedNode[], textOnly = false, into: Node[] = []): Node[] {
    for (const node of unsafe) {
      const extent = rangeOf(node.sourceCodeLocation);
      if (isParsedText(node)) this.addText(node.value, extent, textOnly, into);
      else if ("tagName" in node) this.addElement(node, textOnly, into);
      else if ("data" in node) this.addComment(this.asTyped(node.data), extent, into);
    }
    return into;
  }

  private add(node: Node, into: Node[]): void {
    const { gap } = this;
    if (gap?.into === into) {
      this.gap = undefined;
      if (needsGap(gap.left, node)) this.add(text(" "), into);
    }
    this.lastAdded = node;
    const previous = node.type === "text" && !node.call && !this.keepsRefused ? into.at(-1) : undefined;
    // Text on both sides of a removed tag is one text, so that a blank line there still starts a paragraph.
    if (previous?.type === "text" && !previous.call) previous.value += (node as TextNode).value;
    else into.push(node);
  }

  private addComment(value: string, extent: Range | undefined, into: Node[]): void {
    if (this.format.policy.keepsComment(value)) into.push({ type: "comment", value, extent });
    else if (this.keepsRefused) {
      into.push({
        type: "refused",
        origin: { name: "#comment", open: extent, extent },
        unwrapped: false,
        children: [],
      });
    }
  }

  private asTyped(value: string): string {
    return this.job.calls.size === 0 ? value : this.job.calls.replace(value, (call) => call.source);
  }

  private addText(value: string, extent: Range | undefined, textOnly: boolean, into: Node[]): void {
    if (this.job.calls.size === 0 || !hasPlaceholder(value)) {
      this.add({ type: "text", value, extent }, into);
      return;
    }
    for (const piece of this.job.calls.split(value)) {
      if (typeof piece === "string") this.add({ type: "text", value: piece, extent }, into);
      else if (piece.escaped !== undefined) this.add({ type: "text", value: piece.escaped, call: piece, extent }, into);
      else if (textOnly) this.add({ type: "text", value: decodeHTML(piece.source), call: piece, extent }, into);
      else this.add(this.expand(piece, extent), into);
    }
  }

  private expand(call: Call, extent: Range | undefined): Node {
    const { output = decodeHTML(call.source) } = call;
    let children: Node[];
    try {
      children = typeof output === "string" ? [text(output)] : buildOutput(output, this.format, this.job);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.job.reportCall(call, { code: "limit-exceeded", severity: "error", message: error.message });
      children = [];
    }
    const block = children.some(isBlock) || (call.macro?.display === "block" && call.output !== undefined);
    return { type: "macro", call, block, children, extent };
  }

  /** Values are checked after their macros have expanded. */
  private expandAttributes(attributes: Attribute[]): Attribute[] {
    if (this.job.calls.size === 0 || !attributes.some(({ value }) => hasPlaceholder(value))) return attributes;
    const toText = (call: Call): string =>
      call.escaped ?? (typeof call.output === "string" ? call.output : decodeHTMLAttribute(call.source));
    return attributes.map(({ name, value }) => ({ name, value: this.job.calls.replace(value, toText) }));
  }

  private addElement(unsafe: ParsedElement, inText: boolean, into: Node[]): void {
    const written = attributesOf(unsafe);
    const namespace = namespaceOf(unsafe.namespaceURI);
    const { tagName } = unsafe;
    const verdict = this.format.policy.review(
      { name: tagName, namespace, attributes: this.expandAttributes(written) },
      this.rewrite,
    );
    const { action, name, attributes, refused } = verdict;
    const location = unsafe.sourceCodeLocation;
    const origin: Origin | undefined = this.located
      ? {
          name: tagName,
          open: rangeOf(location?.startTag),
          close: rangeOf(location?.endTag),
          extent: rangeOf(location),
          refused,
          altered: attributes !== written,
        }
      : undefined;
    const textOnly =
      inText ||
      namespace !== undefined ||
      tagName === "select" ||
      (CODE_ELEMENTS.has(tagName) && !this.format.macrosInCode);
    if (action !== "keep") {
      this.addRefused(unsafe, verdict, origin, textOnly, into);
      return;
    }
    if (refused) {
      for (const attribute of refused) {
        this.refuse(
          "attribute-not-allowed",
          `The ${attribute} attribute of <${tagName}> is not allowed, or not with this value.`,
          origin,
        );
      }
    }
    const { gap } = this;
    // The copy has no spare room, which for most elements would be larger than the element.
    const children = this.build(childrenOf(unsafe), textOnly).slice();
    this.gap = gap;
    this.add({ type: "element", name, namespace, attributes, children, origin, block: verdict.block }, into);
  }

  private addRefused(
    unsafe: ParsedElement,
    { action, lacks }: Verdict,
    origin: Origin | undefined,
    textOnly: boolean,
    into: Node[],
  ): void {
    const { tagName, sourceCodeLocation: location } = unsafe;
    // An element that the parser implied, such as a tbody, is not the author's mistake, and has no tags to show.
    const treatment = action === "escape" && !location?.startTag ? "unwrap" : (action as Treatment);
    if (!origin || origin.open) {
      const cause = lacks ? `needs an allowed ${lacks} attribute` : "is not allowed";
      this.refuse("element-not-allowed", `<${tagName}> ${cause}; ${OUTCOMES[treatment]}.`, origin);
    }
    const children = this.keepsRefused && origin ? [] : into;
    if (origin && children !== into)
      into.push({ type: "refused", origin, unwrapped: treatment === "unwrap", children });
    if (treatment === "drop") return;
    const addBoundary = (tag: Parameters<typeof rangeOf>[0]): void => {
      // The parser repeats an unclosed `<b>` in each later block, but the author wrote it once.
      if (treatment === "escape" && tag && !this.shownTags.has(tag.startOffset)) {
        this.shownTags.add(tag.startOffset);
        this.add(text(this.asTyped(this.markup.slice(tag.startOffset, tag.endOffset))), children);
      } else if (action === "unwrap" && children === into && BLOCK_ELEMENTS.has(tagName)) {
        this.gap = { into, left: into.at(-1)?.type === "text" ? this.lastAdded : into.at(-1) };
      }
    };
    addBoundary(location?.startTag);
    this.build(childrenOf(unsafe), textOnly, children);
    addBoundary(location?.endTag);
  }

  private refuse(code: string, message: string, origin: Origin | undefined): void {
    const { passage, job } = this;
    if (!passage) return;
    const open = origin?.open;
    const range = open ? { start: sourceOffset(passage, open.start), end: sourceOffset(passage, open.end) } : passage;
    if (!job.locate) job.wantsLocations = true;
    job.report({ code, severity: "warning", message }, range, passage);
  }
}

export function generate(passage: Passage, job: Job): string {
  const { format } = passage;
  if (passage.kind === "argument") return passage.text;
  // A markup language is all there is to see. Other generators cannot be undone, so the editor goes without them.
  const skipped = job.mode === "edit" && format.editability !== "source" && !passage.reportAt;
  return (skipped ? [] : format.generate).reduce((written, active) => {
    try {
      const run = (): string => active.filter.run(written, job.filterCall(active));
      const generated = active.filter.timeLimited ? withinTimeLimit(job, written, run) : run();
      if (typeof generated !== "string") throw wrongResult(generated, "A generator must return a string");
      return generated;
    } catch (error) {
      job.reportFilterFailure(active.filter, error);
      return written;
    }
  }, passage.text);
}

/** Generates, parses and sanitizes a passage whose macros have run. */
export function buildPassage(passage: Passage, job: Job): Node[] {
  const { format } = passage;
  const markup = generate(passage, job);
  const generated = markup !== passage.text;
  const located = job.locate && !generated;
  const editable = located && job.mode === "edit" && (!passage.reportAt || passage.kind === "argument");
  const builder = new TreeBuilder(format, job, markup, passage, located, editable);
  // In `<p>[b]one</p><p>two[/b]</p>` the body's first `</p>` closes the outer paragraph; alone it would make an empty one.
  const closesOuter = passage.kind === "body" && /^<\/p/i.test(/<\/?p[\s>]/i.exec(markup)?.[0] ?? "");
  const nodes: Node[] = [];
  const add = (finished: ParsedNode[]): void => void builder.build(finished, false, nodes);
  const reportUnended = ({ message, start }: Unended): void => {
    // A generator's output has no places in the source, so the tag's first characters are looked for.
    const lifted = generated ? passage.text.lastIndexOf(markup.slice(start, start + 4)) : start;
    const at = sourceOffset(passage, Math.max(0, lifted));
    job.report({ code: "markup-broken", severity: "error", message }, { start: at, end: at + 1 }, passage);
  };
  const locate = located || format.policy.escapes;
  const parsed = parseHtml(markup, job.limits, locate, closesOuter ? undefined : add, reportUnended);
  const stray = closesOuter ? parsed.findIndex((node) => node.nodeName === "p") : -1;
  add(stray < 0 ? parsed : parsed.toSpliced(stray, 1));
  if (passage.inline) {
    const [only, ...others] = nodes.filter((node) => !isBlank(node));
    if (generated && isElement(only, "p") && others.length === 0) return only.children;
  }
  return passage.paragraphs
    ? addParagraphs(nodes, passage.inline ? "never" : passage.kind === "document" ? "always" : "at-blank-lines")
    : nodes;
}

/** Passes an author's markup through the policy, with no macros and no findings. */
export function sanitizeMarkup(markup: string, format: Format, job: Job): Node[] {
  const parsed = parseHtml(markup, job.limits, format.policy.escapes);
  return new TreeBuilder(format, job, markup, undefined, false, false).build(parsed);
}

import { decodeHTML, decodeHTMLAttribute } from "entities";
import { CODE_ELEMENTS } from "../../../shared/src/elements.ts";
import { addParagraphs } from "../builtin-filters/auto-paragraphs.ts";
import type { Range } from "../diagnostics.ts";
import { LimitError } from "../errors.ts";
import type { Format } from "../formats/compile.ts";
import { type Call, type Passage, sourceOffset } from "../macros/call.ts";
import { hasPlaceholder } from "../macros/placeholders.ts";
import type { UrlRewriter } from "../policy/policy.ts";
import { urlRewriter } from "../policy/url-filters.ts";
import { type Attribute, isBlank, isBlock, isElement, type Node, type Origin, text } from "../tree/nodes.ts";
import {
  attributesOf,
  childrenOf,
  isParsedText,
  namespaceOf,
  type ParsedElement,
  type ParsedNode,
  parseHtml,
} from "../tree/parse.ts";
import type { Job } from "./job.ts";
import { buildOutput } from "./output.ts";

const rangeOf = (location: { startOffset: number; endOffset: number } | null | undefined): Range | undefined =>
  location ? { start: location.startOffset, end: location.endOffset } : undefined;

/** Builds a fresh tree from what the policy permits, with each macro's output in the place of its placeholder. */
class TreeBuilder {
  private readonly rewrite: UrlRewriter | undefined;

  constructor(
    private readonly format: Format,
    private readonly job: Job,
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
      else if ("data" in node) {
        if (this.format.policy.comments) into.push({ type: "comment", value: this.asTyped(node.data), extent });
        else if (this.keepsRefused) {
          into.push({
            type: "refused",
            origin: { name: "#comment", open: extent, extent },
            unwrapped: false,
            children: [],
          });
        }
      }
    }
    return into;
  }

  private asTyped(value: string): string {
    return this.job.calls.replace(value, (call) => call.source);
  }

  private addText(value: string, extent: Range | undefined, textOnly: boolean, into: Node[]): void {
    if (!hasPlaceholder(value)) {
      const previous = into.at(-1);
      // Text on both sides of a removed tag is one text, so that a blank line there still starts a paragraph.
      if (previous?.type === "text" && !previous.call && !this.keepsRefused) previous.value += value;
      else into.push({ type: "text", value, extent });
      return;
    }
    for (const piece of this.job.calls.split(value)) {
      if (typeof piece === "string") into.push({ type: "text", value: piece, extent });
      else if (piece.escaped !== undefined) into.push({ type: "text", value: piece.escaped, call: piece, extent });
      else if (textOnly) into.push({ type: "text", value: decodeHTML(piece.source), call: piece, extent });
      else into.push({ ...this.expand(piece), extent });
    }
  }

  private expand(call: Call): Node & { type: "macro" } {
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
    return { type: "macro", call, block, children };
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
    const textOnly = inText || namespace !== undefined || (CODE_ELEMENTS.has(tagName) && !this.format.macrosInCode);

    if (action === "keep") {
      for (const attribute of refused ?? []) {
        this.refuse(
          "attribute-not-allowed",
          `The ${attribute} attribute of <${tagName}> is not allowed, or not with this value.`,
          origin,
        );
      }
      into.push({
        type: "element",
        name,
        namespace,
        attributes,
        children: this.build(childrenOf(unsafe), textOnly),
        origin,
      });
      return;
    }
    const unwrapped = action === "unwrap";
    // An element that the parser implied, such as a tbody, is not the author's mistake.
    if (!origin || origin.open) {
      this.refuse(
        "element-not-allowed",
        `<${tagName}> is not allowed; ${unwrapped ? "only its content is shown" : "it is not shown"}.`,
        origin,
      );
    }
    if (this.keepsRefused && origin) {
      into.push({
        type: "refused",
        origin,
        unwrapped,
        children: unwrapped ? this.build(childrenOf(unsafe), textOnly) : [],
      });
    } else if (unwrapped) this.build(childrenOf(unsafe), textOnly, into);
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
      return active.filter.run(written, job.filterCall(active));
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
  const builder = new TreeBuilder(format, job, passage, located, editable);
  // In `<p>[b]one</p><p>two[/b]</p>` the body's first `</p>` closes the outer paragraph; alone it would make an empty one.
  const parsed = parseHtml(markup, job.limits, located);
  const closesOuter = passage.kind === "body" && /^<\/p/i.test(/<\/?p[\s>]/i.exec(markup)?.[0] ?? "");
  const stray = closesOuter ? parsed.findIndex((node) => node.nodeName === "p") : -1;
  const nodes = builder.build(stray < 0 ? parsed : parsed.toSpliced(stray, 1));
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
  return new TreeBuilder(format, job, undefined, false, false).build(parseHtml(markup, job.limits));
}

import { decodeHTML, decodeHTMLAttribute } from "entities";
import { BLOCK_ELEMENTS, CODE_ELEMENTS } from "../../../../shared/src/elements.ts";
import type { Range } from "../../base/diagnostics.ts";
import { LimitError } from "../../base/errors.ts";
import { hasPlaceholder, type Placeholders } from "../../base/placeholders.ts";
import { COST_OF_TEXT, isTooManyNodes } from "../../base/tally.ts";
import type { Format } from "../../formats/compile.ts";
import {
  type Attribute,
  collectInto,
  element,
  isBlock,
  type Namespace,
  type Node,
  type NodeSink,
  needsGap,
  type Origin,
  type TextNode,
  text,
} from "../../html/nodes.ts";
import {
  attributesOf,
  canTakeFrom,
  childrenOf,
  isParsedText,
  namespaceOf,
  type ParsedElement,
  type ParsedNode,
  takeFinished,
} from "../../html/parser/parse.ts";
import type { Verdict } from "../../policy/policy.ts";
import { keepPosition } from "../../policy/responsive-frames.ts";
import type { Treatment } from "../../policy/settings.ts";
import type { UrlRewriter } from "../../policy/value-checks.ts";
import { urlRewriter } from "../filters/urls.ts";
import { type Call, findingAt, findingIn, type Passage, sourceOffset, typedText } from "../macros/call.ts";
import type { Build } from "./build.ts";
import { buildOutput } from "./host-markup.ts";

const rangeOf = (location: { startOffset: number; endOffset: number } | null | undefined): Range | undefined =>
  location ? { start: location.startOffset, end: location.endOffset } : undefined;

const OUTCOMES: Record<Treatment, string> = {
  unwrap: "only its content is shown",
  drop: "it is not shown",
  escape: "it is shown as text",
};

const HAND_OVERS_BEFORE_ENTERING = 8;
/** How deep open containers are streamed. Each level repairs the nodes that it keeps once more, so the depth is bounded. */
const DEEPEST_ENTERED = 16;

/** Whether nothing more will be put before this open block. The parser moves a table's stray content in front of it. */
const isSettledBlock = ({ tagName }: ParsedElement): boolean => BLOCK_ELEMENTS.has(tagName) && tagName !== "table";

function isFrameOrItsBox({ tagName, childNodes, parentNode }: ParsedElement): boolean {
  if (tagName !== "iframe") return childNodes.some(({ nodeName }) => nodeName === "iframe");
  const box = parentNode && "attrs" in parentNode ? parentNode.attrs : [];
  return box.some(({ name, value }) => name === "style" && /relative/i.test(value));
}

interface BuildSettings {
  format: Format;
  build: Build;
  markup: string;
  /** Absent where nothing is reported. */
  passage: Passage | undefined;
  /** Whether a generator made the markup, so that the parser's offsets are not offsets in the passage. */
  generated: boolean;
  /** Whether elements get their `origin`. */
  located: boolean;
  keepsRefused: boolean;
}

/** The last node of a level, while the parser is still filling it. */
interface Unfinished {
  unsafe: ParsedNode;
  handOvers: number;
  verdict?: Verdict;
  /** Set once its content is being built. That of an unwrapped element joins this level, and has no `children`. */
  builder?: TreeBuilder;
  children?: Node[];
}

/** Builds a fresh tree from what the policy permits, with each macro's output in the place of its placeholder. */
export class TreeBuilder {
  private readonly format: Format;
  /** Absent where the text has no macros. */
  private readonly calls: Placeholders<Call> | undefined;
  private readonly rewrite: UrlRewriter | undefined;
  /** Where a block's tag has just been removed, and what came before it. */
  private gap: { into: Node[]; left: Node | undefined } | undefined;
  /** The last node before it joined any text. Looking at the end of the joined text would copy all of it each time. */
  private lastAdded: Node | undefined;
  /** Holds only the last node of this level, which text may still join. The others have gone to the sink. */
  private readonly top: Node[] = [];
  private unfinished: Unfinished | undefined;

  constructor(
    private readonly settings: BuildSettings,
    private readonly sink: NodeSink,
    private readonly depth = 0,
    private readonly shownTags = new Set<number>(),
  ) {
    this.format = settings.format;
    const calls = settings.passage?.placeholders;
    this.calls = calls?.size ? calls : undefined;
    this.rewrite = urlRewriter(this.format, settings.build);
  }

  /** Builds what the parser has finished so far. A container that stays open is entered, and built in the same way. */
  takeFrom(parent: ParsedElement): void {
    this.build(takeFinished(parent), false, this.top);
    const last = parent.childNodes.at(-1);
    if (!last || !("tagName" in last)) return;
    if (this.unfinished?.unsafe !== last) this.unfinished = { unsafe: last, handOvers: 0 };
    if (++this.unfinished.handOvers === HAND_OVERS_BEFORE_ENTERING) this.enter(last, parent, this.unfinished);
    this.unfinished.builder?.takeFrom(last);
  }

  finish(rest: ParsedNode[]): void {
    const [last] = this.build(rest, false, this.top);
    if (last) this.sink.add(last);
    this.sink.end();
  }

  private enter(unsafe: ParsedElement, parent: ParsedElement, unfinished: Unfinished): void {
    if (!canTakeFrom(unsafe) || this.depth >= DEEPEST_ENTERED) return;
    unfinished.verdict = this.review(unsafe, attributesOf(unsafe), undefined);
    const { action, name, attributes } = unfinished.verdict;
    let sink: NodeSink;
    if (action === "keep") {
      unfinished.children = [];
      sink = this.sink.enter?.(element(name, attributes, unfinished.children)) ?? collectInto(unfinished.children);
    } else if (action === "unwrap" && !this.settings.keepsRefused && isSettledBlock(unsafe)) {
      this.build(parent.childNodes.splice(0, parent.childNodes.length - 1), false, this.top);
      this.markBoundary(unsafe, this.top);
      sink = {
        add: (node) => (node.type === "comment" ? this.push(node, this.top) : this.add(node, this.top)),
        enter: (container) => this.sink.enter?.(container),
        end() {},
      };
    } else return;
    unfinished.builder = new TreeBuilder(this.settings, sink, this.depth + 1, this.shownTags);
  }

  private markBoundary({ tagName }: ParsedElement, into: Node[]): void {
    if (!BLOCK_ELEMENTS.has(tagName)) return;
    this.gap = { into, left: into.at(-1)?.type === "text" ? this.lastAdded : into.at(-1) };
  }

  private build(unsafe: ParsedNode[], textOnly: boolean, into: Node[]): Node[] {
    for (const node of unsafe) {
      const extent = rangeOf(node.sourceCodeLocation);
      if (isParsedText(node)) this.addText(node.value, extent, textOnly, into);
      else if ("tagName" in node) this.addElement(node, textOnly, into);
      else if ("data" in node) this.addComment(this.asTyped(node.data), extent, into);
    }
    return into;
  }

  /** A list that has been pushed to has spare room, which for most elements would be larger than the element. */
  private buildChildren(unsafe: ParsedNode[], textOnly: boolean): Node[] {
    if (unsafe.length === 0) return [];
    const first = unsafe[0] as ParsedNode;
    if (unsafe.length === 1 && isParsedText(first) && !this.holdsCall(first.value)) {
      this.settings.build.tally.add(COST_OF_TEXT);
      return [{ type: "text", value: first.value, extent: rangeOf(first.sourceCodeLocation) }];
    }
    return this.build(unsafe, textOnly, []).slice();
  }

  private holdsCall(value: string): boolean {
    return this.calls !== undefined && hasPlaceholder(value);
  }

  private push(node: Node, into: Node[]): void {
    if (into === this.top && into.length > 0) {
      this.sink.add(into[0] as Node);
      into[0] = node;
    } else into.push(node);
  }

  private add(node: Node, into: Node[]): void {
    const { gap } = this;
    if (gap?.into === into) {
      this.gap = undefined;
      if (needsGap(gap.left, node)) this.add(text(" "), into);
    }
    this.lastAdded = node;
    const previous = node.type === "text" && !node.call && !this.settings.keepsRefused ? into.at(-1) : undefined;
    // Text on both sides of a removed tag is one text, so that a blank line there still starts a paragraph.
    if (previous?.type === "text" && !previous.call) previous.value += (node as TextNode).value;
    else this.push(node, into);
  }

  private addComment(value: string, extent: Range | undefined, into: Node[]): void {
    if (this.format.policy.keepsComment(value)) this.push({ type: "comment", value, extent }, into);
    else if (this.settings.keepsRefused) {
      const origin = { name: "#comment", open: extent, extent };
      this.push({ type: "refused", origin, unwrapped: false, children: [] }, into);
    }
  }

  private asTyped(value: string): string {
    return this.calls?.replace(value, typedText) ?? value;
  }

  private addText(value: string, extent: Range | undefined, textOnly: boolean, into: Node[]): void {
    this.settings.build.tally.add(COST_OF_TEXT);
    if (this.holdsCall(value)) this.addTextWithCalls(value, extent, textOnly, into);
    else this.add({ type: "text", value, extent }, into);
  }

  /** A macro that stays text. In Markdown that is one in indented code, where no entities are read. */
  private asShown(call: Call): string {
    return this.format.markdown ? typedText(call) : decodeHTML(typedText(call));
  }

  private addTextWithCalls(value: string, extent: Range | undefined, textOnly: boolean, into: Node[]): void {
    this.calls?.forEachPiece(value, (piece) => {
      if (typeof piece === "string") this.add({ type: "text", value: piece, extent }, into);
      else if (piece.escaped !== undefined) this.add({ type: "text", value: piece.escaped, call: piece, extent }, into);
      else if (textOnly && !(piece.inCode && typeof piece.output === "string"))
        this.add({ type: "text", value: this.asShown(piece), call: piece, extent }, into);
      else this.add(this.expand(piece, extent), into);
    });
  }

  private expand(call: Call, extent: Range | undefined): Node {
    const { output = decodeHTML(typedText(call)) } = call;
    const { build } = this.settings;
    build.tally.add(1);
    let children: Node[];
    try {
      children =
        typeof output === "string" ? [text(output)] : buildOutput(output, call.macro?.name, this.format, build);
    } catch (error) {
      if (!(error instanceof LimitError) || isTooManyNodes(error)) throw error;
      build.findings.push(findingAt(call, { code: "limit-exceeded", severity: "error", message: error.message }));
      children = [];
    }
    const block = children.some(isBlock) || (call.macro?.display === "block" && call.output !== undefined);
    return { type: "macro", call, block, children, extent };
  }

  /** Values are checked after their macros have expanded. */
  private expandAttributes(attributes: Attribute[], calls: Placeholders<Call>): Attribute[] {
    if (!attributes.some(({ value }) => hasPlaceholder(value))) return attributes;
    const toText = (call: Call): string =>
      call.escaped ?? (typeof call.output === "string" ? call.output : decodeHTMLAttribute(typedText(call)));
    return attributes.map(({ name, value }) => ({ name, value: calls.replace(value, toText) }));
  }

  private review(unsafe: ParsedElement, written: Attribute[], namespace: Namespace | undefined): Verdict {
    const { tagName: name } = unsafe;
    const { policy } = this.format;
    const attributes = this.calls && written.length > 0 ? this.expandAttributes(written, this.calls) : written;
    if (policy.asksHost(attributes)) this.settings.build.request.usage.add({ maxAge: 0 });
    const verdict = policy.review({ name, namespace, attributes }, this.rewrite);
    if (!verdict.refused?.includes("style") || !policy.allows("iframe") || !isFrameOrItsBox(unsafe)) return verdict;
    return keepPosition(name, attributes, (rest) => policy.review({ name, namespace, attributes: rest }, this.rewrite));
  }

  private addElement(unsafe: ParsedElement, inText: boolean, into: Node[]): void {
    const written = attributesOf(unsafe);
    const namespace = namespaceOf(unsafe.namespaceURI);
    const { tagName } = unsafe;
    const begun = this.unfinished?.unsafe === unsafe ? this.unfinished : undefined;
    const verdict = begun?.verdict ?? this.review(unsafe, written, namespace);
    const { action, name, attributes, refused } = verdict;
    const location = unsafe.sourceCodeLocation;
    const origin: Origin | undefined = this.settings.located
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
          unsafe,
        );
      }
    }
    const { gap } = this;
    begun?.builder?.finish(unsafe.childNodes);
    const children = begun?.children ?? this.buildChildren(childrenOf(unsafe), textOnly);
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
    if (unsafe.startTag || this.settings.generated) {
      const cause = lacks ? `needs an allowed ${lacks} attribute` : "is not allowed";
      this.refuse("element-not-allowed", `<${tagName}> ${cause}; ${OUTCOMES[treatment]}.`, unsafe);
    }
    const children = this.settings.keepsRefused && origin ? [] : into;
    if (origin && children !== into)
      this.push({ type: "refused", origin, unwrapped: treatment === "unwrap", children }, into);
    if (treatment === "drop") return;
    const addBoundary = (tag: Parameters<typeof rangeOf>[0]): void => {
      // The parser repeats an unclosed `<b>` in each later block, but the author wrote it once.
      if (treatment === "escape" && tag && !this.shownTags.has(tag.startOffset)) {
        this.shownTags.add(tag.startOffset);
        this.add(text(this.asTyped(this.settings.markup.slice(tag.startOffset, tag.endOffset))), children);
      } else if (action === "unwrap" && children === into) this.markBoundary(unsafe, into);
    };
    const begun = this.unfinished?.unsafe === unsafe ? this.unfinished.builder : undefined;
    if (begun) begun.finish(unsafe.childNodes);
    else {
      addBoundary(location?.startTag);
      this.build(childrenOf(unsafe), textOnly, children);
    }
    addBoundary(location?.endTag);
  }

  private refuse(code: string, message: string, { startTag }: ParsedElement): void {
    const { passage, build, generated } = this.settings;
    if (!passage) return;
    build.tally.addDiagnostic();
    const range =
      startTag && !generated
        ? { start: sourceOffset(passage, startTag.startOffset), end: sourceOffset(passage, startTag.endOffset) }
        : passage;
    build.findings.push(findingIn(passage, { code, severity: "warning", message }, range));
  }
}

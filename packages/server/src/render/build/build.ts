/* Builds a passage's tree: generators, the parser, the policy, macros' output and paragraphs, in that order. */

import type { Insert } from "../../api/html-escaping.ts";
import type { PlacedFinding } from "../../base/diagnostics.ts";
import { Tally } from "../../base/tally.ts";
import { collectInto, element, isBlank, isElement, type Node, type NodeSink, text } from "../../html/nodes.ts";
import { addParagraphs, withParagraphs, withShortcodeParagraphs } from "../../html/paragraphs.ts";
import { Audit } from "../../html/parser/audit.ts";
import { type ParsedElement, parseHtml, tooDeep } from "../../html/parser/parse.ts";
import type { Unended } from "../../html/parser/tokenizer.ts";
import { generate } from "../filters/generate.ts";
import { findingIn, type Passage, sourceOffset } from "../macros/call.ts";
import { checkDepth } from "../macros/expansion-limits.ts";
import { isBeingEdited } from "../macros/guarded.ts";
import type { Expansion } from "../macros/runner.ts";
import type { RenderRequest, Reporting } from "../request.ts";
import { TreeBuilder } from "./tree-builder.ts";

/** In nodes. A macro's body has a parser of its own, and so has the output around it. */
const COST_OF_PARSER = 8;

/** One attempt at a tree. An attempt that is given up takes its findings with it. */
export interface Build extends Reporting {
  /** Counts the tree's nodes. */
  readonly tally: Tally;
  /** Whether the parser records where nodes came from, which adds half to its time. */
  readonly locate: boolean;
  /** Where given, it receives audits of the passages as they are parsed, which spares the checks a second parse. */
  readonly audits?: Map<Passage, Audit>;
}

export type BuildOptions = Partial<Pick<Build, "tally" | "locate" | "audits">>;

export function startBuild(request: RenderRequest, options: BuildOptions = {}): Build {
  const { tally = new Tally(request.limits), locate = request.mode === "edit", audits } = options;
  return { request, tally, locate, audits, findings: [] };
}

function sanitizePassage(passage: Passage, markup: string, build: Build, sink: NodeSink): void {
  const { format } = passage;
  const generated = markup !== passage.text && !passage.map;
  const located = build.locate && !generated;
  const keepsRefused = located && isBeingEdited(passage, build.request);
  const hasShortcodeBlocks = passage.kind === "document" && passage.shortcodeBlocks.length > 0;
  const into = hasShortcodeBlocks ? withShortcodeParagraphs(sink, build.tally) : sink;
  const builder = new TreeBuilder({ format, build, markup, passage, generated, located, keepsRefused }, into);
  // In `<p>[b]one</p><p>two[/b]</p>` the body's first `</p>` closes the outer paragraph; alone it would make an empty one.
  const closesOuter = passage.kind === "body" && /^<\/p/i.test(/<\/?p[\s>]/i.exec(markup)?.[0] ?? "");
  const handOver = (root: ParsedElement): void => builder.takeFrom(root);
  const onUnended = ({ message, start }: Unended): void => {
    // A generator's output has no places in the source, so the tag's first characters are looked for.
    const lifted = generated ? passage.text.lastIndexOf(markup.slice(start, start + 4)) : start;
    const at = sourceOffset(passage, Math.max(0, lifted));
    build.findings.push(
      findingIn(passage, { code: "markup-broken", severity: "error", message }, { start: at, end: at + 1 }),
    );
  };
  const locate = located || format.policy.escapes;
  const audit = build.audits && new Audit(markup, passage.kind === "body");
  const watcher = audit?.readsSlowly ? undefined : audit;
  const parsed = parseHtml(markup, build.request.limits, {
    locate,
    tally: build.tally,
    handOver: closesOuter ? undefined : handOver,
    onUnended,
    watcher,
  });
  if (watcher) build.audits?.set(passage, watcher);
  const stray = closesOuter ? parsed.findIndex((node) => node.nodeName === "p") : -1;
  builder.finish(stray < 0 ? parsed : parsed.toSpliced(stray, 1));
}

/** Generates, parses and sanitizes a passage whose macros have run. */
export function buildPassage(passage: Passage, build: Build): Node[] {
  if (passage.kind !== "document") build.tally.add(COST_OF_PARSER);
  if (passage.plain) {
    const code = element("code", [], [text(passage.text.replace(/\r\n?/g, "\n"))]);
    return [passage.inline ? code : element("pre", [], [code])];
  }
  const markup = generate(passage, build);
  const nodes: Node[] = [];
  sanitizePassage(passage, markup, build, collectInto(nodes));
  if (passage.inline) {
    const [only, ...others] = nodes.filter((node) => !isBlank(node));
    if (markup !== passage.text && isElement(only, "p") && others.length === 0) return only.children;
  }
  return passage.paragraphs
    ? addParagraphs(
        nodes,
        passage.inline ? "never" : passage.kind === "document" ? "always" : "at-blank-lines",
        build.tally,
      )
    : nodes;
}

/** `buildPassage` for a whole document, whose nodes are handed on as they are finished. */
export function streamDocument(document: Passage, build: Build, sink: NodeSink): void {
  sanitizePassage(
    document,
    generate(document, build),
    build,
    document.paragraphs ? withParagraphs(sink, build.tally) : sink,
  );
}

/** Builds the author's text that a macro has put into its output. */
export function buildInsert({ passage, isSlot, change }: Insert, build: Build): Node[] {
  const children = buildPassage(passage, build);
  const nodes: Node[] = isSlot ? [{ type: "slot", passage, children }] : children;
  return change ? change(nodes) : nodes;
}

/** Runs `make`, which builds the document, and gives its findings. */
export function withFindings({ hasInserts }: Expansion, build: Build, make: () => void): PlacedFinding[] {
  try {
    make();
  } catch (error) {
    // Nested bodies can overflow the stack before there is a tree whose depth can be checked.
    const overflows = hasInserts && error instanceof RangeError && error.message.includes("call stack");
    throw overflows ? tooDeep(build.request.limits) : error;
  }
  return build.findings;
}

export interface BuiltTree {
  nodes: Node[];
  findings: PlacedFinding[];
  /** How many of the nodes that are allowed it has used. */
  tally: Tally;
  audits: Build["audits"];
}

/** The whole tree of a document whose macros have run. */
export function buildDocument(expansion: Expansion, request: RenderRequest, options?: BuildOptions): BuiltTree {
  const build = startBuild(request, options);
  let nodes: Node[] = [];
  const findings = withFindings(expansion, build, () => {
    nodes = buildPassage(expansion.passage, build);
    checkDepth(nodes, expansion, request.limits);
  });
  return { nodes, findings, tally: build.tally, audits: build.audits };
}

/** Passes an author's markup through the policy, with no macros and no findings. */
export function sanitizeMarkup(markup: string, build: Build): Node[] {
  const { format } = build.request;
  const nodes: Node[] = [];
  const settings = { format, build, markup, passage: undefined, generated: true, located: false, keepsRefused: false };
  new TreeBuilder(settings, collectInto(nodes)).finish(
    parseHtml(markup, build.request.limits, { locate: format.policy.escapes }),
  );
  return nodes;
}

import { BLOCK_ELEMENTS, nameSet } from "../../../shared/src/elements.ts";
import { COST_OF_TEXT, type Tally } from "../base/tally.ts";
import {
  collectInto,
  type ElementNode,
  isBlank,
  isBlock,
  isElement,
  type Node,
  type NodeSink,
  type TextNode,
} from "./nodes.ts";

/* Makes paragraphs of blank lines and breaks of line ends, for formats with the `auto_paragraphs` filter. */

type Paragraphs = "always" | "after-first-text" | "at-blank-lines" | "never";

const LEFT_ALONE = nameSet("pre textarea select iframe video audio picture map");
const HOLDS_PARAGRAPHS = nameSet(
  "div li dd td th section article aside main header footer nav details figure figcaption fieldset form center address",
);
const STAYS_WHOLE = nameSet("button label ruby object canvas meter progress");
const LINE_ENDS = /(?<![\t ])[\t ]*\n[\t\n ]*/g;
const BLANK_LINE = /\n[\t ]*\n/;

// A spread would give each a shape of its own, which costs more than the node.
const automatic = (name: string, children: Node[] = []): Node => ({
  type: "element",
  name,
  namespace: undefined,
  attributes: [],
  children,
  origin: undefined,
  block: undefined,
  automatic: true,
});
const isPlainText = (node: Node | undefined): node is TextNode => node?.type === "text" && !node.call;
const isUnseen = (node: Node): boolean =>
  isBlank(node) || node.type === "comment" || (node.type === "refused" && node.children.length === 0);

/** Makes each stretch of white space that holds a line end a node of its own. */
function isolateLineEnds(nodes: Node[], tally: Tally): Node[] {
  const pieces: Node[] = [];
  for (const node of nodes) {
    if (!isPlainText(node) || !node.value.includes("\n") || isBlank(node)) {
      pieces.push(node);
      continue;
    }
    const { value, extent } = node;
    let copied = 0;
    LINE_ENDS.lastIndex = 0;
    const cutAt = (end: number): void => {
      if (end > copied) pieces.push({ type: "text", value: value.slice(copied, end), extent });
      copied = end;
    };
    for (let found = LINE_ENDS.exec(value); found; found = LINE_ENDS.exec(value)) {
      cutAt(found.index);
      cutAt(LINE_ENDS.lastIndex);
      // Each becomes a break or starts a paragraph, and parts the text.
      tally.add(1 + 2 * COST_OF_TEXT);
    }
    cutAt(value.length);
  }
  return pieces;
}

const isLineEnd = (node: Node): node is TextNode => isPlainText(node) && node.value.includes("\n") && isBlank(node);

function addBreaks(run: Node[]): Node[] {
  const broken: Node[] = [];
  for (const node of run) {
    if (isLineEnd(node)) {
      const lines = (BLANK_LINE.test(node.value) ? 2 : 1) - (isElement(broken.at(-1), "br") ? 1 : 0);
      for (let line = 0; line < lines; line++) broken.push(automatic("br"));
    }
    broken.push(node);
  }
  return broken;
}

const isGap = (node: Node): boolean => isLineEnd(node) && BLANK_LINE.test(node.value);
/** Drupal's teaser break parts two paragraphs, unlike any other comment. */
const endsRun = (node: Node): boolean => (node.type === "comment" ? node.value === "break" : isBlock(node));
/** As in WordPress, a `<br>` with an attribute is always a break. The editor relies on that. */
const isPlainBreak = (node: Node): boolean =>
  isElement(node, "br") && node.attributes.length === 0 && (!node.origin || !!node.origin.open);

/** Two breaks in a row count as a blank line, and breaks before a blank line count for nothing. */
function settleBreaks(between: Node[]): Node[] {
  let last = -1;
  let isSecond = false;
  between.forEach((node, index) => {
    const isBreak = node.type === "element";
    if (isBreak ? isSecond : isGap(node)) [last, isSecond] = [index, false];
    else isSecond ||= isBreak;
  });
  return between.map((node, index) =>
    node.type === "element" && index <= last
      ? { type: "text", value: "\n\n", extent: node.origin?.open, wasBreak: true }
      : node,
  );
}

/** Applies `settleBreaks` between any two other nodes. */
function withSettledBreaks(emit: (node: Node) => void): NodeSink {
  let held: Node[] | undefined;
  let hasBegun = false;
  return {
    add(node) {
      if (hasBegun && (isPlainBreak(node) || (held && isPlainText(node) && isBlank(node)))) {
        held ??= [];
        held.push(node);
        return;
      }
      if (held) settleBreaks(held).forEach(emit);
      held = undefined;
      hasBegun ||= !isBlank(node) && !isPlainBreak(node);
      emit(node);
    },
    end: () => held?.forEach(emit),
  };
}

/** Cuts a paragraph or an inline element at its blank lines, which then stand between its parts. */
function cutAtGaps(whole: ElementNode, nodes: Node[], tally: Tally): Node[] {
  const isParagraph = whole.name === "p";
  // A paragraph has no parts that show nothing.
  const from = isParagraph ? nodes.findIndex((node) => !isUnseen(node)) : 0;
  const to = isParagraph ? nodes.findLastIndex((node) => !isUnseen(node)) : nodes.length;
  const { origin } = whole;
  const attributes = isParagraph ? [] : whole.attributes.filter(({ name }) => name !== "id");
  const pieces: Node[] = [whole];
  let part = whole;
  let content: Node[] = [];
  let isShown = false;
  const finish = (): void => {
    part.children = isParagraph ? inRuns(content, content.length) : addBreaks(content);
  };
  for (let index = 0; index < nodes.length; ) {
    let end = index;
    while (isPlainText(nodes[end]) && isBlank(nodes[end] as Node)) end++;
    const next = nodes.slice(index, Math.max(end, index + 1));
    if (index >= from && end <= to && (isShown || !isParagraph) && next.some(isGap)) {
      finish();
      part.origin &&= { ...part.origin, close: undefined };
      part = { ...whole, attributes, origin: origin && { ...origin, open: undefined }, continues: part };
      tally.add(1 + attributes.length);
      tally.addCopy(attributes.reduce((sum, { name, value }) => sum + name.length + value.length, 0));
      for (const node of [...next, part]) pieces.push(node);
      [content, isShown] = [[], false];
    } else {
      for (const node of next) content.push(node);
      isShown ||= !next.every(isUnseen);
    }
    index += next.length;
  }
  finish();
  return pieces;
}

/** Arranges what a node holds. Gives its parts where a blank line cuts it, which an inline one needs `mayCut` for. */
function descend(node: Node, mayCut: boolean, tally: Tally): Node[] | undefined {
  if (node.type === "refused") {
    const hasEdges = BLOCK_ELEMENTS.has(node.origin.name) || isBlock(node);
    node.children = arrange(node.children, hasEdges ? "at-blank-lines" : "never", hasEdges, tally);
  }
  if (node.type !== "element" || node.children.length === 0 || node.namespace || LEFT_ALONE.has(node.name)) return;
  const { name, children } = node;
  const [first] = children;
  if (children.length === 1 && isPlainText(first) && name !== "blockquote" && !first.value.includes("\n")) return;
  if (name === "p" ? !children.some(isBlock) : mayCut && !isBlock(node) && !STAYS_WHOLE.has(name)) {
    const nodes = prepare(children, true, tally);
    if (nodes.some(isGap)) return cutAtGaps(node, nodes, tally);
    node.children = name === "p" ? inRuns(nodes, nodes.length) : addBreaks(nodes);
    return;
  }
  const paragraphs = name === "blockquote" ? "always" : HOLDS_PARAGRAPHS.has(name) ? "after-first-text" : "never";
  const holdsBlocks = isBlock(node);
  // An inline element that was never closed may hold all the later paragraphs.
  const runsOn = mayCut && holdsBlocks && !node.block && !BLOCK_ELEMENTS.has(name);
  node.children = arrange(children, runsOn ? "at-blank-lines" : paragraphs, holdsBlocks, tally);
  return;
}

/** The nodes of one level, with their line ends apart and their own content arranged. */
function prepare(children: Node[], mayCut: boolean, tally: Tally): Node[] {
  const nodes: Node[] = [];
  const push = (node: Node): void => void nodes.push(node);
  const sink = mayCut && children.some(isPlainBreak) ? withSettledBreaks(push) : undefined;
  for (const node of isolateLineEnds(children, tally)) {
    const parts = descend(node, mayCut, tally);
    if (parts) parts.forEach(sink?.add ?? push);
    else (sink?.add ?? push)(node);
  }
  sink?.end();
  return nodes;
}

/** Gathers what stands between blocks, and passes it on with its breaks, in a paragraph if it `wraps`. */
function gatherRuns(wraps: boolean, emit: (node: Node) => void): NodeSink {
  let run: Node[] = [];
  const end = (): void => {
    if (run.length === 0) return;
    const first = run.findIndex((node) => !isUnseen(node));
    const last = run.findLastIndex((node) => !isUnseen(node)) + 1;
    const content = addBreaks(run.slice(first, last));
    const pieces =
      first < 0 ? run : [...run.slice(0, first), ...(wraps ? [automatic("p", content)] : content), ...run.slice(last)];
    for (const piece of pieces) emit(piece);
    run = [];
  };
  const add = (node: Node): void => {
    if (wraps ? endsRun(node) || isGap(node) : isBlock(node)) {
      end();
      emit(node);
    } else run.push(node);
  };
  return { add, end };
}

/** Text gets paragraphs from the index `wrapsFrom` on. */
function inRuns(nodes: Node[], wrapsFrom: number): Node[] {
  const arranged: Node[] = [];
  const push = (node: Node): void => void arranged.push(node);
  let runs = gatherRuns(false, push);
  nodes.forEach((node, index) => {
    if (index === wrapsFrom) {
      runs.end();
      runs = gatherRuns(true, push);
    }
    runs.add(node);
  });
  runs.end();
  return arranged;
}

/** The text that an item, cell or box starts with is no paragraph, unless a blank line precedes it or more text follows one. */
function endOfFirstText(nodes: Node[]): number {
  // WordPress leaves what is beside a caption alone.
  const isBlockElement = (node: Node): boolean =>
    node.type !== "macro" && !isElement(node, "figcaption") && isBlock(node);
  const end = nodes.findIndex((node) => isGap(node) || isBlockElement(node));
  if (end < 0) return nodes.length;
  const next = nodes.find((node, index) => index >= end && !isUnseen(node));
  return next && !isBlockElement(next) ? 0 : end;
}

function arrange(children: Node[], paragraphs: Paragraphs, trimsEdges: boolean, tally: Tally): Node[] {
  const nodes = prepare(children, paragraphs !== "never", tally);
  if (!trimsEdges) return addBreaks(nodes);
  if (paragraphs === "after-first-text") return inRuns(nodes, endOfFirstText(nodes));
  const wraps = paragraphs === "always" || (paragraphs === "at-blank-lines" && nodes.some(isGap));
  return inRuns(nodes, wraps ? 0 : nodes.length);
}

/** Wraps text in paragraphs and turns line ends into breaks. No text is added or removed. */
export const addParagraphs = (nodes: Node[], paragraphs: Paragraphs, tally: Tally): Node[] =>
  arrange(nodes, paragraphs, paragraphs !== "never", tally);

/** `addParagraphs` for a document that is still being built. */
export function withParagraphs(next: NodeSink, tally: Tally): NodeSink {
  const runs = gatherRuns(true, (node) => next.add(node));
  const breaks = withSettledBreaks(runs.add);
  return {
    add(node) {
      for (const piece of isolateLineEnds([node], tally)) (descend(piece, true, tally) ?? [piece]).forEach(breaks.add);
    },
    end() {
      breaks.end();
      runs.end();
      next.end();
    },
  };
}

const SHORTCODE_BLOCK = /^\s+(\/?)wp:(?:core\/)?shortcode\s/;

/** Adds paragraphs only inside the block editor's shortcode blocks. */
export function withShortcodeParagraphs(next: NodeSink, tally: Tally): NodeSink {
  let inside: Node[] | undefined;
  const release = (nodes: Node[] = []): void => {
    for (const node of nodes) next.add(node);
  };
  return {
    add(node) {
      const closes = node.type === "comment" ? SHORTCODE_BLOCK.exec(node.value)?.[1] : undefined;
      if (closes === undefined && inside) return void inside.push(node);
      if (closes !== undefined) {
        release(inside && closes ? addParagraphs(inside, "always", tally) : inside);
        inside = closes ? undefined : [];
      } else if (node.type === "element" && node.children.length > 0 && HOLDS_PARAGRAPHS.has(node.name)) {
        const { children } = node;
        node.children = [];
        const inner = withShortcodeParagraphs(collectInto(node.children), tally);
        for (const child of children) inner.add(child);
        inner.end();
      }
      next.add(node);
    },
    end() {
      release(inside);
      next.end();
    },
  };
}

import { nameSet } from "../../../shared/src/elements.ts";
import { COST_OF_TEXT, type Tally } from "../base/tally.ts";
import { isBlank, isBlock, isElement, type Node, type NodeSink, type TextNode } from "./nodes.ts";

/* Makes paragraphs of blank lines and breaks of line ends, for formats with the `auto_paragraphs` filter. */

type Paragraphs = "always" | "at-blank-lines" | "never";

const LEFT_ALONE = nameSet("pre textarea select iframe video audio picture map");
const HOLDS_PARAGRAPHS = nameSet(
  "div li dd td th section article aside main header footer nav details figure figcaption fieldset form center address",
);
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

function descend(node: Node, tally: Tally): void {
  if (node.type === "refused")
    node.children = arrange(node.children, isBlock(node) ? "at-blank-lines" : "never", isBlock(node), tally);
  if (node.type !== "element" || node.children.length === 0 || node.namespace || LEFT_ALONE.has(node.name)) return;
  const paragraphs =
    node.name === "blockquote" ? "always" : HOLDS_PARAGRAPHS.has(node.name) ? "at-blank-lines" : "never";
  node.children = arrange(node.children, paragraphs, isBlock(node), tally);
}

const isGap = (node: Node): boolean => isLineEnd(node) && BLANK_LINE.test(node.value);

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
    if (isBlock(node) || (wraps && isGap(node))) {
      end();
      emit(node);
    } else run.push(node);
  };
  return { add, end };
}

function arrange(children: Node[], paragraphs: Paragraphs, trimsEdges: boolean, tally: Tally): Node[] {
  const nodes = isolateLineEnds(children, tally);
  for (const node of nodes) descend(node, tally);
  if (!trimsEdges) return addBreaks(nodes);
  const wraps = paragraphs === "always" || (paragraphs === "at-blank-lines" && nodes.some(isGap));
  const arranged: Node[] = [];
  const runs = gatherRuns(wraps, (node) => arranged.push(node));
  for (const node of nodes) runs.add(node);
  runs.end();
  return arranged;
}

/** Wraps text in paragraphs and turns line ends into breaks. No text is added or removed. */
export const addParagraphs = (nodes: Node[], paragraphs: Paragraphs, tally: Tally): Node[] =>
  arrange(nodes, paragraphs, paragraphs !== "never", tally);

/** `addParagraphs` for a document that is still being built. */
export function withParagraphs(next: NodeSink, tally: Tally): NodeSink {
  const runs = gatherRuns(true, (node) => next.add(node));
  return {
    add(node) {
      for (const piece of isolateLineEnds([node], tally)) {
        descend(piece, tally);
        runs.add(piece);
      }
    },
    end() {
      runs.end();
      next.end();
    },
  };
}

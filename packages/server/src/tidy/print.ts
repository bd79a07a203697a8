import { BLOCK_ELEMENTS, nameSet } from "../../../shared/src/elements.ts";
import { hasPlaceholder } from "../base/placeholders.ts";
import { type ElementNode, getAttribute, type Node } from "../html/nodes.ts";
import { RAW_TEXT, type TagWriter } from "./markup-writer.ts";

/**
 * Lays markup out without changing what it shows. White space is added only beside a block's tags, where it is never
 * seen. A blank line is neither added nor removed, since it may make a paragraph or let a macro stand alone.
 */

export interface Layout {
  indent: string;
  /** The column to wrap at. 0 keeps the text's own line ends. */
  wrap: number;
  /** Whether the format strips a node, so that line ends on both sides of it could add up to a blank line. */
  isStripped(node: Node): boolean;
}

const NONE = 0;
const SPACE = 1;
const LINE = 2;
const BLANK = 3;

/** Something that is never broken, and the white space before it. */
interface Atom {
  gap: number;
  text: string;
  depth: number;
  /** Set where a line end may neither be added before it nor removed. */
  fixed: boolean;
  /** Set where the white space must stay as it was written. */
  asWritten: boolean;
}

const PAGE_PARTS = nameSet("html head body frameset frame");
const KEEPS_SPACE = nameSet("pre listing textarea code title template");
/** WordPress embeds an address that has a line to itself. */
const ADDRESS = /^https?:\/\//i;

const keepsSpace = (node: ElementNode): boolean =>
  node.namespace !== undefined ||
  KEEPS_SPACE.has(node.name) ||
  RAW_TEXT.has(node.name) ||
  /white-space(?:-collapse)?\s*:\s*(?:pre|break-spaces)/i.test(getAttribute(node, "style") ?? "");

const gapOf = (space: string): number => (/\n[\t ]*\n/.test(space) ? BLANK : space.includes("\n") ? LINE : SPACE);

class Printer {
  private readonly atoms: Atom[] = [];
  private gap = NONE;
  /** Whether the gap is beside a block's tag. */
  private atEdge = false;
  private needsLine = false;
  private lastWord = "";
  private afterStripped = false;

  constructor(
    private readonly layout: Layout,
    private readonly writer: TagWriter,
  ) {}

  private add(text: string, depth: number, word = "", isStripped = false): void {
    const asWritten = isStripped || this.afterStripped;
    const gap = this.needsLine && !asWritten ? Math.max(this.gap, LINE) : this.gap;
    const fixed =
      this.atEdge ||
      ADDRESS.test(word) ||
      (ADDRESS.test(this.lastWord) && this.gap === LINE) ||
      // Macros on neighbouring lines each stand alone; on one line they do not.
      (hasPlaceholder(this.lastWord.slice(-7)) && hasPlaceholder(word.charAt(0)));
    this.atoms.push({ gap, text, depth, fixed, asWritten });
    this.gap = NONE;
    this.atEdge = this.needsLine = false;
    this.lastWord = word;
    this.afterStripped = isStripped;
  }

  private breakLine(): void {
    this.atEdge = this.needsLine = true;
  }

  private isBlock(node: Node, parent?: ElementNode): boolean {
    if (node.type !== "element" || node.namespace) return false;
    if (parent?.name === "head" || PAGE_PARTS.has(node.name)) return true;
    const isInline = /display\s*:\s*inline/i.test(getAttribute(node, "style") ?? "");
    return BLOCK_ELEMENTS.has(node.name) && !isInline && !this.layout.isStripped(node);
  }

  private holdsBlocks(node: ElementNode): boolean {
    return node.children.some(
      (child) =>
        this.isBlock(child, node) || (child.type === "element" && !keepsSpace(child) && this.holdsBlocks(child)),
    );
  }

  /** `<p>text</p>`: the space inside the tags goes, unless it means something. */
  private trimGap(index: number, word: Atom | undefined): void {
    const atom = this.atoms[index] as Atom;
    atom.fixed = true;
    if (!atom.asWritten && atom.gap !== BLANK && !(atom.gap === LINE && ADDRESS.test(word?.text ?? "")))
      atom.gap = NONE;
  }

  private addBlock(node: ElementNode, depth: number): void {
    this.breakLine();
    if (keepsSpace(node) || !this.writer.close(node)) this.add(this.writer.exactly(node), depth);
    else {
      const nests = this.holdsBlocks(node) || PAGE_PARTS.has(node.name);
      this.add(this.writer.open(node), depth);
      const first = this.atoms.length;
      if (nests) this.breakLine();
      this.addAll(node.children, node.name === "html" ? depth : depth + 1, node);
      // What follows `</body>` is read into the body, so its last white space is not the author's.
      if (node.name === "body" || node.name === "html") this.gap = NONE;
      if (nests) this.breakLine();
      this.add(this.writer.close(node), depth);
      if (!nests) {
        this.trimGap(first, this.atoms[first]);
        this.trimGap(this.atoms.length - 1, this.atoms.at(-2));
      }
    }
    this.breakLine();
  }

  addAll(nodes: Node[], depth: number, parent?: ElementNode): void {
    for (const node of nodes) {
      if (node.type === "text") {
        for (const [, space, word = ""] of node.value.matchAll(/([\t\n\f ]+)|([^\t\n\f ]+)/g)) {
          if (space) this.gap = Math.max(this.gap, gapOf(space));
          else this.add(this.writer.text(word), depth, word);
        }
      } else if (this.layout.isStripped(node)) this.add(this.writer.exactly(node), depth, "", true);
      else if (node.type === "comment") {
        const ownLine = this.gap >= LINE;
        this.atEdge ||= ownLine;
        this.add(this.writer.exactly(node), depth);
        this.atEdge = ownLine;
      } else if (node.type === "element") {
        if (this.isBlock(node, parent)) this.addBlock(node, depth);
        else if (keepsSpace(node) || !this.writer.close(node)) {
          this.add(this.writer.exactly(node), depth);
          if (node.name === "br" && this.layout.wrap > 0) this.breakLine();
        } else {
          this.add(this.writer.open(node), depth);
          this.addAll(node.children, this.holdsBlocks(node) ? depth + 1 : depth, node);
          this.add(this.writer.close(node), depth);
        }
      }
    }
  }

  print(): string {
    const { indent, wrap } = this.layout;
    const words: Atom[] = [];
    for (const atom of this.atoms) {
      const last = words.at(-1);
      if (last && atom.gap === NONE) last.text += atom.text;
      else words.push(atom);
    }
    let output = "";
    let column = 0;
    for (const { gap, text, depth, fixed } of words) {
      const lines = wrap > 0 ? this.writer.restore(text).split("\n") : [""];
      const reflows = wrap > 0 && !fixed && gap !== BLANK;
      const breaks = reflows ? column + 1 + (lines[0]?.length ?? 0) > wrap : gap >= LINE;
      const margin = breaks ? indent.repeat(depth) : " ";
      if (output) {
        output += (gap === BLANK ? "\n\n" : breaks ? "\n" : "") + margin;
        column = (breaks ? 0 : column) + margin.length;
      }
      output += text;
      column = (lines.length > 1 ? 0 : column) + (lines.at(-1)?.length ?? 0);
    }
    return output && `${output}\n`;
  }
}

export function printTree(nodes: Node[], layout: Layout, writer: TagWriter): string {
  const printer = new Printer(layout, writer);
  printer.addAll(nodes, 0);
  return printer.print();
}

import { BLOCK_ELEMENTS, nameSet, VOID_ELEMENTS } from "../../../../shared/src/elements.ts";

/** An open block element, other than a paragraph. */
export interface Container {
  name: string;
  parent?: Container;
  depth: number;
  /** Whether it is a cell of the nearest table, or inside one. */
  inCell: boolean;
  /** How many `<code>` were open before it. */
  codeDepth: number;
}

const CELLS = nameSet("td th caption");
const SIBLINGS: Record<string, string[] | undefined> = {
  li: ["li"],
  dt: ["dt", "dd"],
  dd: ["dt", "dd"],
  tr: ["tr"],
};

/** Follows start and end tags closely enough to tell where a macro stands, without building a tree. */
export class OpenElements {
  container: Container | undefined;
  /** How many elements have been opened, less those that have been closed. */
  level = 0;
  private readonly openCount = new Map<string, number>();
  private codeDepth = 0;

  get inCode(): boolean {
    return this.codeDepth > 0 || !!this.openCount.get("pre");
  }

  open(name: string): void {
    if (name === "code") this.codeDepth++;
    if (!VOID_ELEMENTS.has(name)) this.level++;
    if (name === "p" || VOID_ELEMENTS.has(name) || !BLOCK_ELEMENTS.has(name)) return;
    // A new cell or row ends the cell before it, with whatever was left open in there.
    if (name === "td" || name === "th" || name === "tr") while (this.container?.inCell) this.pop();
    while (this.container && SIBLINGS[name]?.includes(this.container.name)) this.pop();
    const parent = this.container;
    this.container = {
      name,
      parent,
      depth: (parent?.depth ?? 0) + 1,
      inCell: CELLS.has(name) || (name !== "table" && parent?.inCell === true),
      codeDepth: this.codeDepth,
    };
    this.openCount.set(name, (this.openCount.get(name) ?? 0) + 1);
  }

  close(name: string): void {
    this.level--;
    if (name === "code" && this.codeDepth > 0) this.codeDepth--;
    if (this.openCount.get(name)) while (this.pop() !== name);
  }

  private pop(): string {
    const { name, parent, codeDepth } = this.container as Container;
    this.container = parent;
    this.openCount.set(name, (this.openCount.get(name) ?? 1) - 1);
    // The parser carries an unclosed `<code>` on into later blocks, but not out of a cell.
    if (CELLS.has(name)) this.codeDepth = codeDepth;
    return name;
  }
}

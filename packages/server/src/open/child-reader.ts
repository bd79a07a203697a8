import type { Node } from "../html/nodes.ts";

/** A walk along an element's children, character by character through text. */
export class ChildReader {
  index = 0;
  /** Within the current node, where that is text. */
  offset = 0;

  constructor(private readonly nodes: Node[]) {}

  /** The next node, comments and used-up text aside. */
  peek(): Node | undefined {
    for (let node = this.nodes[this.index]; node; node = this.nodes[this.index]) {
      if (node.type !== "comment" && (node.type !== "text" || this.offset < node.value.length)) return node;
      this.next();
    }
    return undefined;
  }

  next(): void {
    this.index++;
    this.offset = 0;
  }

  /** The text up to the next element, or as much of it as is asked for. */
  textAhead(length = Number.POSITIVE_INFINITY): string {
    let value = "";
    for (let index = this.index; value.length < length; index++) {
      const node = this.nodes[index];
      if (node?.type !== "text" && node?.type !== "comment") break;
      if (node.type === "text") value += node.value.slice(index === this.index ? this.offset : 0);
    }
    return value.slice(0, length);
  }

  continuesWith(value: string): boolean {
    return value !== "" && this.textAhead(value.length) === value;
  }

  skipText(length: number): void {
    let left = length;
    while (left > 0) {
      const node = this.peek();
      if (node?.type !== "text") return;
      const step = Math.min(left, node.value.length - this.offset);
      this.offset += step;
      left -= step;
    }
  }
}

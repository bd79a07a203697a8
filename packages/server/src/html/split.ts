import { type ElementNode, isBlank, isBlock, type Node } from "./nodes.ts";

/** Cuts an element at each block inside it. Links and emphasis go on around the block. */
export function splitAroundBlocks(parent: ElementNode): Node[] {
  const pieces: Node[] = [];
  let run: Node[] = [];
  let copies = 0;
  const copy = (children: Node[]): ElementNode => ({
    ...parent,
    attributes: copies++ > 0 ? parent.attributes.filter(({ name }) => name !== "id") : parent.attributes,
    children,
  });
  const flush = (): void => {
    if (!run.every(isBlank)) pieces.push(copy(run));
    run = [];
  };
  for (const child of parent.children) {
    if (isBlock(child)) {
      flush();
      pieces.push(child);
    } else run.push(child);
  }
  flush();
  return pieces;
}

import type { Effect } from "../../../shared/src/protocol.ts";
import { type ElementNode, type MacroNode, type Node, textOf } from "../html/nodes.ts";
import type { Ancestry } from "../render/filters/dom/bridge.ts";
import { ChildAlignment, contains, isSignificant } from "./align-children.ts";
import type { Mapping, Place } from "./mapping.ts";
import { elementShape, toShapes } from "./shape.ts";

/** `root`, with the output of the macro inside it in that macro's place. */
function unwrapMacro(root: Node, macro: MacroNode): Node[] {
  if (root === macro) return macro.children;
  if (!("children" in root) || !contains(root, macro)) return [root];
  return [{ ...root, children: root.children.flatMap((child) => unwrapMacro(child, macro)) }];
}

/** Compares the tree before and after the DOM stage, and words the difference so that the editor can show it. */
export class Comparison {
  readonly effects: Effect[] = [];
  /** Source offsets of changes that the editor cannot show. */
  readonly unshown = new Set<number>();
  readonly survivors = new Map<Node, Node>();

  constructor(
    readonly mapping: Mapping,
    readonly ancestry: Ancestry,
  ) {
    for (const [after, before] of ancestry) this.survivors.set(before, after);
  }

  /** What became of a node. */
  after<Of extends Node>(before: Of): Of {
    return (this.survivors.get(before) ?? before) as Of;
  }

  compareChildren(before: Node[], after: Node[], parent?: Place): void {
    if (before !== after) new ChildAlignment(this, before, after, parent).run();
  }

  /** `standIn` is what stands in the place of `before`: itself, a wrapper around it or a replacement. */
  compareNode(before: Node, standIn: Node): void {
    if (before === standIn || !("children" in before)) return;
    const place = this.mapping.places.get(before);
    const self = this.survivors.get(before);
    if (before.type === "macro") {
      // Its preview is made from what it has become, wrappers included.
      if (self !== standIn && self?.type === "macro")
        this.survivors.set(before, { ...self, children: unwrapMacro(standIn, self) });
    } else if (before.type === "element" && standIn.type === "element" && place)
      this.compareElement(before, standIn, place);
    else if (self && "children" in self) this.compareChildren(before.children, self.children, place);
  }

  private compareElement(before: ElementNode, standIn: ElementNode, place: Place): void {
    const { at, tag, leaf } = place;
    const hole = leaf ? undefined : this.findHole(before, this.survivors.has(before) ? this.after(before) : standIn);
    if (!leaf && !hole) {
      this.effects.push({ kind: "replace", at, tag, view: toShapes([standIn]) });
      return;
    }
    const shape = elementShape(standIn, { hole });
    const unchanged = JSON.stringify(shape) === JSON.stringify(elementShape(before, { hole: hole && before }));
    if (!unchanged) this.effects.push({ kind: "shape", at, tag, shape });
    if (hole) this.compareChildren(before.children, hole.children, place);
  }

  /** The innermost element that holds all of the old content. */
  private findHole(before: ElementNode, candidate: ElementNode): ElementNode | undefined {
    const kept = this.ancestry.has(candidate);
    const created = candidate.children.filter(
      (node): node is ElementNode => node.type === "element" && !this.ancestry.has(node),
    );
    if (kept && created.length === 0) return candidate;
    const content = textOf(before.children).trim();
    const old = before.children.filter(isSignificant);
    const holdsAll = (node: ElementNode): boolean =>
      (content !== "" || old.length > 1) &&
      textOf(node.children).includes(content) &&
      old.every((child) => !this.survivors.has(child) || contains(node, this.after(child)));
    if (!kept && content !== "" && !holdsAll(candidate)) return undefined;
    // A new element around an only child is that child's wrapper, or its copy.
    const onlyChild = old.length === 1 && old[0]?.type === "element" ? old[0] : undefined;
    const inner = onlyChild && kept ? undefined : created.find(holdsAll);
    // A link around all of a paragraph but the space at its end holds a part of the text, and is no wrapper.
    const leavesSpace = kept && old.every(({ type }) => type === "text") && textOf(inner?.children ?? []) === content;
    const hasOwnText =
      candidate.children.some((child) => child.type === "text" && child.value.includes(content)) ||
      (leavesSpace && textOf(before.children) !== content);
    return !inner || inner.name === onlyChild?.name || hasOwnText ? candidate : this.findHole(before, inner);
  }
}

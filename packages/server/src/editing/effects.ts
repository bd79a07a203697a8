import type { Effect } from "../../../shared/src/protocol.ts";
import type { Ancestry } from "../filters/dom-bridge.ts";
import { type ElementNode, isBlank, isWhiteSpace, type Node, type TextNode, textOf, walk } from "../tree/nodes.ts";
import type { Mapping, Place } from "./mapping.ts";
import { attributeRecord, elementShape, toShapes } from "./shape.ts";

/** Compares the tree before and after the DOM stage, and words the difference so that the editor can show it. */

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const significant = (nodes: Node[]): Node[] => nodes.filter((node) => !isBlank(node) && node.type !== "comment");

/** A walk along one element's children as they were, character by character through text. */
class Reader {
  index = 0;
  offset = 0;

  constructor(readonly nodes: Node[]) {}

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
  textAhead(length: number): string {
    let value = "";
    for (let index = this.index; value.length < length; index++) {
      const node = this.nodes[index];
      if (node?.type !== "text" && node?.type !== "comment") break;
      if (node.type === "text") value += node.value.slice(index === this.index ? this.offset : 0);
    }
    return value.slice(0, length);
  }

  skipText(length: number): void {
    for (let left = length, node = this.peek(); left > 0 && node?.type === "text"; node = this.peek()) {
      const step = Math.min(left, node.value.length - this.offset);
      this.offset += step;
      left -= step;
    }
  }
}

export class Comparison {
  readonly effects: Effect[] = [];
  /** Source offsets of changes that the editor cannot show. */
  readonly unshown: number[] = [];
  private readonly survivors = new Map<Node, Node>();

  constructor(
    private readonly mapping: Mapping,
    private readonly ancestry: Ancestry,
  ) {
    for (const [after, before] of ancestry) this.survivors.set(before, after);
  }

  /** What became of a node. */
  after<Of extends Node>(before: Of): Of {
    return (this.survivors.get(before) ?? before) as Of;
  }

  compareChildren(before: Node[], after: Node[], parent?: Place): void {
    const reader = new Reader(before);
    const indexes = new Map(before.map((node, index) => [node, index]));
    let surplus: number | undefined;
    let previous: Node | undefined;

    const insert = (nodes: Node[]): void => {
      const view = toShapes(nodes);
      if (view.every((shape) => typeof shape === "string" && isWhiteSpace(shape))) return;
      const next = reader.peek();
      const atStart = reader.offset === 0 && significant(before.slice(0, reader.index)).length === 0;
      const [nextPlace, previousPlace] = [next, previous].map((node) => node && this.mapping.places.get(node));
      const inText = next?.type === "text" && !isBlank(next) ? this.offsetIn(next, reader.offset) : undefined;
      const endOfText =
        previous?.type === "text" && !isBlank(previous) ? this.offsetIn(previous, previous.value.length) : undefined;
      if (parent && (atStart || !next))
        this.effects.push({ kind: "insert", ...parent, side: atStart ? "start" : "end", view });
      else if (inText !== undefined) this.effects.push({ kind: "insert-in-text", at: inText, view });
      else if (nextPlace) this.effects.push({ kind: "insert", ...nextPlace, side: "before", view });
      else if (previousPlace) this.effects.push({ kind: "insert", ...previousPlace, side: "after", view });
      else if (endOfText !== undefined) this.effects.push({ kind: "insert-in-text", at: endOfText, view });
      else this.unshown.push(parent?.at ?? 0);
    };

    /** Whatever the reader passes on its way to `index` has been removed. */
    const removeUpTo = (index: number): void => {
      for (let node = reader.peek(); node && reader.index < index; node = reader.peek()) {
        const place = this.mapping.places.get(node);
        if (place && !this.survivors.has(node)) this.effects.push({ kind: "replace", ...place, view: [] });
        else if (!isBlank(node))
          this.unshown.push(place?.at ?? parent?.at ?? this.offsetIn(node as TextNode, reader.offset) ?? 0);
        reader.next();
      }
    };

    const pair = (index: number, outer: Node): void => {
      removeUpTo(index);
      previous = before[index] as Node;
      this.compareNode(previous, outer);
      reader.next();
    };

    const visit = (node: Node): void => {
      if (node.type === "comment") return;
      const own = indexes.get(this.ancestry.get(node) ?? node);
      if (own !== undefined && own >= reader.index) {
        pair(own, node);
        return;
      }
      const value = textOf([node]);
      const continuesText = value !== "" && reader.textAhead(value.length) === value;
      if (node.type === "text") {
        if (continuesText) {
          previous = reader.peek();
          reader.skipText(value.length);
        } else if (reader.peek()?.type !== "text" || isBlank(reader.peek() as Node)) insert([node]);
        else if (value) this.compareText(reader, value, insert, parent);
        return;
      }
      const owners = this.ownersOf(node, before, indexes).filter((index) => index >= reader.index);
      const [owner] = owners;
      surplus ??= textOf(after).length - textOf(before).length;
      const wrapsText =
        continuesText && (surplus < value.length || reader.textAhead(value.length + 1).length === value.length);
      if (
        owner !== undefined &&
        owners.length === 1 &&
        node.type === "element" &&
        !this.startsWithTextAhead(node, reader)
      ) {
        pair(owner, node);
      } else if (owner !== undefined) {
        this.unshown.push(this.mapping.places.get(before[owner] as Node)?.at ?? parent?.at ?? 0);
        node.children.forEach(visit);
      } else if (wrapsText && node.type === "element") {
        const from = this.offsetIn(reader.peek() as TextNode, reader.offset);
        const position = this.effects.length;
        node.children.forEach(visit);
        const last = before[reader.index];
        const to = last?.type === "text" ? this.offsetIn(last, reader.offset) : undefined;
        const end = to ?? (previous?.type === "text" ? this.offsetIn(previous, previous.value.length) : undefined);
        if (from === undefined || end === undefined) return;
        this.effects.splice(position, 0, {
          kind: "wrap-text",
          from,
          to: end,
          tag: node.name,
          attributes: attributeRecord(node),
        });
      } else {
        const gone = before.findIndex(
          (candidate, index) => index >= reader.index && !isBlank(candidate) && candidate.type !== "comment",
        );
        const candidate = before[gone];
        if (candidate?.type === "element" && !this.survivors.has(candidate) && !after.includes(candidate))
          pair(gone, node);
        else insert([node]);
      }
    };

    after.forEach(visit);
    removeUpTo(before.length);
  }

  /** Text that only gained something at one end can be shown. Rewritten text cannot: the author types in it. */
  private compareText(reader: Reader, value: string, insert: (nodes: Node[]) => void, parent?: Place): void {
    const old = reader.textAhead(Number.POSITIVE_INFINITY);
    const index = value.indexOf(old);
    if (index < 0) this.unshown.push(this.offsetIn(reader.peek() as TextNode, reader.offset) ?? parent?.at ?? 0);
    else insert([{ type: "text", value: value.slice(0, index) }]);
    reader.skipText(old.length);
    if (index >= 0) insert([{ type: "text", value: value.slice(index + old.length) }]);
  }

  private startsWithTextAhead(wrapper: ElementNode, reader: Reader): boolean {
    const [first] = wrapper.children;
    return first?.type === "text" && !isBlank(first) && reader.textAhead(first.value.length) === first.value;
  }

  /** The indexes of the old children that a new element holds, or holds a part of. */
  private ownersOf(created: Node, before: Node[], indexes: Map<Node, number>): number[] {
    const owners = new Set<number>();
    const search = (node: Node): void => {
      const old = this.ancestry.get(node);
      if (!old) {
        if ("children" in node) node.children.forEach(search);
        return;
      }
      const index = indexes.get(old) ?? before.findIndex((child) => !this.survivors.has(child) && contains(child, old));
      if (index >= 0) owners.add(index);
    };
    search(created);
    return [...owners].sort((a, b) => a - b);
  }

  /** `outer` is what stands in the place of `before`: itself, a wrapper around it or a replacement. */
  private compareNode(before: Node, outer: Node): void {
    if (before === outer || before.type === "text" || before.type === "comment") return;
    const place = this.mapping.places.get(before);
    const self = this.survivors.get(before);
    if (before.type === "macro") {
      // Its preview is made from what it has become, wrappers included.
      if (self !== outer && self?.type === "macro") {
        const inner: Node = { ...self, type: "refused", origin: { name: "" }, unwrapped: true };
        this.survivors.set(before, { ...self, children: [replaceIn(outer, self, inner)] });
      }
      return;
    }
    if (before.type !== "element" || outer.type !== "element" || !place) {
      if (self && "children" in self) this.compareChildren(before.children, self.children, place);
      return;
    }
    if (place.leaf) {
      const shape = elementShape(outer);
      if (!same(shape, elementShape(before))) this.effects.push({ kind: "shape", at: place.at, tag: place.tag, shape });
      return;
    }
    const hole = this.findHole(before, self?.type === "element" ? self : outer);
    if (!hole) {
      this.effects.push({ kind: "replace", at: place.at, tag: place.tag, view: toShapes([outer]) });
      return;
    }
    const shape = elementShape(outer, { hole });
    if (!same(shape, elementShape(before, { hole: before })))
      this.effects.push({ kind: "shape", at: place.at, tag: place.tag, shape });
    this.compareChildren(before.children, hole.children, place);
  }

  /** The innermost element that holds all of the old content. */
  private findHole(before: ElementNode, candidate: ElementNode): ElementNode | undefined {
    const content = textOf(before.children).trim();
    const old = significant(before.children);
    const [onlyChild] = old.length === 1 ? old : [];
    const holdsAll = (node: Node): node is ElementNode =>
      node.type === "element" &&
      !this.ancestry.has(node) &&
      (content !== "" || old.length > 1) &&
      textOf(node.children).includes(content) &&
      old.every((child) => !this.survivors.has(child) || contains(node, this.after(child)));
    const kept = this.ancestry.has(candidate);
    if (!kept && content !== "" && !holdsAll(candidate)) return undefined;
    // A new element around an only child is that child's wrapper, or its copy.
    const inner = onlyChild?.type === "element" && kept ? undefined : candidate.children.find(holdsAll);
    if (!inner || (onlyChild?.type === "element" && inner.name === onlyChild.name)) return candidate;
    const hasOwnText = candidate.children.some((child) => child.type === "text" && child.value.includes(content));
    return hasOwnText ? candidate : this.findHole(before, inner);
  }

  private offsetIn(node: TextNode, index: number): number | undefined {
    let left = index;
    let end: number | undefined;
    for (const { start, text, raw } of this.mapping.texts.get(node) ?? []) {
      if (left < text.length) return start + (raw === text ? left : 0);
      left -= text.length;
      end = start + raw.length;
    }
    return end;
  }
}

function contains(root: Node, wanted: Node): boolean {
  let found = false;
  walk([root], (node) => {
    found ||= node === wanted;
  });
  return found;
}

function replaceIn(root: Node, old: Node, replacement: Node): Node {
  if (root === old) return replacement;
  return "children" in root && contains(root, old)
    ? { ...root, children: root.children.map((child) => replaceIn(child, old, replacement)) }
    : root;
}

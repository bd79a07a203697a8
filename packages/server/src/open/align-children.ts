import { type ElementNode, isBlank, isWhiteSpace, type Node, text, textOf, walk } from "../html/nodes.ts";
import { ChildReader } from "./child-reader.ts";
import type { Comparison } from "./effects.ts";
import type { Place } from "./mapping.ts";
import { attributeRecord, toShapes } from "./shape.ts";

export const isSignificant = (node: Node): boolean => !isBlank(node) && node.type !== "comment";

export function contains(root: Node, wanted: Node): boolean {
  let found = false;
  walk([root], (node) => {
    found ||= node === wanted;
  });
  return found;
}

/** Matches an element's children after the DOM stage with those before it, and reports what differs. */
export class ChildAlignment {
  private readonly reader: ChildReader;
  private readonly indexes: Map<Node, number>;
  private readonly firstIndex: number;
  private readonly remaining: Set<Node>;
  /** The last old node that was matched, and for text, how far. */
  private previous: { node: Node; offset: number } | undefined;
  private addedLength: number | undefined;

  constructor(
    private readonly comparison: Comparison,
    private readonly before: Node[],
    private readonly after: Node[],
    private readonly parent: Place | undefined,
  ) {
    this.reader = new ChildReader(before);
    this.indexes = new Map(before.map((node, index) => [node, index]));
    this.firstIndex = before.findIndex(isSignificant);
    this.remaining = new Set(after);
  }

  run(): void {
    for (const node of this.after) this.visit(node);
    this.removeUpTo(this.before.length);
  }

  private visit(node: Node): void {
    // The reader passes over comments, so pairing one would cost it the node that follows.
    if (node.type === "comment") return;
    const own = this.indexes.get(this.comparison.ancestry.get(node) ?? node);
    if (own !== undefined && own >= this.reader.index) this.pair(own, node);
    else if (node.type === "text") this.visitText(node.value);
    else if (node.type === "element") this.visitCreated(node);
    else this.cannotShow(undefined);
  }

  /** Text that only gained something at an end can be shown. Rewritten text cannot: the author types in it. */
  private visitText(value: string): void {
    const { reader } = this;
    const next = reader.peek();
    if (reader.continuesWith(value)) this.passText(value.length);
    else if (next?.type !== "text" || isBlank(next)) this.insert(text(value));
    else if (value) {
      const old = reader.textAhead();
      const index = value.indexOf(old);
      if (index < 0) this.cannotShow(next);
      else this.insert(text(value.slice(0, index)));
      this.passText(old.length);
      if (index >= 0) this.insert(text(value.slice(index + old.length)));
    }
  }

  /** A new element wraps an old one, wraps some text, replaces an element that is gone, or is just added. */
  private visitCreated(created: ElementNode): void {
    const { reader, before } = this;
    const [owner, ...otherOwners] = this.ownersOf(created);
    const [first] = created.children;
    const startsWithOldText = first?.type === "text" && !isBlank(first) && reader.continuesWith(first.value);
    if (owner !== undefined && otherOwners.length === 0 && !startsWithOldText) this.pair(owner, created);
    else if (owner !== undefined) {
      this.cannotShow(before[owner]);
      for (const child of created.children) this.visit(child);
    } else if (this.isOldText(textOf(created.children))) this.wrapText(created);
    else {
      reader.peek();
      let index = reader.index;
      while (index < before.length && !isSignificant(before[index] as Node)) index++;
      const candidate = before[index];
      if (candidate?.type === "element" && this.isGone(candidate)) this.pair(index, created);
      else this.insert(created);
    }
  }

  private isGone(node: Node): boolean {
    return !this.comparison.survivors.has(node) && !this.remaining.has(node);
  }

  /** An added "1" before text that starts with "1" is not that text. */
  private isOldText(value: string): boolean {
    if (!this.reader.continuesWith(value)) return false;
    this.addedLength ??= textOf(this.after).length - textOf(this.before).length;
    return this.addedLength < value.length || this.reader.textAhead(value.length + 1) === value;
  }

  /** The indexes of the old children that a new element holds, or holds a part of. */
  private ownersOf(created: ElementNode): number[] {
    const owners = new Set<number>();
    const search = (node: Node): void => {
      const old = this.comparison.ancestry.get(node);
      if (!old) {
        if ("children" in node) node.children.forEach(search);
        return;
      }
      let index = this.indexes.get(old) ?? this.reader.index;
      const holdsOld = (child: Node): boolean => child === old || (this.isGone(child) && contains(child, old));
      while (index < this.before.length && !holdsOld(this.before[index] as Node)) index++;
      if (index >= this.reader.index && index < this.before.length) owners.add(index);
    };
    search(created);
    return [...owners].sort((a, b) => a - b);
  }

  private pair(index: number, standIn: Node): void {
    this.removeUpTo(index);
    const node = this.before[index] as Node;
    this.previous = { node, offset: 0 };
    this.comparison.compareNode(node, standIn);
    this.reader.next();
  }

  private passText(length: number): void {
    this.reader.skipText(length);
    const node = this.before[this.reader.index];
    if (node) this.previous = { node, offset: this.reader.offset };
  }

  private wrapText(wrapper: ElementNode): void {
    const { effects, mapping } = this.comparison;
    const from = mapping.offsetIn(this.reader.peek(), this.reader.offset);
    const position = effects.length;
    for (const child of wrapper.children) this.visit(child);
    const to = mapping.offsetIn(this.previous?.node, this.previous?.offset ?? 0);
    if (from === undefined || to === undefined) return;
    effects.splice(position, 0, {
      kind: "wrap-text",
      from,
      to,
      tag: wrapper.name,
      attributes: attributeRecord(wrapper),
    });
  }

  private insert(node: Node): void {
    if (node.type === "text" && isWhiteSpace(node.value)) return;
    const { reader, parent, previous } = this;
    const { effects, mapping } = this.comparison;
    const view = toShapes([node]);
    const next = reader.peek();
    const atStart = reader.index < this.firstIndex || (reader.index === this.firstIndex && reader.offset === 0);
    const beside = (place: Place | undefined, side: "before" | "after" | "start" | "end") =>
      place && ({ kind: "insert", at: place.at, tag: place.tag, side, view } as const);
    const inText = (neighbour: Node | undefined, offset: number) => {
      const at = neighbour && !isBlank(neighbour) ? mapping.offsetIn(neighbour, offset) : undefined;
      return at === undefined ? undefined : ({ kind: "insert-in-text", at, view } as const);
    };
    const following = next && isBlank(next) ? this.before[reader.index + 1] : next;
    const effect =
      (atStart || !next ? beside(parent, atStart ? "start" : "end") : undefined) ??
      inText(next, reader.offset) ??
      beside(previous && mapping.places.get(previous.node), "after") ??
      beside(following && mapping.places.get(following), "before") ??
      inText(previous?.node, previous?.offset ?? 0) ??
      beside(parent, "end");
    if (effect) effects.push(effect);
    else this.cannotShow(undefined);
  }

  /** Whatever the reader passes on its way to `index` has been removed, or moved. */
  private removeUpTo(index: number): void {
    const { reader } = this;
    for (let node = reader.peek(); node && reader.index < index; node = reader.peek()) {
      const place = this.comparison.mapping.places.get(node);
      if (place && this.isGone(node))
        this.comparison.effects.push({ kind: "replace", at: place.at, tag: place.tag, view: [] });
      else if (!isBlank(node)) this.cannotShow(node);
      reader.next();
    }
  }

  private cannotShow(node: Node | undefined): void {
    const { mapping, unshown } = this.comparison;
    unshown.add(
      (node && mapping.places.get(node)?.at) ?? mapping.offsetIn(node, this.reader.offset) ?? this.parent?.at ?? 0,
    );
  }
}

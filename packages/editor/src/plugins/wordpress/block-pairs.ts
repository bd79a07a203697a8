import type { Node } from "prosemirror-model";
import { Plugin, type Transaction } from "prosemirror-state";
import { Mapping } from "prosemirror-transform";
import { isDelimited, outlineOf } from "../../../../shared/src/block-outline.ts";
import type { Fence } from "../../../../shared/src/protocol.ts";
import { isAuthorsEdit } from "../../document/changes.ts";
import { nodes } from "../../document/schema.ts";
import { isSameFence } from "../../document/source-output.ts";
import { clearEmptyText, figureFor, replaceWithFigure, setAttrs, setInnerCode, withClasses } from "./block-markup.ts";
import { BLOCK_TYPES, type BlockType, CLASSIC_BLOCK, MACRO_BLOCK, RAW_BLOCKS } from "./block-types.ts";
import { describeBlock, nameOf, newFence, newFenceId, readOutline, typeOf } from "./describe-block.ts";

/** A block, with the pairs that hold only other pairs, and the one that describes it. */
interface Placed {
  node: Node;
  pos: number;
  outer: Fence[];
  own: Fence | undefined;
}

/** What a parent wants of its children. */
interface Holder {
  /** Whether it is part of a block's markup. Children that are no blocks of their own then have no pairs. */
  inBlock: boolean;
  /** Whether a child is a block of its own. */
  holds(child: Node): boolean;
  /** Whether such a child must have a pair even if it fits no type. */
  needsPairs?: boolean;
}

const isRaw = (fence: Fence | undefined): boolean => !!fence && RAW_BLOCKS.test(nameOf(fence));
const isSameOutline = (a: string[], b: string[]): boolean => a.length === b.length && a.join() === b.join();
const isEmptyParagraph = (node: Node): boolean => node.type === nodes.paragraph && node.content.size === 0;
const isCitation = (node: Node): boolean => node.type === nodes.run && /^<cite/i.test(outlineOf(node)[0] ?? "");

const isLoneBlock = ({ attrs }: Node): boolean => isDelimited({ attrs: { ...attrs, fences: null } });

/** WordPress takes any `<cite>` in a pull quote for its citation, and would write one from a paragraph twice. */
const citesInParagraph = (node: Node): boolean =>
  node.children.some((child) =>
    node.type === nodes.paragraph ? child.marks.some(({ attrs }) => attrs.tag === "cite") : citesInParagraph(child),
  );

function place(node: Node, pos: number): Placed {
  const fences: Fence[] = node.attrs.fences ?? [];
  const own = fences.at(-1)?.outline.length ? fences.at(-1) : undefined;
  return { node, pos, outer: own ? fences.slice(0, -1) : fences, own };
}

/** A block that the editor does not know may be nothing without its comments, so they stay wherever it is put. */
const needsComments = ({ own, outer }: Placed): boolean => (own ? !typeOf(own).shape && !isRaw(own) : outer.length > 0);

function holdsPairs(node: Node): boolean {
  return node.children.some((child) => isDelimited(child) || holdsPairs(child));
}

function typeFor(node: Node, old: BlockType | undefined): BlockType | undefined {
  const { shape } = readOutline(outlineOf(node));
  // A type that is never made anew stays for as long as the element does.
  if (old && !old.madeFrom && (old.shape?.test(shape) ?? !/^(p|h\d|pre) /.test(shape))) return old;
  return old?.shape?.test(shape) ? old : BLOCK_TYPES.find(({ madeFrom }) => madeFrom?.test(shape));
}

/** One pass over the blocks that an edit has touched. It works from the end, so that positions before stay right. */
class Pairing {
  readonly #lineEnd: string;

  constructor(
    private readonly tr: Transaction,
    private readonly range: { from: number; to: number },
    /** The pairs that were around the old content of a stretch, less its own. */
    private readonly outerBefore: (from: number, to: number) => Fence[],
  ) {
    this.#lineEnd = tr.doc.attrs.lineEnd;
  }

  settleChildren(parent: Node, start: number, holder: Holder, all = false): void {
    const children: Placed[] = [];
    parent.forEach((node, offset) => void children.push(place(node, start + offset)));
    const isTouched = ({ node, pos }: Placed): boolean =>
      all || (pos <= this.range.to && pos + node.nodeSize >= this.range.from);
    const groups: Placed[][] = [];
    children.forEach((child, index) => {
      // A new wrapper has taken these over.
      if (all && parent.attrs.open === null) child.outer = [];
      else if (!child.node.attrs.fences && isTouched(child)) this.#takeSurroundingPairs(children, index, holder);
      const last = groups.at(-1);
      if (last && isSameFence(child.own, last[0]?.own)) last.push(child);
      else groups.push([child]);
    });
    for (const group of groups.reverse().filter((blocks) => blocks.some(isTouched))) {
      const { own } = group[0] as Placed;
      const outline = (): string[] => group.flatMap(({ node }) => outlineOf(node));
      const staysWhole = isRaw(own) || (own && group.length > 1 && isSameOutline(outline(), own.outline));
      for (const child of group.toReversed()) {
        if (holder.inBlock && !holder.holds(child.node) && !needsComments(child)) this.#unpair(child, all);
        else if (staysWhole) {
          this.#settleInside(child, true, all);
          this.#setPairs(child, own);
        } else
          this.#settle(
            own && child !== group[0] ? { ...child, own: { ...own, id: newFenceId() } } : child,
            holder,
            all,
          );
      }
    }
  }

  /** A block that is put between two halves of a pair is inside it, and so is one that takes another's place. */
  #takeSurroundingPairs(children: Placed[], index: number, holder: Holder): void {
    const child = children[index] as Placed;
    const previous = children[index - 1];
    if (previous && (previous.outer.length > 0 || isRaw(previous.own))) {
      const next = children.find(({ node }, at) => at > index && node.attrs.fences);
      child.outer = previous.outer.filter((fence, depth) => isSameFence(fence, next?.outer[depth]));
      if (isRaw(previous.own) && isSameFence(previous.own, next?.own)) child.own = previous.own;
    }
    if (child.outer.length === 0 && child.node.attrs.open === null && holder.holds(child.node))
      child.outer = this.outerBefore(child.pos, child.pos + child.node.nodeSize);
  }

  #current({ pos, node }: Placed): Node {
    return this.tr.docChanged ? (this.tr.doc.nodeAt(pos) as Node) : node;
  }

  #setPairs(child: Placed, own: Fence | undefined): void {
    const node = this.#current(child);
    const wanted = own ? [...child.outer, own] : child.outer;
    const present: Fence[] = node.attrs.fences ?? [];
    if (wanted.length === present.length && wanted.every((fence, index) => fence === present[index])) return;
    this.tr.setNodeAttribute(child.pos, "fences", wanted.length > 0 ? wanted : null);
  }

  /** For a block that has become part of another's markup. */
  #unpair(child: Placed, all: boolean): void {
    if (child.own) this.#makeClassic(child);
    else this.#settleInside(child, true, all);
    this.#setPairs({ ...child, outer: [] }, undefined);
  }

  /** Takes away the pairs inside a block. WordPress would take the markup between them for unbalanced HTML. */
  #makeClassic(child: Placed): void {
    const node = this.#current(child);
    setAttrs(this.tr, child.pos, node, { parts: null });
    node.descendants((inner, offset) => {
      const placed = place(inner, child.pos + 1 + offset);
      if (needsComments(placed)) return false;
      this.#setPairs(placed, undefined);
      setAttrs(this.tr, placed.pos, inner, { parts: null });
      return !inner.isTextblock;
    });
  }

  #settleInside({ node, pos }: Placed, inBlock: boolean, all: boolean, type?: BlockType, isNew = false): void {
    if (node.isLeaf || node.inlineContent) return;
    const isEdited = pos < this.range.to && pos + node.nodeSize > this.range.from;
    if (inBlock && isEdited && clearEmptyText(this.tr, pos, node)) node = this.tr.doc.nodeAt(pos) as Node;
    const parts: string[] | null = node.attrs.parts;
    const pattern = type?.holds;
    let holder: Holder = { inBlock: inBlock && !node.type.spec.macro, holds: () => false };
    if (pattern) {
      // A list or quote from before they held blocks stays so, while its content allows.
      const isOld = !isNew && !parts && type.name !== "list-item" && !node.children.some(isDelimited);
      const holds = (child: Node): boolean =>
        pattern.test(child.attrs.tag ?? "") && !(child === node.lastChild && isCitation(child));
      if (!isOld || !type.shape?.test(readOutline(outlineOf(node)).shape)) {
        holder = { inBlock, holds, needsPairs: type.name === "quote" };
        all ||= !parts;
        if (type.name !== "list-item") setAttrs(this.tr, pos, node, { parts: parts ?? [] });
      }
    } else if (parts) {
      const holds = (child: Node): boolean => isDelimited(child) || !parts.includes(outlineOf(child).join());
      holder = { inBlock, holds, needsPairs: inBlock };
    }
    this.settleChildren(node, pos + 1, holder, all);
  }

  #settle(child: Placed, holder: Holder, all: boolean): void {
    const { own, node } = child;
    if (own || (holder.holds(node) && !isLoneBlock(node))) this.#setPairs(child, this.#pairFor(child, holder, all));
    else {
      this.#settleInside(child, holder.inBlock, all);
      this.#setPairs(child, undefined);
    }
  }

  #pairFor(child: Placed, holder: Holder, all: boolean): Fence | undefined {
    const { tr } = this;
    const { own, pos } = child;
    const old = own && typeOf(own);
    const figure =
      child.node.type === nodes.table && old?.name === "table" ? undefined : figureFor(child.node, this.#lineEnd);
    if (own && !figure && isSameOutline(outlineOf(child.node), own.outline)) {
      this.#settleInside(child, true, all, old);
      if (isSameOutline(outlineOf(this.#current(child)), own.outline)) return own;
    }
    const describe = (node: Node, type: BlockType | undefined) => {
      const dressed = withClasses(node, type, old, tr.doc);
      if (type?.name === "pullquote" && citesInParagraph(node)) return { dressed, fence: undefined };
      return { dressed, fence: type && describeBlock(type, outlineOf(dressed), own, this.#lineEnd) };
    };
    const framed = figure && describe(figure, typeFor(figure, undefined));
    if (framed?.fence) {
      this.#makeClassic(child);
      replaceWithFigure(tr, pos, this.#current(child), framed.dressed);
      return framed.fence;
    }
    if (child.node.type === nodes.run) tr.setNodeMarkup(pos, nodes.paragraph, { gap: child.node.attrs.gap || null });
    const type = typeFor(this.#current(child), old);
    if (type?.name === "code" || old?.name === "code") setInnerCode(tr, pos, type?.name === "code");
    this.#settleInside({ ...child, node: this.#current(child) }, true, true, type, type?.name !== old?.name);
    // An aligned image once had a `<div>` around its figure.
    const inner = type?.name === "image" ? this.#current(child).firstChild : null;
    if (inner?.attrs.tag === "figure") setAttrs(tr, pos + 1, inner, withClasses(inner, type, type, tr.doc).attrs);
    const node = this.#current(child);
    const { dressed, fence } = describe(node, type);
    setAttrs(
      tr,
      pos,
      node,
      (fence || type?.name === old?.name ? dressed : withClasses(node, undefined, old, tr.doc)).attrs,
    );
    if (fence) return fence;
    this.#makeClassic(child);
    // WordPress drops the blocks inside a classic pair. With no pair, what holds this becomes classic instead.
    if (holdsPairs(this.#current(child))) return undefined;
    const name = node.type.spec.macro && !node.attrs.before ? MACRO_BLOCK : holder.needsPairs && CLASSIC_BLOCK;
    return name ? newFence(name, outlineOf(node), this.#lineEnd) : undefined;
  }
}

/**
 * Where blank lines make paragraphs, one block comment would switch that off for the whole text. Pasted blocks keep
 * their pairs only if they are all of it. A block that is only its comment cannot do without, so the text's
 * paragraphs get their tags instead.
 */
function admitPairs(tr: Transaction, from: number, to: number): void {
  const paired: number[] = [];
  let hasLoneBlock = false;
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (node.attrs.fences) paired.push(pos);
    hasLoneBlock ||= isLoneBlock(node);
  });
  if (paired.length === 0 && !hasLoneBlock) return;
  if (hasLoneBlock || tr.doc.children.every((node) => isDelimited(node) || isEmptyParagraph(node) || node.attrs.open))
    tr.setDocAttribute("paragraphs", false).setDocAttribute("parts", []);
  else for (const pos of paired) tr.setNodeAttribute(pos, "fences", null);
}

/** This code is fetched for every editor, and a long text with no blocks must not pay for it at each key. */
function mayTouchPairs(doc: Node, from: number, to: number): boolean {
  const hasPairs = (node: Node): boolean => !!node.attrs.parts || isDelimited(node) || node.children.some(hasPairs);
  if (doc.attrs.parts || doc.children.some(({ attrs }) => attrs.fences)) return true;
  const [first, last] = [doc.resolve(from).index(0), doc.resolve(Math.max(from, to)).index(0)];
  return doc.children.slice(Math.max(0, first - 1), last + 1).some(hasPairs);
}

/**
 * Keeps WordPress's block comments true to the markup between them, whichever command has changed it. It must come
 * after the other plugins that append transactions, so that it judges finished markup.
 */
export const blockPairs = new Plugin({
  appendTransaction(transactions, old, state) {
    const from = transactions.some(isAuthorsEdit) ? old.doc.content.findDiffStart(state.doc.content) : null;
    if (from === null) return null;
    const { tr } = state;
    const end = old.doc.content.findDiffEnd(state.doc.content) ?? { a: from, b: from };
    const to = Math.min(state.doc.content.size, end.b + Math.max(0, from - Math.min(end.a, end.b)));
    if (state.doc.attrs.paragraphs) admitPairs(tr, from, to);
    const { doc } = tr;
    if (!doc.attrs.paragraphs && mayTouchPairs(doc, from, to)) {
      const back = new Mapping(transactions.flatMap(({ mapping }) => mapping.maps)).invert();
      const outerBefore = (start: number, stop: number): Fence[] => {
        const at = back.map(start, 1);
        const $at = old.doc.resolve(at);
        const node = $at.parent.isTextblock ? $at.parent : $at.nodeAfter;
        return node && at < back.map(stop, -1) ? place(node, at).outer : [];
      };
      // Classic HTML that was opened or moved stays so, and an emptied text stays empty.
      const holds = (node: Node): boolean =>
        !!doc.attrs.parts &&
        node.attrs.open === null &&
        node.type !== nodes.run &&
        !(doc.childCount === 1 && isEmptyParagraph(node));
      new Pairing(tr, { from, to }, outerBefore).settleChildren(doc, 0, { inBlock: false, holds });
    }
    return tr.docChanged ? tr.setStoredMarks(state.storedMarks) : null;
  },
});

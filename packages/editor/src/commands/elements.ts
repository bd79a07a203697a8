import type { Attrs, Mark, Node, ResolvedPos } from "prosemirror-model";
import { NodeSelection, type Selection, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import { readStoredTag, setAttribute } from "../../../shared/src/start-tag.ts";
import { marks, nodes } from "../document/schema.ts";
import { openTag } from "../document/source-output.ts";
import { addMark, marksInSelection, removeMark } from "./marks.ts";

/** Reads and changes the elements around the caret, be they nodes or marks, in their own spelling. */

export interface Placed {
  owner: Node | Mark;
  from: number;
  to: number;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

/** Decodes numeric entities and those that markup needs. Others stay as they are. */
export const decodeEntities = (text: string): string =>
  text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (whole, number?: string, name = "") =>
    number
      ? String.fromCodePoint(Number(`0${number}`))
      : Object.hasOwn(ENTITIES, name)
        ? (ENTITIES[name] as string)
        : whole,
  );

/** An attribute as its author wrote it: a token in it is still a token. */
export function writtenAttribute(owner: Node | Mark, name: string): string | undefined {
  const raw = readStoredTag(openTag(owner))?.attributes.find((attribute) => attribute.name === name)?.rawValue;
  // Only the server knows every named entity.
  const hasRareEntity = raw && /&(?!amp;)\w+;/.test(raw) && !/[[{]/.test(raw);
  return (hasRareEntity && owner.attrs.attributes?.[name]) || (raw && decodeEntities(raw));
}

/** With these, the browser would go on showing the old picture, and Drupal would go on linking to the old entity. */
export const isOutdatedByAddress = (name: string): boolean => /^(srcset$|sizes$|data-entity-)/.test(name);

type Changes = Record<string, string | null>;

/**
 * An element's attrs with some attributes set, or removed for `null`. The caller has checked the values, or gives
 * checked ones to show as `shown`. A new address takes away what belonged to the old one.
 */
export function withAttributes(owner: Node | Mark, changes: Changes, shown = changes): Attrs {
  const attrs = { ...owner.attrs };
  const differs = ([name, value]: [string, string | null]): boolean =>
    value !== (writtenAttribute(owner, name) ?? null);
  const wanted = Object.entries(changes).filter(differs);
  if (wanted.some(([name]) => name === "src" || name === "href")) {
    const names = readStoredTag(openTag(owner))?.attributes.map(({ name }) => name) ?? [];
    wanted.push(...names.filter(isOutdatedByAddress).map((name): [string, null] => [name, null]));
  }
  for (const [name, value] of wanted) {
    const change = (old: Attrs | null): Attrs => {
      const { [name]: _, ...others } = old ?? {};
      return (shown[name] ?? null) === null ? others : { ...old, [name]: shown[name] };
    };
    const refused = attrs.refused?.filter((other: string) => other !== name);
    attrs.refused = refused?.length ? refused : null;
    attrs.open &&= setAttribute(attrs.open, name, value);
    attrs.attributes = change(attrs.attributes);
    attrs.view &&= attrs.view.with(1, change(attrs.view[1]));
  }
  return attrs;
}

/** The marks on a child of the node at `depth`, each with its whole reach. */
function marksAround($pos: ResolvedPos, depth: number, index: number): Placed[] {
  const parent = $pos.node(depth);
  return (parent.maybeChild(index)?.marks ?? [])
    .filter(({ type }) => type === marks.element)
    .map((owner) => {
      let [first, last] = [index, index + 1];
      while (owner.isInSet(parent.maybeChild(first - 1)?.marks ?? [])) first--;
      while (owner.isInSet(parent.maybeChild(last)?.marks ?? [])) last++;
      return { owner, from: $pos.posAtIndex(first, depth), to: $pos.posAtIndex(last, depth) };
    });
}

/** The elements and macros around a selection, and the one that is selected, outermost first. */
export function elementsAround(selection: Selection): Placed[] {
  const { $from, from, to, empty } = selection;
  const found: Placed[] = [];
  for (let depth = 0; depth <= $from.depth; depth++) {
    if (depth > 0) found.push({ owner: $from.node(depth), from: $from.before(depth), to: $from.after(depth) });
    const index = $from.index(depth);
    // A caret between two nodes touches both.
    const before = empty && depth === $from.depth && !$from.textOffset ? marksAround($from, depth, index - 1) : [];
    found.push(...before.filter((placed) => placed.to === from), ...marksAround($from, depth, index));
  }
  if (selection instanceof NodeSelection) found.push({ owner: selection.node, from, to });
  return found.filter((placed) => placed.to >= to);
}

export const findElement = (selection: Selection, tag: string): Placed | undefined =>
  elementsAround(selection).findLast(({ owner }) => owner.attrs.tag === tag);

/** Gives an element other attrs, or for `null` takes its tags away and leaves its content. */
export function rewrite(tr: Transaction, { owner, from, to }: Placed, attrs: Attrs | null): Transaction {
  const selection = tr.selection.getBookmark();
  if (!("isBlock" in owner)) {
    // Swapped where it stands in each set, so that the nesting stays.
    const next = attrs ? owner.type.create(attrs) : [];
    const swap = (node: Node): Node => node.mark(node.marks.flatMap((mark) => (mark.eq(owner) ? next : mark)));
    tr.replaceWith(from, to, tr.doc.slice(from, to).content.content.map(swap));
  } else if (attrs) tr.setNodeMarkup(from, null, attrs);
  else if (owner.isTextblock) tr.setNodeMarkup(from, nodes.run, { gap: owner.attrs.gap, fences: owner.attrs.fences });
  else return tr.replaceWith(from, to, owner.content);
  return tr.setSelection(selection.resolve(tr.doc));
}

/** Links the selection. What was linked in it before is not any more, since links cannot nest. */
export function linkSelection(tr: Transaction, view: EditorView, attributes: Record<string, string>): Transaction {
  for (const { $from, $to } of tr.selection.ranges) {
    for (const old of new Set(marksInSelection(view.state, "a"))) removeMark(tr, $from.pos, $to.pos, old);
    addMark(tr, $from.pos, $to.pos, marks.element.create({ tag: "a", attributes }));
  }
  return tr;
}

export function selectedImage(selection: Selection): (Placed & { owner: Node }) | undefined {
  const isImage = selection instanceof NodeSelection && selection.node.attrs.tag === "img";
  return isImage ? { owner: selection.node, from: selection.from, to: selection.to } : undefined;
}

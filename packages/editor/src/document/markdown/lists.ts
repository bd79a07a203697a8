import type { Node } from "prosemirror-model";
import { attrsOf, nodes } from "../schema.ts";
import { openTag } from "../source-output.ts";
import { attributesIn, type Context, hasBlankLine, isEmpty, isMarkdown } from "./output.ts";

const MARKER = /^(?:(\d+)([.)])|([-+*]))(.*)/;

export const isFootnote = ({ attrs }: Node): boolean => attrs.tag === "li" && !!attrs.markdown?.open.startsWith("[^");

export const startOf = (list: Node): string => attributesIn(openTag(list)).start ?? "1";

/** An item that was written as HTML joins the Markdown list that it is moved into. */
export const isMarkdownList = (list: Node): boolean =>
  isMarkdown(list, list.attrs.tag === "ol" ? ["start"] : []) &&
  /^\d{1,9}$/.test(startOf(list)) &&
  list.children.every((item) => item.attrs.tag === "li" && !item.attrs.attributes);

/** The source between a list's items, and between the blocks in each. */
export const gapsIn = (list: Node): (string | null)[] =>
  list.children
    .flatMap((item, index) => [
      ...(index > 0 ? [item] : []),
      ...item.children.filter((block) => block.nodeSize !== 2).slice(1),
    ])
    .map((node) => attrsOf(node).gap);

/** In a loose list, blank lines part the items, and their text stands in paragraphs. */
export const isLoose = (list: Node): boolean =>
  list.children.some((item) => item.children.some((block) => block.type === nodes.paragraph && isMarkdown(block)));

/**
 * The marker of each item. They keep their numbers, since only the first counts. `taken` is the sign of the list just
 * before, with which this one would be read as one.
 */
export function markersOf(
  list: Node,
  { habits }: Context,
  taken: string | undefined,
): { sign: string; markers: string[] } {
  const isOrdered = list.attrs.tag === "ol";
  const written = list.children.map((item) => {
    const [, number, delimiter, bullet, padding = ""] = MARKER.exec(attrsOf(item).markdown?.open ?? "") ?? [];
    const sign = isOrdered ? delimiter : bullet;
    return sign ? { number, sign, padding } : undefined;
  });
  const known = written.filter((marker, index) => marker && list.child(index).attrs.id !== null);
  const usual = isOrdered ? habits.delimiter : habits.bullet.charAt(0);
  const signs = [written.find(Boolean)?.sign, usual, ...(isOrdered ? ".)" : "-*")];
  const sign = signs.find((candidate) => candidate && candidate !== taken) as string;
  const step = known.length > 1 && known.every((marker) => marker?.number === known[0]?.number) ? 0 : 1;
  // Items that have changed places leave their numbers where they were.
  const ids = list.children.flatMap(({ attrs: { id } }, index) => (written[index] && id !== null ? id : []));
  const numbers = known.map((marker) => marker?.number);
  if (ids.some((id, index) => id < (ids[index - 1] ?? 0))) numbers.sort((a, b) => Number(a) - Number(b));
  let number = "";
  let padding = known[0]?.padding || (isOrdered ? " " : habits.bullet.slice(1));
  const markers = list.children.map((item, index) => {
    const own = item.attrs.id === null ? undefined : written[index];

    const wanted = index === 0 ? startOf(list) : String(Math.min(999_999_999, Number(number) + step));
    const kept = own && numbers.shift();
    if (isOrdered) number = kept && (index > 0 || Number(kept) === Number(wanted)) ? kept : wanted;
    padding = own?.padding || padding;
    return number + sign + (own?.padding ?? padding);
  });
  return { sign, markers };
}

/** The source before a new item. One blank line anywhere makes all of a list loose, so its items need have none. */
export function usualGapIn(list: Node, { lineEnd }: Context): string {
  const isPacked = list.children.slice(1).some(({ attrs }) => attrs.gap && !hasBlankLine(attrs.gap));
  const needsNone = !isLoose(list) || (isPacked && gapsIn(list).some((gap) => gap && hasBlankLine(gap)));
  return needsNone ? lineEnd : lineEnd + lineEnd;
}

/** The size of the empty items that a list starts with. */
export function emptyStart(list: Node): number {
  const count = list.children.findIndex((item) => !item.children.every(isEmpty));
  return list.children.slice(0, count < 0 ? undefined : count).reduce((size, item) => size + item.nodeSize, 0);
}

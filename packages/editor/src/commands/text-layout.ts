import type { Command, Transaction } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";
import {
  type Attribute,
  type Changes,
  changeAttributes,
  readDeclaration,
  withClasses,
  withDeclaration,
  words,
} from "./attribute-values.ts";
import { type TextBlock, textBlocksIn } from "./text-blocks.ts";

/** The alignment and the direction of text. */

export type TextSide = "left" | "center" | "right" | "justify";

/** WordPress's, Drupal's, and that of Bootstrap or Tailwind. */
const ALIGN_CLASS = /^(has-text-align-|text-align-|text-)(left|center|right|justify)$/;

type Way = (attribute: Attribute, side: TextSide | null) => Changes;

const byStyle: Way = (attribute, side) => ({ style: withDeclaration(attribute("style"), "text-align", side) });
const byAttribute =
  (name: string): Way =>
  (_, side) => ({ [name]: side });
const byClass =
  (prefix: string): Way =>
  (attribute, side) => ({
    class: withClasses(attribute("class"), (name) => ALIGN_CLASS.test(name), side ? [prefix + side] : []),
  });

/** How a block is aligned: in the ways that it already has, or else in the first that the format allows. */
function waysFor({ node, tag, wordPress }: TextBlock, side: TextSide | null, catalog: Catalog): Way[] {
  const { looks } = catalog;
  const { style, align, class: classes } = node.attrs.attributes ?? {};
  const hasStyle = readDeclaration(style, "text-align") !== undefined;
  if (wordPress) {
    const isCell = wordPress === "table" && /^t[dh]$/.test(tag);
    if (side === "justify" || !looks.alignBlockClass.includes(tag)) return [];
    if (isCell)
      return isAllowedAttribute(tag, "data-align", catalog)
        ? [byClass("has-text-align-"), byAttribute("data-align")]
        : [];
    if (!/^(paragraph|heading)$/.test(wordPress)) return [];
    // Early versions of WordPress wrote a style.
    return [byClass("has-text-align-"), (attribute) => byStyle(attribute, null)];
  }
  const prefix = words(classes)
    .map((name) => ALIGN_CLASS.exec(name)?.[1])
    .find(Boolean);
  const own = [hasStyle && byStyle, prefix && byClass(prefix), align && byAttribute("align")];
  const allowed = [
    looks.alignStyle.includes(tag) && byStyle,
    looks.alignClass.includes(tag) && byClass("text-align-"),
    looks.alignBlockClass.includes(tag) && byClass("has-text-align-"),
    // On a caption, `align` says on which side of the table it stands.
    tag !== "caption" && isAllowedAttribute(tag, "align", catalog) && byAttribute("align"),
  ];
  return (own.some(Boolean) ? own : [allowed.find(Boolean)]).flatMap((way) => way || []);
}

/** Text with no tags becomes a paragraph, so that it can have attributes. */
export function changeTextBlock(tr: Transaction, pos: number, changes: (attribute: Attribute) => Changes): void {
  const node = tr.doc.nodeAt(pos);
  const isTagless = node?.type === nodes.run || (node?.type === nodes.paragraph && node.attrs.open === "");
  if (isTagless && Object.values(changes(() => undefined)).every((value) => value === null)) return;
  if (isTagless) {
    const { gap, fences, lead, trail } = node.attrs;
    tr.setNodeMarkup(pos, nodes.paragraph, { gap, fences, lead, trail });
  }
  changeAttributes(tr, pos, changes);
}

/** `isNatural` says whether a block would have that alignment with none of its own. */
export const alignText =
  (side: TextSide | null, catalog: Catalog, isNatural = (_block: TextBlock): boolean => false): Command =>
  ({ selection, tr }, dispatch) => {
    const blocks = textBlocksIn(selection).filter((block) => waysFor(block, side, catalog).length > 0);
    for (const block of dispatch ? blocks : []) {
      const wanted = isNatural(block) ? null : side;
      const ways = waysFor(block, side, catalog);
      changeTextBlock(tr, block.pos, (attribute) => Object.assign({}, ...ways.map((way) => way(attribute, wanted))));
    }
    if (tr.docChanged) dispatch?.(tr);
    return blocks.length > 0;
  };

/** `inherited` gives the direction around the node at a position. A block needs no `dir` to have that one. */
export const setDirection =
  (direction: "ltr" | "rtl", catalog: Catalog, inherited = (_pos: number): string => "ltr"): Command =>
  ({ selection, doc, tr }, dispatch) => {
    const places = textBlocksIn(selection).flatMap(({ node, pos, tag, wordPress }) => {
      // The bullets stand on the side that their list says.
      const $pos = doc.resolve(pos);
      const isItem = !node.attrs.attributes?.dir && (tag === "li" || $pos.parent.attrs.tag === "li");
      const list = isItem ? ancestor($pos, ({ type }) => type === nodes.list) : undefined;
      const isKnown = !wordPress || wordPress === "paragraph";
      return isKnown && isAllowedAttribute(list?.node.attrs.tag ?? tag, "dir", catalog) ? (list?.pos ?? pos) : [];
    });
    for (const pos of dispatch ? new Set(places) : [])
      changeTextBlock(tr, pos, () => ({ dir: inherited(pos) === direction ? null : direction }));
    if (tr.docChanged) dispatch?.(tr);
    return places.length > 0;
  };

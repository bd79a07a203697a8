import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { ancestor } from "../document/queries.ts";
import { type Attribute, type Changes, changeAttributes, declarations, words } from "./attribute-values.ts";
import { writtenAttribute } from "./elements.ts";

/** Sites align images in several ways, and only the way that an image already has is sure to work on its page. */

export const SIDES = ["left", "center", "right"] as const;
export type Side = (typeof SIDES)[number];

interface Convention {
  attribute: string;
  /** `null` where the element follows the convention but is not aligned. */
  read(value: string): Side | null | undefined;
  write(value: string, side: Side | null): string;
}

const asSide = (text = ""): Side | undefined => /^(left|center|right)$/.exec(text.toLowerCase())?.[0] as Side;

/** The new classes take the place of the old. */
function byClass(names: Record<Side, string> & { none?: string }, sign?: RegExp): Convention {
  return {
    attribute: "class",
    read(value) {
      const own = words(value);
      const [found] = Object.entries(names).find(([, name]) => words(name).every((word) => own.includes(word))) ?? [];
      return asSide(found) ?? (found || sign?.test(value) ? null : undefined);
    },
    write(value, side) {
      const known = Object.values(names).flatMap((name) => words(name));
      const at = words(value).findIndex((word) => known.includes(word));
      const others = words(value).filter((word) => !known.includes(word));
      return others.toSpliced(at < 0 ? others.length : at, 0, ...words(names[side ?? "none"])).join(" ");
    },
  };
}

const WORDPRESS = { left: "alignleft", center: "aligncenter", right: "alignright" };
const wordPressImage = byClass({ ...WORDPRESS, none: "alignnone" }, /(^|\s)wp-image-\d/);
const wordPressFigure = byClass(WORDPRESS, /(^|\s)wp-block-image(\s|$)/);
const OTHER_CLASSES = [
  byClass({ left: "align-left", center: "align-center", right: "align-right" }),
  byClass({ left: "pull-left", center: "center-block", right: "pull-right" }),
  byClass({ left: "float-left", center: "mx-auto d-block", right: "float-right" }),
  byClass({ left: "float-start", center: "mx-auto d-block", right: "float-end" }),
];

const AUTO_MARGIN = /^margin(-left|-right|-inline)?\s*:.*\bauto\b/i;

const byStyle: Convention = {
  attribute: "style",
  read(value) {
    const float = /(?:^|;)\s*float\s*:\s*(\w+)/i.exec(value)?.[1];
    const isCentred = declarations(value).some((part) => AUTO_MARGIN.test(part));
    return asSide(float) ?? (isCentred ? "center" : float ? null : undefined);
  },
  write(value, side) {
    const all = declarations(value);
    const centres = side === "center" || all.some((part) => AUTO_MARGIN.test(part));
    const isOld = (part: string): boolean =>
      /^float\s*:/i.test(part) || AUTO_MARGIN.test(part) || (centres && /^display\s*:/i.test(part));
    const others = all.filter((part) => !isOld(part));
    // Last, so that no other margin overrides it.
    if (side === "center") others.push("display: block", "margin-left: auto", "margin-right: auto");
    else if (side) others.splice(Math.max(0, all.findIndex(isOld)), 0, `float: ${side}`);
    return others.join("; ") + (others.length > 0 && /;\s*$/.test(value) ? ";" : "");
  },
};

const byValue = (attribute: string): Convention => ({ attribute, read: asSide, write: (_, side) => side ?? "" });
const byData = byValue("data-align");
/** On an image `align="center"` is vertical, so it is neither read nor written. */
const byAlign: Convention = {
  attribute: "align",
  read: (value) => (asSide(value) === "center" ? undefined : asSide(value)),
  write: (_, side) => (side === "center" ? "" : (side ?? "")),
};

export interface Alignment {
  side: Side | null;
  /** The image must still be where it was. */
  set(tr: Transaction, side: Side | null): Transaction;
}

/** How the image at `pos` is aligned, or nothing if the format has no way to align it. */
export function alignmentAt(doc: Node, pos: number, catalog: Catalog): Alignment | undefined {
  const $pos = doc.resolve(pos);
  // There the alignment is the macro's.
  if (ancestor($pos, ({ attrs }) => /^\[(wp_)?caption/.test(attrs.open))) return undefined;
  const allows = (node: Node) => (convention: Convention) =>
    isAllowedAttribute(node.attrs.tag, convention.attribute, catalog);
  const sideBy = (node: Node, { read, attribute }: Convention) => read(writtenAttribute(node, attribute) ?? "");
  const conventionsOf = (node: Node): Convention[] => {
    const wordPress = node.attrs.tag === "figure" ? wordPressFigure : wordPressImage;
    const classes = [wordPress, ...OTHER_CLASSES].filter((convention) => sideBy(node, convention) !== undefined);
    const byClasses = classes.find((convention) => sideBy(node, convention)) ?? classes[0] ?? [];
    const others = [byData, byStyle, byAlign].filter((convention) => sideBy(node, convention) !== undefined);
    return others.concat(byClasses).filter(allows(node));
  };
  const figure = ancestor($pos, ({ attrs }) => attrs.tag === "figure");
  const holder = figure && conventionsOf(figure.node).length > 0 ? figure : { node: doc.nodeAt(pos) as Node, pos };
  const own = conventionsOf(holder.node);
  if (own.length === 0) own.push(...[byData].filter(allows(holder.node)));
  if (own.length === 0) return undefined;

  const changesFor = (side: Side | null, attribute: Attribute): Changes => {
    const lacksCentre = side === "center" && own.every((convention) => convention === byAlign);
    const used = own.concat((lacksCentre && [byStyle, byData].find(allows(holder.node))) || []);
    return Object.fromEntries(
      used.map(({ attribute: name, write }) => [name, write(attribute(name) ?? "", side) || null]),
    );
  };
  return {
    side: own.map((convention) => sideBy(holder.node, convention)).find(Boolean) ?? null,
    set(tr, side) {
      return changeAttributes(tr, holder.pos, (attribute) => changesFor(side, attribute));
    },
  };
}

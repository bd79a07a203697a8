import type { Node } from "prosemirror-model";
import { NodeSelection, type Selection, type Transaction } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import { readStartTag, setAttribute } from "../../../shared/src/start-tag.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { ancestor } from "../document/queries.ts";
import {
  type Attribute,
  type Changes,
  changeAttributes,
  readDeclaration,
  withDeclaration,
} from "./attribute-values.ts";
import { wordPressBlockAt } from "./text-blocks.ts";

/** Resizes an image in the way that its size is already written, and what is sized around it. */

export interface Size {
  width: number;
  height: number;
}

const CAPTION = /^\[(wp_)?caption/;
const CAPTION_WIDTH = /(\swidth\s*=\s*["']?)(\d+)/i;
const LENGTH = /^(\d*\.?\d+)([a-z]*|%)$/i;
/** Stands for a macro's content while its source is changed as a whole. */
const HOLE = "\0";

/** The source of an image with `data-caption`, which is a macro. */
function captionedSource(node: Node): string | undefined {
  if (!isMacro(node) || node.attrs.provider !== "caption") return undefined;
  return node.attrs.source ?? node.attrs.open + HOLE + node.attrs.close;
}

/** The position of the image that is selected, alone or with its caption, if it can be resized. */
export function resizableImage(selection: Selection, catalog: Catalog): number | undefined {
  if (!(selection instanceof NodeSelection)) return undefined;
  const { node, from, $from } = selection;
  const images = node.attrs.tag === "img" || captionedSource(node) ? [from] : [];
  if (node.attrs.tag === "figure" || CAPTION.test(node.attrs.open))
    node.descendants(({ attrs }, offset) => void (attrs.tag === "img" && images.push(from + 1 + offset)));
  const [pos] = images;
  if (pos === undefined || images.length > 1) return undefined;
  if (!isAllowedAttribute("img", "width", catalog) && !catalog.looks.widthStyle.includes("img")) return undefined;
  // Other WordPress blocks, such as a cover, size their images themselves.
  const block = wordPressBlockAt($from.doc.resolve(pos)) ?? "image";
  return /^(image|paragraph|heading|list|list-item|table)$/.test(block) ? pos : undefined;
}

/** A length in pixels becomes `pixels`. One in another unit keeps that unit. */
export function scaled(length: string | undefined, pixels: number, ratio: number): string {
  const [, number, unit = "px"] = LENGTH.exec(length ?? "") ?? [];
  return /^(px)?$/i.test(unit) ? pixels + unit : `${Number((Number(number) * ratio).toFixed(1))}${unit}`;
}

function sizeChanges(attribute: Attribute, old: Size, width: number, catalog: Catalog, inBlock: boolean): Changes {
  const ratio = width / old.width;
  // The written proportions are exact, where those on the screen are rounded.
  const shape = Number(attribute("height")) / Number(attribute("width")) || old.height / old.width;
  const size = { width, height: Math.max(1, Math.round(width * shape)) };
  const changes: Changes = {};
  let style = attribute("style");
  const usesStyle =
    readDeclaration(style, "width") !== undefined ||
    (inBlock && !!style) ||
    (catalog.looks.widthStyle.includes("img") && !isAllowedAttribute("img", "width", catalog));
  for (const name of ["width", "height"] as const) {
    const [written, declared] = [attribute(name), readDeclaration(style, name)];
    if (LENGTH.test(declared ?? "") || (usesStyle && name === "width")) {
      changes.style = withDeclaration(style, name, scaled(declared, size[name], ratio));
      style = changes.style ?? undefined;
    }
    // WordPress has a size as a style or as attributes, never as both.
    if (inBlock && usesStyle) changes[name] = null;
    else if (LENGTH.test(written ?? "")) changes[name] = scaled(written, size[name], ratio);
    else if (!usesStyle && (name === "width" || inBlock)) changes[name] = String(size[name]);
  }
  return changes;
}

/** `old` is the size on the screen. */
export function resizeImage(tr: Transaction, pos: number, old: Size, width: number, catalog: Catalog): Transaction {
  const $pos = tr.doc.resolve(pos);
  const image = $pos.nodeAfter as Node;
  let source = captionedSource(image);
  if (source) {
    const start = source.search(/<img\s/i);
    const written = readStartTag(source, start)?.attributes;
    const attribute: Attribute = (name) => written?.find((other) => other.name === name)?.rawValue;
    let tag = source.slice(start);
    for (const [name, value] of Object.entries(sizeChanges(attribute, old, width, catalog, false)))
      tag = setAttribute(tag, name, value);
    source = source.slice(0, start) + tag;
    if (image.isLeaf) return tr.setNodeAttribute(pos, "source", source);
    const [open, close] = source.split(HOLE);
    return tr.setNodeAttribute(pos, "open", open).setNodeAttribute(pos, "close", close);
  }
  const inBlock = wordPressBlockAt($pos) === "image";
  const frame = ancestor($pos, ({ attrs }) => attrs.tag === "figure" || CAPTION.test(attrs.open));
  const frameWidth = readDeclaration(frame?.node.attrs.attributes?.style, "width");
  // Early versions of WordPress made a caption 10 pixels wider than its image.
  const framed = (written: string): number => {
    const margin = Number.parseFloat(written) - Number(image.attrs.attributes?.width);
    return width + (margin > 0 && margin <= 20 ? margin : 0);
  };
  if (frame && LENGTH.test(frameWidth ?? "")) {
    const value = scaled(frameWidth, framed(frameWidth ?? ""), width / old.width);
    changeAttributes(tr, frame.pos, (attribute) => ({ style: withDeclaration(attribute("style"), "width", value) }));
    // CKEditor sizes the figure by a share of the page, and lets the image fill it.
    if (value.endsWith("%")) return tr;
  } else if (frame && isMacro(frame.node)) {
    const open = frame.node.attrs.open.replace(
      CAPTION_WIDTH,
      (_: string, name: string, was: string) => name + framed(was),
    );
    tr.setNodeAttribute(frame.pos, "open", open);
  }
  return changeAttributes(tr, pos, (attribute) => sizeChanges(attribute, old, width, catalog, inBlock));
}

import { CODE_ELEMENTS, isHeading, nameSet } from "../../../shared/src/elements.ts";
import type { NodeAttrs } from "../../../shared/src/node-attrs.ts";
import type { DocumentNode } from "../../../shared/src/protocol.ts";
import { getAttribute, isBlank, isWhiteSpace } from "../html/nodes.ts";
import { type Entry, foldFences, ownParts } from "./fences.ts";
import { type Content, inlineContent, type Scope } from "./inline-content.ts";
import { findJoints } from "./joints.ts";
import { macroNode } from "./macro-node.ts";
import { elementAttrs, isBlockPiece, keptNode, leafNode, tagOf } from "./node-attributes.ts";
import { type ElementPiece, type Piece, sourceOf, type TextPiece } from "./pieces.ts";
import { elementShape } from "./shape.ts";

/** Their text is a `run` inside them, so that blocks can join it there. */
const ALWAYS_CONTAINERS = nameSet("li td th blockquote");
/** For elements that hold only certain parts: their node type, and their parts' types by tag. */
const STRUCTURES: Record<string, [type: string, parts: Record<string, string>]> = {
  ul: ["list", { li: "list_item" }],
  ol: ["list", { li: "list_item" }],
  tr: ["table_row", { td: "table_cell", th: "table_header" }],
};

const isSpace = (piece: Piece | undefined): piece is TextPiece => piece?.kind === "text" && isWhiteSpace(piece.text);
const isEmptyRefused = (piece: Piece): boolean =>
  piece.kind === "element" && piece.node.type === "refused" && piece.node.children.length === 0;
const isUnseen = (piece: Piece): boolean =>
  isSpace(piece) || (piece.kind === "kept" && piece.nodes.length === 0) || isEmptyRefused(piece);
const showsNothing = (piece: Piece): boolean => piece.kind === "macro" && piece.node.children.every(isBlank);
const withoutSpace = (pieces: Piece[]): Piece[] => pieces.filter((piece) => !isSpace(piece));

/** ProseMirror ends a block that does not end in text with a `<br>`, which can add a line that the page lacks. */
function endsWithoutText(pieces: Piece[]): boolean {
  const last = pieces.findLast((piece): boolean => !isSpace(piece));
  if (last?.kind === "element") return endsWithoutText(last.children ?? []);
  if (last?.kind === "macro") return last.node.children.at(-1)?.type !== "text" || showsNothing(last);
  return last?.kind !== "text";
}

// In Node 20 a spread with further properties is many times slower than `Object.assign`, and these run for each block.
function textblock(type: string, attrs: Partial<NodeAttrs>, pieces: Piece[], scope: Scope): DocumentNode {
  const centred = !!attrs.attributes && /align[^,;]{0,8}(center|right)/i.test(JSON.stringify(attrs.attributes));
  const { nodes, lead, trail } = inlineContent(pieces, scope, centred);
  const tight = endsWithoutText(pieces) || nodes.at(-1)?.text?.endsWith("\n") || undefined;
  return {
    type,
    attrs: Object.assign(attrs, { lead: lead || undefined, trail: trail || undefined, tight }),
    content: nodes,
  };
}

/** A table holds only its parts, and a list starts with an item. Comments there count as the space between them. */
function withoutComments(entries: Entry[], trail: string, onlyLeading: boolean): [Entry[], string] {
  const kept: Entry[] = [];
  let gap = "";
  for (const entry of entries) {
    const { reason, source, fences } = entry.node.attrs ?? {};
    if ((reason === "comment" || reason === "stray") && !fences && !(onlyLeading && kept.length > 0))
      gap += entry.gap + source;
    else {
      kept.push({ node: entry.node, gap: gap + entry.gap });
      gap = "";
    }
  }
  return [kept, gap + trail];
}

function toContent(entries: Entry[], trail: string): Content {
  const nodes = entries.map(({ node, gap }, index) => {
    node.attrs ??= {};
    const { attrs } = node;
    attrs.gap = index === 0 ? undefined : gap;
    const next = entries[index + 1]?.node;
    // An end tag may stay omitted for as long as the same thing follows.
    if (attrs.close === "" && attrs.open) attrs.endsAt = next ? (next.attrs?.tag ?? next.type) : "";
    return node;
  });
  return { nodes, lead: entries[0]?.gap ?? "", trail };
}

function structureOf(tag: string, entries: Entry[]): string | undefined {
  const nodes = entries.map(({ node }) => node);
  const every = (test: (node: DocumentNode) => boolean): boolean => nodes.length > 0 && nodes.every(test);
  if (tag === "table")
    return every(({ type }) => /^(table_section|textblock|leaf_block)$/.test(type)) ? "table" : undefined;
  if (/^t(head|body|foot)$/.test(tag)) return every(({ type }) => type === "table_row") ? "table_section" : undefined;
  const [type, parts] = STRUCTURES[tag] ?? [];
  const isPart = (node: DocumentNode): boolean =>
    node.type === "container" && Object.hasOwn(parts ?? {}, String(node.attrs?.tag));
  if (!parts || !every((node) => isPart(node) || (type === "list" && node.type === "kept_block" && node !== nodes[0])))
    return undefined;
  for (const node of nodes.filter(isPart)) {
    node.type = parts[String(node.attrs?.tag)] as string;
    if (tag !== "tr") continue;
    const { colspan, rowspan } = (node.attrs?.attributes ?? {}) as Record<string, string>;
    const span = (written: string | undefined): number =>
      Math.min(1000, Math.max(1, Number.parseInt(written ?? "", 10) || 1));
    Object.assign(node.attrs ?? {}, { colspan: span(colspan), rowspan: span(rowspan) });
  }
  return type;
}

/** A table's parts are special only inside a whole table. Elsewhere they are plain containers. */
function demote(node: DocumentNode): DocumentNode {
  if (!/^table_/.test(node.type)) return node;
  return { ...node, type: "container", content: node.content?.map(demote) };
}

function container(piece: ElementPiece, scope: Scope): DocumentNode {
  const tag = tagOf(piece);
  const attrs = elementAttrs(piece, scope.mapping);
  const all = readEntries(piece.children ?? [], scope, tag);
  const parts = withoutComments(...all, /^[ou]l$/.test(tag));
  const type = piece.node.type === "element" ? structureOf(tag, parts[0]) : undefined;
  const { nodes, lead, trail } = toContent(...(type ? parts : all));
  const filler = piece.markdown && tag === "blockquote" ? "paragraph" : "run";
  const content = nodes.length > 0 ? nodes : [{ type: filler, attrs: { home: tag, tight: true } }];
  return {
    type: type ?? "container",
    attrs: Object.assign(attrs, { lead: lead || undefined, trail: trail || undefined, parts: ownParts(nodes) }),
    content: type ? content : content.map(demote),
  };
}

function blockOf(piece: Piece, outer: Scope): DocumentNode {
  if (piece.kind === "kept") return keptNode(piece, true);
  if (piece.kind === "macro") return macroNode(piece.node, outer, true);
  const element = piece as ElementPiece;
  const { children, node } = element;
  const tag = tagOf(element);
  const holdsOnlyParts = /^(ul|ol|table|thead|tbody|tfoot|tr)$/.test(tag);
  if (
    !children ||
    ((children.length === 0 || isEmptyRefused(element)) && !isBlockPiece(element)) ||
    (holdsOnlyParts && children.every(isSpace))
  )
    return leafNode(element, outer.mapping, "leaf_block");

  const style = node.type === "element" ? getAttribute(node, "style") : undefined;
  const preformatted = outer.preformatted || tag === "pre" || /white-space\s*:\s*(pre|break)/.test(style ?? "");
  const scope = {
    mapping: outer.mapping,
    passage: outer.passage,
    preformatted,
    inCode: outer.inCode || CODE_ELEMENTS.has(tag),
  };
  const holdsBlocks = children.some((child) => isBlockPiece(child) && (child.kind !== "macro" || !isHeading(tag)));
  const isLinkedLeaf = !isBlockPiece(element);
  if (holdsBlocks || holdsOnlyParts || isLinkedLeaf || ALWAYS_CONTAINERS.has(tag)) return container(element, scope);
  const type = tag === "p" ? "paragraph" : isHeading(tag) ? "heading" : tag === "pre" ? "code_block" : "textblock";
  const attrs = elementAttrs(element, scope.mapping);
  // Markdown's code block is two elements.
  const [code] = element.markdown && tag === "pre" ? node.children : [];
  if (node.type === "element" && code?.type === "element") attrs.view = elementShape(node, { hole: code });
  return textblock(type, attrs, children, scope);
}

/**
 * The page cuts a paragraph at each block macro in it, so the editor does too. Each part carries the paragraph's tags,
 * and parts that are still neighbours share them when they are saved.
 */
function splitParagraph(paragraph: ElementPiece, scope: Scope): Entry[] {
  const parts: Piece[][] = [];
  for (const piece of paragraph.children ?? []) {
    const last = parts.at(-1);
    if (last && !isBlockPiece(piece) && !isBlockPiece(last[0] as Piece)) last.push(piece);
    else parts.push([piece]);
  }
  const { open, close } = paragraph.markdown ?? paragraph;
  const shares = scope.mapping.nextId();
  const entries: Entry[] = [];
  let space = "";
  for (const part of parts) {
    const first = part[0] as Piece;
    if (part.every(isSpace)) {
      space = part.map(sourceOf).join("");
      continue;
    }
    const isBlock = isBlockPiece(first);
    const node = blockOf(isBlock ? first : { ...paragraph, children: part }, scope);
    const tags = isBlock && { before: open + (entries.length > 0 ? "" : space), after: close };
    node.attrs = Object.assign({ shares }, node.attrs, tags);
    entries.push({ gap: entries.length > 0 ? space : "", node });
    space = "";
  }
  if (space) Object.assign(entries.at(-1)?.node.attrs ?? {}, { after: space + close });
  return entries;
}

/** Images or players beside blocks, perhaps in a link. A run around them would hide them from `figure > img`. */
function isLoneMedia(pieces: Piece[]): boolean {
  const isMedia = (piece: Piece): boolean =>
    piece.kind === "element" &&
    (piece.children?.length ? tagOf(piece) === "a" && isLoneMedia(piece.children) : tagOf(piece) !== "br");
  // Space between two images shows, so they need their run.
  const shown = withoutSpace(pieces);
  return shown.length > 0 && shown.every(isMedia) && (shown.length === 1 || shown.length === pieces.length);
}

function readEntries(pieces: Piece[], scope: Scope, home: string): [Entry[], trail: string] {
  const entries: Entry[] = [];
  const joints = findJoints(pieces);
  let gap = "";
  const add = (node: DocumentNode): void => {
    entries.push({ gap, node });
    gap = "";
  };
  const addAlone = (piece: Piece): void => {
    if (isSpace(piece)) gap += piece.raw;
    else if (piece.kind === "element" && tagOf(piece) === "p" && piece.children?.some(isBlockPiece)) {
      for (const part of splitParagraph(piece, scope)) {
        gap += part.gap;
        add(part.node);
      }
    } else {
      const node = blockOf(piece, scope);
      if (node.attrs && joints.has(piece)) node.attrs.joint = joints.get(piece);
      add(node);
    }
  };
  let run: Piece[] = [];
  const flush = (): void => {
    const isEdge = scope.preformatted ? () => false : isUnseen;
    const first = run.findIndex((piece) => !isEdge(piece));
    if (first < 0) {
      run.splice(0).forEach(addAlone);
      return;
    }
    let end = run.findLastIndex((piece) => !isEdge(piece)) + 1;
    if (end === run.length - 1 && /^ +$/.test(sourceOf(run[end] as Piece))) end++;
    const middle = run.slice(first, end);
    run.slice(0, first).forEach(addAlone);
    if (
      (isLoneMedia(middle) || withoutSpace(middle).every(showsNothing)) &&
      !scope.preformatted &&
      !/^(li|td|th)$/.test(home)
    )
      middle.forEach(addAlone);
    else {
      const { nodes, lead, trail } = inlineContent(middle, scope);
      gap += lead;
      add({ type: "run", attrs: { home, tight: endsWithoutText(middle) || undefined }, content: nodes });
      gap = trail;
    }
    run.slice(end).forEach(addAlone);
    run = [];
  };
  for (const piece of pieces) {
    if (isBlockPiece(piece)) {
      flush();
      addAlone(piece);
    } else run.push(piece);
  }
  flush();
  return [scope.passage.map ? entries : foldFences(entries, scope), gap];
}

/** Turns the pieces of a document or of a macro's body into blocks. `home` names what holds them. */
export function blockContent(pieces: Piece[], scope: Scope, home: string): Content {
  const [entries, trail] = readEntries(pieces, scope, home);
  const [first, second] = entries;
  // In `<p>[tip]one</p><p>two[/tip]</p>` the body's first end tag belongs to the paragraph that the macro opened in.
  if (home === "#macro" && first?.node.type === "run" && /^<\/p\s*>$/i.test(String(second?.node.attrs?.source))) {
    first.node.attrs = { ...first.node.attrs, close: `${second?.gap}${second?.node.attrs?.source}` };
    entries.splice(1, 1);
  }
  const content = toContent(entries, trail);
  return { ...content, nodes: content.nodes.map(demote) };
}

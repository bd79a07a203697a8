import { isDelimited, outlineOf } from "../../../shared/src/block-outline.ts";
import type { DocumentNode, Fence } from "../../../shared/src/protocol.ts";
import type { Scope } from "./inline-content.ts";

/** A block, and the source before it that shows nothing. */
export interface Entry {
  gap: string;
  node: DocumentNode;
}

const DELIMITER = /^<!--\s+(\/?)wp:([a-z][\w/-]*)\s(?![\s\S]*\/-->$)/;

/**
 * Moves each pair of block-editor comments onto the blocks between them. They then take no part in layout or caret
 * movement, and go when their block goes, so a pair is never broken.
 */
export function foldFences(entries: Entry[], { mapping, passage }: Scope): Entry[] {
  const folded: Entry[] = [];
  const open: { name: string; index: number }[] = [];
  for (const entry of entries) {
    const { reason, source } = entry.node.attrs ?? {};
    const [, closes, name] = (reason === "comment" && DELIMITER.exec(String(source))) || [];
    const opener = closes && open.at(-1)?.name === name ? open.pop() : undefined;
    const first = opener && folded[opener.index + 1];
    if (!opener || !first) {
      if (name && !closes) open.push({ name, index: folded.length });
      folded.push(entry);
      continue;
    }
    const [comment] = folded.splice(opener.index, 1) as [Entry];
    const fence: Fence = {
      id: mapping.nextId(),
      open: comment.node.attrs?.source + first.gap,
      close: entry.gap + source,
      outline: [],
    };
    if (passage.shortcodeBlocks.length > 0 && /^(?:core\/)?shortcode$/.test(name ?? "")) fence.paragraphs = true;
    first.gap = comment.gap;
    for (const { node } of folded.slice(opener.index)) {
      if (!isDelimited(node)) for (const part of outlineOf(node)) fence.outline.push(part);
      node.attrs ??= {};
      node.attrs.fences = [fence, ...(node.attrs.fences ?? [])];
    }
  }
  return folded;
}

/** For an element that holds WordPress's blocks, the outlines of its other children. */
export const ownParts = (children: DocumentNode[]): string[] | undefined =>
  children.some(isDelimited)
    ? children.flatMap((node) => (isDelimited(node) ? [] : outlineOf(node).join()))
    : undefined;

import type { Node, ResolvedPos } from "prosemirror-model";
import type { Selection } from "prosemirror-state";
import type { Fence } from "../../../shared/src/protocol.ts";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";

/** The element whose attributes say how some text is laid out. */
export interface TextBlock {
  node: Node;
  pos: number;
  /** `p` for text that has no tags yet. */
  tag: string;
  /** The WordPress block whose markup it is part of, which can have only the attributes that it knows. */
  wordPress: string | undefined;
}

const nameOf = ({ attrs }: Node): string | undefined => {
  const fence: Fence | undefined = attrs.fences?.at(-1);
  return fence?.outline.length ? /wp:(?:core\/)?(\S+)/.exec(fence.open)?.[1] : undefined;
};

/** The name of the WordPress block that the node after `$pos` is, or is in. Blocks that hold any markup have none. */
export function wordPressBlockAt($pos: ResolvedPos): string | undefined {
  const name = nameOf($pos.nodeAfter as Node) ?? nameOf(ancestor($pos, (node) => !!nameOf(node))?.node ?? $pos.doc);
  return /^(html|freeform|shortcode|missing)$/.test(name ?? "") ? undefined : name;
}

/** One for each block of text in the selection. */
export function textBlocksIn({ ranges, $from: { doc } }: Selection): TextBlock[] {
  const found = new Map<number, TextBlock>();
  for (const { $from, $to } of ranges) {
    doc.nodesBetween($from.pos, $to.pos, (text, start, parent) => {
      if (!text.isTextblock) return true;
      const isRun = text.type === nodes.run;
      // A macro writes the tags around its caption, and a selection that stops at a block's start has none of it.
      const isMacros = text.type.spec.macro || (text.type === nodes.textblock && text.attrs.open === "");
      if (isMacros || text.type.spec.code || ($to.pos === start + 1 && $from.pos < start)) return false;
      if (isRun && /^\[(wp_)?caption/.test(parent?.attrs.open)) return false;
      const inElement = isRun && parent?.attrs.tag;
      const $pos = doc.resolve(inElement ? doc.resolve(start).before() : start);
      const tag = inElement || (isRun ? "p" : text.attrs.tag);
      found.set($pos.pos, { node: $pos.nodeAfter as Node, pos: $pos.pos, tag, wordPress: wordPressBlockAt($pos) });
      return false;
    });
  }
  return [...found.values()];
}

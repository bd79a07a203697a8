import type { Node } from "prosemirror-model";
import { isHeading } from "../../../../shared/src/elements.ts";
import { attrsOf, nodes } from "../schema.ts";
import { isFootnote, isMarkdownList } from "./lists.ts";
import { isMarkdown, spellingOf } from "./output.ts";
import { isPipeTable } from "./tables.ts";

/** What a block is written as. `text` has no marks of its own, and takes after what stands before it. */
export type Form =
  | "paragraph"
  | "text"
  | "heading"
  | "code"
  | "rule"
  | "quote"
  | "list"
  | "table"
  | "wrapper"
  | "note"
  | "definition"
  | "macro"
  | "kept"
  | "html";

export const isAlertTitle = (node: Node | null): boolean => !!node?.isLeaf && !!spellingOf(node)?.open.startsWith("[!");
export const isAlert = (node: Node): boolean => node.attrs.tag === "div" && !!spellingOf(node);

/** The list of footnotes at the end of the text. */
export const isNotes = (node: Node): boolean =>
  node.attrs.tag === "section" &&
  node.childCount === 1 &&
  node.child(0).childCount > 0 &&
  node.child(0).children.every(isFootnote);

/** Stands where a footnote is written. */
export const isNoteMark = ({ attrs }: Node): boolean => attrs.reason === "definition" && attrs.source === "";

export function formOf(node: Node, parent: Node): Form {
  const { tag, reason } = attrsOf(node);
  if (node.type.spec.macro) return "macro";
  if (node.type === nodes.kept_block) return reason === "definition" ? reason : "kept";
  if (isFootnote(node)) return "note";
  if (node.type === nodes.run) return "text";
  if (/^[ou]l$/.test(tag)) return !node.isLeaf && isMarkdownList(node) ? "list" : "html";
  if (tag === "table") return !node.isLeaf && isPipeTable(node) ? "table" : "html";
  if (!isMarkdown(node, tag === "img" ? ["src", "alt", "title"] : [])) return "html";
  if (isAlertTitle(node)) return isAlert(parent) && parent.firstChild === node ? "paragraph" : "html";
  if (tag === "p" || tag === "img") return "paragraph";
  if (isHeading(tag) && node.isTextblock) return "heading";
  if (tag === "pre")
    return node.children.every(
      (child) => (child.isText || child.type === nodes.macro) && !child.marks.some(({ attrs }) => attrs.tag),
    )
      ? "code"
      : "html";
  if (tag === "blockquote" || (isAlert(node) && isAlertTitle(node.firstChild))) return "quote";
  // A link, an emphasis or a heading can hold a macro that shows a block.
  const flows = (child: Node): boolean =>
    /^(text|macro|kept|wrapper|html)$/.test(formOf(child, node)) || child.type === nodes.leaf_block;
  if (/^(a|em|strong|s|del|h\d)$/.test(tag) && spellingOf(node) && node.children.every(flows)) return "wrapper";

  return tag === "hr" ? "rule" : "html";
}

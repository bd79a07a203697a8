import { BLOCK_ELEMENTS, nameSet } from "../../../shared/src/elements.ts";
import { getAttribute, type Node } from "./nodes.ts";

/** What these hold is not read as part of the text. */
const UNREAD = nameSet("script style template iframe object audio video svg select annotation annotation-xml rp");
const CELLS = nameSet("td th");

/** The words of a page, with a line for each block, row and line break. White space counts only in `pre`. */
export function plainTextOf(nodes: Node[]): string {
  const pieces: string[] = [];
  let gap = "";
  const part = (wanted: " " | "\n"): void => {
    if (gap !== "\n") gap = wanted;
  };
  const add = (words: string): void => {
    if (!words) return;
    pieces.push(pieces.length > 0 ? gap + words : words);
    gap = "";
  };
  const visit = (node: Node, isPreformatted: boolean): void => {
    if (node.type === "text") {
      const value = isPreformatted ? node.value : node.value.replace(/[\t\n\f\r ]+/g, " ");
      const space = isPreformatted ? "\n" : " ";
      if (value.startsWith(space)) part(space);
      add(value.slice(Number(value.startsWith(space)), value.endsWith(space) ? -1 : undefined));
      if (value.endsWith(space)) part(space);
    }
    if (node.type !== "element") return;
    const { name, children } = node;
    const isUnread =
      UNREAD.has(name) ||
      getAttribute(node, "hidden") !== undefined ||
      getAttribute(node, "class") === "heading-anchor";
    const edge = CELLS.has(name) || name === "img" ? " " : name === "br" || BLOCK_ELEMENTS.has(name) ? "\n" : undefined;
    if (edge) part(edge);
    if (!isUnread) for (const child of children) visit(child, isPreformatted || name === "pre");
    if (edge) part(edge);
  };
  for (const node of nodes) visit(node, false);
  return pieces.join("");
}

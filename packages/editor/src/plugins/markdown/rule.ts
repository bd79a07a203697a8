import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { nodes } from "../../document/schema.ts";

/** Changes `tr` where the node at `pos` is something that Markdown would read back differently. `before` is the document before the edit. */
export type Rule = (tr: Transaction, node: Node, pos: number, before: Node) => unknown;

export const retype = (tr: Transaction, { attrs }: Node, pos: number, type = nodes.paragraph): Transaction => {
  const { gap, lead, trail, shares, tight } = attrs;
  return tr.setNodeMarkup(pos, type, { gap, lead, trail, shares, tight });
};

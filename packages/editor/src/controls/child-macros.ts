import { closeHistory } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { NodeSelection, Selection, type Transaction } from "prosemirror-state";
import type { MacroDescription, MacroPreview } from "../../../shared/src/protocol.ts";
import { fill } from "../base/strings.ts";
import type { Controller } from "../controller/controller.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { nodes } from "../document/schema.ts";
import { openMacroForm } from "../macros/forms/macro-form.ts";
import { nodeTarget } from "../macros/node-target.ts";
import { atPlaceOf, nodeFor } from "../macros/replace-macro.ts";
import type { MenuItem } from "./menu.ts";

interface Child {
  node: Node;
  pos: number;
  preview: MacroPreview | undefined;
}

function childrenOf({ view, context }: Controller, list: Node, listPos: number, id: string): Child[] {
  const children: Child[] = [];
  list.descendants((node, offset) => {
    if (!isMacro(node)) return true;
    const pos = listPos + 1 + offset;
    const preview = context.previewAt(view, pos);
    if (!preview || preview.macro === id) children.push({ node, pos, preview });
    return false;
  });
  return children;
}

const enter = (tr: Transaction, pos: number): Transaction =>
  tr.setSelection(
    tr.doc.nodeAt(pos)?.isLeaf ? NodeSelection.create(tr.doc, pos) : Selection.near(tr.doc.resolve(pos + 1)),
  );

/** Each takes the other's place, and what stands between them stays. The caret goes with `moved`. */
function swap(tr: Transaction, moved: Child, other: Child): Transaction {
  const [first, second] = moved.pos < other.pos ? [moved, other] : [other, moved];
  tr.replaceWith(second.pos, second.pos + second.node.nodeSize, atPlaceOf(second.node, first.node));
  tr.replaceWith(first.pos, first.pos + first.node.nodeSize, atPlaceOf(first.node, second.node));
  return enter(tr, moved === first ? second.pos + second.node.nodeSize - first.node.nodeSize : first.pos);
}

/** Adds a child after another, spaced as that one is, or as the list's last. Its form opens if it has arguments. */
async function addChild(
  controller: Controller,
  listPos: number,
  source: string,
  after: Child | undefined,
): Promise<void> {
  const { view, context } = controller;
  const list = view.state.doc.nodeAt(listPos) as Node;
  const block = after?.node.isBlock ?? !list.inlineContent;
  const [result] = await context.previews.fetch([{ source, alone: after?.node.attrs.alone ?? block, block }]);
  if (!result || view.isDestroyed || !view.editable || view.state.doc.nodeAt(listPos)?.nodeSize !== list.nodeSize)
    return;
  const old = after?.node ?? nodes[block ? "macro_block" : "macro"].create();
  const node = nodeFor(result, old, { gap: old.attrs.gap ?? undefined });
  const isEmpty = block && list.content.size === 2 && !isMacro(list.firstChild);
  const to = after ? after.pos + after.node.nodeSize : listPos + list.nodeSize - 1;
  const pos = isEmpty ? listPos + 1 : to;
  view.dispatch(enter(closeHistory(view.state.tr).replaceWith(pos, to, node), pos).scrollIntoView());
  if (!context.describe(result.preview)?.fields.length) return;
  const onCloseNew = (how: string): void => {
    const { tr, selection } = view.state;
    if (how === "apply" || how === "escape") view.dispatch(enter(tr, selection.from));
  };
  view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, pos)));
  await openMacroForm(nodeTarget(view, pos, context), context, { onCloseNew });
}

/** The menu of a macro that holds a list of others: it goes to each, and adds, moves and removes them. */
export function childMenu(
  controller: Controller,
  listPos: number,
  child: NonNullable<MacroDescription["child"]>,
): MenuItem[] {
  const { view, context, session } = controller;
  const { strings } = session;
  const { doc, selection } = view.state;
  const { label: kind = strings.macro, fields = [] } =
    session.catalog?.macros.find(({ id }) => id === child.macro) ?? {};
  const children = childrenOf(controller, doc.nodeAt(listPos) as Node, listPos, child.macro);
  const index = children.findIndex(({ pos, node }) => pos <= selection.from && selection.from < pos + node.nodeSize);
  const current = children[index];
  const title = fields.find(({ type }) => type === "text")?.name ?? "";
  const nameOf = (at: number): string => String(children[at]?.preview?.values[title] || `${kind} ${at + 1}`);
  const action = (label: string, change: ((tr: Transaction) => Transaction) | undefined): MenuItem => ({
    label,
    disabled: !change,
    run() {
      if (!change || view.state.doc !== doc) return;
      view.dispatch(change(closeHistory(view.state.tr)).scrollIntoView());
      context.overlay.announce(label);
    },
  });
  const name = current ? nameOf(index) : kind;
  const move = (label: string, other: Child | undefined): MenuItem =>
    action(
      fill(label, { name }),
      current && other && other.node.isBlock === current.node.isBlock ? (tr) => swap(tr, current, other) : undefined,
    );
  const neighbour = children[index + 1] ?? children[index - 1];
  const remove = (tr: Transaction, { pos, node }: Child, next: Child): Transaction =>
    enter(tr.delete(pos, pos + node.nodeSize), tr.mapping.map(next.pos));
  // The session tells the author if the server cannot be reached.
  const add = (): Promise<void> => addChild(controller, listPos, child.source, current ?? children.at(-1));
  return [
    ...children.map(({ pos }, at) => ({ ...action(nameOf(at), (tr) => enter(tr, pos)), checked: at === index })),
    { label: fill(strings.addItem, { name: kind }), run: () => context.overlay.holdKeys(add()) },
    move(strings.moveUp, children[index - 1]),
    move(strings.moveDown, children[index + 1]),
    action(fill(strings.removeItem, { name }), current && neighbour && ((tr) => remove(tr, current, neighbour))),
  ];
}

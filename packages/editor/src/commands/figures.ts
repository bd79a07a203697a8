import type { Node } from "prosemirror-model";
import { type Command, type EditorState, NodeSelection, Plugin, Selection, type Transaction } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import { isElement } from "../base/dom.ts";
import { posBefore } from "../base/node-dom.ts";
import { ancestor } from "../document/queries.ts";
import { nodes } from "../document/schema.ts";

export const isImage = (node: Node | null | undefined): boolean => /^(img|picture)$/.test(node?.attrs.tag);

const isMedia = (node: Node | null): boolean =>
  (!!node?.isLeaf && (/^(video|audio|iframe)$/.test(node.attrs.tag) || node.attrs.provider === "oembed")) ||
  isImage(node);

/** WordPress puts an aligned figure in a `div`. */
const isWrapper = ({ childCount, attrs }: Node): boolean =>
  childCount === 1 && /\bwp-block-image\b/.test(attrs.attributes?.class);

export const isFigure = (node: Node): boolean => node.attrs.tag === "figure" || isWrapper(node);

/** Whether anything but `image` and a caption is in a node. */
const holdsMore = (node: Node, image: Node): boolean =>
  node.children.some((child) => {
    if (child === image || child.attrs.tag === "figcaption") return false;
    return child.isText ? !!child.text?.trim() : child.isLeaf || holdsMore(child, image);
  });

/** The position of the figure that is there only for the image or player at `pos`. */
function figureOf(doc: Node, pos: number): number | undefined {
  const $pos = doc.resolve(pos);
  const image = $pos.nodeAfter;
  const figure = ancestor($pos, ({ attrs }) => attrs.tag === "figure");
  if (!image || !isMedia(image) || !figure || holdsMore(figure.node, image)) return undefined;
  if (ancestor($pos, ({ attrs }) => attrs.tag === "figcaption")) return undefined;
  return isWrapper($pos.node(figure.depth - 1)) ? $pos.before(figure.depth - 1) : figure.pos;
}

/** Deletes the image at `pos`, with its figure. */
export function deleteImage(tr: Transaction, pos: number): Transaction {
  const figure = figureOf(tr.doc, pos);
  if (figure === undefined) return tr.setSelection(NodeSelection.create(tr.doc, pos)).deleteSelection();
  const $figure = tr.doc.resolve(figure);
  const filler = $figure.parent.childCount === 1 ? nodes.paragraph.create() : [];
  tr.replaceWith(figure, figure + ($figure.nodeAfter as Node).nodeSize, filler);
  const $gap = tr.doc.resolve(figure);
  // In text, so that a second press does not take the next figure unseen.
  return tr.setSelection(
    Selection.findFrom($gap, 1, true) ?? Selection.findFrom($gap, -1, true) ?? Selection.near($gap),
  );
}

const selectedAt = ({ selection }: EditorState): number | undefined =>
  selection instanceof NodeSelection ? selection.from : undefined;

/** For Backspace (-1) and Delete (1), on a figure's image or player, or beside it. */
export const deleteFigure =
  (direction: number): Command =>
  (state, dispatch) => {
    const { empty, $from } = state.selection;
    const isBeside = empty && $from.parent.inlineContent && isMedia(direction < 0 ? $from.nodeBefore : $from.nodeAfter);
    const pos = isBeside ? $from.pos - Number(direction < 0) : selectedAt(state);
    if (pos === undefined || figureOf(state.doc, pos) === undefined) return false;
    dispatch?.(deleteImage(state.tr, pos).scrollIntoView());
    return true;
  };

function selectFigure({ state, dispatch }: EditorView, image: number | undefined): void {
  const figure = image === undefined ? undefined : figureOf(state.doc, image);
  if (figure !== undefined) dispatch(state.tr.setSelection(NodeSelection.create(state.doc, figure)));
}

/** An image or player that is copied, cut or dragged takes its figure along. */
export const moveFigures = new Plugin({
  props: {
    handleDOMEvents: {
      copy: (view) => selectFigure(view, selectedAt(view.state)),
      cut: (view) => selectFigure(view, selectedAt(view.state)),
      dragstart(view, { target }) {
        const isAlone = view.state.selection.empty || selectedAt(view.state) !== undefined;
        const isImageDragged = isAlone && isElement(target) && target.localName === "img";
        selectFigure(view, isImageDragged ? posBefore(view, target) : selectedAt(view.state));
      },
    },
  },
});

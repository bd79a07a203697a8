import { Plugin } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";

/** Shows `text` while the document is empty. It is drawn by CSS, so it is never part of the content. */
export const placeholder = (text: string): Plugin =>
  new Plugin({
    props: {
      attributes: { "aria-placeholder": text },
      decorations: ({ doc }) =>
        doc.content.size === 2 && doc.child(0).isTextblock
          ? DecorationSet.create(doc, [Decoration.node(0, 2, { "data-mb-placeholder": text })])
          : null,
    },
  });

import type { Node } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { Decoration, DecorationSet } from "prosemirror-view";

/** It is drawn by CSS, so it is never part of the content. */
const hintAt = (doc: Node, pos: number, text: string): DecorationSet =>
  DecorationSet.create(doc, [Decoration.node(pos, pos + 2, { "data-mb-placeholder": text })]);

/** Names the empty caption that the caret is in, which would otherwise look like nothing. */
export const captionHint = (text: string): Plugin =>
  new Plugin({
    props: {
      decorations: ({ doc, selection: { $from } }) =>
        $from.parent.content.size === 0 && /^(fig)?caption$/.test($from.parent.attrs.tag)
          ? hintAt(doc, $from.before(), text)
          : null,
    },
  });

/** Shows `text` while the document is empty. */
export const placeholder = (text: string): Plugin =>
  new Plugin({
    props: {
      attributes: { "aria-placeholder": text },
      decorations: ({ doc }) => (doc.content.size === 2 && doc.child(0).isTextblock ? hintAt(doc, 0, text) : null),
    },
  });

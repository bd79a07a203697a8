/* Markdown's own ways of writing things, typed in the visual editor. */

import { chainCommands } from "prosemirror-commands";
import { keymap } from "prosemirror-keymap";
import type { Node } from "prosemirror-model";
import type { Command, EditorState, Transaction } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { withLanguage } from "../../commands/code-language.ts";
import { addMark, marksInSelection } from "../../commands/marks.ts";
import { isAllowedUrl } from "../../document/allowed.ts";
import { marks, nodes } from "../../document/schema.ts";
import { leaveAlert, typedAlert } from "./alerts.ts";
import { typedReference } from "./footnotes.ts";
import { typedBox } from "./tasks.ts";

const LOOK_BACK = 500;
const LINK = /(?<![\w\\\]])(!?)\[([^[\]]*)\]\(((?:[^\s()\ufffc]|\([^\s()]*\))+)\)$/;
/** Others are set through the block's button, since a first line of code can be one word too. */
const LANGUAGES =
  /^(?:bash|c|cpp|csharp|css|diff|dockerfile|go|graphql|html|ini|java|javascript|jinja|js|json|jsx|kotlin|liquid|lua|markdown|md|mermaid|php|powershell|py|python|r|rb|ruby|rust|scss|sh|shell|sql|swift|text|toml|ts|tsx|txt|typescript|xml|yaml|yml|zsh)$/;

function typedLink(state: EditorState, typed: string, catalog: Catalog): Transaction | undefined {
  const { tr, doc, selection } = state;
  const [whole = "", isImage, text = "", address] = LINK.exec(typed) ?? [];
  const from = selection.from - whole.length;
  const { blocked, only } = catalog.imageHosts;
  if (!address || !isAllowedUrl(address, catalog) || doc.textBetween(from, selection.from, "", "\ufffc") !== whole)
    return undefined;
  if (isImage) {
    const image = nodes.leaf.create({ tag: "img", attributes: { src: address, alt: text } });
    return catalog.elements.img && !only && blocked.length === 0
      ? tr.replaceWith(from, selection.from, image)
      : undefined;
  }
  if (!text || !catalog.elements.a || marksInSelection(state, "a").length > 0) return undefined;
  const link = marks.element.create({ tag: "a", attributes: { href: address } });
  addMark(tr.delete(from + 1 + text.length, selection.from).delete(from, from + 1), from, from + text.length, link);
  return tr.removeStoredMark(link);
}

/** What the text before the caret asks for: a link, an image, a task, an alert or a footnote. */
export function typedMarkup(state: EditorState, catalog: Catalog): Transaction | undefined {
  const { parent, parentOffset } = state.selection.$from;
  if (!parent.inlineContent || parent.type.spec.code || marksInSelection(state, "code").length > 0) return undefined;
  const typed = parent.textBetween(Math.max(0, parentOffset - LOOK_BACK), parentOffset, "", "\ufffc");
  const { elements } = catalog;
  if (!typed.endsWith(" ")) return typedLink(state, typed, catalog);
  if (!state.doc.attrs.habits.github) return undefined;
  return (
    (elements.input && typedBox(state, typed)) ??
    (elements.div && typedAlert(state, typed)) ??
    (elements.sup && typedReference(state))
  );
}

/** Three backticks have made a code block already, so the language after them is in it. */
const typedLanguage: Command = ({ selection: { $from }, tr }, dispatch) => {
  const { parent } = $from;
  const isNew = parent.type === nodes.code_block && parent.attrs.id === null && parent.attrs.open === "<pre><code>";
  if (!isNew || $from.nodeAfter || !LANGUAGES.test(parent.textContent)) return false;
  dispatch?.(
    tr.delete($from.start(), $from.pos).setNodeMarkup($from.before(), null, withLanguage(parent, parent.textContent)),
  );
  return true;
};

/** Puts the definitions between two texts after the second, so that the key joins the texts rather than deleting them. */
const passDefinitions =
  (direction: -1 | 1): Command =>
  ({ selection: { $from, empty }, tr }, dispatch) => {
    if (!empty || !$from.parent.isTextblock || (direction < 0 ? $from.nodeBefore : $from.nodeAfter)) return false;
    const siblings = $from.node(-1).children;
    const own = $from.index(-1);
    let other = own + direction;
    while (siblings[other]?.attrs.reason === "definition") other += direction;
    const [first, second] = [Math.min(own, other), Math.max(own, other)];
    if (second - first < 2 || !(siblings[other]?.isTextblock || siblings[other]?.type === nodes.list)) return false;
    const [from, to] = [first + 1, second].map((index) => $from.posAtIndex(index, -1)) as [number, number];
    dispatch?.(tr.insert(to + (siblings[second] as Node).nodeSize, siblings.slice(first + 1, second)).delete(from, to));
    return false;
  };

export const markdownKeys = keymap({
  Enter: chainCommands(typedLanguage, leaveAlert),
  Backspace: passDefinitions(-1),
  Delete: passDefinitions(1),
});

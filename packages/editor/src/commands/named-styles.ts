import type { Command, EditorState } from "prosemirror-state";
import { BLOCK_ELEMENTS } from "../../../shared/src/elements.ts";
import type { NamedStyle } from "../../../shared/src/protocol.ts";
import { marks } from "../document/schema.ts";
import { openTag } from "../document/source-output.ts";
import { type Attribute, withClasses, words } from "./attribute-values.ts";
import { elementsAround, type Placed, rewrite, withAttributes, writtenAttribute } from "./elements.ts";
import { addMark, marksInSelection, removeMark } from "./marks.ts";
import { textBlocksIn, wordPressBlockAt } from "./text-blocks.ts";
import { changeTextBlock } from "./text-layout.ts";

/** The entries of the Styles menu: classes on the elements at the selection, or a new inline element around it. */

const wears = ({ attrs }: Placed["owner"], style: NamedStyle): boolean =>
  words(style.class).every((name) => words(attrs.attributes?.class).includes(name));

/** The element that can be put around text. A link or an image has to be there already. */
const wrapperOf = ({ elements }: NamedStyle): string | undefined =>
  elements.find((tag) => !BLOCK_ELEMENTS.has(tag) && !/^(a|img)$/.test(tag));

/** The blocks of text in the selection that can have the style, or else the innermost such element around it. */
function targetsOf({ selection, doc }: EditorState, { elements }: NamedStyle): Placed[] {
  const texts = textBlocksIn(selection)
    .filter(({ tag }) => elements.includes(tag))
    .map(({ node, pos }): Placed => ({ owner: node, from: pos, to: pos + node.nodeSize }));
  const around = elementsAround(selection).filter(({ owner }) => elements.includes(owner.attrs.tag));
  return (texts.length > 0 ? texts : around.slice(-1)).flatMap((placed) => {
    const { owner, from } = placed;
    const $pos = doc.resolve(from);
    const block = wordPressBlockAt($pos);
    const isInText = $pos.parent.isTextblock && $pos.parent.attrs.tag !== "mb-run";
    if (
      !block ||
      owner.attrs.fences ||
      isInText ||
      (/^(list-item|list|table)$/.test(block) && $pos.parent.inlineContent)
    )
      return placed;
    // WordPress keeps classes only on a block's outermost element, which for a table or an image is its figure.
    if (!/^(table|img)$/.test(owner.attrs.tag)) return [];
    const figure = elementsAround(selection).findLast((outer) => outer.owner.attrs.fences);
    return figure?.owner.attrs.tag === "figure" ? figure : [];
  });
}

const wornMarks = (state: EditorState, style: NamedStyle) =>
  style.elements.flatMap((tag) => marksInSelection(state, tag)).filter((mark) => wears(mark, style));

export function hasStyle(state: EditorState, style: NamedStyle): boolean {
  if (wrapperOf(style)) return wornMarks(state, style).length > 0;
  const targets = targetsOf(state, style);
  return targets.length > 0 && targets.every(({ owner }) => wears(owner, style));
}

const toggleWrapper =
  (style: NamedStyle, tag: string): Command =>
  (state, dispatch) => {
    const { tr, selection } = state;
    const { empty, $from, ranges } = selection;
    if ($from.parent.type.spec.code || (empty && !$from.parent.inlineContent)) return false;
    const worn = new Set(wornMarks(state, style));
    const mark = marks.element.create({ tag, attributes: { class: style.class } });
    if (worn.size === 0 && empty) tr.addStoredMark(mark);
    else if (worn.size === 0) for (const range of ranges) addMark(tr, range.$from.pos, range.$to.pos, mark);
    for (const old of worn) {
      const classes = withClasses(writtenAttribute(old, "class"), (name) => words(style.class).includes(name), []);
      const rest = marks.element.create(withAttributes(old, { class: classes }));
      const isBare = /^<\S+\s*>$/.test(openTag(rest));
      if (empty) tr.removeStoredMark(old);
      for (const range of empty ? [] : ranges) {
        // Other classes and attributes stay, on just the text that had them.
        state.doc.nodesBetween(range.$from.pos, range.$to.pos, (node, pos) => {
          if (!old.isInSet(node.marks)) return;
          const [from, to] = [Math.max(pos, range.$from.pos), Math.min(pos + node.nodeSize, range.$to.pos)];
          removeMark(tr, from, to, old);
          if (!isBare) addMark(tr, from, to, rest);
        });
      }
    }
    dispatch?.(tr);
    return true;
  };

export const toggleStyle =
  (style: NamedStyle): Command =>
  (state, dispatch) => {
    const wrapper = wrapperOf(style);
    if (wrapper) return toggleWrapper(style, wrapper)(state, dispatch);
    const targets = targetsOf(state, style);
    if (targets.length === 0 || !dispatch) return targets.length > 0;
    const { tr } = state;
    const [names, isOn] = [words(style.class), hasStyle(state, style)];
    const changes = (attribute: Attribute) => ({
      class: withClasses(attribute("class"), (name) => isOn && names.includes(name), isOn ? [] : names),
    });
    for (const placed of targets) {
      const { owner, from } = placed;
      if ("isBlock" in owner) changeTextBlock(tr, from, changes);
      else
        rewrite(
          tr,
          placed,
          withAttributes(
            owner,
            changes((name) => writtenAttribute(owner, name)),
          ),
        );
    }
    dispatch(tr);
    return true;
  };

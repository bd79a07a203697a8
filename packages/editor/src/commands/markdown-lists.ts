import type { Command } from "prosemirror-state";

/** Quotes and indentation, then perhaps a bullet or number, and a task's box. */
const ITEM = /^([\t >]*)(?:([-*+]|\d{1,9}[.)])([\t ]+)(\[[ xX]\] )?)?/;
const RULE = /^\s*([-*])(\s*\1){2,}\s*$/;

/** Enter in a Markdown list or quote starts its next line. On an empty one it ends the list. */
export const continueList: Command = ({ selection, doc, tr }, dispatch) => {
  const { $from, empty, from } = selection;
  const line = $from.parent.textContent;
  const [prefix = "", indent = "", marker, space, box] = ITEM.exec(line) ?? [];
  if (!empty || !(marker || indent.includes(">")) || $from.parentOffset < prefix.length || RULE.test(line))
    return false;
  const fences = doc.children.slice(0, $from.index(0)).filter(({ textContent }) => /^\s*(```|~~~)/.test(textContent));
  if (fences.length % 2 === 1) return false;
  const next = marker
    ? marker.replace(/\d+/, (number) => String(Number(number) + 1)) + space + (box ? "[ ] " : "")
    : "";
  const isEmpty = line.trimEnd().length <= prefix.length;
  // Without a blank line, what is typed next would still belong to the last item.
  const start = isEmpty ? (marker ? indent.replace(/(?<!>)\s+$/, "") : "") : indent + next;
  if (isEmpty) tr.insertText(start.trimEnd(), $from.start(), $from.end());
  dispatch?.(
    tr
      .split(tr.mapping.map(from), 1, [{ type: $from.parent.type }])
      .insertText(start)
      .scrollIntoView(),
  );
  return true;
};

import { type Command, TextSelection } from "prosemirror-state";

/** Formatting by key in the source, where it is a matter of the characters around the selection. */

/** What starts a line of Markdown and is not part of its text: quotes, a bullet or number, a task's box, a heading. */
const LINE_START = /^[\s>]*(?:(?:[-*+]|\d+[.)]|#{1,6})\s+(?:\[[ xX]\]\s+)?)?/;

/** Whether `mark` stands around the text. `*` does in `*a*` and `***a***`, but not in `**a**`. */
function isWrapped(before: string, after: string, open: string, close: string): boolean {
  if (!before.endsWith(open) || !after.startsWith(close)) return false;
  const stars = (text: string): number => /^\**/.exec(text)?.[0].length ?? 0;
  return open !== "*" || Math.min(stars([...before.slice(-3)].reverse().join("")), stars(after)) % 2 === 1;
}

/** Puts `open` and `close` around what is selected of each line, or takes them away. */
export const toggleAround =
  (open: string, close = open): Command =>
  ({ selection, doc, tr }, dispatch) => {
    const parts: { from: number; to: number; isOn: boolean }[] = [];
    doc.nodesBetween(selection.from, selection.to, (line, pos) => {
      const text = line.textContent;
      let [from, to] = [Math.max(0, selection.from - pos - 1), Math.min(text.length, selection.to - pos - 1)];
      if (!selection.empty) {
        // Markdown takes no emphasis that starts or ends with a space.
        from = Math.max(from, LINE_START.exec(text)?.[0].length ?? 0);
        const chosen = text.slice(from, to);
        if (!chosen.trim()) return false;
        [from, to] = [to - chosen.trimStart().length, from + chosen.trimEnd().length];
        const [start, end] = [from + open.length, to - close.length];
        const holdsMarks = start < end && text.startsWith(open, from) && text.startsWith(close, end);
        const isOneSpan = !text.slice(start, end).includes(close);
        if (holdsMarks && isOneSpan) [from, to] = [start, end];
      }
      parts.push({
        from: pos + 1 + from,
        to: pos + 1 + to,
        isOn: isWrapped(text.slice(0, from), text.slice(to), open, close),
      });
      return false;
    });
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last) return false;
    // A second press at the end of what was typed goes on after it.
    const { parent, parentOffset } = selection.$from;
    const isAtEnd =
      parent.textContent.startsWith(close, parentOffset) && /\S$/.test(parent.textBetween(0, parentOffset));
    if (selection.empty && !first.isOn && isAtEnd) {
      dispatch?.(tr.setSelection(TextSelection.create(doc, first.to + close.length)));
      return true;
    }
    const removes = parts.every(({ isOn }) => isOn);
    for (const { from, to, isOn } of parts.toReversed()) {
      if (removes) tr.delete(to, to + close.length).delete(from - open.length, from);
      else if (!isOn) tr.insertText(close, to).insertText(open, from);
    }
    const from = first.from + (removes ? -open.length : first.isOn ? 0 : open.length);
    dispatch?.(
      tr.setSelection(TextSelection.create(tr.doc, from, selection.empty ? from : tr.mapping.map(last.to, -1))),
    );
    return true;
  };

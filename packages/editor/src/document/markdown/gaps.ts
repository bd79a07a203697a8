/* What must stand between two blocks for Markdown to read them as two. */

import type { Node } from "prosemirror-model";
import { isHeading } from "../../../../shared/src/elements.ts";
import { marginOf } from "../../../../shared/src/markdown.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { attrsOf } from "../schema.ts";
import { startTagOf } from "../source-output.ts";
import { leafSource } from "../write-inline.ts";
import { BLOCK_HTML } from "./escapes.ts";
import { type Form, formOf } from "./forms.ts";
import { startOf } from "./lists.ts";
import { type Context, hasBlankLine, hasLineEnd, isEmpty, spellingOf, unlessRead } from "./output.ts";
import type { Sheet } from "./sheet.ts";

export const withMargin = (gap: string, margin: string): string =>
  gap.slice(0, gap.length - marginOf(gap).length) + margin;

/** Whether a block would be read as more of what stands before it, if no blank line parted them. */
function runsOn({ tail }: Sheet, node: Node, form: Form, { habits }: Context): boolean {
  const { source, markdown, tag } = attrsOf(node);
  if (!tail || tail === "htmlLine") return false;
  if (tail === "html") return !/^(html|text|macro|kept)$/.test(form);
  if (form === "html" || form === "kept")
    return !matchAt(BLOCK_HTML, source ?? (node.isLeaf ? leafSource(node) : startTagOf(node)), 0);
  if (form === "list") return tail === "paragraph" && (startOf(node) !== "1" || node.child(0).children.every(isEmpty));
  if (form === "rule") return tail === "paragraph" && /^-+\s*$/.test(spellingOf(node)?.open ?? habits.rule);
  if (isHeading(tag)) return !markdown?.open;
  if (form === "code") return spellingOf(node)?.open === "";
  return form === "table" ? tail !== "paragraph" : form !== "quote" && form !== "note";
}

/** A block macro can stand in a paragraph or in an item's text, which then goes on after it. */
function goesOn(previous: Node | undefined, node: Node): boolean {
  const forms = previous ? [previous, node].map((side) => formOf(side, side)) : [];
  const { shares } = attrsOf(node);
  const isOneParagraph = shares !== null && shares === previous?.attrs.shares;
  const isOneText = forms.includes("text") && forms.every((form) => /^(text|macro|kept|wrapper)$/.test(form));
  return forms.some((form) => /^(macro|kept|wrapper)$/.test(form)) && (isOneParagraph || isOneText);
}

interface Gap {
  previous: Node | undefined;
  written: string | null;
  /** What a new block gets. */
  usual: string;
}

/** The source before a block, changed where it would no longer keep the block apart. */
export function gapBefore(
  sheet: Sheet,
  node: Node,
  form: Form,
  { previous, written, usual }: Gap,
  context: Context,
): string {
  if (written !== null && goesOn(previous, node)) return written;
  const { lineEnd } = context;
  const { inHtml, indented, tail, space } = sheet;
  const mayShareLine = /^(html|text|macro|kept)$/.test(form) ? inHtml || !previous : !inHtml && !previous;
  const joinsQuote = form === "quote" && !!previous && formOf(previous, node) === "quote";
  let gap = written ?? usual;
  if (!mayShareLine && !hasLineEnd(space + gap)) gap = usual || lineEnd;
  if (!hasBlankLine(space + gap) && (joinsQuote || runsOn(sheet, node, form, context)))
    gap = lineEnd + lineEnd + (hasLineEnd(gap) ? marginOf(gap) : "");
  // Indented further, a block would be code, or part of the item before it.
  const mayBeIndented =
    (form === "code" && spellingOf(node)?.open === "" && !indented) ||
    (tail === "html" ? !hasBlankLine(gap) : tail === "htmlLine" && !hasLineEnd(gap));
  if (!mayBeIndented && marginOf(gap).length >= Math.min(4, indented?.indent ?? 4)) gap = withMargin(gap, "");
  return unlessRead(context, node, written, gap);
}

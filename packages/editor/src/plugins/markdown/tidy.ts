import type { Node } from "prosemirror-model";
import { Plugin } from "prosemirror-state";
import { AddMarkStep, AttrStep } from "prosemirror-transform";
import { withoutLineNotes } from "../../../../shared/src/markdown.ts";
import { withLanguage } from "../../commands/code-language.ts";
import { rewrite, withAttributes } from "../../commands/elements.ts";
import { changedRanges, isAuthorsEdit } from "../../document/changes.ts";
import { formOf, isAlert, isAlertTitle } from "../../document/markdown/forms.ts";
import { gapsIn, isFootnote, isLoose, isMarkdownList, startOf } from "../../document/markdown/lists.ts";
import { hasBlankLine, isEmpty, isMarkdown, spellingOf } from "../../document/markdown/output.ts";
import { isPlainText } from "../../document/markdown/tables.ts";
import { marks, nodes } from "../../document/schema.ts";
import { leafSource } from "../../document/write-inline.ts";
import { type Rule, retype } from "./rule.ts";
import { isBox } from "./tasks.ts";
import { TABLE_RULES } from "./tidy-tables.ts";

/** Whether only a blank line can part two blocks in an item. */
function needsBlankLine(previous: Node, node: Node, item: Node): boolean {
  const [first, second] = [previous, node].map((block) => formOf(block, item));
  const isText = second === "text" || second === "paragraph";
  if (first === "html")
    return second !== "html" && previous.attrs.tag !== "pre" && (!isText || node.attrs.gap === null);
  if (isText) return /^(text|paragraph|list|quote|table)$/.test(first ?? "");
  return (
    (first === "quote" && second === "quote") ||
    (second === "list" && /^(text|paragraph)$/.test(first ?? "") && startOf(node) !== "1")
  );
}

/** To Markdown, an element of HTML with a blank line in it is several blocks. */
const holdsBlankLine = (block: Node): boolean =>
  !block.type.spec.code &&
  !block.type.spec.macro &&
  !isMarkdown(block) &&
  [block.attrs.lead, block.attrs.trail, ...block.children.map(({ attrs }) => attrs.gap)].some(
    (gap) => gap && hasBlankLine(gap),
  );

/** Only numbers have a start. */
const fitList: Rule = (tr, list, pos) => {
  const { tag, markdown, attributes } = list.attrs;
  if (tag === "ul" && attributes?.start && (markdown || !list.attrs.open))
    tr.setNodeMarkup(pos, null, withAttributes(list, { start: null }));
};

/** Either all the text of a list's items stands in paragraphs, or none does. */
const evenOutList: Rule = (tr, list, pos) => {
  if (list.type !== nodes.list || !isMarkdownList(list)) return;

  const isParted = list.children.some((item) => {
    const blocks = item.children.filter((block) => !isEmpty(block) || block === item.lastChild);
    return blocks.some(
      (block, index) => holdsBlankLine(block) || (index > 0 && needsBlankLine(blocks[index - 1] as Node, block, item)),
    );
  });
  const hasBlankLines = gapsIn(list).some((gap) => gap === null || hasBlankLine(gap));
  const type = isParted || (isLoose(list) && hasBlankLines) ? nodes.paragraph : nodes.run;
  list.forEach((item, offset) => {
    item.forEach((block, at) => {
      if (isPlainText(block) && block.type !== type) retype(tr, block, pos + offset + at + 2, type);
    });
  });
};

/** A new code block gets its `code` element. Code holds only text, so other things in it become their source. */
const completeCode: Rule = (tr, block, pos) => {
  if (block.type !== nodes.code_block || !isMarkdown(block)) return;
  if (!block.attrs.view) tr.setNodeMarkup(pos, null, withLanguage(block));
  let to = pos + block.nodeSize - 1;
  for (const child of block.children.toReversed()) {
    const { type, attrs } = child;
    const from = to - child.nodeSize;
    const source = type === nodes.hard_break ? "\n" : attrs.markdown?.open || attrs.source || leafSource(child);
    if (!child.isText && !type.spec.macro) tr.replaceWith(from, to, type.schema.text(withoutLineNotes(source)));
    // An entity or an escape would be shown, and a line end that stood for a space would start a line.
    for (const mark of child.isText || type.spec.macro ? child.marks : [])
      if (
        mark.type === marks.element ||
        (/^(?:\s+|\\.|&#?\w+;?)$/.test(withoutLineNotes(mark.attrs.raw)) && mark.attrs.text !== "\n")
      )
        tr.removeMark(from, to, mark);
    to = from;
  }
};

/** Whether text with no tags of its own starts a block of HTML, or goes on with one. */
function isInHtml({ firstChild, attrs: { gap, home } }: Node, previous: Node | null, parent: Node): boolean {
  const startsWithTag = [firstChild, ...(firstChild?.marks ?? [])].some(
    (owner) => owner?.attrs.open && !owner.attrs.markdown,
  );
  const goesOn =
    !!previous && gap !== null && !hasBlankLine(gap) && /^(html|kept|macro|wrapper)$/.test(formOf(previous, parent));
  return home !== null && (startsWithTag || goesOn);
}

/** Other text in a quote or a macro's body always stands in a paragraph, and so does an image. */
const completeParagraph: Rule = (tr, block, pos) => {
  const { parent, nodeBefore } = tr.doc.resolve(pos);
  const isTextless =
    parent.type === nodes.macro_container || (formOf(parent, tr.doc) === "quote" && isMarkdown(parent));
  if (block.type === nodes.run && (isTextless || parent.type === nodes.doc) && !isInHtml(block, nodeBefore, parent))
    retype(tr, block, pos);
  if (
    block.type === nodes.leaf_block &&
    block.attrs.tag === "img" &&
    formOf(block, parent) === "paragraph" &&
    (!parent.attrs.tag || isMarkdown(parent))
  ) {
    const image = nodes.leaf.create({ ...block.attrs, gap: null });
    tr.replaceWith(
      pos,
      pos + 1,
      (parent.type === nodes.doc || isTextless ? nodes.paragraph : nodes.run).create({ gap: block.attrs.gap }, image),
    );
  }
};

/** A link that is written as its address goes where its text says. */
const followAddress: Rule = (tr, block, pos) => {
  const links = new Set(block.inlineContent ? block.children.flatMap((child) => child.marks) : []);
  for (const link of [...links].filter((mark) => spellingOf(mark)?.open === "<")) {
    let [from, to] = [0, 0];
    block.forEach((child, offset) => {
      if (link.isInSet(child.marks)) [from, to] = [from || pos + 1 + offset, pos + 1 + offset + child.nodeSize];
    });
    const text = tr.doc.textBetween(from, to, "", " ");
    const old: string = link.attrs.attributes?.href ?? "";
    const href = /^[\w.+-]+@[a-z\d]+(?:[.-][a-z\d]+)*$/i.test(text)
      ? `mailto:${text}`
      : encodeURI(text).replaceAll("%25", "%");
    // Only the server can tell whether another scheme is allowed.
    if (href === old || /[\s<>]/.test(text) || href.split(":")[0] !== old.split(":")[0] || !href.includes(":"))
      continue;
    const attrs = withAttributes(link, { href });
    rewrite(tr, { owner: link, from, to }, { ...attrs, markdown: { ...attrs.markdown, tags: attrs.open } });
  }
};

/** A task's box stands at the start of its item, or nowhere. */
const placeBox: Rule = (tr, block, pos) => {
  if (!block.isTextblock) return;
  const $pos = tr.doc.resolve(pos);
  const startsItem =
    $pos.parent.type === nodes.list_item && !isFootnote($pos.parent) && $pos.index() === 0 && isPlainText(block);
  if (isBox(block.firstChild) && block.firstChild.marks.length > 0) tr.removeMark(pos + 1, pos + 2);
  let end = pos + block.nodeSize - 1;
  for (const child of block.children.toReversed()) {
    end -= child.nodeSize;
    if (!isBox(child) || !isMarkdown(child, ["type", "disabled", "checked"]) || (startsItem && end === pos + 1))
      continue;
    const hasSpace = tr.doc.nodeAt(end + 1)?.text?.[0] === " ";
    const moved = tr.doc.slice(end, end + 1 + Number(hasSpace)).content;
    tr.delete(end, end + moved.size);
    if (startsItem && child === block.children.find(isBox)) tr.insert(pos + 1, moved).removeMark(pos + 1, pos + 2);
  }
};

/** An alert has its title first, and more after it. Otherwise it is a quote. */
const demoteAlert: Rule = (tr, node, pos) => {
  const $pos = tr.doc.resolve(pos);
  if (isAlertTitle(node) && !(isAlert($pos.parent) && $pos.index() === 0))
    tr.replaceWith(
      pos,
      pos + 1,
      nodes.paragraph.create({ gap: node.attrs.gap }, node.type.schema.text(node.attrs.view[2])),
    );
  if (isAlert(node) && node.childCount === 1 && isAlertTitle(node.firstChild))
    return tr.deleteRange(pos, pos + node.nodeSize);
  if (!isAlert(node) || isAlertTitle(node.firstChild)) return undefined;
  return tr.setNodeMarkup(pos, null, { tag: "blockquote", gap: node.attrs.gap });
};

const RULES = [
  followAddress,
  placeBox,
  completeCode,
  completeParagraph,
  ...TABLE_RULES,
  fitList,
  evenOutList,
  demoteAlert,
];

/** Keeps the document to what Markdown can say, so that the editor shows what will be published. */
export const tidyMarkdown = new Plugin({
  appendTransaction(transactions, before, { doc, tr, storedMarks }) {
    if (!transactions.some(isAuthorsEdit)) return null;
    const touched = new Set<number>();
    // A step that only changes marks or attributes moves nothing, and so is in no changed range.
    const marked = transactions
      .flatMap(({ steps }) => steps)
      .flatMap((step) =>
        step instanceof AttrStep ? { from: step.pos, to: step.pos } : step instanceof AddMarkStep ? step : [],
      );
    for (const { from, to } of [...changedRanges(transactions), ...marked]) {
      doc.nodesBetween(
        Math.max(0, Math.min(doc.content.size, from) - 1),
        Math.min(doc.content.size, to + 1),
        (node, pos) => {
          touched.add(pos);
          return !node.isTextblock;
        },
      );
    }
    // From the end, so that no change moves what is still to be looked at.
    for (const pos of [...touched].sort((a, b) => b - a)) {
      for (const rule of RULES) {
        const node = tr.doc.nodeAt(pos);
        if (node?.isBlock) rule(tr, node, pos, before.doc);
      }
    }
    return tr.docChanged ? tr.setStoredMarks(storedMarks) : null;
  },
});

import type { Node } from "prosemirror-model";
import { isHeading } from "../../../../shared/src/elements.ts";
import { innerPrefix, marginOf, withOwnLines, withoutLineNotes } from "../../../../shared/src/markdown.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import { writePlainBody } from "../macro-nodes.ts";
import { attrsOf, macroAttrsOf, nodes } from "../schema.ts";
import { endTag, startTagOf } from "../source-output.ts";
import { leafSource } from "../write-inline.ts";
import { codeText, fenceEdges } from "./code.ts";
import { BLOCK_HTML, CLOSED_HTML, type Setting, startsHtmlBlock } from "./escapes.ts";
import { type Form, formOf, isAlertTitle, isEmpty } from "./forms.ts";
import { placed, writeArgument, writeInline } from "./inline.ts";
import { writeImage } from "./links.ts";
import { gapsIn, isFootnote, isLoose, markersOf, startOf } from "./lists.ts";
import { bodyContext, type Context, hasBlankLine, type Part, spellingOf, unlessRead } from "./output.ts";
import { writeTable } from "./tables.ts";

/**
 * What the next line would continue: a paragraph, one inside a quote or an item, a table, HTML that runs to a blank
 * line, or HTML that runs to the end of this line.
 */
type Tail = "paragraph" | "inner" | "table" | "html" | "htmlLine" | undefined;

/** How the children of a node are written: as Markdown, as HTML, each as it was, or as parts of one line. */
type Manner = "markdown" | "html" | "mixed" | "line";

const LINE_END = /[\r\n]/;
const withMargin = (gap: string, margin: string): string => gap.slice(0, gap.length - marginOf(gap).length) + margin;
const sourceOf = (parts: readonly Part[]): string => withoutLineNotes(parts.map(({ raw }) => raw).join(""));

const holdsMarkdown = (parent: Node): boolean =>
  !parent.inlineContent &&
  parent.children.some(
    (child) => child.attrs.tag && (child.attrs.markdown || (child.attrs.open === null && holdsMarkdown(child))),
  );

/** The size of the empty items that a list starts with. */
function emptyStart(list: Node): number {
  const count = list.children.findIndex((item) => !item.children.every(isEmpty));
  return list.children.slice(0, count < 0 ? undefined : count).reduce((size, item) => size + item.nodeSize, 0);
}

/** Whether some text would start a block of HTML. Text that has no Markdown around it may well have been one. */
function looksLikeHtml(node: Node, parts: Part[], context: Context): boolean {
  const source = sourceOf(parts);
  return startsHtmlBlock(source) && !(spellingOf(node) && context.wasRead(`no HTML ${source}`));
}

export class BlockWriter {
  readonly parts: Part[] = [];
  #tail: Tail;
  /** The list or indented code that has just ended: the sign of its markers, and how far its last lines are indented. */
  #list: { sign: string; indent: number } | undefined;

  #add(raw: string, pos: number, { prefix }: Context, node?: Node): void {
    this.parts.push({ raw, pos, prefix, starts: node && { node, to: pos + node.nodeSize } });
  }

  #addGap(gap: string, pos: number, context: Context): void {
    this.#add(gap, pos, context);
    if (hasBlankLine(gap) || (this.#tail === "htmlLine" && LINE_END.test(gap))) this.#tail = undefined;
  }

  get #inHtml(): boolean {
    return this.#tail === "html" || this.#tail === "htmlLine";
  }

  #addHtml(raw: string, pos: number, context: Context, node?: Node): void {
    if (raw && !this.#inHtml) this.#tail = matchAt(CLOSED_HTML, raw, 0) ? "htmlLine" : "html";
    this.#add(raw, pos, context, node);
  }

  /** Whether a block would be read as more of what stands before it, if no blank line parted them. */
  #runsOn(node: Node, form: Form, previous: Node | undefined, { habits }: Context): boolean {
    const tail = this.#tail;
    const { source, reason, markdown } = attrsOf(node);
    if (form === "quote" && previous && formOf(previous, node) === "quote") return true;
    if (!tail || tail === "htmlLine") return false;
    if (tail === "html") return !/^(html|text|macro)$/.test(form) && (form !== "kept" || reason === "definition");
    if (form === "html" || form === "kept")
      return !matchAt(BLOCK_HTML, source ?? (node.isLeaf ? leafSource(node) : startTagOf(node)), 0);
    if (form === "list")
      return tail === "paragraph" && (startOf(node) !== "1" || node.child(0).children.every(isEmpty));
    if (form === "rule") return tail === "paragraph" && /^-+\s*$/.test(spellingOf(node)?.open ?? habits.rule);
    if (form === "heading" || (form === "wrapper" && isHeading(node.attrs.tag))) return !markdown?.open;
    if (form === "code") return spellingOf(node)?.open === "";
    return form === "table" ? tail !== "paragraph" : !/^(quote|notes|item)$/.test(form);
  }

  /** The source before a block, changed where it would no longer keep the block apart. `usual` is that of a new one. */
  #gapBefore(
    node: Node,
    form: Form,
    previous: Node | undefined,
    written: string | null,
    usual: string,
    context: Context,
  ): string {
    const { lineEnd } = context;
    const { shares, reason } = attrsOf(node);
    const isSentence = [node, previous].some((side) => side && /^(macro|kept|wrapper)$/.test(formOf(side, side)));
    const flows = (side: Node | undefined): boolean => !!side && /^(text|macro|kept|wrapper)$/.test(formOf(side, side));
    // A block macro can stand in a paragraph or in an item's text, which then goes on after it.
    const goesOn =
      isSentence &&
      ((shares !== null && shares === previous?.attrs.shares) ||
        (flows(node) && flows(previous) && (node.type === nodes.run || previous?.type === nodes.run)));
    let gap = written ?? usual;
    const isMarkup =
      form === "html" || form === "text" || form === "macro" || (form === "kept" && reason !== "definition");
    if (written === null || !goesOn) {
      const margin = marginOf(gap);
      const needsLine = previous ? !(isMarkup && this.#inHtml) : !isMarkup && this.#inHtml;
      if (needsLine && !LINE_END.test(gap)) gap = usual || lineEnd;
      if (!hasBlankLine(gap) && this.#runsOn(node, form, previous, context))
        gap = lineEnd + lineEnd + (LINE_END.test(gap) ? margin : "");
    }
    const isIndentedCode = form === "code" && spellingOf(node)?.open === "" && !this.#list;
    const most = Math.min(3, (this.#list?.indent ?? 4) - 1);
    const staysHtml = this.#inHtml && !hasBlankLine(gap) && !(this.#tail === "htmlLine" && LINE_END.test(gap));
    if (!isIndentedCode && !staysHtml && !goesOn && marginOf(gap).length > most) gap = withMargin(gap, "");
    return unlessRead(context, node, written, gap);
  }

  /** Writes the blocks in `parent`, with the source before and after them. `marker` is what opened it on this line. */
  addChildren(
    parent: Node,
    start: number,
    context: Context,
    manner: Manner,
    { lead, trail }: { lead: string; trail: string },
    isTight = false,
  ): void {
    const { lineEnd } = context;
    const hasMarkdown = manner === "mixed" && holdsMarkdown(parent);
    let previous: Node | undefined;
    this.#list = undefined;
    parent.forEach((child, offset, index) => {
      // Directly after a line of text, a marker with nothing after it would be read as more text or as its underline.
      const skipped = isTight && this.#tail === "paragraph" && formOf(child, parent) === "list" ? emptyStart(child) : 0;
      if (skipped > 0 && skipped === child.content.size) return;
      const [node, pos] = [skipped > 0 ? child.cut(skipped) : child, start + offset + skipped];
      const { markdown, open, gap: ownGap, before, after, id, shares } = attrsOf(node);
      const own = formOf(node, parent);
      const isTagged = !/^(text|macro|kept)$/.test(own);
      const isHtml = manner === "html" || (manner === "mixed" && !markdown && !(open === null && hasMarkdown));
      const form = isTagged && isHtml ? "html" : own;
      // No text can stand for an empty paragraph.
      if (
        (form === "paragraph" || form === "text") &&
        isEmpty(node) &&
        !this.#inHtml &&
        !(id && context.wasRead(`empty ${id} ${node.content.size}`))
      )
        return;
      const isRepeated = !!id && id === previous?.attrs.id && shares === null;
      const usual =
        manner === "markdown" && !isTight ? lineEnd + lineEnd : previous || manner === "html" ? lineEnd : "";
      let written = previous ? (isRepeated ? null : ownGap) : lead;
      if (written && previous && (isTight || manner === "html") && hasBlankLine(written))
        written = unlessRead(context, node, written, lineEnd + marginOf(written));
      const gap = manner === "line" ? (written ?? " ") : this.#gapBefore(node, form, previous, written, usual, context);
      const continues = shares !== null && shares === previous?.attrs.shares && gap === ownGap;
      const next = parent.children[index + 1];
      const isContinued = shares !== null && shares === next?.attrs.shares && next.attrs.gap !== null;
      this.#addGap(gap, pos, context);
      if (before && !continues) this.#addHtml(before, pos, context);
      const list = this.#list;
      this.#list = undefined;
      if (form === "list") this.#addList(node, pos, context, marginOf(gap), list?.sign);
      else if (form === "html")
        this.#addElement(node, pos, context, manner === "html" || !open || !!markdown, {
          isRepeated,
          continues,
          isContinued,
          next,
        });
      else
        this.#addBlock(node, form, pos, context, {
          gap,
          parent,
          isFirst: !previous,
          isLast: !next,
          continues,
          isContinued,
          afterList: !!list,
        });
      if (!isContinued) this.#add(after, pos + node.nodeSize, context);
      previous = node;
    });
    this.#addGap(trail, start + parent.content.size, context);
  }

  #addInline(node: Node, pos: number, context: Context, parts: Part[]): void {
    const { lead, trail } = attrsOf(node);
    const endsBlock = (raw: string): boolean =>
      this.#inHtml
        ? hasBlankLine(raw) && node.children.some(({ isText }) => isText)
        : LINE_END.test(raw) && node.attrs.shares === null;
    const padding = (raw: string): string => (endsBlock(raw) ? unlessRead(context, node, raw, "") : raw);
    this.#add(padding(lead), pos, context);
    for (const part of placed(parts, pos + 1, context.prefix)) this.parts.push(part);
    this.#add(padding(trail), pos + node.nodeSize - 1, context);
  }

  /** In HTML that runs to a blank line, a listing must have none. */
  #htmlText(node: Node, context: Context): Part[] {
    let isLineStart = false;
    return writeInline(node, context, "html").map((part) => {
      const isBlank = isLineStart && this.#tail === "html" && /^[\r\n]/.test(part.raw) && !part.prefix;
      isLineStart = !isBlank && (/[\r\n][\t ]*$/.test(withoutLineNotes(part.raw)) || (isLineStart && !part.raw.trim()));
      return isBlank ? { ...part, raw: unlessRead(context, node, part.raw, node.type.spec.code ? "&#10;" : "") } : part;
    });
  }

  /** `isConverted` says that it was Markdown or is new, so that all in it becomes HTML too. */
  #addElement(
    node: Node,
    pos: number,
    context: Context,
    isConverted: boolean,
    place: { isRepeated?: boolean; continues?: boolean; isContinued?: boolean; next?: Node },
  ): void {
    const { open, close, lead, trail, tag } = attrsOf(node);
    const isShared = node.type === nodes.paragraph;
    const startTag = node.isLeaf
      ? leafSource(node)
      : isShared && place.continues
        ? ""
        : startTagOf(node, place.isRepeated);
    this.#addHtml(startTag, pos, context, node);
    if (node.isLeaf) return;
    const isImplied = open === "" && !isShared;
    const end =
      close === "" && isImplied
        ? ""
        : close ||
          (close === "" && context.wasRead(`${node.attrs.id} before ${place.next?.attrs.tag}`) ? "" : endTag(node));
    const padding = isConverted && open !== "" && (!open || node.attrs.markdown) ? context.lineEnd : undefined;
    if (node.isTextblock) this.#addInline(node, pos, context, this.#htmlText(node, context));
    else {
      const edge = /^(li|t[dh])$/.test(tag) && padding ? "" : padding;
      this.addChildren(node, pos + 1, context, isConverted && open !== "" ? "html" : "mixed", {
        lead: edge ?? lead,
        trail: "",
      });
      let gap = edge ?? trail;
      const needsBlankLine = !this.#inHtml && (!LINE_END.test(gap) || (!!this.#tail && !matchAt(BLOCK_HTML, end, 0)));
      if (end && needsBlankLine && !hasBlankLine(gap)) gap = unlessRead(context, node, gap, context.lineEnd.repeat(2));
      else if (end && (this.#list || hasBlankLine(gap))) gap = unlessRead(context, node, gap, withMargin(gap, ""));
      this.#addGap(gap, pos + node.nodeSize - 1, context);
      if (end) this.#list = undefined;
    }
    if (!(isShared && place.isContinued)) this.#addHtml(end, pos + node.nodeSize - 1, context);
  }

  #addContainer(node: Node, pos: number, context: Context, margin: string, marker: string, isTight?: boolean): string {
    const prefix = innerPrefix(context.prefix, margin, node.attrs.tag, marker);
    const { lead, trail } = attrsOf(node);
    this.#add(marker, pos, context, node);
    this.#tail = undefined;
    // More space after an item's marker would indent all of the item.
    const first = node.child(0);
    const isIndentedCode = first.type === nodes.code_block && spellingOf(first)?.open === "";
    const safe = marker.startsWith(">") || LINE_END.test(lead) || isIndentedCode ? lead : "";
    this.addChildren(
      node,
      pos + 1,
      { ...context, prefix },
      "markdown",
      { lead: unlessRead(context, node, lead, safe), trail },
      isTight,
    );
    this.#tail = this.#tail === "paragraph" || this.#tail === "inner" ? "inner" : undefined;
    this.#list = undefined;
    return prefix;
  }

  #addList(list: Node, start: number, context: Context, firstMargin: string, taken: string | undefined): void {
    const { lineEnd } = context;
    const { sign, markers } = markersOf(list, context, taken);
    const isTight = !isLoose(list) && !isFootnote(list.child(0));
    // One blank line anywhere makes all of a list loose, so it need not have one between its items.
    const isPacked = list.children.slice(1).some(({ attrs }) => attrs.gap && !hasBlankLine(attrs.gap));
    const usual =
      isTight || (isPacked && gapsIn(list).some((gap) => gap && hasBlankLine(gap))) ? lineEnd : lineEnd + lineEnd;
    const hasText = list.children.some((item) =>
      item.children.some(({ type, content }) => type === nodes.run && content.size > 0),
    );
    let margin = firstMargin;
    let indent = 0;
    this.#add("", start, context, list);
    list.forEach((item, offset, index) => {
      const pos = start + 1 + offset;
      const { gap: written, markdown } = attrsOf(item);
      if (index > 0) {
        const fits = written !== null && LINE_END.test(written) && !(isTight && hasText && hasBlankLine(written));
        const own = fits ? marginOf(written) : margin;
        const gap = unlessRead(
          context,
          item,
          written,
          withMargin(fits ? written : usual, own.length < Math.min(4, indent) ? own : margin),
        );
        margin = marginOf(gap);
        this.#add(gap, pos, context);
      }
      const marker = markers[index] as string;
      const isBare = item.children.every(isEmpty) || LINE_END.test(item.attrs.lead);
      const safe = isBare || isFootnote(item) ? marker : marker.replace(/\S$/, "$& ");
      const prefix = this.#addContainer(
        item,
        pos,
        context,
        margin,
        unlessRead(context, item, markdown?.open ?? null, safe),
        isTight && hasText,
      );
      indent = prefix.length - context.prefix.length;
    });
    this.#list = { sign, indent };
  }

  #addCode(node: Node, pos: number, context: Context, place: Place): void {
    const parts = (careful: boolean): Part[] => {
      const all: Part[] = [];
      node.forEach((child, offset) => {
        if (child.isText) all.push(...codeText(child, offset, context, { careful }));
        else
          all.push({
            raw: withOwnLines(child.attrs.source) + child.attrs.trail,
            pos: offset,
            starts: { node: child, to: offset + 1 },
          });
      });
      return all;
    };
    const asRead = parts(false);
    const content = context.wasRead(`code ${context.isRaw} ${sourceOf(asRead)}`) ? asRead : parts(true);
    const code = sourceOf(content);
    const spelling = spellingOf(node);
    // Indented code can neither start nor end with a blank line.
    const isIndented =
      spelling?.open === "" &&
      ((/ {4}$|\t$/.test(place.gap) && !place.afterList && !/^\s*$|^[\t ]*[\r\n]|[\r\n][\t ]*$/.test(code)) ||
        context.wasRead(`indented ${place.gap}${code}`));
    const safe = isIndented
      ? ["", spelling.close]
      : fenceEdges(node, code, context, place.isLast && place.parent.type === nodes.doc);
    const [open = "", close = ""] = unlessRead(
      context,
      node,
      spelling ? `${spelling.open}\ufdd3${spelling.close}` : null,
      safe.join("\ufdd3"),
    ).split("\ufdd3");
    let margin = marginOf(place.gap);
    if (open && (margin.length > 3 || place.gap.endsWith("\t")) && !spelling?.open) {
      const gap = this.parts.at(-1) as Part;
      [gap.raw, margin] = [gap.raw.replace(/(?:\ufdd0[^\ufdd2]*\ufdd2)?[\t ]*$/, ""), ""];
    }
    const inner = { ...context, prefix: innerPrefix(context.prefix, margin, "pre", open) };
    this.#add(open, pos, inner, node);
    for (const part of placed(content, pos + 1, inner.prefix)) this.parts.push(part);
    this.#add(close, pos + node.nodeSize - 1, inner);
    if (!open) this.#list = { sign: "", indent: 4 };
    this.#tail = undefined;
  }

  #addHeading(node: Node, pos: number, context: Context): void {
    const { tag, markdown } = attrsOf(node);
    const level = Number(tag[1]);
    const spelling = spellingOf(node);
    const wasHeading = !!markdown && isHeading(markdown.tags.slice(1, 3));
    const wantsLine = level < 3 && (wasHeading ? !markdown.open : context.habits.underlined.includes(tag));
    const lines = wantsLine && !isEmpty(node) && writeInline(node, context, "paragraph");
    const isUnderlined = lines && !looksLikeHtml(node, lines, context);
    const parts = isUnderlined ? lines : writeInline(node, context, "heading");
    const hashes = "#".repeat(level);
    const underline = context.lineEnd + (level === 1 ? "=" : "-").repeat(Math.max(3, sourceOf(parts).length));
    const isAsRead = spelling && !spelling.open === !!isUnderlined;
    const open = isUnderlined ? "" : isAsRead ? spelling.open : `${hashes} `;
    const close = isAsRead
      ? spelling.close
      : isUnderlined
        ? underline
        : markdown?.close.includes("#") && wasHeading
          ? ` ${hashes}`
          : "";
    const hasText = sourceOf(parts) !== "";
    this.#add(hasText ? open.replace(/#$/, "# ") : open, pos, context, node);
    this.#addInline(node, pos, context, parts);
    this.#add(hasText ? close.replace(/^#/, " #") : close, pos + node.nodeSize - 1, context);
    this.#tail = undefined;
  }

  addMacro(node: Node, pos: number, context: Context): void {
    const { source, argument, open, close, markdown, plain } = macroAttrsOf(node);
    if (plain) {
      this.#add(withOwnLines(open + writePlainBody(node, context.lineEnd) + close), pos, context, node);
      return;
    }
    if (node.isLeaf || argument) {
      this.#add(argument ? writeArgument(node, context) : withOwnLines(source), pos, context, node);
      return;
    }
    const inner = bodyContext(node, context);
    this.#add(withOwnLines(open), pos, context, node);
    const [lead, trail] = [markdown?.open ?? "", markdown?.close ?? ""];
    if (node.inlineContent) {
      const parts = [
        { raw: lead, pos: 0 },
        ...writeInline(node, inner, "sentence", close),
        { raw: trail, pos: node.content.size },
      ];
      for (const part of placed(parts, pos + 1, inner.prefix)) this.parts.push(part);
    } else {
      // Other programs read blocks only between tags that have their lines to themselves.
      const shown = node.children.filter((block) => !isEmpty(block));
      const isSentence =
        shown.length < 2 && shown.every((block) => /^(paragraph|text|macro)$/.test(formOf(block, node)));
      const edge = (raw: string): string =>
        isSentence || LINE_END.test(raw) ? raw : unlessRead(context, node, raw, context.lineEnd);
      const body = new BlockWriter();
      // A body that was empty has all its space at one end.
      const isFilled = shown.length > 0 && !lead && node.child(0).attrs.id === null && LINE_END.test(trail);
      body.addChildren(node, pos + 1, inner, "markdown", {
        lead: isFilled ? unlessRead(context, node, lead, context.lineEnd) : edge(lead),
        trail: edge(trail),
      });
      for (const part of body.parts) this.parts.push(part);
    }
    this.#add(withOwnLines(close), pos + node.nodeSize - 1, context);
  }

  #addParagraph(
    node: Node,
    pos: number,
    context: Context,
    { parent, isFirst, isLast, continues, isContinued }: Place,
  ): void {
    if (node.isLeaf) {
      this.#add(
        isAlertTitle(node) ? (spellingOf(node)?.open as string) : writeImage(node, context),
        pos,
        context,
        node,
      );
      this.#tail = isAlertTitle(node) ? undefined : "paragraph";
      return;
    }
    const endsBody =
      isLast && parent.type === nodes.macro_container && !LINE_END.test(parent.attrs.markdown?.close ?? "");
    const following = endsBody ? parent.attrs.close : "\n";
    const opening: Record<string, Setting> = { li: "item", blockquote: "quote" };
    const parts = writeInline(node, context, (isFirst && opening[parent.attrs.tag]) || "paragraph", following);
    const startsHtml = !this.#tail && looksLikeHtml(node, parts, context);
    if (startsHtml && node.type !== nodes.run && !continues && !isContinued)
      this.#addElement(node, pos, context, true, {});
    else if (startsHtml || this.#inHtml) {
      if (startsHtml) this.#tail = matchAt(CLOSED_HTML, sourceOf(parts), 0) ? "htmlLine" : "html";
      this.#add("", pos, context, node);
      this.#addInline(node, pos, context, this.#htmlText(node, context));
    } else {
      this.#add("", pos, context, node);
      this.#addInline(node, pos, context, parts);
      this.#tail = "paragraph";
    }
  }

  #addBlock(node: Node, form: Form, pos: number, context: Context, place: Place): void {
    const { source, reason, markdown } = attrsOf(node);
    if (form === "paragraph" || form === "text") this.#addParagraph(node, pos, context, place);
    else if (form === "heading") this.#addHeading(node, pos, context);
    else if (form === "code") this.#addCode(node, pos, context, place);
    else if (form === "quote")
      this.#addContainer(node, pos, context, "", markdown?.open.startsWith(">") ? markdown.open : "> ");
    else if (form === "wrapper") {
      const { lead, trail } = attrsOf(node);
      this.#add(markdown?.open ?? "", pos, context, node);
      this.#tail = "paragraph";
      this.addChildren(node, pos + 1, context, "line", { lead, trail });
      this.#add(markdown?.close ?? "", pos + node.nodeSize - 1, context);
      this.#tail = isHeading(node.attrs.tag) ? undefined : "paragraph";
    } else if (form === "notes") {
      this.#add("", pos, context, node);
      this.addChildren(node, pos + 1, context, "markdown", { lead: "", trail: "" });
    } else if (form === "macro") {
      this.addMacro(node, pos, context);
      this.#tail ??= "paragraph";
    } else if (form === "table") {
      this.#add("", pos, context, node);
      const writeOther = (block: Node, at: number): Part[] => {
        const writer = new BlockWriter();
        writer.#addBlock(block, formOf(block, node), at, context, place);
        return writer.parts;
      };
      for (const part of placed(writeTable(node, pos, context, writeOther), 0, context.prefix)) this.parts.push(part);
      this.#tail = "table";
    } else if (form === "rule") {
      const written = spellingOf(node)?.open ?? context.habits.rule;
      // After a bullet of its own kind it would be one rule with that.
      const startsItem = place.isFirst && place.parent.type === nodes.list_item;
      this.#add(startsItem ? unlessRead(context, node, written, "___") : written, pos, context, node);
      this.#tail = undefined;
    } else if (
      reason === "definition" ||
      source[0] !== "<" ||
      attrsOf(node).shares !== null ||
      (this.#tail === "paragraph" && !LINE_END.test(place.gap))
    ) {
      this.#add(source, pos, context, node);
      if (reason !== "definition") this.#tail ??= "paragraph";
    } else this.#addHtml(source, pos, context, node);
  }
}

interface Place {
  parent: Node;
  gap: string;
  isFirst: boolean;
  isLast: boolean;
  afterList: boolean;
  /** Whether it is written in one paragraph with the block before it, and with the one after it. */
  continues: boolean;
  isContinued: boolean;
}

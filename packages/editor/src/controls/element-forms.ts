import type { Node } from "prosemirror-model";
import { NodeSelection, Selection, type Transaction } from "prosemirror-state";
import type { Catalog, FieldDescription } from "../../../shared/src/protocol.ts";
import type { Strings } from "../base/strings.ts";
import { insertBlock } from "../commands/blocks.ts";
import { shownLanguage, withLanguage } from "../commands/code-language.ts";
import type { Placed } from "../commands/elements.ts";
import {
  findElement,
  linkSelection,
  rewrite,
  selectedImage,
  withAttributes,
  writtenAttribute,
} from "../commands/elements.ts";
import { deleteImage } from "../commands/figures.ts";
import { alignmentAt, SIDES, type Side } from "../commands/image-alignment.ts";
import { resizableImage, resizeImage, type Size } from "../commands/image-size.ts";
import { createTable } from "../commands/tables.ts";
import type { Controller } from "../controller/controller.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { ancestor } from "../document/queries.ts";
import { marks, nodes, schema } from "../document/schema.ts";
import { openTag } from "../document/source-output.ts";
import { leafSource } from "../document/write-inline.ts";
import { addLinkSearch } from "./link-search.ts";
import { openToolForm } from "./tool-form.ts";

/** The forms for links, images and tables. Unlike a macro's, they change the text only on Apply. */

type Values = Record<string, string | undefined>;
type Field = Omit<FieldDescription, "label"> & { label: keyof Strings; value?: unknown };

const MOST_WIDTH = 10_000;
const MOST_CELLS = { rows: 100, columns: 20 };

function ask(
  controller: Controller,
  title: string,
  wanted: (Field | false | undefined)[],
  apply: (tr: Transaction, values: Values) => unknown,
  remove?: (tr: Transaction) => Transaction,
): true {
  const { view, session } = controller;
  const { doc } = view.state;
  /** The positions that the form started from hold as long as the text has its length. */
  const commit = (change: (tr: Transaction) => unknown): void => {
    const { tr } = view.state;
    if (tr.doc.nodeSize !== doc.nodeSize) return;
    change(tr);
    view.dispatch(tr.scrollIntoView());
  };
  openToolForm(controller, {
    title,
    fields: wanted.flatMap((field) => (field ? { ...field, label: session.strings[field.label] } : [])),
    onApply: (values) => commit((tr) => apply(tr, values)),
    onRemove: remove && (() => commit(remove)),
  });
  return true;
}

export function editLink(controller: Controller, link = findElement(controller.view.state.selection, "a")): true {
  const { view, session } = controller;
  const { empty } = view.state.selection;
  const target = link && writtenAttribute(link.owner, "target");
  const fields: (Field | false)[] = [
    {
      name: "href",
      type: "url",
      label: "address",
      required: true,
      value: link && writtenAttribute(link.owner, "href"),
    },
    !link && empty && { name: "text", type: "text", label: "text" },
    isAllowedAttribute("a", "target", session.catalog as Catalog) && {
      name: "blank",
      type: "boolean",
      label: "newTab",
      value: target === "_blank",
    },
  ];
  const apply = (tr: Transaction, { href = "", text, blank }: Values): unknown => {
    const attributes = { href, ...(blank && { target: "_blank" }) };
    const sameTab = target === "_blank" && fields[2] && { target: null };
    if (link) return rewrite(tr, link, withAttributes(link.owner, { ...sameTab, ...attributes }));
    if (!empty) return linkSelection(tr, view, attributes);
    const around = tr.selection.$from.marks().filter(({ type }) => type === marks.element);
    const mark = marks.element.create({ tag: "a", attributes });
    return tr.replaceSelectionWith(schema.text(text ?? href, [...around, mark]), false).removeStoredMark(mark);
  };
  ask(controller, session.strings.link, fields, apply, link && ((tr) => rewrite(tr, link, null)));
  const form = controller.context.overlay.popover?.content;
  if (form) addLinkSearch(controller, form);
  return true;
}

/** Edits the selected image, or inserts one. */
export function editImage(controller: Controller): true {
  const { strings } = controller.session;
  const catalog = controller.session.catalog as Catalog;
  const { selection } = controller.view.state;
  const old = selectedImage(selection);
  const image = old?.owner ?? nodes.leaf.create();
  const around = findElement(selection, "a");
  // A link that holds more than the image is not the image's to change.
  const link = old && around?.from === old.from && around.to === old.to ? around : undefined;
  const inFigure = ancestor(
    selection.$from,
    ({ attrs }) => attrs.tag === "figure" || /^\[(wp_)?caption/.test(attrs.open) || attrs.argument,
  );
  const attribute = (name: string, field: Omit<Field, "name">): Field | false =>
    isAllowedAttribute("img", name, catalog) && { name, value: writtenAttribute(image, name), ...field };
  const shown = old && resizableImage(selection, catalog) === old.from && controller.view.nodeDOM(old.from);
  const { width = 0, height = 0 } = (shown || {}) as Partial<Size>;
  const size = width > 0 && height > 0 && { width, height };
  const alignment = old && alignmentAt(selection.$from.doc, old.from, catalog);
  const fields: (Field | false | undefined)[] = [
    attribute("src", { type: "url", label: "address", required: true }),
    attribute("alt", { type: "text", label: "alt", help: strings.altHelp }),
    size && { name: "size", type: "number", label: "width", value: size.width, required: true, max: MOST_WIDTH },
    (old ? alignment : isAllowedAttribute("img", "data-align", catalog)) && {
      name: old ? "side" : "data-align",
      value: alignment?.side,
      type: "choice",
      label: "alignment",
      input: "align",
      options: SIDES.map((value) => ({ value, label: strings[value] })),
    },
    !inFigure &&
      catalog.macros.some(({ id }) => id === "caption:image") &&
      attribute("data-caption", { type: "richText", label: "caption" }),
    catalog.elements.a &&
      image.isInline &&
      link === around && {
        name: "link",
        type: "url",
        label: "link" as const,
        value: link && writtenAttribute(link.owner, "href"),
      },
  ];
  const apply = (tr: Transaction, { link: href, side, size: wanted, ...values }: Values): void => {
    if (old && size && Number(wanted) !== size.width) resizeImage(tr, old.from, size, Number(wanted), catalog);
    if (alignment && (side ?? null) !== alignment.side) alignment.set(tr, (side as Side) ?? null);
    const aligned = old ? (tr.doc.nodeAt(old.from) as Node) : image;
    const changes: Record<string, string | null> = {};
    for (const [name, value] of Object.entries(values)) {
      if (!old || value !== (writtenAttribute(image, name) || undefined))
        changes[name] = value ?? (name === "alt" ? "" : null);
    }
    const linkMark =
      href && marks.element.create(withAttributes(link?.owner ?? marks.element.create({ tag: "a" }), { href }));
    const otherMarks = (old ? image.marks : selection.$from.marks()).filter(
      (mark) => mark !== link?.owner && mark.type === marks.element,
    );
    const ownMarks =
      link && linkMark
        ? image.marks.map((mark) => (mark === link.owner ? linkMark : mark))
        : otherMarks.concat(linkMark || []);
    let node = image.type.create(withAttributes(aligned, changes), null, image.isInline ? ownMarks : []);
    let { from, to } = selection;
    if (values["data-caption"]) {
      const source = linkMark ? `${openTag(linkMark)}${leafSource(node)}</a>` : leafSource(node);
      const { $from } = selection;
      const { parent } = $from;
      const alone = image.isBlock || parent.content.size === (old ? 1 : 0);
      node = nodes[image.isBlock ? "macro_block" : "macro"].create({ ...image.attrs, source, alone }, null, otherMarks);
      // The figure takes its paragraph's place on the page. The paragraph's tags stay in the source.
      const { open, lead, trail, close } = parent.attrs;
      if (old && alone && open && parent.type === nodes.paragraph && otherMarks.length === 0) {
        node = nodes.macro_block.create({
          ...parent.attrs,
          source,
          alone,
          before: open + lead,
          after: trail + (close || "</p>"),
        });
        [from, to] = [$from.before(), $from.after()];
      }
    }
    if (old) tr.replaceWith(from, to, node).setSelection(NodeSelection.create(tr.doc, from));
    else if (selection.$from.parent.inlineContent && !(selection instanceof NodeSelection))
      tr.replaceSelectionWith(node, false);
    else if (selection.$to.parent.inlineContent) tr.insert(to, node);
    else insertBlock(tr, nodes.paragraph.create(null, node));
  };
  return ask(controller, strings.image, fields, apply, old && ((tr) => deleteImage(tr, old.from)));
}

export function insertTable(controller: Controller): true {
  const { strings, catalog } = controller.session;
  const size = (name: "rows" | "columns"): Field => ({
    name,
    type: "number",
    label: name,
    value: 3,
    required: true,
    min: 1,
    max: MOST_CELLS[name],
  });
  const header =
    catalog?.elements.th && ({ name: "header", type: "boolean", label: "headerRow", value: true } as const);
  return ask(controller, strings.table, [size("rows"), size("columns"), header], (tr, values) => {
    const pos = insertBlock(
      tr,
      createTable(Number(values.rows), Number(values.columns), !!values.header, !!catalog?.elements.thead),
    );
    tr.setSelection(Selection.near(tr.doc.resolve(pos)));
  });
}

/** For a code block of Markdown. */
export function editLanguage(controller: Controller, placed: Placed): void {
  const { view, session } = controller;
  const block = placed.owner as Node;
  const value = shownLanguage(block);
  openToolForm(controller, {
    title: session.strings.codeBlock,
    fields: [{ name: "language", type: "text", label: session.strings.language, value }],
    onApply({ language = "" }) {
      const word = language.trim().replace(/\s+/g, "-");
      if (word !== value && view.state.doc.nodeAt(placed.from) === block)
        view.dispatch(rewrite(view.state.tr, placed, withLanguage(block, word)));
    },
  });
}

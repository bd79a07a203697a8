import type { Node } from "prosemirror-model";
import type { Command, EditorState, Selection } from "prosemirror-state";
import type { Catalog } from "../../../shared/src/protocol.ts";
import type { IconName } from "../base/icons.ts";
import { fill, type Strings } from "../base/strings.ts";
import { shownLanguage } from "../commands/code-language.ts";
import {
  elementsAround,
  type Placed,
  rewrite,
  selectedImage,
  withAttributes,
  writtenAttribute,
} from "../commands/elements.ts";
import { alignmentAt, SIDES } from "../commands/image-alignment.ts";
import { hasCaption, hasHeaderColumn, toggleCaption, toggleHeaderColumn } from "../commands/table-layout.ts";
import {
  addColumn,
  addRow,
  deleteColumn,
  deleteRow,
  deleteTable,
  hasHeaderRow,
  mergeCells,
  splitCell,
  toggleHeaderRow,
} from "../commands/tables.ts";
import type { Controller } from "../controller/controller.ts";
import { isAllowedAttribute } from "../document/allowed.ts";
import { nodes } from "../document/schema.ts";
import { editMacro } from "../macros/macro-plugin.ts";
import { MARKDOWN } from "../plugins/markdown/on-use.ts";
import { childMenu } from "./child-macros.ts";
import { problemsAt } from "./diagnostics.ts";
import { editImage, editLanguage, editLink } from "./element-forms.ts";
import type { MenuItem } from "./menu.ts";
import { askColumnWidth } from "./tools/bodies/column-handles.ts";

/** A button of the floating bar, or without `run` and `menu`, a message. */
export interface ContextItem {
  label: string;
  icon?: IconName;
  text?: string;
  pressed?: boolean;
  run?(): void;
  menu?(): MenuItem[];
}

const TABLE_STATES: Record<string, (state: EditorState) => boolean> = {
  headerRow: hasHeaderRow,
  headerColumn: hasHeaderColumn,
  caption: hasCaption,
};

function tableMenus(controller: Controller): ContextItem[] {
  const { view, context, session } = controller;
  const { strings } = session;
  const catalog = session.catalog as Catalog;
  const menu = (name: keyof Strings, commands: Partial<Record<keyof Strings, Command | false>>): ContextItem => ({
    label: strings[name],
    text: strings[name],
    menu: () =>
      Object.entries(commands).flatMap(([key, command]) => {
        const label = strings[key as keyof Strings];
        if (!command) return [];
        return {
          label,
          disabled: !command(view.state),
          checked: TABLE_STATES[key]?.(view.state),
          run: () => command(view.state, view.dispatch) && context.overlay.announce(label),
        };
      }),
  });
  const spans = ["colspan", "rowspan"].every((name) => isAllowedAttribute("td", name, catalog));
  const hasWidths = catalog.looks.widthStyle.includes("td") || isAllowedAttribute("td", "width", catalog);
  return [
    menu("row", { rowBefore: addRow("top"), rowAfter: addRow("bottom"), deleteRow }),
    menu("column", {
      columnBefore: addColumn("left"),
      columnAfter: addColumn("right"),
      columnWidth: hasWidths && askColumnWidth(controller),
      deleteColumn,
    }),
    menu("table", {
      headerRow: !!catalog.elements.th && toggleHeaderRow,
      headerColumn: !!catalog.elements.th && toggleHeaderColumn(catalog),
      caption: !!(catalog.elements.caption || catalog.elements.figcaption) && toggleCaption(catalog),
      mergeCells: spans && mergeCells,
      splitCell: spans && splitCell,
      deleteTable,
    }),
  ];
}

/** What the floating bar offers at a selection, and the innermost element that it is about. */
export function contextItems(controller: Controller, selection: Selection): { items: ContextItem[]; about?: Placed } {
  const { view, context, session } = controller;
  const { strings } = session;
  const catalog = session.catalog as Catalog;
  const around = elementsAround(selection);
  const last = (test: (owner: Placed["owner"]) => boolean): Placed | undefined =>
    around.findLast(({ owner }) => test(owner));
  const link = last(({ attrs }) => attrs.tag === "a" && attrs.refused?.[0] !== "*");
  const table = last(({ type }) => type === nodes.table_row) && last(({ type }) => type === nodes.table);
  const items: ContextItem[] = [];
  let about: Placed | undefined;
  for (const placed of around) {
    const { owner, from } = placed;
    const count = items.length;
    const change = (changes: Record<string, string | null> | null) => (): void =>
      view.dispatch(rewrite(view.state.tr, placed, changes && withAttributes(owner, changes)));
    if (owner.type.spec.macro) {
      const macro = context.describe(context.previewAt(view, from));
      const name = macro?.label ?? /^\W*([\w-]+)/.exec(owner.attrs.open ?? "")?.[1] ?? strings.macro;
      // A macro without a body opens its form when it is clicked.
      if (!(owner as Node).isLeaf)
        items.push({
          label: fill(strings.edit, { name }),
          icon: "edit",
          text: name,
          run: () => editMacro(view, from, context),
        });
      const child = macro?.child;
      if (child && !(owner as Node).isLeaf)
        items.push({
          label: `${strings.arrange}: ${name}`,
          text: strings.arrange,
          menu: () => childMenu(controller, from, child),
        });
    } else if (placed === table) items.push(...tableMenus(controller));
    else if (owner.type === nodes.code_block && owner.attrs.view) {
      const text = shownLanguage(owner as Node) || strings.language;
      items.push({
        label: fill(strings.edit, { name: strings.language }),
        icon: "edit",
        text,
        run: () => editLanguage(controller, placed),
      });
    } else if (MARKDOWN.loaded && owner.attrs.tag === "div" && owner.attrs.markdown) {
      const { ALERT_KINDS, setAlert } = MARKDOWN.loaded;
      const text = (owner as Node).child(0).attrs.view?.[2];
      const menu = (): MenuItem[] =>
        ALERT_KINDS.map((label) => ({
          label,
          checked: label === text,
          run: () => view.dispatch(setAlert(view.state.tr, from, label)),
        }));
      items.push({ label: fill(strings.edit, { name: text }), text, menu });
    } else if (placed === link) {
      items.push(
        {
          label: `${strings.editLink}: ${writtenAttribute(owner, "href") ?? ""}`,
          icon: "edit",
          text: writtenAttribute(owner, "href"),
          run: () => editLink(controller, placed),
        },
        { label: strings.unlink, icon: "unlink", run: change(null) },
      );
    } else if (owner === selectedImage(selection)?.owner) {
      items.push({
        label: strings.editImage,
        icon: "edit",
        text: strings.image,
        run: () => editImage(controller),
      });
      const alignment = alignmentAt(view.state.doc, from, catalog);
      for (const side of alignment ? SIDES : []) {
        const pressed = alignment?.side === side;
        const run = () => alignment && view.dispatch(alignment.set(view.state.tr, pressed ? null : side));
        items.push({ label: strings[side], icon: side, pressed, run });
      }
    }
    for (const refused of (owner.attrs.refused ?? []) as string[]) {
      const name = refused === "*" ? `<${owner.attrs.tag}>` : refused;
      items.push(
        { label: `${name}: ${strings.notAllowed}` },
        {
          label: fill(strings.removeItem, { name }),
          text: strings.remove,
          run: change(refused === "*" ? null : { [refused]: null }),
        },
      );
    }
    if (items.length > count) about = placed;
  }
  // What is refused has been named already.
  const [problem] = around.some(({ owner }) => owner.attrs.refused) ? [] : problemsAt(view.state, selection.from);
  if (problem && problem.severity !== "info") items.push({ label: problem.message });
  return { items, about: about ?? around.at(-1) };
}

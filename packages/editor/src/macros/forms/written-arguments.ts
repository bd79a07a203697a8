import { button, h, iconButton } from "../../base/dom.ts";
import { fill } from "../../base/strings.ts";
import type { MacroContext } from "../context.ts";
import type { MacroEdit } from "../macro-edit.ts";
import { type FieldRow, fieldRow } from "./fields.ts";

const typeOf = (value: unknown): string =>
  typeof value === "number" || typeof value === "boolean" ? typeof value : Array.isArray(value) ? "list" : "text";

/** Nested data has no control, and stays as it is written. */
const hasControl = (value: unknown): boolean => [value].flat().every((item) => typeof item !== "object");

/**
 * The fields of a macro that declares no arguments: one for each that is written, and a way to add another. `rows`
 * follows them. `addTyped` takes up a name that is typed but not added yet, and says whether there was one.
 */
export function writtenArguments(
  values: Record<string, unknown>,
  rows: Map<string, FieldRow>,
  edit: MacroEdit,
  context: MacroContext,
): { dom: HTMLElement; addTyped(): boolean } {
  const { strings } = context.session;
  let typed = "";
  const newName = fieldRow(
    { name: "new-argument", type: "text", label: strings.newArgument },
    "",
    (name) => {
      typed = String(name ?? "").trim();
      newName.setError(undefined);
    },
    context,
  );
  const nameInput = newName.dom.querySelector("input") as HTMLInputElement;

  const putBeside = (row: FieldRow, action: HTMLElement): void => {
    const control = row.dom.querySelector("input, textarea") as HTMLElement;
    const line = h("div", { class: "mb-row" });
    control.replaceWith(line);
    line.append(control, action);
  };

  const addRow = (name: string, value: unknown): void => {
    const label = /^\d+$/.test(name) ? fill(strings.unnamedArgument, { number: Number(name) + 1 }) : name;
    const type = typeOf(value);
    // The button removes an argument, so an emptied text stays as an empty one.
    const change = (next: unknown): void => edit.set(name, next ?? (type === "text" ? "" : null));
    const row = fieldRow({ name, type, label, multiline: String(value).includes("\n") }, value, change, context);
    const remove = (): void => {
      edit.set(name, null);
      rows.delete(name);
      nameInput.focus();
      row.dom.remove();
    };
    putBeside(row, iconButton("remove", fill(strings.removeItem, { name: label }), remove));
    rows.set(name, row);
    newName.dom.before(row.dom);
  };

  const addTyped = (): boolean => {
    if (!typed) return false;
    if (!/^[\w-]+$/.test(typed)) {
      newName.setError(strings.badArgumentName);
      return true;
    }
    // Shortcodes read names in any case.
    const name = [...rows.keys()].find((known) => known.toLowerCase() === typed.toLowerCase()) ?? typed;
    if (!rows.has(name)) addRow(name, "");
    nameInput.value = typed = "";
    rows.get(name)?.dom.querySelector<HTMLElement>("input, textarea")?.focus();
    return true;
  };

  putBeside(
    newName,
    button(strings.addArgument, () => addTyped() || nameInput.focus()),
  );
  const dom = h("div", {}, newName.dom);
  for (const [name, value] of Object.entries(values)) if (hasControl(value)) addRow(name, value);
  return { dom, addTyped };
}

import type { MacroPreview } from "../../../../shared/src/protocol.ts";
import { h } from "../../base/dom.ts";
import type { MacroContext } from "../context.ts";
import { MacroEdit, type MacroTarget } from "../macro-edit.ts";
import { captionImageFields } from "./caption-image-fields.ts";
import { fieldRow } from "./fields.ts";
import { type FormOptions, openForm } from "./form-popover.ts";
import { writtenArguments } from "./written-arguments.ts";

async function loadPreview({ source, alone, block }: MacroTarget, context: MacroContext): Promise<MacroPreview> {
  try {
    await context.loadCatalog();
    const [result] = await context.previews.fetch([{ source, alone, block }]);
    if (result) return result.preview;
  } catch {
    // The status line says why. The macro can still be edited as source.
  }
  return { source, alone, provider: "", values: {}, block: false, view: [] };
}

interface MacroFormOptions extends Pick<FormOptions, "waitsBeside"> {
  /** Given for a macro that was just inserted, whose empty fields are no mistake yet. */
  onCloseNew?: FormOptions["onClose"];
}

/** Opens the form that follows from a macro's declaration. Changes show at once; Escape takes them back. */
export async function openMacroForm(
  target: MacroTarget,
  context: MacroContext,
  { onCloseNew, waitsBeside }: MacroFormOptions = {},
): Promise<void> {
  const { strings, catalog } = context.session;
  const preview = (catalog && context.previews.get(target)) ?? (await loadPreview(target, context));
  if (!target.anchor()) return target.release();
  const macro = context.describe(preview);
  const edit = new MacroEdit(context, target, preview);

  const isCaption = target.hasContent && /:(wp_)?caption$/.test(macro?.id ?? "");
  const image = isCaption ? captionImageFields(preview.body ?? "", (body) => edit.setBody(body), context) : undefined;
  const rows = new Map(
    macro?.fields.map((field) => [
      field.name,
      fieldRow(field, preview.values[field.name], (value) => edit.set(field.name, value), context, macro.id),
    ]),
  );
  const declared = [...(image?.rows ?? []), ...rows.values()].map(({ dom }) => dom);
  const written = macro?.undeclared ? writtenArguments(preview.values, rows, edit, context) : undefined;
  const textRow = (name: "body" | "source", value: string | undefined, onChange: (text: string) => void): HTMLElement =>
    fieldRow(
      { name, type: "text", label: (name === "body" && macro?.bodyLabel) || strings[name], multiline: true },
      value,
      (text) => onChange(String(text ?? "")),
      context,
    ).dom;
  const bodyRow =
    macro && macro.body !== "none" && !target.hasContent && textRow("body", preview.body, (body) => edit.setBody(body));
  const hasFieldInError = Object.keys(preview.fieldErrors ?? {}).some((name) => rows.has(name));
  const needsRepair = !macro || (preview.problem !== undefined && !hasFieldInError && !onCloseNew);
  const sourceRow = needsRepair && textRow("source", preview.source, (source) => edit.setSource(source));
  const problem = h("p", { class: "mb-error mb-problem", role: "alert" });

  let latest: MacroPreview | Error = preview;
  /** Returns whether the form can be applied. */
  const showErrors = (): boolean => {
    const fieldErrors = latest instanceof Error ? undefined : latest.fieldErrors;
    // An error for an argument that has no field would not be seen.
    const atFields = Object.keys(fieldErrors ?? {}).some((name) => rows.has(name));
    problem.textContent = latest instanceof Error ? latest.message : atFields ? "" : (latest.problem ?? "");
    for (const [name, row] of rows) row.setError(fieldErrors?.[name]);
    return !(latest instanceof Error || atFields) && image?.isValid() !== false;
  };
  edit.onPreview = (next) => {
    latest = next;
    showErrors();
  };
  if (!onCloseNew) showErrors();

  openForm(context, {
    title: macro?.label ?? strings.macro,
    content: [problem, bodyRow, ...declared, written?.dom, sourceRow],
    anchor: target.anchor,
    waitsBeside,
    onApply() {
      if (written?.addTyped()) return false;
      // The server may be back.
      if (latest instanceof Error) edit.schedule();
      return edit.settled().then(showErrors);
    },
    onRemove: target.remove,
    onClose(how) {
      if (how === "escape" || how === "remove") edit.abandon();
      if (how === "escape") target.revert();
      if (how !== "outside") target.focus();
      onCloseNew?.(how);
      void edit.settled().then(target.release);
    },
  });
}

import type { FieldDescription } from "../../../shared/src/protocol.ts";
import { fill } from "../base/strings.ts";
import type { Controller } from "../controller/controller.ts";
import { isAllowedUrl } from "../document/allowed.ts";
import { fieldRow } from "../macros/forms/fields.ts";
import { openForm } from "../macros/forms/form-popover.ts";
import { selectionAnchor } from "../overlay/placement.ts";
import type { ToolForm } from "./api.ts";

/** People leave out the scheme, which would make the address one on this site. */
function completeAddress(typed: string): string {
  const address = typed.trim();
  if (/^[\w.+-]+@[\w-]+(\.[\w-]+)+$/.test(address) && !/@\dx\./.test(address)) return `mailto:${address}`;
  return /^(www\.|[\w.-]+\.(com|org|net|edu|gov|io)([/?#]|$))/i.test(address) ? `https://${address}` : address;
}

/** Unlike a macro's form, a tool's changes the text only on Apply. */
export function openToolForm(controller: Controller, { title, fields, onApply, onRemove }: ToolForm): void {
  const { view, context, session } = controller;
  const { strings, catalog } = session;
  const values: Record<string, string | undefined> = {};
  const asText = (value: unknown): string | undefined => (value || value === 0 ? String(value) : undefined);
  const rows = fields.map((field) => {
    const set = (value: unknown): void => {
      values[field.name] = value && field.type === "url" ? completeAddress(String(value)) : asText(value);
      row.setError(undefined);
    };
    values[field.name] = asText(field.value ?? field.default);
    const row = fieldRow(field, field.value, set, context);
    return { field, ...row };
  });
  const problemWith = ({ name, type, required, min = 1, max }: FieldDescription): string | undefined => {
    const value = values[name];
    if (!value) return required ? strings.required : undefined;
    if (max && !(/^-?\d+$/.test(value) && Number(value) >= min && Number(value) <= max))
      return fill(strings.badNumber, { min, max });
    return type === "url" && catalog && !isAllowedUrl(value, catalog)
      ? fill(strings.badAddress, { schemes: catalog.schemes.join(", ") })
      : undefined;
  };
  const apply = async (): Promise<unknown> => onApply(values);
  openForm(context, {
    title,
    content: rows.map(({ dom }) => dom),
    anchor: () => selectionAnchor(view),
    onApply() {
      for (const { field, setError } of rows) setError(problemWith(field));
      return !rows.some(({ field }) => problemWith(field));
    },
    onRemove,
    onClose(how) {
      if (how === "apply") apply().catch((error) => controller.reportFailure(error));
      if (how !== "outside") view.focus();
    },
  });
}

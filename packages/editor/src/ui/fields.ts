import type { FieldDescription } from "../../../shared/src/protocol.ts";
import type { MacroContext } from "../macros/context.ts";
import { h, uniqueId } from "./dom.ts";

export interface FieldProps {
  field: FieldDescription;
  /** As written in the macro; undefined where the argument is not given. */
  value: unknown;
  /** Give this id to the control, so that the label names it. */
  id: string;
  /** `null` removes the argument. */
  onChange(value: unknown): void;
}

/** Makes the control for one argument of a macro. */
export type FieldType = (props: FieldProps) => HTMLElement;

type BuiltInType = (props: FieldProps, context: MacroContext) => HTMLElement;

function textField({ field, value, id, onChange }: FieldProps): HTMLElement {
  const text = String(value ?? "");
  const isNumber = field.type === "number" && !Number.isNaN(Number(text));
  // An `<input>` would drop the line ends of its value.
  const control =
    field.multiline || text.includes("\n")
      ? h("textarea", { id, rows: 3 })
      : h("input", { id, type: isNumber ? "number" : "text", min: field.min, max: field.max, step: isNumber && "any" });
  control.value = text;
  control.placeholder = String(field.default ?? "");
  control.addEventListener("input", () =>
    onChange(control.value === "" ? null : isNumber ? Number(control.value) : control.value),
  );
  return control;
}

function select({ value, id, onChange }: FieldProps, options: { value: string; label: string }[]): HTMLSelectElement {
  const current = String(value ?? "");
  const all = options.some((option) => option.value === current)
    ? options
    : [{ value: current, label: current }, ...options];
  const control = h("select", { id }, ...all.map((option) => h("option", { value: option.value }, option.label)));
  control.value = current;
  control.addEventListener("change", () => onChange(control.value || null));
  return control;
}

const BUILT_IN: Record<string, BuiltInType> = {
  choice(props, { session }) {
    const { options = [], default: fallback, required } = props.field;
    const unset = fallback === undefined && !required ? [{ value: "", label: session.strings.unset }] : [];
    return select({ ...props, value: props.value ?? fallback }, [...unset, ...options]);
  },
  boolean({ field, value, id, onChange }) {
    const control = h("input", { id, type: "checkbox" });
    control.checked = /^(true|1|yes|on)$/i.test(String(value ?? field.default));
    control.addEventListener("change", () => onChange(control.checked));
    return control;
  },
  token(props, context) {
    const control = select(props, []);
    context.listEntries().then(
      (entries) => {
        const options = entries
          .filter(({ macro }) => macro.startsWith("token:"))
          .map(({ source, value }) => ({
            value: source.slice(1, -1),
            label: value ? `${source} – ${value.slice(0, 40)}` : source,
          }));
        control.replaceChildren(...select(props, options).options);
        control.value = String(props.value);
      },
      () => {},
    );
    return control;
  },
};

export interface FieldRow {
  dom: HTMLElement;
  setError(message: string | undefined): void;
}

/** A label, a control, help and a place for an error. */
export function fieldRow(
  field: FieldDescription,
  value: unknown,
  onChange: (value: unknown) => void,
  context: MacroContext,
): FieldRow {
  const id = uniqueId();
  const type = context.session.options.fieldTypes?.[field.input ?? ""] ?? BUILT_IN[field.type] ?? textField;
  const control = type({ field, value, id, onChange }, context);
  const error = h("p", { class: "mb-error", id: `${id}-error`, role: "alert" });
  const help = field.help && h("p", { class: "mb-help", id: `${id}-help` }, field.help);
  const dom = h(
    "div",
    { class: `mb-field mb-field-${field.type}` },
    h("label", { for: id }, field.label),
    control,
    help,
    error,
  );
  const named = dom.querySelector(`#${id}`) ?? control;
  named.setAttribute("aria-describedby", help ? `${id}-help ${id}-error` : `${id}-error`);
  if (named.matches("input, select, textarea")) named.setAttribute("name", field.name);
  return {
    dom,
    setError(message) {
      error.textContent = message ?? "";
      named.setAttribute("aria-invalid", String(message !== undefined));
    },
  };
}

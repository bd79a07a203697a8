import type { FieldDescription } from "../../../../shared/src/protocol.ts";
import { h, iconButton, setAttributes, uniqueId } from "../../base/dom.ts";
import { SIDES } from "../../commands/image-alignment.ts";
import type { FieldProps } from "../../connection/options.ts";
import type { MacroContext } from "../context.ts";
import { assetField } from "./asset-field.ts";
import { lookupField } from "./lookup-field.ts";
import { richTextField } from "./rich-text-field.ts";

type BuiltInType = (props: FieldProps, context: MacroContext, macro?: string) => HTMLElement;

function textField({ field, value, id, onChange }: FieldProps): HTMLElement {
  const text = Array.isArray(value) ? value.join(", ") : String(value ?? "");
  const isNumber = field.type === "number" && !Number.isNaN(Number(text));
  const isUrl = field.type === "url";
  // An `<input>` would drop the line ends of its value.
  const control =
    field.multiline || text.includes("\n")
      ? h("textarea", { rows: 3 })
      : h("input", { type: isNumber ? "number" : "text", min: field.min, max: field.max, step: isNumber && "any" });
  setAttributes(control, {
    id,
    autocomplete: "off",
    placeholder: field.default?.toString(),
    ...(isUrl && { inputmode: "url", dir: "ltr", spellcheck: "false", autocapitalize: "off" }),
  });
  control.value = text;
  // A lone address has no second line, so Enter applies the form as it does in an input.
  control.onkeydown = (event) => {
    const applies =
      event.ctrlKey || event.metaKey || (!event.shiftKey && /^(https?:\/\/|www\.)\S+$/.test(control.value));
    if (event.key !== "Enter" || event.isComposing || !applies) return;
    event.preventDefault();
    control.form?.requestSubmit();
  };
  control.addEventListener("input", () => {
    const typed = control.value;
    const items = field.type === "list" && Array.isArray(value) && typed.split(",").map((item) => item.trim());
    onChange(typed === "" ? null : isNumber ? Number(typed) : items || typed);
  });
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

/** Puts a button for each side next to a choice of alignments. A second press takes the alignment away. */
function withAlignButtons(control: HTMLSelectElement, { session }: MacroContext): HTMLElement {
  const values = Array.from(control.options, ({ value }) => value);
  const buttons = SIDES.map((side) => {
    const value = values.find((candidate) => candidate.endsWith(side));
    if (!value) return undefined;
    const toggle = iconButton(side, session.strings[side], () => {
      control.value = control.value === value ? (values.find((other) => /^$|none$/.test(other)) ?? value) : value;
      control.dispatchEvent(new Event("change"));
    });
    const show = (): void => setAttributes(toggle, { "aria-pressed": String(control.value.endsWith(side)) });
    control.addEventListener("change", show);
    show();
    return toggle;
  });
  return h("div", { class: "mb-row" }, control, ...buttons);
}

const BUILT_IN: Record<string, BuiltInType> = {
  asset: (props, context) => assetField(props, context) ?? textField(props),
  assets: (props, context) => assetField(props, context) ?? textField(props),
  richText: richTextField,
  lookup: (props, context, macro) => (macro ? lookupField(props, context, macro) : textField(props)),
  choice(props, context) {
    const { options = [], default: fallback, required, input } = props.field;
    const unset = fallback === undefined && !required ? [{ value: "", label: context.session.strings.unset }] : [];
    const control = select({ ...props, value: props.value ?? fallback }, [...unset, ...options]);
    return input === "align" ? withAlignButtons(control, context) : control;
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
          .filter(({ macro }) => macro.startsWith(String(props.value).includes(":") ? "token:" : "merge:"))
          .map(({ source, value }) => ({
            value: source.replace(/^(\[|\{\{ )|(\]| \}\})$/g, ""),
            label: value ? `${source} – ${value.slice(0, 40)}` : source,
          }));
        control.replaceChildren(...select(props, options).options);
        control.value = String(props.value ?? "");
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
  /** The id of the macro whose argument it is. */
  macro?: string,
): FieldRow {
  const id = uniqueId();
  const own = context.session.options.fieldTypes?.[field.input ?? ""];
  const props = { field, value, id, onChange };
  const control = own
    ? h("div", { class: "mb-own" }, own(props))
    : (BUILT_IN[field.type] ?? textField)(props, context, macro);
  const error = h("p", { class: "mb-error", id: `${id}-error`, role: "alert" });
  const help = field.help && h("p", { class: "mb-help", id: `${id}-help` }, field.help);
  const label = h("label", { for: id, id: `${id}-label` }, field.label);
  const dom = h("div", { class: `mb-field mb-field-${field.type}` }, label, control, help, error);
  const named = dom.querySelector(`#${id}`) ?? control;
  setAttributes(named, {
    "aria-describedby": help ? `${id}-help ${id}-error` : `${id}-error`,
    ...(named.matches("input, select, textarea") && { name: field.name, "aria-required": field.required && "true" }),
  });
  return {
    dom,
    setError(message = "") {
      // Setting the same text again would have it read out again.
      if (error.textContent !== message) error.textContent = message;
      named.setAttribute("aria-invalid", String(message !== ""));
    },
  };
}

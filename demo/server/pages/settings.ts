import { html } from "hono/html";
import { controlName, type Setting } from "../format-form.ts";
import { field, type Markup, options } from "./parts.ts";

interface Choice {
  type?: "checkbox" | "radio";
  name: string;
  value?: string;
  label: string;
  hint?: string;
  checked: boolean;
  /** Shown while it is checked. */
  details?: Markup | Markup[];
}

export function choice({ type = "checkbox", name, value = "on", label, hint, checked, details = [] }: Choice): Markup {
  const id = `${name}-${value}`;
  return html`<div class="choice">
    <input type="${type}" id="${id}" name="${name}" value="${value}" ${checked && "checked"}>
    <label for="${id}">${label}</label>
    ${hint && html`<p class="hint">${hint}</p>`}
    ${[details].flat().length > 0 && html`<div class="filter-settings grid">${details}</div>`}
  </div>`;
}

export const textarea = (name: string, text: string): Markup =>
  html`<textarea class="input" id="${name}" name="${name}" rows="${text.length > 200 ? 7 : 3}" spellcheck="false">\n${text}</textarea>`;

function asText(setting: Setting, value: unknown): string {
  if (value === undefined || value === "") return "";
  if (setting.input === "json") return JSON.stringify(JSON.parse(String(value)), null, 2);
  return Array.isArray(value) ? value.join("\n") : String(value);
}

/** The form control for one declared setting. */
export function settingControl(group: string, setting: Setting, value: unknown = setting.default): Markup {
  const { type, label, help, min, max } = setting;
  const name = controlName(group, setting);
  if (type === "boolean") return choice({ name, label, hint: help, checked: value === true });
  if (setting.options) {
    const choices =
      setting.default === undefined ? [{ value: "", label: "Not set" }, ...setting.options] : setting.options;
    return field(
      name,
      label,
      html`<select class="input" id="${name}" name="${name}">${options(choices, value)}</select>`,
      help,
    );
  }
  const text = asText(setting, value);
  if (type === "list") return field(name, label, textarea(name, text), `${help ?? ""} One on each line.`);
  if (setting.multiline || setting.input === "json") {
    return html`<div class="whole-row">${field(name, label, textarea(name, text), help)}</div>`;
  }
  const kind = type === "number" && html`type="number" step="any" min="${min}" max="${max}"`;
  return field(name, label, html`<input class="input" id="${name}" name="${name}" value="${text}" ${kind}>`, help);
}

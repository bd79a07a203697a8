import type { FormatSettings, PolicySettings, Setup } from "macrobridge/server";
import { Refusal, singleLine } from "./refusal.ts";

export type FilterDescription = Setup["filters"][number];
export type Setting = FilterDescription["settings"][number];

const choices = (labels: Record<string, string>) => Object.entries(labels).map(([value, label]) => ({ value, label }));

/** The parts of a policy that have a control of their own. The rest is written as JSON. */
export const POLICY_SETTINGS: (Setting & { name: keyof PolicySettings })[] = [
  {
    name: "allow",
    type: "text",
    multiline: true,
    label: "Allowed tags and attributes",
    help: "Write a[href|title], em or <a href title> <em>. Scripts and event handlers never pass, whatever stands here.",
  },
  {
    name: "disallowed",
    type: "choice",
    label: "Any other tag",
    default: "unwrap",
    options: choices({
      unwrap: "Keep only its text",
      drop: "Drop it with its text",
      escape: "Show it as text",
    }),
  },
  {
    name: "modernize",
    type: "choice",
    label: "Modernise obsolete markup",
    default: "none",
    options: choices({ none: "No", light: "Lightly", medium: "Moderately", heavy: "Thoroughly" }),
  },
  { name: "schemes", type: "list", label: "URL schemes", help: "Leave this empty for the usual ones." },
  { name: "comments", type: "boolean", label: "Keep HTML comments", default: false },
  { name: "svg", type: "boolean", label: "Allow safe SVG", default: false },
  { name: "mathml", type: "boolean", label: "Allow safe MathML", default: false },
];

/** A text is written in one language, so these filters exclude each other. Verbatim code goes with any of them. */
export const isLanguage = ({ name, markup, readsHtml }: FilterDescription): boolean =>
  (markup || !readsHtml) && name !== "verbatim_code";

export const controlName = (group: string, { name }: Setting): string => `${group}.${name}`;
export const settingsGroup = (filter: FilterDescription): string => `filters.${filter.name}`;

function parseJson(written: string, label: string): unknown {
  try {
    return JSON.parse(written);
  } catch (error) {
    throw new Refusal(400, `“${label}” is not valid JSON: ${(error as Error).message}`);
  }
}

/** The library checks the values. What is not a number is passed on as typed, for it to name. */
function readSetting(form: FormData, group: string, setting: Setting): unknown {
  const name = controlName(group, setting);
  if (setting.type === "boolean") return form.has(name);
  if (!form.has(name)) return undefined;
  const written = String(form.get(name)).replaceAll("\r\n", "\n");
  const isPlainText = setting.type === "text" && setting.input !== "json";
  if (isPlainText) return written === "" && !setting.default ? undefined : written;
  if (written.trim() === "") return undefined;
  if (setting.input === "json") return parseJson(written, setting.label);
  if (setting.type === "list")
    return written
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  return setting.type === "number" && Number.isFinite(Number(written)) ? Number(written) : written;
}

/** Only what differs from the defaults, which keeps the stored JSON short. */
function readSettings(form: FormData, group: string, settings: Setting[]): Record<string, unknown> {
  return Object.fromEntries(
    settings.flatMap((setting) => {
      const value = readSetting(form, group, setting);
      const isDefault = value === undefined || JSON.stringify(value) === JSON.stringify(setting.default);
      return isDefault ? [] : [[setting.name, value]];
    }),
  );
}

function readPolicy(form: FormData): PolicySettings {
  const label = "Further policy settings";
  const further = parseJson(String(form.get("policy") ?? "").trim() || "{}", label);
  if (typeof further !== "object" || Array.isArray(further))
    throw new Refusal(400, `“${label}” must be a JSON object.`);
  return { allow: "", ...readSettings(form, "policy", POLICY_SETTINGS), ...further };
}

/** Turns the format screen's fields into the library's settings. */
export function readFormatForm(form: FormData, setup: Setup): FormatSettings {
  const styles = String(form.get("styles") ?? "").trim();
  const chosen = [form.get("language"), ...form.getAll("filters")];
  const filters = setup.filters
    .filter(({ name }) => chosen.includes(name))
    .map((filter) => {
      const settings = readSettings(form, settingsGroup(filter), filter.settings);
      return Object.keys(settings).length > 0 ? { name: filter.name, settings } : filter.name;
    });
  return {
    label: singleLine(form.get("label"), "name"),
    policy: readPolicy(form),
    filters,
    styles: styles ? (parseJson(styles, "Styles menu") as FormatSettings["styles"]) : undefined,
    macros: form.get("macroChoice") === "all" ? "all" : form.getAll("macros").map(String),
    dialects: form.getAll("dialects").map(String) as FormatSettings["dialects"],
    visual: form.has("visual") || undefined,
    output: form.has("xhtml") ? "xhtml" : undefined,
    macrosInCode: form.has("macrosInCode") || undefined,
  };
}

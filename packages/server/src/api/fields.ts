import type { Choice, FieldDescription } from "../../../shared/src/protocol.ts";
import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { isRecord } from "../base/checks.ts";
import { ConfigError, listOf, wrongResult } from "../base/errors.ts";
import type { Html } from "./html.ts";

interface FieldOf<Type extends string, Value> {
  type: Type;
  /** Defaults to the field's name, made readable. */
  label?: string;
  help?: string;
  required?: boolean;
  default?: Value;
  /** `align` shows a choice as alignment buttons. Any other value names a field type that the editor was given. */
  input?: string;
  /** Other names under which a stored shortcode may have this argument, in lower case. */
  otherNames?: readonly string[];
  /** Returns what is wrong with a value, if anything. */
  validate?(value: Value): string | undefined;
}

/** An argument of a macro or a setting of a filter. */
export type Field =
  | (FieldOf<"text", string> & { multiline?: boolean })
  | FieldOf<"url" | "richText" | "token", string>
  | (FieldOf<"number", number> & { min?: number; max?: number; integer?: boolean })
  | FieldOf<"boolean", boolean>
  | (FieldOf<"choice", string> & {
      /** The values, or labels by value. */
      options: readonly string[] | Readonly<Record<string, string>>;
      /** Other spellings that stored text may have, and the value that each means. */
      aliases?: Readonly<Record<string, string>>;
    })
  | (FieldOf<"lookup", string> & {
      /** The choices for what the author has typed, which may be nothing yet. The form shows the first 100. */
      search(query: string, context: unknown): readonly Choice[] | Promise<readonly Choice[]>;
      /** The choice that a stored value stands for. Without it, the form shows the value itself. */
      find?(value: string, context: unknown): Choice | undefined | Promise<Choice | undefined>;
    })
  | FieldOf<"list", readonly string[]>
  | (FieldOf<"asset", string> & { assetType?: string; assetKey?: "id" | "uuid" })
  | (FieldOf<"assets", readonly string[]> & { assetType?: string });

/** A macro's arguments or a filter's settings, by name. */
export type Fields = Readonly<Record<string, Field>>;

type ValueOf<F extends Field> = F extends { type: "number" }
  ? number
  : F extends { type: "boolean" }
    ? boolean
    : F extends { type: "richText" }
      ? Html
      : F extends { type: "list" | "assets" }
        ? string[]
        : F extends { options: readonly (infer Option)[] }
          ? Option
          : string;

/** The typed values of some fields. One with no default that is not required may be undefined. */
export type Values<F extends Fields> = {
  [Name in keyof F]: F[Name] extends { default: unknown } | { required: true }
    ? ValueOf<F[Name]>
    : ValueOf<F[Name]> | undefined;
};

const COMMON_KEYS = ["type", "label", "help", "required", "default", "input", "otherNames", "validate"];
const KEYS_BY_TYPE: Record<Field["type"], string[]> = {
  text: ["multiline"],
  url: [],
  richText: [],
  token: [],
  number: ["min", "max", "integer"],
  boolean: [],
  choice: ["options", "aliases"],
  lookup: ["search", "find"],
  list: [],
  asset: ["assetType", "assetKey"],
  assets: ["assetType"],
};
const FIELD_TYPES = Object.keys(KEYS_BY_TYPE);

export function readable(name: string): string {
  const words = name.replace(/[-_]+/g, " ").replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function optionsOf(field: Field & { type: "choice" }): { value: string; label: string }[] {
  return Array.isArray(field.options)
    ? field.options.map((value: string) => ({ value, label: readable(value) }))
    : Object.entries(field.options).map(([value, label]) => ({ value, label }));
}

export function describeFields(fields: Fields): FieldDescription[] {
  return Object.entries(fields).map(([name, field]) => {
    const { otherNames: _, ...declared } = field;
    const data = Object.fromEntries(Object.entries(declared).filter(([, value]) => typeof value !== "function"));
    const options = field.type === "choice" ? optionsOf(field) : undefined;
    return { ...data, name, type: field.type, label: field.label ?? readable(name), options };
  });
}

type Reading = { value: unknown } | { error: string };

function convert(field: Field, written: unknown): Reading {
  if (field.type === "list" || field.type === "assets") {
    if (isRecord(written)) return { error: "must be a list of text" };
    const items = Array.isArray(written) ? written : String(written).split(",");
    if (items.some((item) => typeof item === "object")) return { error: "must be a list of text" };
    return { value: items.map((item) => String(item).trim()).filter(Boolean) };
  }
  if (typeof written === "object") return { error: "must be a single value" };
  const text = String(written);
  switch (field.type) {
    case "number": {
      const value = text.trim() === "" ? Number.NaN : Number(text.replace(/(?<=\d)px$/, ""));
      if (!Number.isFinite(value)) return { error: "must be a number" };
      if (field.integer && !Number.isInteger(value)) return { error: "must be a whole number" };
      if (field.min !== undefined && value < field.min) return { error: `must be at least ${field.min}` };
      if (field.max !== undefined && value > field.max) return { error: `must be at most ${field.max}` };
      return { value };
    }
    case "boolean":
      if (/^(true|1|yes|on)$/i.test(text)) return { value: true };
      return /^(false|0|no|off)$/i.test(text) ? { value: false } : { error: "must be true or false" };
    case "choice": {
      const values = optionsOf(field).map((option) => option.value);
      const value = field.aliases && Object.hasOwn(field.aliases, text) ? field.aliases[text] : text;
      return values.includes(value ?? "") ? { value } : { error: `must be one of ${listOf(values)}` };
    }
    case "url": {
      const scripted = /^(javascript|vbscript|data):/i.test(text.replace(/[\0- ]/g, ""));
      return scripted || !URL.canParse(text, "https://base.invalid")
        ? { error: "must be a web address" }
        : { value: text };
    }
    default:
      return { value: text };
  }
}

export interface FieldReadings {
  values: Record<string, unknown>;
  /** By field name, each the end of a sentence. A field in error has its default value. */
  errors: Record<string, string>;
}

/** Converts written values to their fields' types, and fills in defaults. */
export function readFields(fields: Fields, written: Readonly<Record<string, unknown>>): FieldReadings {
  const values: Record<string, unknown> = {};
  const errors: Record<string, string> = {};
  for (const [name, field] of Object.entries(fields)) {
    const given = Object.hasOwn(written, name) ? written[name] : undefined;
    const emptyIsValue = field.type === "text" && !field.required;
    values[name] = field.default;
    if (given === undefined || given === null || (given === "" && !emptyIsValue)) {
      if (field.required && field.default === undefined) errors[name] = "is required";
      continue;
    }
    const reading = convert(field, given);
    const error = "error" in reading ? reading.error : field.validate?.(reading.value as never);
    if (error && typeof error !== "string") {
      throw wrongResult(error, `validate of "${name}" must return what is wrong as text, or nothing`);
    }
    if (error) errors[name] = error;
    else if ("value" in reading) values[name] = reading.value;
  }
  return { values, errors };
}

export function checkFields(fields: Fields, path: string): void {
  for (const [name, field] of Object.entries(fields)) {
    if (!FIELD_TYPES.includes(field?.type)) {
      throw new ConfigError(`${path}.${name}.type`, `must be one of ${listOf(FIELD_TYPES)}`);
    }
    warnOfUnknownKeys(field, [...COMMON_KEYS, ...KEYS_BY_TYPE[field.type]], `${path}.${name}`);
    if (field.type === "choice" && !field.options) throw new ConfigError(`${path}.${name}.options`, "is required");
    if (field.type === "lookup" && typeof field.search !== "function")
      throw new ConfigError(`${path}.${name}.search`, "must be a function");
    const reading = field.default === undefined || field.default === "" ? undefined : convert(field, field.default);
    if (reading && "error" in reading) throw new ConfigError(`${path}.${name}.default`, reading.error);
  }
}

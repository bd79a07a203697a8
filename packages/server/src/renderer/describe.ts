import type { Editability, FieldDescription, MacroDescription } from "../../../shared/src/protocol.ts";
import { describeFields, type Field } from "../api/fields.ts";
import type { Stage } from "../api/filter.ts";
import type { Macro } from "../api/macro.ts";
import { captionedImage } from "../builtin/macros/caption.ts";
import type { Engine, Format } from "../formats/compile.ts";
import type { FormatSettings } from "../formats/settings.ts";
import { describeFormat } from "../open/catalog.ts";

/** The result of `renderer.describe`: formats, filters and macros as plain data. */
export interface Setup {
  formats: {
    name: string;
    label: string;
    /** With all that the format inherits filled in. */
    settings: FormatSettings;
    editability: Editability;
    /** Labels of the filters that keep it from being `wysiwyg`. */
    limitedBy: string[];
    /** Allowed attribute names by element; `*` holds those allowed everywhere. */
    elements: Record<string, string[]>;
    /** The filters that are on, in running order, with their tips for authors and the values of all their settings. */
    filters: { name: string; label: string; help?: string; settings: Record<string, unknown> }[];
    macros: (MacroDescription & { name: string; example: string })[];
  }[];
  /** Every filter that a format can switch on. */
  filters: {
    name: string;
    label: string;
    description?: string;
    stage: Stage;
    /** Whether it reads another markup language than HTML. */
    markup: boolean;
    /** False where `<` in the text never starts a tag. */
    readsHtml: boolean;
    settings: FieldDescription[];
  }[];
  /** The macros that are on in any format, by the names that a format's `macros` lists. */
  macros: string[];
}

function sampleValue(field: Field, macro: Macro): string {
  if (field.type === "token") return `${macro.name}:name`;
  if (field.type === "asset" && field.assetKey === "uuid") return "00000000-0000-4000-8000-000000000001";
  if (field.type === "choice") return describeFields({ field })[0]?.options?.at(-1)?.value ?? "";
  const samples: Partial<Record<Field["type"], string>> = {
    asset: "1",
    assets: "1,2,3",
    number: "1",
    boolean: "true",
    url: "https://example.org/…",
  };
  return samples[field.type] ?? "…";
}

/** The macro with its required arguments filled in, and the first that is more than a size or a count. */
function exampleOf(macro: Macro): string {
  const main = Object.values(macro.args).find(({ type }) => type !== "number");
  const args = Object.entries(macro.args)
    .filter(([, field]) => field.required || field === main)
    .map(([name, field]) => [name, sampleValue(field, macro)]);
  const close = macro.body && !macro.bodyOptional && macro.dialect.printClose?.(macro);
  return macro.dialect.print(macro, Object.fromEntries(args)) + (close ? `…${close}` : "");
}

function describeOne(format: Format): Setup["formats"][number] {
  const { label, editability, limitedBy, elements, macros } = describeFormat(format);
  return {
    name: format.name,
    label,
    settings: format.settings,
    editability,
    limitedBy,
    elements,
    filters: format.filters.map(({ filter: { name, label, help }, settings }) => ({
      name,
      label,
      help: typeof help === "function" ? help(settings) : help,
      settings,
    })),
    macros: format.macros.map((macro, index) => ({
      ...(macros[index] as MacroDescription),
      name: macro.name,
      example: exampleOf(macro),
    })),
  };
}

/** Captioned images come with the `caption` filter, and are not chosen by name. */
function macroNames(formats: Iterable<Format>): string[] {
  const chosen = [...formats].flatMap(({ macros }) => macros.filter((macro) => macro !== captionedImage));
  return [...new Set(chosen.map(({ name }) => name))];
}

export const describeSetup = ({ formats, filters }: Engine): Setup => ({
  formats: Array.from(formats.values(), describeOne),
  filters: Array.from(filters.values(), (filter) => ({
    name: filter.name,
    label: filter.label,
    description: filter.description,
    stage: filter.stage,
    markup: filter.stage === "generate" && filter.markup === true,
    readsHtml: filter.stage !== "generate" || filter.readsHtml !== false,
    settings: describeFields(filter.settings),
  })),
  macros: macroNames(formats.values()),
});

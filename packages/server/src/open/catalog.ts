import type { Catalog, MacroDescription, MacroEntry } from "../../../shared/src/protocol.ts";
import { describeFields } from "../api/fields.ts";
import { type Macro, type MacroSuggestion, macroId } from "../api/macro.ts";
import { withDeadline } from "../base/deadline.ts";
import { type AssetLibrary, libraryOf } from "../builtin/macros/assets/library.ts";
import type { Engine, Format } from "../formats/compile.ts";
import { keepsAttribute } from "../formats/styles.ts";
import type { Policy } from "../policy/policy.ts";
import { normalizeHost } from "../policy/urls.ts";
import { labelOf } from "../render/macros/undeclared.ts";

function describeLibrary(library: AssetLibrary | undefined): Catalog["assets"] {
  const search = library?.options.search !== undefined;
  return library?.options.upload
    ? { search, upload: true, maxUploadBytes: library.maxUploadBytes }
    : { search, upload: false };
}

const printEmpty = (macro: Macro, args: Record<string, unknown>, body = ""): string =>
  macro.dialect.print(macro, args) +
  (macro.body && (body || !macro.bodyOptional) ? body + (macro.dialect.printClose?.(macro) ?? "") : "");

function childOf({ children, dialect }: Macro, format: Format): MacroDescription["child"] {
  const child = format.macros.find((macro) => macro.name === children && macro.dialect.name === dialect.name);
  return child && { macro: macroId(child), source: printEmpty(child, {}) };
}

const TEXT_BLOCKS = "p h1 h2 h3 h4 h5 h6 div li dt dd td th caption figcaption blockquote address summary".split(" ");

/** An allowed `style` or `class` may still take only some values, so the policy is asked about samples. */
function describeLooks(policy: Policy): Catalog["looks"] {
  const keeping = (elements: string[], name: string, value: string): string[] =>
    elements.filter((element) => keepsAttribute(policy, element, name, value));
  return {
    alignStyle: keeping(TEXT_BLOCKS, "style", "text-align: center"),
    alignClass: keeping(TEXT_BLOCKS, "class", "text-align-center"),
    alignBlockClass: keeping(TEXT_BLOCKS, "class", "has-text-align-center"),
    widthStyle: keeping(["img", "figure", "col", "td", "th"], "style", "width: 100px"),
  };
}

export const describeMacro = (macro: Macro, format: Format): MacroDescription => ({
  id: macroId(macro),
  label: macro.label,
  description: macro.description,
  body: macro.body ?? "none",
  bodyLabel: macro.bodyLabel,
  fields: describeFields(macro.args),
  child: macro.children === undefined ? undefined : childOf(macro, format),
  undeclared: macro.undeclared,
});

export function describeFormat(format: Format): Catalog {
  const { policy } = format;
  const hostsOf = (name: string, setting: string): string[] | undefined =>
    (format.urls.find(({ filter }) => filter.name === name)?.settings[setting] as string[] | undefined)?.map(
      normalizeHost,
    );
  return {
    format: format.name,
    label: format.label,
    editability: format.editability,
    limitedBy: format.limitedBy,
    markdown: format.markdown,
    filters: format.filters.map(({ filter }) => filter.name),
    ...policy.describe(),
    looks: describeLooks(policy),
    styles: format.styles,
    imageHosts: { blocked: hostsOf("blocked_hosts", "hosts") ?? [], only: hostsOf("local_images", "localHosts") },
    macros: format.macros.map((macro) => describeMacro(macro, format)),
    syntax: format.syntax.patterns,
    assets: describeLibrary(libraryOf(format.macros)?.library),
  };
}

/** A list starts with two items, which shows what it is for. */
function toEntry(macro: Macro, { args, ...about }: MacroSuggestion, format: Format): MacroEntry {
  const child = childOf(macro, format)?.source;
  return { ...about, macro: macroId(macro), source: printEmpty(macro, args, child && `\n${child}\n${child}\n`) };
}

/** The own tags of the languages that a format switches on. */
const standardEntries = ({ syntax }: Format): MacroEntry[] =>
  syntax.dialects.flatMap(({ dialect, macros, anyTag }) =>
    Object.entries((anyTag && dialect.standard) || {})
      .filter(([name]) => !macros.has(name))
      .map(([name, source]) => ({ macro: `${dialect.name}:${name}`, label: labelOf(name), source })),
  );

/** What an author can insert, with the values that tokens have for this caller. */
export async function listEntries(format: Format, engine: Engine, context: unknown): Promise<MacroEntry[]> {
  // An item of a list is added there.
  const items = new Set(format.macros.map(({ children }) => children));
  const lists = format.macros
    .filter(({ name }) => !items.has(name))
    .map(async (macro) => {
      try {
        // One macro that never answers must not hold up the whole list.
        const suggestions = (await withDeadline(Promise.resolve(macro.suggest?.(context)), engine.limits.macroMs)) ?? [
          { label: macro.label, description: macro.description, args: {} },
        ];
        return suggestions.map((suggestion) => toEntry(macro, suggestion, format));
      } catch (error) {
        engine.onError(error, `macro "${macro.name}"`);
        return [];
      }
    });
  return [...(await Promise.all(lists)).flat(), ...standardEntries(format)];
}

import type { Catalog, MacroEntry } from "../../../shared/src/protocol.ts";
import { describeFields } from "../api/fields.ts";
import { type Macro, type MacroSuggestion, macroId } from "../api/macro.ts";
import { withDeadline } from "../base/deadline.ts";
import { type AssetLibrary, libraryOf } from "../builtin/macros/assets/library.ts";
import type { Engine, Format } from "../formats/compile.ts";
import { normalizeHost } from "../policy/urls.ts";

function describeLibrary(library: AssetLibrary | undefined): Catalog["assets"] {
  const search = library?.options.search !== undefined;
  return library?.options.upload
    ? { search, upload: true, maxUploadBytes: library.maxUploadBytes }
    : { search, upload: false };
}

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
    ...policy.describe(),
    imageHosts: { blocked: hostsOf("blocked_hosts", "hosts") ?? [], only: hostsOf("local_images", "localHosts") },
    macros: format.macros.map((macro) => ({
      id: macroId(macro),
      label: macro.label,
      description: macro.description,
      body: macro.body ?? "none",
      bodyLabel: macro.bodyLabel,
      fields: describeFields(macro.args),
    })),
    syntax: format.syntax.patterns,
    assets: describeLibrary(libraryOf(format.macros)?.library),
  };
}

function toEntry(macro: Macro, { args, ...about }: MacroSuggestion): MacroEntry {
  const close = macro.body ? (macro.dialect.printClose?.(macro) ?? "") : "";
  return { ...about, macro: macroId(macro), source: macro.dialect.print(macro, args) + close };
}

/** What an author can insert, with the values that tokens have for this caller. */
export async function listEntries(format: Format, engine: Engine, context: unknown): Promise<MacroEntry[]> {
  const lists = format.macros.map(async (macro) => {
    try {
      // One macro that never answers must not hold up the whole list.
      const suggestions = (await withDeadline(Promise.resolve(macro.suggest?.(context)), engine.limits.macroMs)) ?? [
        { label: macro.label, description: macro.description, args: {} },
      ];
      return suggestions.map((suggestion) => toEntry(macro, suggestion));
    } catch (error) {
      engine.onError(error, `macro "${macro.name}"`);
      return [];
    }
  });
  return (await Promise.all(lists)).flat();
}

import type { Filter } from "../api/filter.ts";
import { type Macro, macroId } from "../api/macro.ts";
import { aFunction, aListOf, anObjectWith, anything, isRecord, satisfying } from "../base/checks.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import { type Limits, readLimits } from "../base/limits.ts";
import { autoParagraphs } from "../builtin/filters/auto-paragraphs.ts";
import { autolink, linkerFor } from "../builtin/filters/autolink.ts";
import { BUILT_IN_FILTERS } from "../builtin/filters/index.ts";
import { gfm, markdown } from "../builtin/filters/markdown.ts";
import { captionedImage } from "../builtin/macros/caption.ts";
import { BUILT_IN_MACROS } from "../builtin/macros/index.ts";
import { checkFilterSettings } from "../formats/activate-filters.ts";
import { compileFormat, type Engine, type Format, type Registry } from "../formats/compile.ts";
import {
  BUILT_IN_FORMATS,
  checkFilterList,
  checkFormats,
  type FilterSetting,
  type FormatSettings,
} from "../formats/settings.ts";
import { checkPolicy } from "../policy/check-settings.ts";
import type { PolicySettings } from "../policy/settings.ts";

export interface EngineOptions<Context = unknown> {
  macros?: readonly (Macro<Context> | readonly Macro<Context>[])[];
  /** The host's own filters. A format switches one on by name. */
  filters?: readonly Filter<Context>[];
  /** Added to the built-in formats, or replacing those of the same name. */
  formats?: Readonly<Record<string, FormatSettings>>;
  /** Site-wide defaults, for what a format's own policy does not set. */
  policy?: PolicySettings;
  /** Filters that every format has. With `enabled: false` an entry only gives the filter its site-wide settings. */
  defaultFilters?: readonly FilterSetting[];
  limits?: Partial<Limits>;
  /** Receives errors thrown by macros, filters and callbacks, which authors never see. The default logs them. */
  onError?(error: unknown, where: string): void;
}

const aMacro = satisfying((macro) => isRecord(macro) && isRecord(macro.dialect), "a result of defineMacro");
const aFilter = satisfying((filter) => isRecord(filter) && isRecord(filter.settings), "a result of defineFilter");

const checkOptions = anObjectWith({
  macros: aListOf((entry, path) => (Array.isArray(entry) ? aListOf(aMacro) : aMacro)(entry, path)),
  filters: aListOf(aFilter),
  formats: checkFormats,
  policy: checkPolicy,
  defaultFilters: checkFilterList,
  limits: satisfying(isRecord, "an object"),
  cache: anything,
  onError: aFunction,
});

function createRegistry(options: EngineOptions): Registry {
  const macros = [...BUILT_IN_MACROS, ...(options.macros ?? []).flat()];
  const filters = [...BUILT_IN_FILTERS, ...(options.filters ?? [])];
  const { formats = {}, policy = {}, defaultFilters = [] } = options;
  for (const { name, children, dialect } of macros) {
    if (
      children !== undefined &&
      !macros.some((other) => other.name === children && other.dialect.name === dialect.name)
    )
      throw new ConfigError(`macros.${name}.children`, `there is no macro "${children}" in its dialect`);
  }
  const byName = new Map(filters.map((filter) => [filter.name, filter]));
  checkFilterSettings(defaultFilters, byName, "defaultFilters");
  for (const [name, format] of Object.entries(formats)) {
    checkFilterSettings(format.filters ?? [], byName, `formats.${name}.filters`);
  }
  return {
    macros: [...new Map(macros.map((macro) => [macroId(macro), macro])).values()],
    filters: byName,
    special: { markdown, gfm, autoParagraphs, autolink: { filter: autolink, linkerFor }, captionedImage },
    limits: readLimits(options.limits),
    formats: { ...BUILT_IN_FORMATS, ...formats },
    defaults: { policy, filters: defaultFilters },
  };
}

const MOST_WARNINGS = 1000;

function withoutRepeats(onError: Engine["onError"]): Engine["warnOnce"] {
  const told = new Set<string>();
  return (message, where) => {
    if (told.size >= MOST_WARNINGS || told.has(where + message)) return;
    told.add(where + message);
    try {
      onError(new Error(message), where);
    } catch {
      // An `onError` that rethrows means to stop at failures, and a warning is none.
    }
  };
}

export function createEngine(options: EngineOptions): Engine {
  if (!isRecord(options as unknown)) throw new ConfigError("options", "must be an object, such as { macros: [] }");
  checkOptions(options, "");
  const registry = createRegistry(options);
  const formats = new Map<string, Format>(
    Object.entries(registry.formats).map(([name, settings]) => [name, compileFormat(name, settings, registry)]),
  );
  const onError = options.onError ?? ((error, where) => console.error(`macrobridge: ${where}:`, error));
  return {
    limits: registry.limits,
    formats,
    filters: registry.filters,
    onError,
    warnOnce: withoutRepeats(onError),
    formatNamed(name) {
      const format = formats.get(name);
      if (!format) throw new ConfigError("format", `there is no format "${name}"; there are ${listOf(formats.keys())}`);
      return format;
    },
  };
}

import { BUILT_IN_FILTERS } from "./builtin-filters/index.ts";
import { BUILT_IN_MACROS } from "./builtin-macros/index.ts";
import { ConfigError, listOf } from "./errors.ts";
import type { Filter } from "./filters/define.ts";
import { compileFormat, type Format, type Registry } from "./formats/compile.ts";
import { BUILT_IN_FORMATS, type FormatSettings } from "./formats/settings.ts";
import { DEFAULT_LIMITS, type Limits } from "./limits.ts";
import { type Macro, macroId } from "./macros/define.ts";
import type { Engine } from "./pipeline/job.ts";

export interface EngineOptions<Context = unknown> {
  macros?: readonly (Macro<Context> | readonly Macro<Context>[])[];
  /** The host's own filters. A format switches one on by name. */
  filters?: readonly Filter<Context>[];
  /** Added to the built-in formats, or replacing those of the same name. */
  formats?: Readonly<Record<string, FormatSettings>>;
  limits?: Partial<Limits>;
  /** Receives errors thrown by macros, filters and callbacks, which authors never see. The default logs them. */
  onError?(error: unknown, where: string): void;
}

function createRegistry(options: EngineOptions): Registry {
  const macros = [...BUILT_IN_MACROS, ...(options.macros ?? []).flat()];
  const filters = [...BUILT_IN_FILTERS, ...(options.filters ?? [])];
  if (!macros.every((macro) => macro?.dialect)) throw new ConfigError("macros", "must hold results of defineMacro");
  if (!filters.every((filter) => filter?.settings))
    throw new ConfigError("filters", "must hold results of defineFilter");
  return {
    macros: [...new Map(macros.map((macro) => [macroId(macro), macro])).values()],
    filters: new Map(filters.map((filter) => [filter.name, filter])),
    formats: { ...BUILT_IN_FORMATS, ...options.formats },
  };
}

export function createEngine(options: EngineOptions): Engine {
  const registry = createRegistry(options);
  const formats = new Map<string, Format>(
    Object.entries(registry.formats).map(([name, settings]) => [name, compileFormat(name, settings, registry)]),
  );
  return {
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    formats,
    filters: registry.filters,
    onError: options.onError ?? ((error, where) => console.error(`macrobridge: ${where}:`, error)),
    formatNamed(name) {
      const format = formats.get(name);
      if (!format) throw new ConfigError("format", `there is no format "${name}"; there are ${listOf(formats.keys())}`);
      return format;
    },
  };
}

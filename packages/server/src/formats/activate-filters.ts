import { type Fields, readFields, type Values } from "../api/fields.ts";
import type { ActiveFilter, Filter } from "../api/filter.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import { withoutUndefined } from "../policy/settings.ts";
import type { FilterSetting } from "./settings.ts";

type Given = Readonly<Record<string, unknown>>;

const expand = (entry: FilterSetting): Exclude<FilterSetting, string> =>
  typeof entry === "string" ? { name: entry } : entry;

function readSettings(filter: Filter, given: Given): ReturnType<typeof readFields> {
  const entries = Object.entries(given).map(([key, value]) => {
    const isData = filter.settings[key]?.input === "json" && typeof value === "object" && value !== null;
    return [key, isData ? JSON.stringify(value) : value];
  });
  return readFields(filter.settings, Object.fromEntries(entries));
}

/** Checks a list where it is written, so that a fault is not blamed on a format that inherits it. */
export function checkFilterSettings(
  list: readonly FilterSetting[],
  filters: ReadonlyMap<string, Filter>,
  path: string,
): void {
  for (const [index, { name, settings = {} }] of list.map(expand).entries()) {
    const filter = filters.get(name);
    if (!filter)
      throw new ConfigError(`${path}[${index}]`, `there is no filter "${name}"; there are ${listOf(filters.keys())}`);
    const { errors } = readSettings(filter, settings);
    for (const key of Object.keys(withoutUndefined(settings))) {
      const problem = Object.hasOwn(filter.settings, key)
        ? errors[key]
        : `is not a setting; there are ${listOf(Object.keys(filter.settings)) || "none"}`;
      if (problem) throw new ConfigError(`${path}.${name}.settings.${key}`, problem);
    }
  }
}

function activate(filter: Filter, given: Given, path: string): ActiveFilter {
  const { values, errors } = readSettings(filter, given);
  for (const [key, error] of Object.entries(errors)) throw new ConfigError(`${path}.${key}`, error);
  const settings = values as Values<Fields>;
  try {
    filter.check?.(settings);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(`${path}.${error.path}`, error.message.slice(`${error.path}: `.length));
  }
  return { filter, settings };
}

/** The filters that a list leaves on. Settings add up, and outlast `enabled: false`. */
export function activateFilters(
  list: readonly FilterSetting[],
  filters: ReadonlyMap<string, Filter>,
  path: string,
): ActiveFilter[] {
  const chosen = new Map<string, { given: Given; enabled: boolean }>();
  for (const { name, settings = {}, enabled = true } of list.map(expand)) {
    chosen.set(name, { given: { ...chosen.get(name)?.given, ...withoutUndefined(settings) }, enabled });
  }
  // The registry's order, not the list's, so that the order of a format's list never matters.
  return [...filters.values()].flatMap((filter) => {
    const choice = chosen.get(filter.name);
    return choice?.enabled ? activate(filter, choice.given, `${path}.${filter.name}.settings`) : [];
  });
}

import { ConfigError, listOf } from "../base/errors.ts";
import { mergePolicies, type PolicySettings, withoutUndefined } from "../policy/settings.ts";
import { BUILT_IN_FORMATS, type FilterSetting, type FormatSettings } from "./settings.ts";

export interface Inheritance {
  formats: Readonly<Record<string, FormatSettings>>;
  /** What every format starts from. */
  defaults: { policy: PolicySettings; filters: readonly FilterSetting[] };
}

/** The site's word counts for more than a built-in format's, but the allow-list is what makes that format. */
function applyDefaults(settings: FormatSettings, { policy, filters }: Inheritance["defaults"]): FormatSettings {
  const own = settings.filters ?? [];
  return Object.values(BUILT_IN_FORMATS).includes(settings)
    ? {
        ...settings,
        policy: mergePolicies(settings.policy, { ...policy, allow: undefined }),
        filters: [...own, ...filters],
      }
    : { ...settings, policy: mergePolicies(policy, settings.policy), filters: [...filters, ...own] };
}

/** Fills in what a format takes from those that it extends, and from the site. */
export function inherit(
  name: string,
  settings: FormatSettings,
  site: Inheritance,
  seen: FormatSettings[] = [],
): FormatSettings {
  const { extends: parentName, ...own } = settings;
  if (parentName === undefined) return applyDefaults(settings, site.defaults);
  const path = `formats.${name}.extends`;
  const formats = parentName === name && Object.hasOwn(BUILT_IN_FORMATS, name) ? BUILT_IN_FORMATS : site.formats;
  const parentSettings = Object.hasOwn(formats, parentName) ? formats[parentName] : undefined;
  if (!parentSettings) throw new ConfigError(path, `must be one of ${listOf(Object.keys(formats))}`);
  if (seen.includes(settings)) throw new ConfigError(path, "goes in a circle");
  const parent = inherit(parentName, parentSettings, site, [...seen, settings]);
  return {
    ...parent,
    label: parentName === name ? parent.label : undefined,
    ...withoutUndefined(own),
    policy: mergePolicies(parent.policy, own.policy),
    filters: [...(parent.filters ?? []), ...(own.filters ?? [])],
    ...(own.limits && { limits: { ...parent.limits, ...withoutUndefined(own.limits) } }),
  };
}

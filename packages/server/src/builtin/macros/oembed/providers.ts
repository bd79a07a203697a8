import { ConfigError, listOf } from "../../../base/errors.ts";
import { anyCase, escapeRegExp } from "../../../dialects/define.ts";
import { COMMON_PROVIDERS, type OEmbedProvider } from "./common-providers.ts";

/** An entry of the registry at oembed.com, as the package `oembed-providers` has it. */
interface RegistryEntry {
  provider_name: string;
  endpoints: readonly { url: string; schemes?: readonly string[] }[];
}

/** A provider as a host lists it: by name, in full, or as the registry has it. */
export type ListedProvider = keyof typeof COMMON_PROVIDERS | OEmbedProvider | RegistryEntry;

export interface Provider extends OEmbedProvider {
  /** A regular expression source for its addresses. */
  pattern: string;
  /** The last two labels of their hosts. */
  domains: string[];
}

const URL_SCHEME = /^https?:\/\/((?:\*\.)*)([\w.-]+)(:\d+)?(\/\S*)$/i;
/** Such as `spotify:*`, which no page can link to. */
const APP_SCHEME = /^(?!https?:)[a-z][\w+.-]*:/i;
const CHARACTER = '[^\\s<>"]';

/** Each `*` but the last ends at the first place where it can, so matching never backtracks far. */
function pathPattern(path: string): string {
  const [first, ...rest] = path.split(/\*+/).map(escapeRegExp);
  const gaps = rest.map((literal, index) =>
    index < rest.length - 1 ? `(?:(?!${literal})${CHARACTER})*${literal}` : `${CHARACTER}*${literal}`,
  );
  return first + gaps.join("");
}

const domainOf = (host: string): string => host.toLowerCase().split(".").slice(-2).join(".");

function compileProvider(provider: OEmbedProvider, path: string): Provider {
  if (typeof provider?.name !== "string") throw new ConfigError(`${path}.name`, "must be text");
  const endpoint = String(provider.endpoint).replace("{format}", "json");
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint)) {
    throw new ConfigError(`${path}.endpoint`, "must be an http or https address");
  }
  if (!Array.isArray(provider.urls) || provider.urls.length === 0) {
    throw new ConfigError(`${path}.urls`, "must list at least one address");
  }
  // The registry has two addresses in one entry, with a dash between them.
  const parts = provider.urls.flatMap((written, index) =>
    String(written)
      .split(" - ")
      .filter((url) => !APP_SCHEME.test(url))
      .map((url) => {
        const [, subdomains, host, port = "", rest] = URL_SCHEME.exec(url) ?? [];
        if (!host || !rest) {
          throw new ConfigError(
            `${path}.urls[${index}]`,
            "must look like https://videos.example/*, with * only as the subdomain or in the path",
          );
        }
        // Old posts have http addresses of sites that are https now.
        const start = `https?://${subdomains ? "(?:[\\w-]{1,63}\\.){0,8}" : ""}${anyCase(host.toLowerCase())}${port}`;
        return { host, pattern: start + pathPattern(rest) };
      }),
  );
  const common = Object.values<OEmbedProvider>(COMMON_PROVIDERS).find(
    (known) => new URL(known.endpoint).origin === new URL(endpoint).origin,
  );
  return {
    playerHosts: common?.playerHosts,
    ...provider,
    endpoint,
    pattern: parts.map(({ pattern }) => pattern).join("|") || "(?!)",
    domains: [...new Set(parts.map(({ host }) => domainOf(host)))],
  };
}

function expand(listed: ListedProvider, path: string): OEmbedProvider[] {
  if (typeof listed === "string") {
    if (Object.hasOwn(COMMON_PROVIDERS, listed)) return [COMMON_PROVIDERS[listed]];
    throw new ConfigError(path, `must be a provider, or one of ${listOf(Object.keys(COMMON_PROVIDERS))}`);
  }
  const { provider_name: name, endpoints } = (listed ?? {}) as RegistryEntry;
  if (!Array.isArray(endpoints)) return [listed as OEmbedProvider];
  // An endpoint with no addresses can only be discovered.
  return endpoints.flatMap(({ url, schemes }) => (schemes?.length ? { name, endpoint: url, urls: schemes } : []));
}

/** Finds an address's provider by its domain, so that the length of the list does not slow a render. */
export class Providers {
  readonly patterns: string[] = [];
  readonly #byDomain = new Map<string, { provider: Provider; matcher: RegExp }[]>();

  constructor(list: readonly ListedProvider[]) {
    list.forEach((listed, index) => {
      const path = `oembed.providers[${index}]`;
      for (const provider of expand(listed, path).map((one) => compileProvider(one, path))) {
        const entry = { provider, matcher: new RegExp(`^(?:${provider.pattern})$`) };
        this.patterns.push(provider.pattern);
        for (const domain of provider.domains)
          this.#byDomain.set(domain, [...(this.#byDomain.get(domain) ?? []), entry]);
      }
    });
  }

  find(url: string): Provider | undefined {
    const host = /^https?:\/\/([\w.-]+)/.exec(url)?.[1] ?? "";
    return this.#byDomain.get(domainOf(host))?.find(({ matcher }) => matcher.test(url))?.provider;
  }
}

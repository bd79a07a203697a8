import { ConfigError } from "../../../base/errors.ts";
import { anyCase, escapeRegExp } from "../../../dialects/define.ts";

/** A site whose pages can be embedded, and where to ask it for their markup. */
export interface OEmbedProvider {
  name: string;
  /** `{format}` in it stands for `json`. */
  endpoint: string;
  /** The addresses that it embeds, with `*` in the subdomain or the path: `https://*.videos.example/watch*`. */
  urls: readonly string[];
  /** Hosts that the endpoint may redirect to, besides its own. */
  redirectHosts?: readonly string[];
  /** Hosts of players that need their own cookies or storage. An iframe of one keeps its origin in the sandbox. */
  playerHosts?: readonly string[];
}

export interface Provider extends OEmbedProvider {
  /** Regular expression sources: the scheme and host of its addresses, and the whole of them. */
  start: string;
  pattern: string;
  matcher: RegExp;
}

const URL_SCHEME = /^https?:\/\/(\*\.)?([\w.-]+(?::\d+)?)(\/\S*)$/i;
const CHARACTER = '[^\\s<>"]';

/** Each `*` but the last ends at the first place where it can, so matching never backtracks far. */
function pathPattern(path: string): string {
  const [first, ...rest] = path.split(/\*+/).map(escapeRegExp);
  const gaps = rest.map((literal, index) =>
    index < rest.length - 1 ? `(?:(?!${literal})${CHARACTER})*${literal}` : `${CHARACTER}*${literal}`,
  );
  return first + gaps.join("");
}

export function compileProvider(provider: OEmbedProvider, path: string): Provider {
  if (typeof provider?.name !== "string") throw new ConfigError(`${path}.name`, "must be text");
  const endpoint = String(provider.endpoint).replace("{format}", "json");
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint)) {
    throw new ConfigError(`${path}.endpoint`, "must be an http or https address");
  }
  if (!Array.isArray(provider.urls) || provider.urls.length === 0) {
    throw new ConfigError(`${path}.urls`, "must list at least one address");
  }
  const parts = provider.urls.map((url, index) => {
    const [, subdomains, host, rest] = URL_SCHEME.exec(url) ?? [];
    if (!host || !rest) {
      throw new ConfigError(
        `${path}.urls[${index}]`,
        "must look like https://videos.example/*, with * only as the subdomain or in the path",
      );
    }
    // Old posts have http addresses of sites that are https now.
    const start = `https?://${subdomains ? "(?:[\\w-]{1,63}\\.){0,8}" : ""}${anyCase(host.toLowerCase())}`;
    return { start: `${start}/`, pattern: start + pathPattern(rest) };
  });
  const pattern = parts.map((part) => part.pattern).join("|");
  const start = parts.map((part) => part.start).join("|");
  return { ...provider, endpoint, start, pattern, matcher: new RegExp(`^(?:${pattern})$`) };
}

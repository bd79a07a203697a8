import { warnOfUnknownKeys } from "../../../../../shared/src/unknown-keys.ts";
import type { Macro } from "../../../api/macro.ts";
import { ConfigError } from "../../../base/errors.ts";
import { OEmbedClient } from "./client.ts";
import { addressMacro, type Embedder, embedMacro, withoutProvider } from "./embed.ts";
import { answerMarkup } from "./markup.ts";
import { type ListedProvider, Providers } from "./providers.ts";

/** What `oembed` takes. */
export interface OEmbedOptions {
  /** Names such as `youtube`, providers of your own, or the registry's entries. Only these are ever asked. */
  providers: readonly ListedProvider[];
  /** For one answer, with its redirects. The default is 3000; keep it under the limit `macroMs`. */
  timeoutMs?: number;
  /** The largest answer. The default is 256 KiB. */
  maxBytes?: number;
  /** The largest width, in pixels, where an embed gives none. The default is 640. */
  width?: number;
}

/** Embeds from listed providers, for `[embed]` and for an address that stands alone. Any failure gives a plain link. */
export function oembed(options: OEmbedOptions): Macro[] {
  if (!Array.isArray(options?.providers) || options.providers.length === 0) {
    throw new ConfigError("oembed.providers", "must list at least one provider");
  }
  warnOfUnknownKeys(options, ["providers", "timeoutMs", "maxBytes", "width"], "oembed");
  const { timeoutMs = 3000, maxBytes = 256 * 1024, width = 640 } = options;
  for (const [name, limit] of Object.entries({ timeoutMs, maxBytes })) {
    if (!(limit > 0)) throw new ConfigError(`oembed.${name}`, "must be a number above 0");
  }
  const providers = new Providers(options.providers);
  const client = new OEmbedClient({ timeoutMs, maxBytes });

  const embed: Embedder = async (asked, call) => {
    const { dependsOn, warn } = call;
    const request = { ...asked, width: asked.width || width };
    const provider = providers.find(request.url);
    if (!provider) return withoutProvider(asked, call);
    const outcome = await client.get(provider, request);
    dependsOn({ maxAge: Math.max(0, Math.round((outcome.expires - Date.now()) / 1000)) });
    const markup = "answer" in outcome ? answerMarkup(outcome.answer, request, provider) : undefined;
    const problem = "problem" in outcome ? outcome.problem : "gave an answer that cannot be shown";
    if (!markup) warn(`${provider.name} ${problem}, so the address is shown as a link.`, "embed-failed");
    return markup;
  };

  const bareAddress = addressMacro(providers.patterns, (url) => !!providers.find(url), embed);
  return [embedMacro(embed), bareAddress].map((macro) => ({ ...macro, version: options }));
}

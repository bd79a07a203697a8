import { warnOfUnknownKeys } from "../../../../../shared/src/unknown-keys.ts";
import { defineMacro, type Macro } from "../../../api/macro.ts";
import { ConfigError } from "../../../base/errors.ts";
import { bareUrlDialect } from "../../../dialects/bare-url.ts";
import { OEmbedClient } from "./client.ts";
import { type Embedder, embedMacro, renderEmbed } from "./embed.ts";
import { answerMarkup } from "./markup.ts";
import { compileProvider, type OEmbedProvider } from "./providers.ts";

/** What `oembed` takes. */
export interface OEmbedOptions {
  /** Only these are ever asked. There is no discovery. */
  providers: readonly OEmbedProvider[];
  /** For one answer, with its redirects. The default is 3000; keep it under the limit `macroMs`. */
  timeoutMs?: number;
  /** The largest answer. The default is 256 KiB. */
  maxBytes?: number;
  /** The largest width, in pixels, where an embed gives none. */
  width?: number;
}

/** Embeds from listed providers, for `[embed]` and for an address that stands alone. Any failure gives a plain link. */
export function oembed(options: OEmbedOptions): Macro[] {
  if (!Array.isArray(options?.providers) || options.providers.length === 0) {
    throw new ConfigError("oembed.providers", "must list at least one provider");
  }
  warnOfUnknownKeys(options, ["providers", "timeoutMs", "maxBytes", "width"], "oembed");
  const { timeoutMs = 3000, maxBytes = 256 * 1024 } = options;
  for (const [name, limit] of Object.entries({ timeoutMs, maxBytes })) {
    if (!(limit > 0)) throw new ConfigError(`oembed.${name}`, "must be a number above 0");
  }
  const providers = options.providers.map((provider, index) => compileProvider(provider, `oembed.providers[${index}]`));
  const client = new OEmbedClient({ timeoutMs, maxBytes });

  const embed: Embedder = async (asked, { dependsOn, warn }) => {
    const request = { ...asked, width: asked.width || options.width };
    const provider = providers.find(({ matcher }) => matcher.test(request.url));
    if (!provider)
      return void warn("No provider is listed for this address, so it is shown as a link.", "embed-unlisted");
    const outcome = await client.get(provider, request);
    dependsOn({ maxAge: Math.max(0, Math.round((outcome.expires - Date.now()) / 1000)) });
    const markup = "answer" in outcome ? answerMarkup(outcome.answer, request, provider) : undefined;
    const problem = "problem" in outcome ? outcome.problem : "gave an answer that cannot be shown";
    if (!markup) warn(`${provider.name} ${problem}, so the address is shown as a link.`, "embed-failed");
    return markup;
  };

  const bareUrl = defineMacro({
    name: "url",
    label: "Embed",
    description: "An address alone in a paragraph shows what it leads to.",
    dialect: bareUrlDialect({
      start: providers.map(({ start }) => start).join("|"),
      pattern: providers.map(({ pattern }) => pattern).join("|"),
    }),
    display: "block",
    bodyPolicy: "harmless",
    pure: true,
    args: { url: { type: "url", label: "Address", required: true } },
    suggest: () => [],
    render: (call) => renderEmbed({ url: call.args.url }, call, embed),
  });
  return [embedMacro(embed), bareUrl].map((macro) => ({ ...macro, version: options }));
}

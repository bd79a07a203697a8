import { EMBED_WRAPPER } from "../../../../../shared/src/block-outline.ts";
import { type Html, html } from "../../../api/html.ts";
import { defineMacro, type Macro, type MacroCall } from "../../../api/macro.ts";
import { bareUrlDialect } from "../../../dialects/bare-url.ts";
import { decodeEntities } from "../../../dialects/entities.ts";
import { MEDIA_FILE, playerForFile } from "../players.ts";

export interface EmbedRequest {
  url: string;
  width?: number;
  height?: number;
}

/** Gives undefined where the address cannot be embedded. */
export type Embedder = (request: EmbedRequest, call: Omit<MacroCall, "args">) => Promise<Html | undefined>;

/** A media file needs no provider. */
export const withoutProvider: Embedder = async (request, call) => {
  const player = playerForFile(request);
  if (!player) call.warn("No provider is listed for this address, so it is shown as a link.", "embed-unlisted");
  return player;
};

/** An embed, or else a plain link. */
async function renderEmbed(request: EmbedRequest, call: Omit<MacroCall, "args">, embed: Embedder): Promise<Html> {
  const embedded = await embed(request, call);
  const link = html`<a href="${request.url}">${request.url}</a>`;
  if (!embedded) return call.alone ? html`<p>${link}</p>` : link;
  return call.alone ? html`<div class="embed">${embedded}</div>` : html`<span class="embed">${embedded}</span>`;
}

/** `[embed]URL[/embed]`, `[embed src="URL"]` and `[embed URL]`. */
export const embedMacro = (embed = withoutProvider): Macro =>
  defineMacro({
    name: "embed",
    description: "A video, post or other page from another site.",
    body: "text",
    bodyLabel: "Address",
    pure: true,
    args: {
      width: { type: "number", min: 0, label: "Largest width" },
      height: { type: "number", min: 0, label: "Largest height" },
    },
    render(call) {
      const { bodySource = "", rawArgs, args } = call;
      // Editors turn a pasted address into a link, and give it a line of its own.
      const inBody = decodeEntities(bodySource.replace(/<[^<>]*>/g, "")).trim();
      const url = inBody || String(rawArgs.src ?? rawArgs[0] ?? "").trim();
      if (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url)) return renderEmbed({ url, ...args }, call, embed);
      return void call.warn("[embed] needs an address that starts with http:// or https://.", "macro-argument");
    },
  });

/** An address that stands alone. `patterns` and `isListed` both say which have a provider. */
export const addressMacro = (
  patterns: string[] = [],
  isListed = (_url: string) => false,
  embed = withoutProvider,
): Macro =>
  defineMacro({
    name: "url",
    label: "Embed",
    description: "An address alone in a paragraph shows what it leads to.",
    dialect: bareUrlDialect(
      [MEDIA_FILE.source, ...patterns].join("|"),
      (url) => !!playerForFile({ url }) || isListed(url),
    ),
    display: "block",
    bodyPolicy: "harmless",
    pure: true,
    args: { url: { type: "url", label: "Address", required: true } },
    suggest: () => [],
    async render(call) {
      const embedded = await renderEmbed({ url: call.args.url }, call, embed);
      return call.rawArgs.inBlock ? html`<div class="${EMBED_WRAPPER}">${embedded}</div>` : embedded;
    },
  });

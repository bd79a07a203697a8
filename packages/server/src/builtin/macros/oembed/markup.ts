import { readStartTag } from "../../../../../shared/src/start-tag.ts";
import { type Html, html, htmlAttributes } from "../../../api/html.ts";
import type { JsonObject } from "../../../base/read-body.ts";
import { readAttributes } from "../../../dialects/element.ts";
import type { EmbedRequest } from "./embed.ts";
import type { Provider } from "./providers.ts";

/** Without `allow-same-origin`, the provider's scripts can reach neither the page nor its cookies. */
const SANDBOX = "allow-scripts allow-popups allow-popups-to-escape-sandbox allow-presentation";
const FRAME_HEAD =
  '<!doctype html><base target="_blank"><style>html,body{height:100%;margin:0}body>iframe:only-child{display:block;width:100%;height:100%;border:0}</style>';
const DEFAULT_SIZE = { width: 550, height: 400 };

const textIn = (value: unknown): string | undefined => (typeof value === "string" && value ? value : undefined);

function positive(value: unknown): number | undefined {
  return Number(value) > 0 && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

/** Providers are bound by the largest size that was asked for, but not all of them know. */
function fittedSize(answer: JsonObject, request: EmbedRequest): { width: number; height: number } {
  const width = positive(answer.width) ?? DEFAULT_SIZE.width;
  const height = positive(answer.height) ?? DEFAULT_SIZE.height;
  const scale = Math.min(1, (request.width || width) / width, (request.height || height) / height);
  return { width: Math.round(width * scale), height: Math.round(height * scale) };
}

function listedPlayer(markup: string, { playerHosts = [] }: Provider): string | undefined {
  const tag = readStartTag(markup.trimStart());
  const src = tag?.name === "iframe" ? readAttributes(tag).args.src : undefined;
  const address = src && URL.canParse(src) ? new URL(src) : undefined;
  return address?.protocol === "https:" && playerHosts.includes(address.host) ? address.href : undefined;
}

/** Undefined for an answer that lacks what its type requires. */
export function answerMarkup(answer: JsonObject, request: EmbedRequest, provider: Provider): Html | undefined {
  const title = textIn(answer.title);
  const size = fittedSize(answer, request);
  if (answer.type === "link") return html`<a href="${request.url}">${title ?? request.url}</a>`;
  if (answer.type === "photo") {
    const src = textIn(answer.url);
    if (!src || !/^https?:\/\//i.test(src)) return undefined;
    return html`<a href="${request.url}"><img${htmlAttributes({ src, alt: title ?? provider.name, ...size })}></a>`;
  }
  const markup = textIn(answer.html);
  if (!markup || (answer.type !== "video" && answer.type !== "rich")) return undefined;
  const src = listedPlayer(markup, provider);
  const content = src
    ? { sandbox: `${SANDBOX} allow-same-origin`, src }
    : { sandbox: SANDBOX, srcdoc: FRAME_HEAD + markup };
  const attributes = { title: title ?? provider.name, ...size, frameborder: 0, loading: "lazy", allowfullscreen: true };
  return html`<iframe${htmlAttributes({ ...content, ...attributes })}></iframe>`;
}

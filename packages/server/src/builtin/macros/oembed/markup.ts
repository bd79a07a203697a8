import { nameSet } from "../../../../../shared/src/elements.ts";
import { FITTING_CLASS } from "../../../../../shared/src/fitting-frames.ts";
import { readStartTag } from "../../../../../shared/src/start-tag.ts";
import { type Html, html, htmlAttributes } from "../../../api/html.ts";
import type { JsonObject } from "../../../base/read-body.ts";
import { readAttributes } from "../../../dialects/element.ts";
import { IFRAME_FEATURES } from "../../../policy/presets.ts";
import type { EmbedRequest } from "./embed.ts";
import type { Provider } from "./providers.ts";

/** Without `allow-same-origin`, the provider's scripts can reach neither the page nor its cookies. */
const SANDBOX = "allow-scripts allow-popups allow-popups-to-escape-sandbox allow-presentation";
const FRAME_HEAD =
  '<!doctype html><base target="_blank"><style>html,body{height:100%;margin:0}body>iframe:only-child{display:block;width:100%;height:100%;border:0}</style>';
/** A frame with this head tells the page how tall its content is, for `fitEmbeds`. */
const FITTING_HEAD =
  '<!doctype html><base target="_blank"><style>body{margin:0;display:flow-root}</style><script>new ResizeObserver(()=>parent.postMessage({height:document.documentElement.offsetHeight},"*")).observe(document.documentElement)</script>';
const SAFE_FEATURES = nameSet(IFRAME_FEATURES);
const DEFAULT_SIZE = { width: 550, height: 400 };

const textIn = (value: unknown): string | undefined => (typeof value === "string" && value ? value : undefined);

function positive(value: unknown): number | undefined {
  return Number(value) > 0 && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

type Size = { width: number | "100%"; height: number };

/** Providers are bound by the largest size that was asked for, but not all of them know. */
function fittedSize(given: JsonObject, request: EmbedRequest): Size {
  const largest = request.width || DEFAULT_SIZE.width;
  const height = positive(given.height) ?? DEFAULT_SIZE.height;
  if (String(given.width).endsWith("%")) return { width: "100%", height: Math.min(height, request.height || height) };
  const width = positive(given.width) ?? Math.min(largest, DEFAULT_SIZE.width);
  if (!positive(given.height)) return { width: Math.min(width, largest), height: request.height || height };
  const scale = Math.min(1, largest / width, (request.height || height) / height);
  return { width: Math.round(width * scale), height: Math.round(height * scale) };
}

/** The attributes of the frame that an answer consists of, or that its script would make. */
function frameIn(markup: string): Record<string, string | undefined> {
  const tag = readStartTag(markup.trimStart());
  const attributes = tag ? readAttributes(tag).args : {};
  if (tag?.name === "iframe") return attributes;
  // Inside a sandbox with no origin, Bluesky's script would not hear how tall its frame is.
  const post = /^at:\/\/([\w:.%-]+\/app\.bsky\.feed\.post\/[\w.~:-]+)$/.exec(attributes["data-bluesky-uri"] ?? "")?.[1];
  return post ? { src: `https://embed.bsky.app/embed/${post}?id=post` } : {};
}

/** A player gets its own origin, the harmless features that it asks for, and the page's origin as its referrer. */
function listedPlayer({ src = "", allow = "" }: ReturnType<typeof frameIn>, { playerHosts = [] }: Provider) {
  const address = URL.canParse(src) ? new URL(src) : undefined;
  if (address?.protocol !== "https:" || !playerHosts.includes(address.host)) return undefined;
  const features = allow.split(";").flatMap((feature) => feature.trim().split(/\s/, 1));
  return {
    frame: { sandbox: `${SANDBOX} allow-same-origin`, src: address.href },
    grants: {
      allow: features.filter((feature) => SAFE_FEATURES.has(feature)).join("; ") || undefined,
      referrerpolicy: "strict-origin-when-cross-origin",
    },
  };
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
  const inner = frameIn(markup);
  const player = listedPlayer(inner, provider);
  // Some say a number of pixels, and then make a frame that fills its place.
  const { width, height } = inner.width?.endsWith("%") ? fittedSize({ ...answer, width: inner.width }, request) : size;
  const fitsItself = !request.height && !(positive(answer.height) && (player || inner.src || answer.type === "video"));
  const keepsShape = answer.type === "video" && width !== "100%" && !fitsItself;
  const attributes = {
    ...(player?.frame ?? { sandbox: SANDBOX, srcdoc: (fitsItself ? FITTING_HEAD : FRAME_HEAD) + markup }),
    title: title ?? provider.name,
    width,
    height,
    class: fitsItself ? FITTING_CLASS : undefined,
    style: keepsShape ? `max-width:100%; height:auto; aspect-ratio:${width}/${height}` : "max-width:100%",
    ...player?.grants,
  };
  return html`<iframe${htmlAttributes({ ...attributes, frameborder: 0, loading: "lazy", allowfullscreen: true })}></iframe>`;
}

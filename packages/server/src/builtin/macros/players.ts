import { readStartTag } from "../../../../shared/src/start-tag.ts";
import { type Html, html, htmlAttributes } from "../../api/html.ts";
import { defineMacro, type Macro } from "../../api/macro.ts";
import { readAttributes } from "../../dialects/element.ts";
import { fillTokens } from "./argument-tokens.ts";

const PLAYBACK = {
  loop: { type: "boolean" },
  autoplay: { type: "boolean", label: "Play at once" },
  muted: { type: "boolean" },
  preload: { type: "choice", options: { none: "Nothing", metadata: "Length and size", auto: "The whole file" } },
} as const;

const PICTURE = {
  poster: { type: "url", help: "An image to show until it plays." },
  width: { type: "number", min: 0 },
  height: { type: "number", min: 0 },
} as const;

/** WordPress also takes a file of each type as an argument of that name. */
const FILE_TYPES = {
  audio: {
    mp3: "audio/mpeg",
    m4a: "audio/mp4",
    ogg: "audio/ogg",
    wav: "audio/wav",
    flac: "audio/flac",
    wma: "audio/x-ms-wma",
  },
  video: {
    mp4: "video/mp4",
    m4v: "video/mp4",
    webm: "video/webm",
    ogv: "video/ogg",
    wmv: "video/x-ms-wmv",
    flv: "video/x-flv",
  },
};

const EXTENSIONS = Object.values(FILE_TYPES).flatMap(Object.keys).join("|");
export const MEDIA_FILE = new RegExp(`https?://[^\\s<>"?#/]+/[^\\s<>"?#]+\\.(?:${EXTENSIONS})(?:[?#][^\\s<>"]*)?`);
const WHOLE_MEDIA_FILE = new RegExp(`^${MEDIA_FILE.source}$`, "i");

/** A player for an address that ends like a sound or video file. */
export function playerForFile({ url, ...size }: { url: string; width?: number; height?: number }): Html | undefined {
  if (!WHOLE_MEDIA_FILE.test(url)) return undefined;
  const extension = /\.(\w+)$/.exec(url.replace(/[?#].*/, "").toLowerCase())?.[1] ?? "";
  const name = Object.hasOwn(FILE_TYPES.audio, extension) ? "audio" : "video";
  const picture = name === "video" && { width: size.width || undefined, height: size.height || undefined };
  const attributes = {
    class: `wp-${name}-shortcode`,
    controls: true,
    preload: picture ? "metadata" : "none",
    ...picture,
  };
  return html`<${name}${htmlAttributes(attributes)}><source src="${url}"><a href="${url}">${url}</a></${name}>`;
}

/** Tells `[video clip.mp4]` from prose such as `[video of the storm]`. */
const ADDRESS = /^(?:https?:|\.{0,2}\/|\[)|\.[a-z]\w{1,3}(?:[?#|]|$)/i;

/** WordPress stores subtitles, and sometimes further sources, as elements in the body of `[video]`. */
function tracksIn(body = ""): Html[] {
  return (body.match(/<(?:track|source)\s[^<>]*>/gi) ?? []).map((markup) => {
    const tag = readStartTag(markup);
    const {
      src,
      type,
      kind,
      srclang,
      label,
      default: isDefault,
    } = tag ? readAttributes(tag).args : ({} as Record<string, string>);
    if (tag?.name === "source") return html`<source${htmlAttributes({ src, type })}>`;
    return html`<track${htmlAttributes({ src, kind, srclang, label, default: isDefault })}>`;
  });
}

function player(name: "audio" | "video"): Macro {
  const address = { type: "url", label: "Address", otherNames: Object.keys(FILE_TYPES[name]) } as const;
  const args = { src: address, ...(name === "video" ? PICTURE : {}), ...PLAYBACK } as const;
  return defineMacro({
    name,
    description: name === "audio" ? "A player for a sound file." : "A player for a video file.",
    args: args as typeof args & typeof PICTURE,
    positional: ["src"],
    pure: true,
    ...(name === "video" && { body: "text", bodyLabel: "Subtitle tracks" }),
    async render(call) {
      const { src, poster, width, height, preload = name === "audio" ? "none" : "metadata", ...playback } = call.args;
      const isProse = src === call.rawArgs[0] && !ADDRESS.test(src ?? "");
      const files = Object.entries(FILE_TYPES[name]).map(([key, type]) => ({ url: call.rawArgs[key], type }));
      const isTyped = files.some(({ url }) => url === src);
      // WordPress.com wrote options after a bar: `[audio song.mp3|titles=Song]`.
      const given = [{ url: isProse || isTyped ? undefined : src?.split("|")[0], type: undefined }, ...files].filter(
        ({ url }) => url,
      );
      if (given.length === 0) return void call.warn(`[${name}] has no address, and stays as typed.`, "macro-argument");
      const urls = await Promise.all(given.map(({ url }) => fillTokens(call, String(url))));
      const sources = given.map(({ type }, index) => html`<source${htmlAttributes({ src: urls[index], type })}>`);
      const picture = {
        poster: await fillTokens(call, poster),
        width: width || undefined,
        height: height || undefined,
      };
      const attributes = htmlAttributes({
        class: `wp-${name}-shortcode`,
        controls: true,
        preload,
        ...picture,
        ...playback,
      });
      const element = html`<${name}${attributes}>${sources}${tracksIn(call.bodySource)}<a href="${urls[0]}">${urls[0]}</a></${name}>`;
      return call.alone ? html`<div class="wp-${name}">${element}</div>` : element;
    },
  });
}

export const playerMacros: Macro[] = [player("audio"), player("video")];

import { type Asset, assets, type Macro, MacroError } from "macrobridge/server";
import { request, type Settings } from "./wordpress.ts";

/** The editor's picker and uploads, on WordPress's media library. */

interface Size {
  source_url: string;
  width?: number;
  height?: number;
}

interface Attachment extends Size {
  id: number;
  title: { rendered: string };
  alt_text: string;
  mime_type: string;
  media_details: Partial<Size> & { sizes?: Record<string, Size | undefined> };
}

function toAsset({ id, title, alt_text, mime_type, source_url, media_details }: Attachment): Asset {
  const shown = media_details.sizes?.large ?? { ...media_details, source_url };
  return {
    id: String(id),
    type: /^(image|audio|video)\b/.exec(mime_type)?.[0] ?? "document",
    url: shown.source_url,
    width: shown.width,
    height: shown.height,
    title: new DOMParser().parseFromString(title.rendered, "text/html").body.textContent ?? "",
    alt: alt_text,
    thumbnailUrl: media_details.sizes?.medium?.source_url,
  };
}

/** Brackets too, so that a file's title cannot become a shortcode. */
const escaped = (text: string): string => text.replace(/[&<>"[\]]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** As WordPress's own editor writes it. By the class, WordPress adds an image's other sizes to the page. */
function markupFor({ id, type, url, alt = "", title, width, height }: Asset): string {
  if (type === "audio" || type === "video") return `[${type} src="${url.replace(/["[\]]/g, encodeURIComponent)}"]`;
  if (type !== "image") return `<a href="${escaped(url)}">${escaped(title || url)}</a>`;
  const size = width && height ? ` width="${Number(width)}" height="${Number(height)}"` : "";
  return `<img src="${escaped(url)}" alt="${escaped(alt)}"${size} class="wp-image-${id}">`;
}

export function mediaLibrary(settings: Settings): Macro[] {
  const { mediaRoute, maxUploadBytes, post } = settings;
  if (!mediaRoute) return [];
  const send = (query: Record<string, string>, body?: FormData): Promise<Response> => {
    const url = new URL(mediaRoute);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return request(settings, url, body).catch(({ message }: Error) => Promise.reject(new MacroError(message)));
  };
  const read = async (response: Response): Promise<Asset[]> => ((await response.json()) as Attachment[]).map(toAsset);
  return assets({
    maxUploadBytes,
    insertAs: markupFor,
    load: async (refs) => read(await send({ include: refs.map(({ id }) => Number(id) || 0).join(), per_page: "100" })),
    async search({ query, type = "", cursor = "1", limit }) {
      const media_type = type === "document" ? "application" : type;
      const response = await send({ search: query, media_type, page: cursor, per_page: String(Math.min(limit, 100)) });
      const hasMore = Number(cursor) < Number(response.headers.get("x-wp-totalpages"));
      return { assets: await read(response), next: hasMore ? String(Number(cursor) + 1) : undefined };
    },
    async upload(file) {
      const form = new FormData();
      form.set("file", file);
      return toAsset(await (await send({ post: String(post) }, form)).json());
    },
  });
}

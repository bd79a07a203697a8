import { type Html, html, htmlAttributes } from "../../../api/html.ts";
import type { MacroCall } from "../../../api/macro.ts";
import { alignmentClass } from "../../filters/align.ts";
import { classList, figure } from "../figure.ts";
import { type AssetLibrary, titleOf } from "./library.ts";
import type { Asset } from "./options.ts";

/** What an author asked for in one use of an asset, whatever the dialect. */
export interface Display {
  mode: string;
  align?: string;
  alt?: string;
  title?: string;
  caption?: Html;
  link?: string;
  width?: number;
  height?: number;
  /** Whether the output must be a block element. */
  block?: boolean;
  /** For the outermost element and the link. The policy has allowed them. */
  attributes?: Record<string, string>;
  linkAttributes?: Record<string, string>;
  overrides: Readonly<Record<string, unknown>>;
}

function sizeOf(
  asset: Asset,
  display: Display,
  largest = Number.POSITIVE_INFINITY,
): { width?: number; height?: number } {
  const ratio = asset.width && asset.height ? asset.width / asset.height : undefined;
  if (display.width) {
    return { width: display.width, height: display.height ?? (ratio && Math.round(display.width / ratio)) };
  }
  if (display.height) return { width: ratio && Math.round(display.height * ratio), height: display.height };
  const width = Math.min(asset.width || largest, largest);
  return Number.isFinite(width) ? { width, height: ratio && Math.round(width / ratio) } : {};
}

function standardMarkup(asset: Asset, display: Display, library: AssetLibrary, classes: string | undefined): Html {
  const mode = library.modes[display.mode];
  const size = sizeOf(asset, display, mode?.width);
  const title = display.title || titleOf(asset);
  if (asset.type === "image") {
    const src = mode?.url?.(asset) ?? asset.url;
    const alt = display.alt ?? asset.alt ?? "";
    return html`<img${htmlAttributes({ src, alt, title: display.title || undefined, ...size, class: classes })}>`;
  }
  if (asset.type === "audio" || asset.type === "video") {
    const own = asset.type === "video" ? { poster: asset.thumbnailUrl, ...size } : {};
    const attributes = htmlAttributes({
      src: asset.url,
      controls: true,
      preload: "metadata",
      title,
      ...own,
      class: classes,
    });
    return html`<${asset.type}${attributes}></${asset.type}>`;
  }
  const target = display.link ? { href: display.link } : { href: asset.url, type: asset.mimeType };
  return html`<a${htmlAttributes({ ...display.linkAttributes, ...target, class: classes })}>${title}</a>`;
}

/** An asset in its view mode, inside its link, inside its figure. */
export async function renderAsset(
  asset: Asset,
  display: Display,
  library: AssetLibrary,
  call: Pick<MacroCall, "context">,
): Promise<Html> {
  const { mode, align, caption, link, block, overrides } = display;
  const { class: ownClass, ...attributes } = display.attributes ?? {};
  const outerClass = classList(ownClass, alignmentClass(align));
  const custom = await library.modes[mode]?.render?.(asset, {
    mode,
    alt: display.alt ?? asset.alt ?? "",
    title: display.title || titleOf(asset),
    overrides,
    // Reading the context can make a result personal, so only a mode that wants it does so.
    get context() {
      return call.context;
    },
  });
  const classes = classList("asset", `asset-${asset.type}`, `asset-${mode}`, !caption && !block && outerClass);
  const shown = custom ?? standardMarkup(asset, display, library, classes);
  // A link around a player would take its clicks, and a document is a link already.
  const linked =
    link && (custom || asset.type === "image")
      ? html`<a${htmlAttributes({ ...display.linkAttributes, href: link })}>${shown}</a>`
      : shown;
  if (caption) return figure(linked, caption, align, { ...attributes, class: ownClass });
  if (!block && !(custom && outerClass)) return linked;
  return html`<div${htmlAttributes({ ...attributes, class: classList("media", outerClass) })}>${linked}</div>`;
}

import { html } from "../../../api/html.ts";
import { defineMacro } from "../../../api/macro.ts";
import { type AssetLibrary, type AssetMacro, titleOf } from "./library.ts";
import { renderAsset } from "./markup.ts";
import type { Asset } from "./options.ts";

const idsIn = (written: unknown): string[] => String(written ?? "").match(/[^\s,]+/g) ?? [];

/** `orderby="rand"` keeps the written order, so that the editor shows what is published. */
function arrange(assets: Asset[], { orderby, order }: Readonly<Record<string, unknown>>): Asset[] {
  const key = String(orderby).toLowerCase();
  if (key !== "title" && key !== "id") return assets;
  const sortKey = (asset: Asset): string => (key === "id" ? String(asset.id) : titleOf(asset));
  const sorted = assets.toSorted((a, b) => sortKey(a).localeCompare(sortKey(b), "en", { numeric: true }));
  return String(order).toLowerCase() === "desc" ? sorted.reverse() : sorted;
}

/** WordPress's `[gallery ids="4,9"]`, with the class names that its themes style. */
export function galleryMacro(library: AssetLibrary): AssetMacro {
  const macro = defineMacro({
    name: "gallery",
    description: "Several images from the library, in columns.",
    display: "block",
    args: {
      ids: { type: "assets", label: "Images", assetType: "image" },
      columns: { type: "number", integer: true, min: 0, default: 3 },
      size: { ...library.modeField, default: library.modeOr("thumbnail") },
      link: {
        type: "choice",
        label: "Link to",
        options: { file: "The image", none: "Nothing" },
        aliases: { post: "file", attachment: "file" },
        default: "file",
      },
    },
    async render(call) {
      const { args, rawArgs } = call;
      const ids = args.ids?.length ? args.ids : idsIn(rawArgs.include);
      let assets: Asset[];
      if (ids.length > 0) {
        const loaded = await Promise.all(ids.map((id) => library.load(call, { id })));
        const missing = ids.filter((_, index) => !loaded[index]);
        if (missing.length > 0) call.warn(`There is no asset ${missing.join(", ")}.`, "asset-missing");
        assets = loaded.filter((asset) => asset !== undefined);
      } else {
        const excluded = new Set(idsIn(rawArgs.exclude));
        const attached = (await library.options.attached?.(idsIn(rawArgs.id)[0], call.context)) ?? [];
        assets = attached.filter(({ id }) => !excluded.has(String(id)));
        call.dependsOn({ tags: ["asset:attached", ...assets.map(({ id }) => `asset:${id}`)], maxAge: library.maxAge });
        if (assets.length === 0) call.warn("The gallery has no images.", "gallery-empty");
      }
      const denied = assets.filter((asset) => asset.denied).map(({ id }) => id);
      if (denied.length > 0) call.warn(`Access to asset ${denied.join(", ")} is denied.`, "asset-denied");

      const visible = assets.filter((asset) => !asset.denied);
      const items = arrange(visible, rawArgs).map(async (asset) => {
        const display = { mode: args.size, link: args.link === "file" ? asset.url : undefined, overrides: {} };
        const shown = await renderAsset(asset, display, library, call);
        const caption =
          asset.caption && html`<figcaption class="wp-caption-text gallery-caption">${asset.caption}</figcaption>`;
        return html`<figure class="gallery-item"><div class="gallery-icon">${shown}</div>${caption}</figure>`;
      });
      if (items.length === 0) return "";
      const classes = `gallery gallery-columns-${args.columns} gallery-size-${args.size}`;
      return html`<div class="${classes}">${await Promise.all(items)}</div>`;
    },
  });
  return { ...macro, library, argsFor: ({ id }) => ({ ids: [id] }) };
}

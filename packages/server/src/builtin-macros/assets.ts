import { alignmentClass } from "../builtin-filters/align.ts";
import { assetDialect } from "../dialects/asset.ts";
import { MacroError } from "../errors.ts";
import { readable } from "../fields.ts";
import { html, htmlAttributes } from "../html.ts";
import { defineMacro, type Macro } from "../macros/define.ts";
import { ALIGN_FIELD, classList, figure } from "./figure.ts";

export interface Asset {
  id: string;
  type: string;
  url: string;
  title?: string;
  alt?: string;
  width?: number;
  height?: number;
}

export interface AssetMode {
  label?: string;
  /** The largest width of an image, in pixels. */
  width?: number;
}

export interface AssetOptions<Context> {
  /** Called once for each document, with every id in it. Answers in any order, and leaves out what is missing. */
  load(ids: string[], context: Context): readonly Asset[] | Promise<readonly Asset[]>;
  modes?: Readonly<Record<string, AssetMode>>;
}

/** Assets from the host's own library: `[[asset:image:42 {"mode":"thumbnail"}]]`. */
export function assets<Context = unknown>(options: AssetOptions<Context>): Macro<Context>[] {
  const { modes = { full: {} } } = options;
  const names = Object.keys(modes);
  const loadInOrder = async (ids: string[], context: Context): Promise<(Asset | undefined)[]> => {
    const found = new Map((await options.load(ids, context)).map((asset) => [String(asset.id), asset]));
    return ids.map((id) => found.get(id));
  };
  const args = {
    id: { type: "asset", label: "Asset", required: true },
    mode: {
      type: "choice",
      options: Object.fromEntries(names.map((name) => [name, modes[name]?.label ?? readable(name)])),
      default: names.includes("full") ? "full" : (names[0] ?? "full"),
    },
    align: ALIGN_FIELD,
    alt: { type: "text", label: "Alternative text" },
    caption: { type: "richText" },
    link: { type: "url" },
  } as const;
  return [
    defineMacro<typeof args, Context>({
      name: "asset",
      description: "An image or file from the library.",
      dialect: assetDialect,
      args,
      async render({ args: { id, mode, align, alt, caption, link }, load, dependsOn }) {
        dependsOn({ tags: [`asset:${id}`] });
        const asset = await load(loadInOrder, id);
        if (!asset) throw new MacroError(`There is no asset ${id}.`, { code: "asset-missing", argument: "id" });
        const width = asset.width && Math.min(asset.width, modes[mode]?.width ?? asset.width);
        const height = width && asset.width && asset.height && Math.round((asset.height * width) / asset.width);
        const classes = classList("asset", `asset-${mode}`, !caption && alignmentClass(align));
        const image = html`<img${htmlAttributes({ src: asset.url, alt: alt ?? asset.alt ?? "", width, height, class: classes })}>`;
        const linked = link ? html`<a href="${link}">${image}</a>` : image;
        return caption ? figure(linked, caption, align) : linked;
      },
    }),
  ];
}

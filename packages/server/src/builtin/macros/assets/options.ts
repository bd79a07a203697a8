import type { Html } from "../../../api/html.ts";

/** How stored text names an asset: by one of its two keys. */
export interface AssetRef {
  id?: string;
  uuid?: string;
  /** Set where `<drupal-entity>` embeds something other than media or a file, such as `node`. */
  entityType?: string;
}

/** An image or file in the host's library. */
export interface Asset {
  id: string;
  uuid?: string;
  /** `image`, `audio` and `video` are shown. Any other type, such as `document`, is linked to. */
  type: string;
  url: string;
  title?: string;
  alt?: string;
  /** Plain text, shown in galleries. */
  caption?: string;
  width?: number;
  height?: number;
  mimeType?: string;
  /** For the picker, and the poster of a video. */
  thumbnailUrl?: string;
  /** This caller may not see it. */
  denied?: boolean;
  /** Repeats the `entityType` that it was asked for with, since the ids of two types may be the same. */
  entityType?: string;
}

/** One use of an asset, as a view mode's `render` sees it. */
export interface AssetUse<Context = unknown> {
  mode: string;
  /** The author's override, or else the asset's own. */
  alt: string;
  title: string;
  /** Every option as written, undeclared ones too. These are author input. */
  overrides: Readonly<Record<string, unknown>>;
  context: Context;
}

/** One way to show assets, such as `thumbnail`, which authors choose by name. */
export interface AssetMode<Context = unknown> {
  label?: string;
  /** The largest width of an image or video, in pixels. */
  width?: number;
  /** The address of an image at this size. */
  url?(asset: Asset): string;
  /** Replaces the standard markup, unless it returns undefined. Link, caption and alignment go around it. */
  render?(asset: Asset, use: AssetUse<Context>): Html | undefined | Promise<Html | undefined>;
}

/** What the picker asks for. An empty `query` lists everything. */
export interface AssetSearch {
  query: string;
  type?: string;
  /** The `next` of the page before. It comes back from the client. */
  cursor?: string;
  limit: number;
}

type Answer<Value> = Value | Promise<Value>;

/** Connects `assets` to a media library. A callback throws `MacroError` to refuse with a message for the author. */
export interface AssetOptions<Context = unknown> {
  /** Called once for each document, with every asset in it. Answers in any order, and leaves out what is missing. */
  load(refs: AssetRef[], context: Context): Answer<readonly Asset[]>;
  /**
   * Lets the cache keep an asset's markup for this many seconds, or until its tag `asset:<id>` is invalidated, and show
   * it to every reader. `Infinity` leaves it to the tag. By default, assets are loaded for each render.
   */
  maxAge?: number;
  /** The default mode is `full`, or else the first. */
  modes?: Readonly<Record<string, AssetMode<Context>>>;
  search?(search: AssetSearch, context: Context): Answer<{ assets: readonly Asset[]; next?: string }>;
  /** Stores a file. Its name and type are the client's word: check its content. */
  upload?(file: File, context: Context): Answer<Asset>;
  /** The default is 20 MiB. */
  maxUploadBytes?: number;
  /** The images of a `[gallery]` without ids: those of the post that it names, or else of the current one. */
  attached?(postId: string | undefined, context: Context): Answer<readonly Asset[]>;
  /** The syntax in which new assets are written, `asset` by default. A function returns the stored text itself. */
  insertAs?: "asset" | "media" | "drupal-media" | "drupal-entity" | ((asset: Asset) => string);
}

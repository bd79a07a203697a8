/* The playground with no server: the demo's macros and formats, in a renderer in the page. */

import { createRenderer } from "macrobridge/server";
import { startPlayground } from "../client/playground.ts";
import { SITE_FORMATS } from "../server/formats.ts";
import { type PageContext, siteMacros } from "../server/macros.ts";
import type { Article } from "../server/store/articles.ts";
import type { StoredAsset } from "../server/store/assets.ts";
import type { SiteFormats } from "../server/store/formats.ts";

export interface SiteData {
  formats: SiteFormats["formats"];
  assets: StoredAsset[];
  articles: Article[];
}

/** The demo's samples, which the build fills in. */
declare const SITE_DATA: SiteData;

const { formats, assets, articles } = SITE_DATA;
const findArticle = (id: string | number): Article | undefined => articles.find((one) => String(one.id) === String(id));
const relative = (addresses?: readonly string[]) => addresses?.map((address) => `.${address}`);

const macros = siteMacros(
  {
    load: (references) => assets.filter(({ id, uuid }) => references.some((ref) => ref.id === id || ref.uuid === uuid)),
    search: ({ query, type }) => ({
      assets: assets.filter(
        (asset) => (!type || asset.type === type) && asset.title.toLowerCase().includes(query.toLowerCase()),
      ),
    }),
  },
  { list: () => articles, find: findArticle },
  "./",
)
  .flat()
  .map((macro) => ({ ...macro, styles: relative(macro.styles), scripts: relative(macro.scripts) }));

const renderer = createRenderer<PageContext>({ macros, formats: { ...SITE_FORMATS, ...formats } });
const context: PageContext = {
  role: "author",
  userName: "Guest",
  siteUrl: location.origin,
  title: "A sample article",
  author: "Guest",
};

startPlayground({
  connection: { renderer: renderer.handler({ authorize: () => ({ formats: "all", context }) }) },
  inspect: (source, format) => renderer.inspect(source, { format, context }),
  article: async (id) => findArticle(id) as Article,
});

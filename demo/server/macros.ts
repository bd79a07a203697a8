import { type AssetOptions, assets, defineMacro, html, MacroError, tagPair, tokens } from "macrobridge/server";
import type { Role } from "./roles.ts";
import { shortcodes } from "./shortcodes.ts";
import type { Article, Articles } from "./store/articles.ts";
import { tab, tabs } from "./tabs.ts";

export const SITE_NAME = "Harbour Post";
export const SLOGAN = "News from the water's edge";

/** What macros and filters know of a request. The cache keeps results apart by the keys that they read. */
export interface PageContext {
  role: Role;
  userName: string;
  siteUrl: string;
  title: string;
  author: string;
}

export const siteTokens = tokens<PageContext>(
  {
    site: { name: SITE_NAME, slogan: SLOGAN, url: ({ siteUrl }) => siteUrl },
    node: { title: ({ title }) => title, author: { name: ({ author }) => author } },
    user: { name: ({ userName }) => userName },
  },
  {
    pure: true,
    descriptions: {
      "site:name": "The name of the site",
      "site:slogan": "The line under the site's name",
      "site:url": "The site's address, with no final slash",
      "node:title": "The title of this article",
      "node:author:name": "Who wrote this article",
      "user:name": "Whoever is reading",
    },
  },
);

const tip = tagPair({
  name: "tip",
  description: "A piece of advice that stands out.",
  args: { title: { type: "text" } },
  before: '<div class="tip" role="note">{{#title}}<strong class="tip-title">{{title}}</strong>{{/title}}',
  after: "</div>",
  inline: {
    before: '<span class="tip">{{#title}}<strong class="tip-title">{{title}}</strong> {{/title}}',
    after: "</span>",
  },
});

/** The database on the server, and plain data in the static playground. */
type Library = Pick<AssetOptions<PageContext>, "load" | "search" | "upload" | "maxUploadBytes">;
type Stories = Pick<Articles, "list" | "find">;

const assetMacros = (library: Library) =>
  assets<PageContext>({
    modes: { thumbnail: { width: 240 }, medium: { width: 420 }, full: {} },
    // `Site` invalidates an asset's tag whenever the asset changes.
    maxAge: Number.POSITIVE_INFINITY,
    ...library,
  });

/** Its choices come from the database. It declares nothing to the cache, so a new title shows at once. */
function storyLink(articles: Stories) {
  const toChoice = ({ id, title, author }: Article) => ({ value: String(id), label: title, description: author });
  return defineMacro({
    name: "story",
    description: "A link to another article, by its current title.",
    args: {
      id: {
        type: "lookup",
        label: "Article",
        required: true,
        search: (query) =>
          articles
            .list()
            .filter(({ title }) => title.toLowerCase().includes(query.toLowerCase()))
            .map(toChoice),
        find(id) {
          const article = articles.find(id);
          return article && toChoice(article);
        },
      },
    },
    render({ args }) {
      const article = articles.find(args.id);
      if (!article) throw new MacroError("There is no such article.", { argument: "id" });
      return html`<a href="/articles/${article.id}">${article.title}</a>`;
    },
  });
}

export const siteMacros = (library: Library, articles: Stories, root = "/") => [
  siteTokens,
  assetMacros(library),
  tip,
  tabs,
  tab,
  storyLink(articles),
  shortcodes(root),
];

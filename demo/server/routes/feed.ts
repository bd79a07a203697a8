import { Hono } from "hono";
import { html } from "hono/html";
import { SITE_NAME, SLOGAN } from "../macros.ts";
import { ROLES } from "../roles.ts";
import { contextOf, type Site } from "../site.ts";
import type { Article } from "../store/articles.ts";

const ITEMS = 20;

/** XML has no way to write these characters, not even escaped. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function feedRoutes(site: Site): Hono {
  async function item(article: Article, request: Request) {
    // Feed readers share what they fetch, so it is written for nobody in particular.
    const context = { ...contextOf(request, article), role: "visitor", userName: ROLES.visitor.userName } as const;
    const options = { format: article.format, context, output: "xhtml" } as const;
    const rendered = await site.current().feedRenderer.render(article.source, options);
    const link = `${context.siteUrl}/articles/${article.id}`;
    return html`
    <item>
      <title>${article.title}</title>
      <link>${link}</link>
      <guid>${link}</guid>
      <dc:creator>${article.author}</dc:creator>
      <pubDate>${new Date(article.createdAt).toUTCString()}</pubDate>
      <description>${rendered.html}</description>
    </item>`;
  }

  return new Hono().get("/feed.xml", async (c) => {
    const { siteUrl } = contextOf(c.req.raw);
    const newest = site.articles.list().slice(0, ITEMS);
    const items = await Promise.all(newest.map((article) => item(article, c.req.raw)));
    const feed = await html`<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel>
    <title>${SITE_NAME}</title>
    <link>${siteUrl}/</link>
    <description>${SLOGAN}</description>
    <language>en</language>
    <atom:link href="${siteUrl}/feed.xml" rel="self" type="application/rss+xml"/>${items}
  </channel>
</rss>
`;
    return c.body(feed.replace(NOT_XML, "\ufffd"), 200, { "content-type": "application/rss+xml; charset=utf-8" });
  });
}

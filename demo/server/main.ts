import { mkdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { html, raw } from "hono/html";
import Database from "libsql";
import { bundle } from "./bundle.ts";
import { renderer, type Visitor } from "./renderer.ts";

const dataFolder = fileURLToPath(new URL("../data/", import.meta.url));
mkdirSync(dataFolder, { recursive: true });
const database = new Database(process.env.DEMO_DATABASE ?? `${dataFolder}demo.db`);
database.exec("CREATE TABLE IF NOT EXISTS articles (id INTEGER PRIMARY KEY, title TEXT, format TEXT, source TEXT)");
database.prepare("INSERT OR IGNORE INTO articles VALUES (1, ?, 'classic', ?)").run(
  "The pier opens again",
  `[[asset:image:42 {"mode":"thumbnail","align":"left"}]] After two winters behind fences, the pier opens on Saturday. [site:name] walked it first.

[tip title="Low tide"]Wear boots &amp; bring a coat.[/tip]

The caf&eacute; at the far end opens at nine.`,
);

interface Article {
  id: number;
  title: string;
  format: string;
  source: string;
}

const scripts = await bundle(new URL("../client/main.ts", import.meta.url));
const visitorOf = (request: Request): Visitor => ({ name: "Guest", siteUrl: new URL(request.url).origin });
const findArticle = (id: string): Article | undefined =>
  database.prepare("SELECT * FROM articles WHERE id = ?").get(id) as Article | undefined;
const page = (title: string, content: unknown) =>
  html`<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title><link rel="stylesheet" href="/theme.css"><script type="module" src="/js/main.js"></script><main><h1>${title}</h1>${content}</main></html>`;

const editorHandler = renderer.handler({ authorize: (request) => ({ formats: "all", context: visitorOf(request) }) });
const app = new Hono()
  .all("/macrobridge/*", (c) => editorHandler(c.req.raw))
  .get("/", (c) => c.redirect("/articles/1"))
  .get("/js/:file", (c) => c.body(scripts.get(c.req.param("file")) ?? "", 200, { "content-type": "text/javascript" }))
  .get("/theme.css", async (c) =>
    c.body(await readFile(new URL("../public/theme.css", import.meta.url)), 200, { "content-type": "text/css" }),
  )
  .get("/img/pier.svg", async (c) =>
    c.body(await readFile(new URL("../public/img/pier.svg", import.meta.url)), 200, {
      "content-type": "image/svg+xml",
    }),
  )
  .get("/playground", (c) => c.html(page("Playground", html`<div id="playground"></div>`)))
  .get("/articles/:id", async (c) => {
    const article = findArticle(c.req.param("id"));
    if (!article) return c.notFound();
    const result = await renderer.render(article.source, { format: article.format, context: visitorOf(c.req.raw) });
    const buttons = html`<p><button id="edit">Edit</button> <button id="save" hidden>Save</button></p>`;
    return c.html(
      page(article.title, html`${buttons}<div class="prose" data-article="${article.id}">${raw(result.html)}</div>`),
    );
  })
  .get("/api/articles/:id", (c) => c.json(findArticle(c.req.param("id")) ?? null))
  .put("/api/articles/:id", async (c) => {
    database.prepare("UPDATE articles SET source = ? WHERE id = ?").run((await c.req.json()).source, c.req.param("id"));
    return c.json({});
  });

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 3000) }, ({ port }) => {
  console.log(`The demo is at http://127.0.0.1:${port}`);
});

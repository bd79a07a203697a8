import { type Context, Hono } from "hono";
import { articleFormPage, articlePage, revisionsPage } from "../pages/article.ts";
import { homePage } from "../pages/home.ts";
import { found, Refusal, singleLine } from "../refusal.ts";
import { ROLES, type Role, requireWriter, roleOf } from "../roles.ts";
import type { Site } from "../site.ts";
import type { Article, Writing } from "../store/articles.ts";
import { readJson, requireText } from "./body.ts";

export function articleRoutes(site: Site): Hono {
  const articleOf = (c: Context): Article => found(site.articles.find(c.req.param("id") ?? ""), "article");

  function requireFormat(role: Role, name: string): void {
    const format = site.format(name);
    if (!format) throw new Refusal(400, `There is no format "${name}".`);
    if (!site.mayUse(role, name)) throw new Refusal(403, `Only administrators can write in “${format.label}”.`);
  }

  /** The caller's role, if it may write this article or, without one, a new article. */
  function writerOf(c: Context, article?: Article): Role {
    const role = roleOf(c.req.raw);
    requireWriter(role);
    if (article) requireFormat(role, article.format);
    return role;
  }

  async function checkWriting(c: Context, body: Record<string, unknown>, author: string): Promise<Writing> {
    const writing = {
      title: singleLine(body.title, "title"),
      format: requireText(body, "format"),
      source: requireText(body, "source"),
    };
    requireFormat(roleOf(c.req.raw), writing.format);
    // A text beyond the renderer's limits is refused here, while its author still has it.
    const { overLimit, diagnostics } = await site.render({ ...writing, author }, c.req.raw);
    if (overLimit) throw new Refusal(413, diagnostics.map(({ message }) => message).join(" "));
    return writing;
  }

  async function shown(c: Context, article: Article) {
    const { html, styles, scripts } = await site.render(article, c.req.raw);
    return { article, format: found(site.format(article.format), "format"), html, styles, scripts };
  }

  return new Hono()
    .get("/", async (c) => homePage(c, await Promise.all(site.articles.list().map((article) => shown(c, article)))))
    .get("/articles", (c) => c.redirect("/"))
    .get("/articles/new", (c) => articleFormPage(c, site.formatsFor(writerOf(c))))
    .get("/articles/:id", async (c) => {
      const article = articleOf(c);
      return articlePage(c, await shown(c, article), site.mayUse(roleOf(c.req.raw), article.format));
    })
    .get("/articles/:id/edit", (c) => {
      const article = articleOf(c);
      return articleFormPage(c, site.formatsFor(writerOf(c, article)), article);
    })
    .get("/articles/:id/revisions", (c) => {
      const article = articleOf(c);
      writerOf(c);
      return revisionsPage(c, article, site.articles.revisions(article.id));
    })
    .get("/api/articles/:id", (c) => c.json(articleOf(c)))
    .post("/api/articles", async (c) => {
      const { userName } = ROLES[writerOf(c)];
      const id = site.articles.create(await checkWriting(c, await readJson(c), userName), userName);
      return c.json(site.articles.find(id), 201);
    })
    .put("/api/articles/:id", async (c) => {
      const before = articleOf(c);
      const { userName } = ROLES[writerOf(c, before)];
      const body = await readJson(c);
      if (!Number.isInteger(body.revision)) {
        throw new Refusal(400, '"revision" must be the number of the revision that was edited.');
      }
      const writing = await checkWriting(c, { ...before, ...body }, before.author);
      const outcome = site.articles.save(before.id, writing, Number(body.revision), userName);
      const article = articleOf(c);
      if (outcome === "published") return c.json({ ...article, html: (await shown(c, article)).html });
      const message = `${article.savedBy} saved a newer revision while you were writing. Yours is kept, but not published.`;
      return c.json({ error: { message, newerRevision: article.revision } }, 409);
    });
}

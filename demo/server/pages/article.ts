import type { Context } from "hono";
import { html, raw } from "hono/html";
import { roleOf } from "../roles.ts";
import type { FormatDescription } from "../site.ts";
import type { Article, Revision } from "../store/articles.ts";
import { page } from "./layout.ts";
import { editabilityBadge, field, formatOptions, heading, helpAddress, type Markup, time } from "./parts.ts";

export interface ShownArticle {
  article: Article;
  format: FormatDescription;
  /** The renderer's output. */
  html: string;
  styles: string[];
  scripts: string[];
}

/** What the page's script starts from. Text in JSON keeps its line ends, which text in HTML does not. */
const stateOf = ({ id, revision, title, format, source }: Partial<Article>): string =>
  JSON.stringify({ id, revision, title, format, source });

function actionBar({ article, format }: ShownArticle, mayEdit: boolean): Markup {
  const actions = mayEdit
    ? html`<div class="links" data-while="reading">
          <a href="/articles/${article.id}/revisions">Revisions</a>
          <a href="/articles/${article.id}/edit">Open in form</a>
        </div>
        <button type="button" class="button primary" id="edit" data-while="reading">Edit</button>
        <button type="button" class="button" id="cancel" data-while="editing" hidden>Discard</button>
        <button type="button" class="button primary" id="save" data-while="editing" hidden>Save</button>
        <div class="tools"><div id="tools"></div></div>`
    : html`<span class="hint">For administrators only</span>`;
  return html`<div class="action-bar"><div class="wide">
    <div class="about">
      <a class="format-link" href="${helpAddress(format.name)}">${format.label}</a>${editabilityBadge(format.editability)}
    </div>
    ${actions}
  </div></div>`;
}

export function articlePage(c: Context, shown: ShownArticle, mayEdit: boolean) {
  const { article } = shown;
  return page(
    c,
    { title: article.title, section: "Articles", styles: shown.styles, scripts: shown.scripts },
    html`${roleOf(c.req.raw) !== "visitor" && actionBar(shown, mayEdit)}
    <article class="column story" ${mayEdit && html`data-edit-in-place="${stateOf(article)}"`}>
      <header>
        <h1 class="headline">${article.title}</h1>
        <p class="byline">By ${article.author} · ${time(article.createdAt)}</p>
      </header>
      <div class="prose">${raw(shown.html)}</div>
    </article>`,
  );
}

export function articleFormPage(c: Context, formats: FormatDescription[], article?: Article) {
  const title = article ? "Edit article" : "New article";
  const usual = formats.find(({ name }) => name === "classic") ?? formats[0];
  const writing = article ?? { title: "", format: usual?.name ?? "", source: "" };
  return page(
    c,
    { title, section: "Articles" },
    html`<div class="column form-column">
      ${heading(title)}
      <form class="stack" data-article-form="${stateOf(writing)}">
        ${field(
          "title",
          "Title",
          html`<input class="input title-input" id="title" name="title" value="${writing.title}" required maxlength="200" autocomplete="off">`,
          html`<code>[node:title]</code> in the text follows this as you type.`,
        )}
        ${field("source", "Text", html`<textarea class="input" id="source" name="source" rows="16" autocomplete="off"></textarea>`)}
        <div class="form-foot">
          ${field(
            "format",
            "Format",
            html`<select class="input" id="format" name="format" autocomplete="off">${formatOptions(formats, writing.format)}</select>`,
          )}
          <a id="format-help" href="${helpAddress(writing.format)}">Help with this format</a>
          <div class="row">
            <a class="button" href="${article ? `/articles/${article.id}` : "/"}">Back</a>
            <button class="button primary">Save</button>
          </div>
        </div>
      </form>
    </div>`,
  );
}

function revisionCard(article: Article, revision: Revision, index: number): Markup {
  const published = revision.revision === article.revision;
  const restore = JSON.stringify({
    title: revision.title,
    format: revision.format,
    source: revision.source,
    revision: article.revision,
  });
  return html`<section class="card stack">
    <div class="row">
      <h2 class="section-title">Revision ${revision.revision}</h2>
      ${published && html`<span class="badge wysiwyg">Published</span>`}
      ${revision.refused && html`<span class="badge warning">Not published: it was written over a newer revision</span>`}
    </div>
    <p class="byline">“${revision.title}” · ${revision.savedBy} · ${time(revision.savedAt, { clock: true })}</p>
    <details class="fold" ${index < 2 && "open"}><summary>Source</summary><pre class="code">\n${revision.source}</pre></details>
    ${!published && html`<div><button type="button" class="button" data-publish="${restore}" data-article="${article.id}">Publish revision ${revision.revision}</button></div>`}
  </section>`;
}

export function revisionsPage(c: Context, article: Article, revisions: Revision[]) {
  return page(
    c,
    { title: `Revisions of ${article.title}`, section: "Articles" },
    html`<div class="wide">
      ${heading("Revisions", html`Every save of <a href="/articles/${article.id}">${article.title}</a>, newest first.`)}
      <div class="panes">${revisions.map((revision, index) => revisionCard(article, revision, index))}</div>
    </div>`,
  );
}

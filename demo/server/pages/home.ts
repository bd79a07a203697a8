import type { Context } from "hono";
import { html } from "hono/html";
import { parseHTML } from "linkedom";
import { SLOGAN } from "../macros.ts";
import { roleOf } from "../roles.ts";
import type { ShownArticle } from "./article.ts";
import { page } from "./layout.ts";
import { heading, type Markup, time } from "./parts.ts";

const TEASER_LENGTH = 130;

function shorten(text: string): string {
  return text.length <= TEASER_LENGTH ? text : `${text.slice(0, TEASER_LENGTH).replace(/[\s,.:;]+\S*$/, "")}…`;
}

/** The article's first picture and first words. */
function tile({ article, format, html: rendered }: ShownArticle): Markup {
  const { document } = parseHTML(`<html><body>${rendered}</body></html>`);
  const picture = document.querySelector("img[src]")?.getAttribute("src");
  const words = [...document.querySelectorAll("p")].map(({ textContent }) => textContent.trim()).find(Boolean) ?? "";
  return html`<li class="tile">
    ${picture ? html`<img class="tile-picture" src="${picture}" alt="">` : html`<div class="tile-picture"><img src="/img/logo.svg" alt="" width="64" height="64"></div>`}
    <div class="tile-text">
      <h2><a href="/articles/${article.id}">${article.title}</a></h2>
      <p class="muted">${shorten(words)}</p>
      <div class="row"><p class="byline">${time(article.createdAt)}</p><span class="badge ${format.editability}">${format.label}</span></div>
    </div>
  </li>`;
}

export function homePage(c: Context, articles: ShownArticle[]) {
  const writes = roleOf(c.req.raw) !== "visitor";
  const introduction = writes
    ? "Open an article and press Edit. The page itself becomes the editor: click a picture, a tip or the site's name to change it."
    : "You are reading as a visitor. Switch the demo role to Author to change an article.";
  return page(
    c,
    { title: "Articles", section: "Articles" },
    html`<div class="wide">
      ${heading(SLOGAN, introduction, writes && html`<a class="button primary" href="/articles/new">New article</a>`)}
      <ul class="tiles">${articles.map(tile)}</ul>
    </div>`,
  );
}

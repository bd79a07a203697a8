import type { Context } from "hono";
import { html } from "hono/html";
import { SITE_NAME, SLOGAN } from "../macros.ts";
import { ROLES, roleOf } from "../roles.ts";
import { heading, type Markup } from "./parts.ts";

const SECTIONS = {
  Articles: "/",
  Assets: "/assets",
  Formats: "/formats",
  Playground: "/playground",
  Help: "/help",
};

interface PageOptions {
  title: string;
  section?: keyof typeof SECTIONS;
  /** What the macros on the page need. */
  styles?: string[];
  scripts?: string[];
}

function roleSwitch(c: Context): Markup {
  const { pathname, search } = new URL(c.req.url);
  const current = roleOf(c.req.raw);
  return html`<form class="roles" method="post" action="/role" aria-labelledby="roles-label">
    <span id="roles-label">Demo role:</span>
    <input type="hidden" name="back" value="${c.req.method === "GET" ? pathname + search : "/"}">
    ${Object.entries(ROLES).map(
      ([role, { label }]) =>
        html`<button name="role" value="${role}" aria-pressed="${String(role === current)}">${label}</button>`,
    )}
  </form>`;
}

/** Hono's `html` template escapes every value that is not itself markup. */
export function page(
  c: Context,
  { title, section, styles = [], scripts = [] }: PageOptions,
  content: Markup,
): Response | Promise<Response> {
  // Pages differ by role, and an article's page names the revision that an edit starts from.
  c.header("cache-control", "no-store");
  const links = Object.entries(SECTIONS).map(
    ([name, address]) => html`<a href="${address}" ${name === section && html`aria-current="true"`}>${name}</a>`,
  );
  return c.html(html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · ${SITE_NAME}</title>
  <link rel="icon" href="/img/logo.svg">
  <link rel="stylesheet" href="/theme.css">
  <link rel="stylesheet" href="/site.css">
  ${styles.map((href) => html`<link rel="stylesheet" href="${href}">`)}
  ${scripts.map((src) => html`<script defer src="${src}"></script>`)}
  <link rel="alternate" type="application/rss+xml" title="${SITE_NAME}" href="/feed.xml">
  <script type="module" src="/js/main.js"></script>
</head>
<body>
  <header>
    <a class="skip" href="#main">Skip to the content</a>
    <div class="demo-strip"><div class="wide">
      <p class="roomy">A demo of macrobridge. There is no login: pick a role.</p>
      ${roleSwitch(c)}
    </div></div>
    <div class="masthead"><div class="wide">
      <a class="brand" href="/"><img src="/img/logo.svg" alt="" width="32" height="32">${SITE_NAME}</a>
      <nav aria-label="Site">${links}</nav>
    </div></div>
  </header>
  <main id="main">
    ${content}
    <div class="toast" id="toast" aria-live="polite"></div>
  </main>
  <footer class="site-footer"><div class="wide row">
    <span>${SITE_NAME}: ${SLOGAN}. All of it is made up.</span>
    <a href="/feed.xml">RSS feed</a>
  </div></footer>
</body>
</html>`);
}

export function errorPage(c: Context, status: number, message: string): Response | Promise<Response> {
  const title = { 403: "Not allowed", 404: "Not found" }[status] ?? "That did not work";
  const content = html`<div class="column">${heading(title, message)}<a class="button" href="/">Back to the articles</a></div>`;
  return page(c, { title }, content);
}

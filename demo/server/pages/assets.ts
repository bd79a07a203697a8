import type { Context } from "hono";
import { html } from "hono/html";
import { roleOf } from "../roles.ts";
import { ASSET_TYPES, type AssetSearch, type StoredAsset } from "../store/assets.ts";
import { ACCEPTED_KINDS, UPLOAD_LIMIT } from "../uploads.ts";
import { page } from "./layout.ts";
import { field, heading, type Markup, notice, options } from "./parts.ts";

const TYPE_CHOICES = [
  { value: "", label: "All types" },
  ...Object.entries(ASSET_TYPES).map(([value, label]) => ({ value, label })),
];

const tile = ({ id, type, url, thumbnailUrl, title }: StoredAsset): Markup =>
  html`<li class="tile">
    <img class="tile-picture" src="${thumbnailUrl ?? (type === "image" ? url : `/img/${type}.svg`)}" alt="" loading="lazy">
    <div class="tile-text"><h2><a href="/assets/${id}">${title}</a></h2><p class="hint">${ASSET_TYPES[type]} ${id}</p></div>
  </li>`;

const uploadForm = html`<form class="card stack side" data-send="POST /api/assets">
  <h2 class="section-title">Add an asset</h2>
  ${field("file", "File", html`<input class="input" type="file" id="file" name="file" required>`, `${ACCEPTED_KINDS}, up to ${UPLOAD_LIMIT}.`)}
  <div><button class="button primary">Upload</button></div>
</form>`;

export function libraryPage(
  c: Context,
  search: AssetSearch,
  { assets, next }: { assets: StoredAsset[]; next?: string },
) {
  const { query = "", type = "" } = search;
  const pageLink = (label: string, cursor: string) =>
    html`<a class="button" href="/assets?${new URLSearchParams({ query, type, cursor }).toString()}">${label}</a>`;
  const writes = roleOf(c.req.raw) !== "visitor";
  return page(
    c,
    { title: "Assets", section: "Assets" },
    html`<div class="wide">
      ${heading("Assets", "Pictures and files that articles refer to by number. Change one here, and every article follows.")}
      <div class="${writes ? "with-side" : "stack"}">
        <div class="stack">
          <form class="search" role="search" action="/assets">
            ${field("query", "Words", html`<input class="input" type="search" id="query" name="query" value="${query}">`)}
            ${field("type", "Type", html`<select class="input" id="type" name="type">${options(TYPE_CHOICES, type)}</select>`)}
            <button class="button">Search</button>
          </form>
          ${assets.length > 0 ? html`<ul class="tiles small">${assets.map(tile)}</ul>` : notice("No asset matches.")}
          <div class="row">${search.cursor && pageLink("First page", "")}${next && pageLink("Next page", next)}</div>
        </div>
        ${writes && uploadForm}
      </div>
    </div>`,
  );
}

function preview({ type, url, alt, title }: StoredAsset): Markup {
  if (type === "image") return html`<img src="${url}" alt="${alt}">`;
  if (type === "document") return html`<a class="button" href="${url}">Open the document</a>`;
  return html`<${type} src="${url}" controls preload="metadata" aria-label="${title}"></${type}>`;
}

export function assetPage(c: Context, asset: StoredAsset) {
  const { id, uuid, type, title, alt, width, height, mimeType } = asset;
  const writes = roleOf(c.req.raw) !== "visitor";
  const facts = [`${ASSET_TYPES[type]} ${id}`, mimeType, width && `${width} × ${height} pixels`];
  const embeds = [
    `[[asset:${type}:${id} {"mode":"medium"}]]`,
    `<drupal-media data-entity-type="media" data-entity-uuid="${uuid}"></drupal-media>`,
  ];
  return page(
    c,
    { title, section: "Assets" },
    html`<div class="wide">
      ${heading(title, facts.filter(Boolean).join(" · "))}
      <div class="with-side">
        <div class="card asset-preview">${preview(asset)}</div>
        <div class="stack">
          <form class="card" data-send="POST /api/assets/${id}"><fieldset class="group stack" ${!writes && "disabled"}>
            <legend class="section-title">Details</legend>
            ${field("title", "Title", html`<input class="input" id="title" name="title" value="${title}" required maxlength="200">`)}
            ${
              type === "image" &&
              field(
                "alt",
                "Alternative text",
                html`<input class="input" id="alt" name="alt" value="${alt}" maxlength="200">`,
                "Used wherever an article gives none of its own.",
              )
            }
            ${writes && html`<div><button class="button primary">Save</button></div>`}
          </fieldset></form>
          <section class="card stack">
            <h2 class="section-title">In a text</h2>
            ${embeds.map((embed) => html`<pre class="code">${embed}</pre>`)}
          </section>
        </div>
      </div>
    </div>`,
  );
}

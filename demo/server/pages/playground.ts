import type { Context } from "hono";
import { html } from "hono/html";
import type { FormatDescription } from "../site.ts";
import type { Article } from "../store/articles.ts";
import { page } from "./layout.ts";
import { field, formatOptions, heading, options } from "./parts.ts";

interface PlaygroundView {
  formats: FormatDescription[];
  format: string;
  source: string;
  articles: Article[];
}

export function playgroundPanes({ formats, format, source, articles }: PlaygroundView) {
  const samples = [
    { value: "", label: "Choose…" },
    ...articles.map(({ id, title }) => ({ value: String(id), label: title })),
  ];
  const controls = html`<div class="grid playground-choices">
    ${field("playground-format", "Format", html`<select class="input" id="playground-format">${formatOptions(formats, format)}</select>`)}
    ${field("playground-sample", "Start from an article", html`<select class="input" id="playground-sample">${options(samples, "")}</select>`)}
  </div>`;
  return html`<div class="wide" data-playground>
      ${heading("Playground", "Try any text in any format. Nothing here is stored or cached.", controls)}
      <div class="stack">
        <div class="playground-tools" id="tools"></div>
        <div class="panes">
          <section class="card pane"><h2 class="section-title">Editor</h2><div class="editing" id="playground-editor"></div></section>
          <section class="card pane"><h2 class="section-title">Published</h2><div class="prose" id="playground-published"></div></section>
          <section class="card pane">
            <h2 class="section-title"><label for="playground-source">Stored text</label></h2>
            <textarea class="input" id="playground-source" rows="14" spellcheck="false">\n${source}</textarea>
          </section>
          <div class="stack">
            <section class="card pane"><h2 class="section-title">Diagnostics</h2><ul class="findings" id="playground-diagnostics"></ul></section>
            <section class="card pane"><h2 class="section-title">After each stage</h2><div id="playground-stages"></div></section>
          </div>
        </div>
      </div>
    </div>`;
}

export const playgroundPage = (c: Context, view: PlaygroundView) =>
  page(c, { title: "Playground", section: "Playground" }, playgroundPanes(view));

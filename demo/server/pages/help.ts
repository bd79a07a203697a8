import type { Context } from "hono";
import { html } from "hono/html";
import type { FormatDescription } from "../site.ts";
import { page } from "./layout.ts";
import { EDITABILITY, editabilityBadge, heading, helpAddress, type Markup } from "./parts.ts";

type MacroHelp = FormatDescription["macros"][number];
type Suggestion = { args: Record<string, unknown>; description?: string; value?: string };

function argumentRow({ name, label, help, required, options }: MacroHelp["fields"][number]): Markup {
  const values = options && `One of ${options.map(({ value }) => value).join(", ")}.`;
  const notes = [`${label}${required ? " (required)" : ""}.`, values, help];
  return html`<tr><th scope="row"><code class="code">${name}</code></th><td>${notes.filter(Boolean).join(" ")}</td></tr>`;
}

function spelling({ example, fields }: MacroHelp): Markup {
  const code = html`<code class="code">${example}</code>`;
  if (fields.length === 0) return html`<p>${code}</p>`;
  return html`<details class="fold"><summary>${code}</summary><table class="listing"><tbody>${fields.map(argumentRow)}</tbody></table></details>`;
}

/** Macros with the same description are spellings of one thing, and share an entry. */
function macroEntries(macros: MacroHelp[]): Markup[] {
  const topicOf = ({ id, description }: MacroHelp): string => description ?? id;
  const firsts = macros.filter(
    (macro, index) => macros.findIndex((other) => topicOf(other) === topicOf(macro)) === index,
  );
  return firsts.map(
    (first) => html`<div class="entry">
      <h3>${first.label}</h3>
      ${first.description && html`<p class="muted">${first.description}</p>`}
      ${macros.filter((macro) => topicOf(macro) === topicOf(first)).map(spelling)}
    </div>`,
  );
}

const section = (title: string, content: Markup | Markup[]): Markup =>
  html`<section class="card stack"><h2 class="section-title">${title}</h2>${content}</section>`;

function tags({ elements: { "*": everywhere = [], ...elements } }: FormatDescription): Markup {
  const written = Object.entries(elements).map(([name, attributes]) => `<${[name, ...attributes].join(" ")}>`);
  return html`<p class="row tags">${written.map((tag) => html`<code class="code">${tag}</code>`)}</p>
    ${everywhere.length > 0 && html`<p class="muted">Every tag may also have: ${everywhere.join(", ")}.</p>`}`;
}

export function helpPage(c: Context, formats: FormatDescription[], format: FormatDescription, tokens: Suggestion[]) {
  const macros = format.macros.filter(({ id }) => !id.startsWith("token:"));
  const tips = format.filters.flatMap(({ help }) => (help ? html`<li>${help}</li>` : []));
  const tokenRows = tokens.map(
    ({ args, description, value }) =>
      html`<tr><th scope="row"><code class="code">[${args.token}]</code></th><td>${description}<p class="hint">${value}</p></td></tr>`,
  );
  const links = formats.map(
    ({ name, label }) =>
      html`<a href="${helpAddress(name)}" ${name === format.name && html`aria-current="page"`}>${label}</a>`,
  );
  return page(
    c,
    { title: `Writing in ${format.label}`, section: "Help" },
    html`<div class="wide">
      ${heading(
        `Writing in ${format.label}`,
        "This page is made from the format's filters and macros, so it changes when they do.",
        html`<a class="button" href="/playground?${new URLSearchParams({ format: format.name }).toString()}">Try it in the playground</a>`,
      )}
      <div class="with-menu">
        <nav class="menu side" aria-label="Formats">${links}</nav>
        <div class="stack">
          ${section(
            "The text",
            html`<p>${editabilityBadge(format.editability)} ${EDITABILITY[format.editability].meaning}</p>
            ${tips.length > 0 && html`<ul class="tips">${tips}</ul>`}`,
          )}
          ${tokens.length > 0 && section("Tokens", html`<table class="listing"><tbody>${tokenRows}</tbody></table>`)}
          ${macros.length > 0 && section("Macros", [html`<p class="muted">Open one to see its arguments.</p>`, ...macroEntries(macros)])}
          ${section("Allowed tags", tags(format))}
        </div>
      </div>
    </div>`,
  );
}

import { html } from "hono/html";
import type { Editability } from "macrobridge/server";

export type Markup = ReturnType<typeof html>;
type Content = Markup | string | false | undefined;

export const EDITABILITY: Record<Editability, { label: string; meaning: string }> = {
  wysiwyg: { label: "WYSIWYG", meaning: "The editor shows exactly what is published." },
  approximate: {
    label: "Approximate",
    meaning: "The editor shows the result without the steps that cannot be undone.",
  },
  source: { label: "Source", meaning: "The editor shows the source beside a live preview." },
};

export const editabilityBadge = (editability: Editability): Markup =>
  html`<span class="badge ${editability}">${EDITABILITY[editability].label}</span>`;

export const heading = (title: string, introduction?: Content, actions?: Content): Markup =>
  html`<div class="page-head"><div><h1>${title}</h1>${introduction && html`<p>${introduction}</p>`}</div>${actions}</div>`;

export const notice = (message: Content): Markup => html`<p class="notice"><span>${message}</span></p>`;

/** `control` must have the id. */
export const field = (id: string, label: string, control: Markup, hint?: Content): Markup =>
  html`<div class="field"><label for="${id}">${label}</label>${control}${hint && html`<p class="hint">${hint}</p>`}</div>`;

export const options = (choices: readonly { value: string; label: string }[], chosen: unknown): Markup[] =>
  choices.map(({ value, label }) => html`<option value="${value}" ${value === chosen && "selected"}>${label}</option>`);

export const formatOptions = (formats: readonly { name: string; label: string }[], chosen: string): Markup[] =>
  options(
    formats.map(({ name, label }) => ({ value: name, label })),
    chosen,
  );

export const helpAddress = (format: string): string => `/help?${new URLSearchParams({ format })}`;
export const formatAddress = (format: string): string => `/formats/${encodeURIComponent(format)}`;

export function time(date: string, { clock = false } = {}): Markup {
  const shown = new Date(date).toLocaleString("en-GB", { dateStyle: "long", timeStyle: clock ? "short" : undefined });
  return html`<time datetime="${date}">${shown}</time>`;
}

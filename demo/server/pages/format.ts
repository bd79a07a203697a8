import type { Context } from "hono";
import { html } from "hono/html";
import type { Setup } from "macrobridge/server";
import { type FilterDescription, isLanguage, POLICY_SETTINGS, settingsGroup } from "../format-form.ts";
import { roleOf } from "../roles.ts";
import type { FormatDescription } from "../site.ts";
import { ADMINISTRATORS_ONLY } from "./formats.ts";
import { page } from "./layout.ts";
import { EDITABILITY, editabilityBadge, field, formatAddress, heading, helpAddress, type Markup } from "./parts.ts";
import { choice, settingControl, textarea } from "./settings.ts";

interface FormatView {
  setup: Setup;
  /** For a new format, the one that it starts as a copy of. */
  format: FormatDescription;
  reserved: boolean;
  origin: "built-in" | "changed" | "own" | "new";
}

const step = (title: string, content: Markup): Markup =>
  html`<div class="card step"><fieldset class="group stack"><legend class="section-title">${title}</legend>${content}</fieldset></div>`;

function filterChoice(filter: FilterDescription, format: FormatDescription): Markup {
  const active = format.filters.find(({ name }) => name === filter.name);
  return choice({
    ...(isLanguage(filter) ? { type: "radio", name: "language" } : { name: "filters" }),
    value: filter.name,
    label: filter.label,
    hint: filter.description,
    checked: active !== undefined,
    details: filter.settings.map((setting) =>
      settingControl(settingsGroup(filter), setting, active?.settings[setting.name]),
    ),
  });
}

const DIALECTS = { hugo: "Hugo", liquid: "Liquid", nunjucks: "Nunjucks", markdoc: "Markdoc", merge: "Mail merge" };

function writingStep({ setup, format }: FormatView): Markup {
  const generators = setup.filters.filter(({ stage }) => stage === "generate");
  const languages = generators.filter(isLanguage);
  const isHtml = !format.filters.some(({ name }) => languages.some((language) => language.name === name));
  return step(
    "How the text is written",
    html`${choice({ type: "radio", name: "language", value: "", label: "HTML", hint: "Authors edit the text as it will look.", checked: isHtml })}
    ${languages.map((filter) => filterChoice(filter, format))}
    ${choice({ name: "visual", label: "Edit Markdown visually", hint: "Otherwise it is edited as source, beside a preview.", checked: format.settings.visual === true })}
    <h2 class="subheading">With the tags of</h2>
    ${Object.entries(DIALECTS).map(([value, label]) => choice({ name: "dialects", value, label, checked: format.settings.dialects?.some((name) => name === value) ?? false }))}
    <h2 class="subheading">With these aids</h2>
    ${generators.filter((filter) => !isLanguage(filter)).map((filter) => filterChoice(filter, format))}`,
  );
}

function tagsStep({ format }: FormatView): Markup {
  const further: Record<string, unknown> = { ...format.settings.policy };
  const controls = POLICY_SETTINGS.flatMap((setting) => {
    const value = further[setting.name];
    // A setting in its detailed form does not fit its control, and stays in the JSON.
    if (typeof value === "object" && !Array.isArray(value)) return [];
    delete further[setting.name];
    return settingControl(
      "policy",
      setting,
      setting.name === "allow" ? String(value ?? "").replace(/\n\s+/g, " ") : value,
    );
  });
  const json = Object.keys(further).length > 0 ? JSON.stringify(further, null, 2) : "";
  const styles = format.settings.styles?.length ? JSON.stringify(format.settings.styles, null, 2) : "";
  return step(
    "Which tags are allowed",
    html`<div class="grid">${controls}</div>
    <details class="fold" ${(json || styles) && "open"}>
      <summary>More</summary>
      ${field("policy", "Further policy settings", textarea("policy", json), 'As JSON, such as {"ids": {"prefix": "story-"}}.')}
      ${field("styles", "Styles menu", textarea("styles", styles), 'As JSON, such as [{"label": "Lead", "elements": ["p"], "class": "lead"}].')}
    </details>`,
  );
}

const STAGE_HEADINGS = { sanitize: "Links and addresses", dom: "Page structure", text: "The finished text" };

function transformationsStep({ setup, format }: FormatView): Markup {
  const { macros = "all", macrosInCode = false, output } = format.settings;
  const stages = Object.entries(STAGE_HEADINGS).map(([stage, title]) => {
    const filters = setup.filters.filter((filter) => filter.stage === stage);
    return html`<h2 class="subheading">${title}</h2>${filters.map((filter) => filterChoice(filter, format))}`;
  });
  const eachMacro = setup.macros.map((name) =>
    choice({ name: "macros", value: name, label: name, checked: macros === "all" || macros.includes(name) }),
  );
  return step(
    "Which transformations apply",
    html`<p class="muted">There is no order to set: each filter knows when it must run.</p>
    ${stages}
    ${choice({ name: "xhtml", label: "Write XHTML", hint: "Well-formed XML in place of HTML5. The feed always gets this.", checked: output === "xhtml" })}
    <h2 class="subheading">Macros</h2>
    ${choice({ type: "radio", name: "macroChoice", value: "all", label: "All macros", checked: macros === "all" })}
    ${choice({ type: "radio", name: "macroChoice", value: "some", label: "Only these", checked: macros !== "all", details: eachMacro })}
    ${choice({ name: "macrosInCode", label: "Expand macros inside code too", checked: macrosInCode })}`,
  );
}

function reasonFor({ editability, limitedBy }: FormatDescription): string {
  const names = new Intl.ListFormat("en-GB").format(limitedBy);
  if (editability === "source") return `With ${names}, the text is not read as ordinary HTML.`;
  if (editability === "approximate") return `The editor cannot undo what is done by ${names}.`;
  return "The editor can show and undo all that this format does.";
}

/** The resulting editability, and why. */
export const verdict = (format: FormatDescription): Markup =>
  html`<p>${editabilityBadge(format.editability)}</p>
  <p>${EDITABILITY[format.editability].meaning}</p>
  <p><strong>Why:</strong> ${reasonFor(format)}</p>
  <p class="hint">Filters, as they run: ${format.filters.map(({ label }) => label).join(" → ") || "none"}</p>`;

function naming({ format, origin, reserved }: FormatView): Markup {
  const label = origin === "new" ? "" : format.label;
  return html`<div class="card grid">
    ${field("label", "Name", html`<input class="input" id="label" name="label" value="${label}" required maxlength="200">`)}
    ${origin === "new" && field("name", "Machine name", html`<input class="input" id="name" name="name" required>`, "Stored with each article, such as news_item.")}
    <div class="whole-row">${choice({ name: "reserved", label: "For administrators only", hint: "Authors can then neither choose it nor change an article that is in it.", checked: reserved })}</div>
  </div>`;
}

function removal({ format, origin }: FormatView): Markup | undefined {
  if (origin !== "own" && origin !== "changed") return undefined;
  const action = origin === "own" ? "Delete" : "Reset";
  const question = origin === "own" ? `Delete ${format.label}?` : `Give ${format.label} its built-in settings again?`;
  return html`<form data-send="DELETE /api${formatAddress(format.name)}" data-confirm="${question}"><button class="button danger">${action}</button></form>`;
}

export function formatPage(c: Context, view: FormatView) {
  const { format, origin } = view;
  const administers = roleOf(c.req.raw) === "administrator";
  const address = formatAddress(format.name);
  const title = origin === "new" ? "New format" : format.label;
  const introduction =
    origin === "new"
      ? `It starts as a copy of ${format.label}.`
      : html`The format <code>${format.name}</code>. Authors get <a href="${helpAddress(format.name)}">a help page</a> made from these settings.`;
  const actions =
    administers &&
    origin !== "new" &&
    html`<div class="row"><a class="button" href="${address}/copy">Copy</a>${removal(view)}</div>`;
  return page(
    c,
    { title, section: "Formats" },
    html`<div class="wide">
      ${heading(title, introduction, actions)}
      <form class="with-side" data-send="POST /api${origin === "new" ? "/formats" : address}" data-check="/api${address}/check" autocomplete="off">
        <fieldset class="group stack steps" aria-label="Settings" ${!administers && "disabled"}>
          ${!administers && ADMINISTRATORS_ONLY}
          ${naming(view)}${writingStep(view)}${tagsStep(view)}${transformationsStep(view)}
        </fieldset>
        <section class="card stack side">
          <h2 class="section-title">What authors get</h2>
          <div class="stack verdict" id="verdict" role="status">${verdict(format)}</div>
          ${administers && html`<button class="button primary">Save</button>`}
        </section>
      </form>
    </div>`,
  );
}

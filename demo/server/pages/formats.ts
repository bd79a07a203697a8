import type { Context } from "hono";
import { html } from "hono/html";
import { roleOf } from "../roles.ts";
import type { FormatDescription } from "../site.ts";
import { page } from "./layout.ts";
import { editabilityBadge, field, formatAddress, heading, notice } from "./parts.ts";

export const ADMINISTRATORS_ONLY = notice(
  "Only administrators can change formats. Switch the demo role at the top to try it.",
);

export function formatsPage(
  c: Context,
  { formats, reserved, json }: { formats: FormatDescription[]; reserved: string[]; json: string },
) {
  const administers = roleOf(c.req.raw) === "administrator";
  const rows = formats.map(
    ({ name, label, editability, filters }) => html`<tr>
      <th scope="row"><a href="${formatAddress(name)}">${label}</a><p class="hint">${name}</p></th>
      <td><div class="row tags">${editabilityBadge(editability)}${reserved.includes(name) && html`<span class="badge">Administrators only</span>`}</div></td>
      <td class="roomy muted">${filters.map((filter) => filter.label).join(", ")}</td>
    </tr>`,
  );
  return page(
    c,
    { title: "Text formats", section: "Formats" },
    html`<div class="wide">
      ${heading(
        "Text formats",
        "A format says how a text is written, which tags it may have, and what is done to it on the way to the page.",
        administers && html`<a class="button primary" href="/formats/basic_html/copy">New format</a>`,
      )}
      <div class="stack">
        ${!administers && ADMINISTRATORS_ONLY}
        <div class="card"><table class="listing">
          <thead><tr><th>Format</th><th>Editing</th><th class="roomy">Filters</th></tr></thead>
          <tbody>${rows}</tbody>
        </table></div>
        <details class="card fold">
          <summary>As JSON</summary>
          <form class="stack" data-send="PUT /api/formats">
            ${field(
              "json",
              "The site's own formats, and the built-in ones that it has changed",
              html`<textarea class="input" id="json" name="json" rows="18" spellcheck="false" ${!administers && "readonly"}>${json}</textarea>`,
            )}
            <div class="row">
              ${administers && html`<button class="button primary">Save</button>`}
              <a class="button" href="/formats.json" download>Download</a>
            </div>
          </form>
        </details>
      </div>
    </div>`,
  );
}

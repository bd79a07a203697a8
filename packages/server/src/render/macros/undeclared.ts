/* The macro that stands in for a tag which nobody has declared. It shows the tag as typed, as a chip. */

import { type Fields, readable } from "../../api/fields.ts";
import { type Html, html } from "../../api/html.ts";
import type { Macro, MacroCall } from "../../api/macro.ts";
import type { BodyKind, MacroTag } from "../../dialects/define.ts";
import type { Call } from "./call.ts";

// The page has no style sheet of ours, and a chip must take the same room there as in the editor.
const CHIP =
  "margin:0 .1em;padding:.1em .4em;border:0;color:inherit;border-radius:.35em;background:#8882;font:.8em ui-monospace,Menlo,Consolas,monospace";
const PAIR = "margin:1em 0;padding-inline-start:.8em;border-inline-start:2px solid #8884";
/** In characters. A longer chip may go on in the next line. */
const SHORT = 24;
const HEAD = /^([{<%#\s/-]*)([$.]?[\w./-]*\w)?/;

function chip(tag: string): Html {
  const text = tag.replace(/\s+/g, " ");
  const [head = "", open, name] = HEAD.exec(text) ?? [];
  const close = /[>%#/-]{0,2}\}\}?$/.exec(text.slice(head.length))?.[0] ?? "";
  const rest = text.slice(head.length, text.length - close.length);
  const wrapping = text.length > SHORT ? "overflow-wrap:anywhere" : "white-space:nowrap";
  return html`<code class="macro-tag" style="${CHIP};${wrapping}"><span style="opacity:.65">${open}</span><b>${name}</b>${rest}<span style="opacity:.65">${close}</span></code>`;
}

function draw({ source, start, openEnd, closeStart }: Call, { body, alone }: MacroCall): Html {
  const open = chip(source.slice(0, openEnd - start));
  if (closeStart === undefined) return alone ? html`<div class="macro-tags" style="margin:1em 0">${open}</div>` : open;
  const close = chip(source.slice(closeStart - start));
  return alone
    ? html`<div class="macro-tags" style="${PAIR}"><div style="margin-bottom:.4em">${open}</div>${body}<div>${close}</div></div>`
    : html`${open}${body}${close}`;
}

/** Names such as `(output)` are in brackets so that no tag can have them. */
export const labelOf = (name: string): string => readable(name.replace(/^\(|\)$/g, ""));

/** A tag that holds code has that one field, and a closing tag has none. Any other gets the general form. */
function fieldsOf(tag: MacroTag): Fields | undefined {
  if (!("args" in tag)) return {};
  const [[name, value] = [], other] = Object.entries(tag.args);
  if (other || (name !== "expression" && name !== "token")) return undefined;
  return { [name]: { type: "text", multiline: String(value).includes("\n") } };
}

/** `kind` is that of the pair to which the tag belongs, if it belongs to one. */
export function undeclaredMacro(call: Call, tag: MacroTag, kind: BodyKind | undefined): Macro {
  const args = fieldsOf(tag);
  const body = kind === "comment" ? "text" : "rich";
  return {
    name: tag.name,
    label: labelOf(tag.kind === "close" ? `end ${tag.name}` : tag.name),
    dialect: call.dialect,
    args: args ?? {},
    undeclared: !args || undefined,
    body: call.closeStart === undefined ? undefined : body,
    bodyPolicy: "harmless",
    pure: true,
    render(given) {
      if (call.inAttribute) return call.source;
      return kind === "raw" || kind === "comment" ? (given.body ?? "") : draw(call, given);
    },
  };
}

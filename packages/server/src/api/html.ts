import type { Node } from "../html/nodes.ts";
import { changeInsert, escapeByPosition, escapeValue, type Insert, type Part } from "./html-escaping.ts";

export type { Insert };

/** What may stand in an `html` template. */
export type HtmlValue = Html | string | number | boolean | null | undefined | readonly HtmlValue[];

export let createHtml: (parts: Part[]) => Html;
export let partsOf: (markup: Html) => Part[];
/** The markup with its values escaped. That waits until now, since a template may be nested anywhere in another. */
export let piecesOf: (markup: Html) => (string | Insert)[];

/** Markup made by the `html` template. It cannot be read: nest it in another template or return it. */
export class Html {
  // Private fields rather than a WeakMap, which would keep each render in memory until a full garbage collection.
  #parts: Part[] = [];
  #pieces: (string | Insert)[] | undefined;

  static {
    partsOf = (markup) => markup.#parts;
    piecesOf = (markup) => (markup.#pieces ??= escapeByPosition(markup.#parts));
    createHtml = (parts) => {
      const markup = new Html();
      markup.#parts = parts;
      return markup;
    };
  }

  /** In a plain string it would read `[object Object]`, and a macro's body would be lost without a word. */
  toString(): never {
    throw new TypeError("Markup cannot become a string. Put it into an html template, or use bodySource.");
  }
}

/** Even a value that gives nothing has a place: after `width=` it keeps the next attribute from becoming the width. */
const NOTHING = { value: "" };

function append(parts: Part[], value: HtmlValue): void {
  if (typeof value === "function" || (value as unknown) instanceof Promise) {
    throw new TypeError("An html template cannot hold a function or a promise. Call it, or await it.");
  }
  if (value instanceof Html) {
    parts.push(NOTHING);
    for (const part of partsOf(value)) parts.push(part);
  } else if (Array.isArray(value)) {
    parts.push(NOTHING);
    for (const item of value) append(parts, item);
  } else parts.push(value === null || value === undefined || value === false ? NOTHING : { value: String(value) });
}

/**
 * Builds a macro's markup. Values are escaped for the place where they stand, unless they are themselves `html`
 * results. Arrays are joined; `null`, `undefined` and `false` give nothing.
 *
 * @example
 * html`<ul>${names.map((name) => html`<li>${name}</li>`)}</ul>`;
 */
export function html(strings: TemplateStringsArray, ...values: HtmlValue[]): Html {
  if (!Array.isArray(strings)) throw new TypeError("html is a template tag: write html`…`, not html(…).");
  const parts: Part[] = [];
  strings.forEach((text, index) => {
    if (text) parts.push(text);
    if (index < values.length) append(parts, values[index]);
  });
  return createHtml(parts);
}

/**
 * Markup that is finished already, such as a template engine's, for a macro to return or to put into an `html`
 * template. Nothing in it is escaped, so whatever made it must have escaped authors' values. It is still checked like
 * any macro's output.
 */
export function trustedHtml(markup: string): Html {
  if (typeof markup !== "string") throw new TypeError("trustedHtml takes markup as a string.");
  return createHtml(markup ? [markup] : []);
}

/** Attributes for a start tag, each with a leading space. `true` gives a bare name; nullish and `false` give none. */
export function htmlAttributes(attributes: Record<string, string | number | boolean | null | undefined>): Html {
  return createHtml(
    Object.entries(attributes).flatMap(([name, value]) => {
      if (value === null || value === undefined || value === false || !/^[a-z][\w:-]*$/i.test(name)) return [];
      return value === true ? ` ${name}` : ` ${name}="${escapeValue(String(value))}"`;
    }),
  );
}

/** Changes the checked content inside some markup, such as a macro's body, when it joins the page. */
export function mapInserts(markup: Html, change: (nodes: Node[]) => Node[]): Html {
  return createHtml(
    partsOf(markup).map((part) => (typeof part === "object" && "passage" in part ? changeInsert(part, change) : part)),
  );
}

import { escapeText } from "../../shared/src/spelling.ts";
import type { Node } from "./tree/nodes.ts";

/** Checked content that joins a macro's output as it is, such as the macro's body. */
export interface Insert {
  nodes(): Node[];
}

export type HtmlValue = Html | string | number | boolean | null | undefined | readonly HtmlValue[];

type Pieces = (string | Insert)[];

export let createHtml: (pieces: Pieces) => Html;
export let piecesOf: (markup: Html) => Pieces;

/** Markup made by the `html` template. It cannot be read: nest it in another template or return it. */
export class Html {
  // Not a WeakMap, whose values survive young collections, and with them the whole render.
  #pieces: Pieces = [];

  static {
    piecesOf = (markup) => markup.#pieces;
    createHtml = (pieces) => {
      const markup = new Html();
      markup.#pieces = pieces;
      return markup;
    };
  }

  /** In a plain string it would read `[object Object]`, and a macro's body would be lost without a word. */
  toString(): never {
    throw new TypeError("Markup cannot become a string. Put it into an html template, or use bodySource.");
  }
}

const escapeValue = (text: string): string => escapeText(text).replaceAll('"', "&quot;").replaceAll("'", "&#39;");

function append(content: (string | Insert)[], value: HtmlValue, unquoted: boolean): void {
  if (value instanceof Html) for (const piece of piecesOf(value)) content.push(piece);
  else if (Array.isArray(value)) for (const item of value) append(content, item, unquoted);
  else if (typeof value === "function" || (value as unknown) instanceof Promise) {
    throw new TypeError("An html template cannot hold a function or a promise. Call it, or await it.");
  } else if (value !== null && value !== undefined && value !== false) {
    const escaped = escapeValue(String(value));
    content.push(unquoted ? escaped.replace(/[\t\n\f ]/g, (space) => `&#${space.charCodeAt(0)};`) : escaped);
  }
}

/**
 * Builds a macro's markup. Values are escaped, unless they are themselves `html` results. Arrays are joined;
 * `null`, `undefined` and `false` give nothing.
 */
export function html(strings: TemplateStringsArray, ...values: HtmlValue[]): Html {
  if (!Array.isArray(strings)) throw new TypeError("html is a template tag: write html`…`, not html(…).");
  const content: (string | Insert)[] = [];
  let unquoted = false;
  strings.forEach((text, index) => {
    content.push(text);
    // In an attribute without quotes, a space in the value would start another attribute.
    unquoted = /=\s*[^\s"'<>=]*$/.test(text) || (unquoted && !/[\s>]/.test(text));
    if (index < values.length) append(content, values[index], unquoted);
  });
  return createHtml(content);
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
    piecesOf(markup).map((piece) => (typeof piece === "string" ? piece : { nodes: () => change(piece.nodes()) })),
  );
}

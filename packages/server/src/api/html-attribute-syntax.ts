import { decodeHTMLAttribute } from "entities";
import { escapeText } from "../../../shared/src/spelling.ts";

/* Attributes that hold a language of their own, in which a value of an `html` template has to keep its place too. */

export const escapeValue = (text: string): string =>
  escapeText(text).replaceAll('"', "&quot;").replaceAll("'", "&#39;");

/** Follows one attribute's value as it is written. */
export interface AttributeSyntax {
  /** Takes the template's own text. */
  read(markup: string): void;
  /** Takes a value as it was put in, where that can change the place of the next. */
  readValue?(value: string): void;
  /** Gives what a value must pass through at this place, if anything. `following` is empty at the attribute's end. */
  place(following: string): ((value: string) => string) | undefined;
}

const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

const escapeCssString = (value: string): string =>
  value.replace(/[\\"'();\t\n\f\r ]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);

/** `rgb(0 0 0)` and `"Gill Sans", serif` pass. What could end the declaration, or swallow the next, gives nothing. */
function oneCssValue(value: string): string {
  if (/[;{}!\\]|\/\*/.test(value)) return "";
  let depth = 0;
  for (const character of value.replace(/"[^"\n\r\f]*"|'[^'\n\r\f]*'/g, "")) {
    if ("([".includes(character)) depth++;
    else if (")]".includes(character)) depth--;
    if (depth < 0 || `"'`.includes(character) || (character === ":" && depth === 0)) return "";
  }
  return depth === 0 ? value : "";
}

function style(): AttributeSyntax {
  /** What ends the string or `url(` that is open. */
  let closer = "";
  let betweenDeclarations = true;
  return {
    read(markup) {
      for (const [token] of decodeHTMLAttribute(markup).matchAll(/url\((?!\s*["'])|\\.|\S/gi)) {
        if (closer) closer = token === closer ? "" : closer;
        else if (token === '"' || token === "'") closer = token;
        else if (token.length === 4) closer = ")";
        betweenDeclarations = !closer && token === ";";
      }
    },
    place(following) {
      if (betweenDeclarations && /^\s*(?:;|$)/.test(following)) return undefined;
      betweenDeclarations = false;
      return closer ? escapeCssString : oneCssValue;
    },
  };
}

/** A value that is the whole attribute is meant to be all of it. Any other is confined. */
function unlessWhole(confine: (value: string) => string): AttributeSyntax {
  let isStart = true;
  return {
    read(markup) {
      isStart &&= markup.trim() === "";
    },
    place(following) {
      const isWhole = isStart && following === "";
      isStart = false;
      return isWhole ? undefined : confine;
    },
  };
}

/** Escapes that are there stay, so a value that the host has encoded is not encoded twice. */
const oneParameter = (value: string): string => value.replace(/[\0- &#+=]|%(?![\da-f]{2})/gi, percentEncode);
/** After a lone slash, another would make the value a host. */
const noHost = (value: string): string => value.replace(/^[/\\\t\n\r]/, percentEncode);

function url(): AttributeSyntax {
  let start = "";
  let part: "path" | "name" | "parameter" | "fragment" = "path";
  const readValue = (text: string): void => {
    start = (start + text.slice(0, 2)).slice(0, 2);
    for (const [mark] of text.matchAll(/[?&=#]/g)) {
      if (mark === "#" || part === "fragment") part = "fragment";
      else if (part === "path") part = mark === "?" ? "name" : "path";
      else if (mark !== "?") part = mark === "=" ? "parameter" : "name";
    }
  };
  return {
    read: (markup) => readValue(decodeHTMLAttribute(markup)),
    readValue,
    place(following) {
      if (part === "parameter" || (part === "name" && following.startsWith("="))) return oneParameter;
      return start === "/" ? noHost : undefined;
    },
  };
}

export function syntaxOf(attribute: string): AttributeSyntax | undefined {
  if (attribute === "style") return style();
  if (attribute === "srcdoc") return unlessWhole(escapeValue);
  if (/^(?:(?:data-|image)?srcset|ping)$/.test(attribute))
    return unlessWhole((value) => value.replace(/[\t\n\f\r ,()]/g, percentEncode));
  return /^(?:(?:xlink:)?href|(?:data-)?src|(?:form)?action|poster|cite)$/.test(attribute) ? url() : undefined;
}

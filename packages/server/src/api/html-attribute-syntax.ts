import { decodeHTMLAttribute } from "entities";
import { escapeText } from "../../../shared/src/spelling.ts";

/* Attributes that hold a language of their own, in which a value of an `html` template has to keep its place too. */

export const escapeValue = (text: string): string =>
  escapeText(text).replaceAll('"', "&quot;").replaceAll("'", "&#39;");

/** Stands for the next value, where that follows at once. */
export const A_VALUE = "x";

/** Follows one attribute's value as it is written. */
export interface AttributeSyntax {
  /** Takes the template's own text. */
  read(markup: string): void;
  /** Takes a value as it was put in, where that can change the place of the next. */
  readValue?(value: string): void;
  /** Gives what must stand in the place of an empty value, if anything. */
  fill?(following: string): string;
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
const partOfHost = (value: string): string => value.replace(/[/\\?#@]/g, percentEncode);
const afterHost = (value: string): string => (/^(?::\d+)?(?:[/?#]|$)/.test(value) ? value : `/${value}`);

/** An address that has not got past its host. The group is the host so far. */
const UP_TO_HOST = /^(?:[a-z][a-z\d+.-]*:)?\/\/([^/\\?#]*)$/i;
/** Longer than any scheme and host. */
const HEAD_LENGTH = 300;

/** What must come after `head`, so that the template's next segment is not taken for a host. */
function filler(head: string, following: string): string {
  if (!/^[/\\]/.test(following)) return "";
  return /^[/\\]$/.test(head) ? "." : /^(?:https?:)?\/\/$/i.test(head) ? "invalid" : "";
}

/** A value may be all of a host, but it cannot change the part of one that the template gives. */
function keepHost(head: string, following: string): (value: string) => string {
  if (head === "/") return noHost;
  const host = UP_TO_HOST.exec(head)?.[1];
  if (host === undefined) return String;
  const goesOn = /^[^/\\?#\s]/.test(following);
  const isComplete = /\.[^.]*[^.:@-]$/.test(host) && (!goesOn || following === A_VALUE);
  return isComplete ? afterHost : goesOn || /[.:@-]$/.test(host) ? partOfHost : String;
}

function url(): Required<AttributeSyntax> {
  let head = "";
  let part: "path" | "name" | "parameter" | "fragment" = "path";
  const readValue = (text: string): void => {
    head = (head + text).trimStart().slice(0, HEAD_LENGTH);
    for (const [mark] of text.matchAll(/[?&=#]/g)) {
      if (mark === "#" || part === "fragment") part = "fragment";
      else if (part === "path") part = mark === "?" ? "name" : "path";
      else if (mark !== "?") part = mark === "=" ? "parameter" : "name";
    }
  };
  return {
    read: (markup) => readValue(decodeHTMLAttribute(markup)),
    readValue,
    fill: (following) => filler(head, following),
    place(following) {
      if (part === "parameter" || (part === "name" && following.startsWith("="))) return oneParameter;
      const before = head;
      if (before !== "/" && !UP_TO_HOST.test(before) && (before !== "" || !/^[/\\]/.test(following))) return undefined;
      const confine = keepHost(before, following);
      // A body is not known yet, but it will leave no gap here.
      if (before === "/") head += filler(before, following);
      return (value) => {
        const confined = confine(value);
        return confined + filler((before + confined).replace(/[\0- ]/g, ""), following);
      };
    },
  };
}

/** Addresses that are parted by commas or spaces. */
function urlList(): AttributeSyntax {
  const list = unlessWhole((value) => value.replace(/[\t\n\f\r ,()]/g, percentEncode));
  let current = url();
  return {
    read(markup) {
      list.read(markup);
      const pieces = markup.split(/[\s,]/);
      if (pieces.length > 1) current = url();
      current.read(pieces.at(-1) ?? "");
    },
    readValue: (value) => current.readValue(value),
    fill: (following) => current.fill(following),
    place(following) {
      const inList = list.place(following);
      const inUrl = current.place(following) ?? String;
      return inList && ((value) => inUrl(inList(value)));
    },
  };
}

export function syntaxOf(attribute: string): AttributeSyntax | undefined {
  if (attribute === "style") return style();
  if (attribute === "srcdoc") return unlessWhole(escapeValue);
  if (/^(?:(?:data-|image)?srcset|ping)$/.test(attribute)) return urlList();
  return /^(?:(?:xlink:)?href|(?:data-)?src|(?:form)?action|poster|cite)$/.test(attribute) ? url() : undefined;
}

import { decodeHTMLStrict } from "entities";
import type { Escapes } from "../../../shared/src/protocol.ts";

/** No longer than the entities that `applyEscapes` protects, so that reading undoes exactly what writing does. */
const ENTITY = /&#?\w{1,36};/g;

/** Only entities with their semicolon count, so `?a=1&copy=2` stays an address. */
export const decodeEntities = (text: string, spell = (decoded: string): string => decoded): string =>
  text.includes("&") ? text.replace(ENTITY, (entity) => spell(decodeHTMLStrict(entity))) : text;

/** For a value between square brackets. Entities keep it readable by WordPress, which ends a tag at the first `]`. */
export const BRACKET_ESCAPES: Escapes = {
  "&": "&",
  "[": "&#91;",
  "]": "&#93;",
  "<": "&lt;",
  ">": "&gt;",
  "\r": "&#13;",
};

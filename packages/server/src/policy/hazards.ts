import { nameSet } from "../../../shared/src/elements.ts";
import type { Namespace } from "../tree/nodes.ts";

/** What never reaches a page, whoever wrote it and whatever the settings say. Names are given in lower case. */

/** They run script, load a document, restyle or redirect the page, or switch the parser to another way of reading. */
const DANGEROUS_ELEMENTS = nameSet(
  `script style template noscript noembed noframes xmp plaintext object embed applet param base basefont bgsound link meta
   frame frameset html head body keygen portal fencedframe animate animatecolor set handler listener discard`,
);
const ELEMENT_NAME = /^[a-z][\w:.-]*$/;

export const isDangerousElement = (name: string, namespace?: Namespace): boolean =>
  DANGEROUS_ELEMENTS.has(name) ||
  ((name === "title" || name === "image") && namespace !== "svg") ||
  (name !== "*" && !ELEMENT_NAME.test(name));

const ATTRIBUTE_NAME = /^[a-z_][\w:.-]*$/;
const DANGEROUS_ATTRIBUTE = /^(?:on|data-macro|contenteditable$|xml:base$)/;

export const isDangerousAttribute = (name: string): boolean =>
  DANGEROUS_ATTRIBUTE.test(name) || !ATTRIBUTE_NAME.test(name);

/** A host's macro may need these. From an author they are script: an inline document, or orders for htmx. */
export const isHostOnlyAttribute = (name: string): boolean => /^(?:srcdoc$|(?:data-)?hx-)/.test(name);

export const isScriptScheme = (scheme: string): boolean => /^(?:javascript|vbscript|livescript|mocha)$/.test(scheme);

/** Conditional comments, orders for servers and proxies, and markup that would run if the comment were cut open. */
const ACTIVE_COMMENT =
  /^(?:\[if\b|#[a-z]|esi\b)|<!?\[endif|<(?:script|esi:)|<\/(?:textarea|title|style|xmp|iframe|no(?:script|embed|frames))/i;

export const isDangerousComment = (value: string): boolean =>
  ACTIVE_COMMENT.test(value) || (value.includes("<") && /[\s"'/]on[a-z]+\s*=|script:/i.test(value));

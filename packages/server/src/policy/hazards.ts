import { nameSet } from "../../../shared/src/elements.ts";
import type { Namespace } from "../html/nodes.ts";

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

/** Conditional comments, and orders for servers and proxies. */
const INSTRUCTION = /^(?:\[if\b|#[a-z]|esi\b)/i;
/** Markup that would act if the comment were cut open. */
const ACTIVE_MARKUP =
  /<!?\[endif|<(?:script|esi:)|<\/(?:textarea|title|style|xmp|iframe|no(?:script|embed|frames))|[\s"'/]on[a-z]+\s*=|script:/i;

export const isDangerousComment = (value: string): boolean =>
  INSTRUCTION.test(value) || (value.includes("<") && ACTIVE_MARKUP.test(value));

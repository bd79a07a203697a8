/** Facts about HTML elements that the renderer and the editor must agree on. */

export const nameSet = (names: string): ReadonlySet<string> => new Set(names.split(/\s+/));

export const VOID_ELEMENTS = nameSet(
  "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr",
);

/** Start tags that make a browser end an open `<p>`. */
const ENDS_PARAGRAPH = nameSet(
  `address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer form
   h1 h2 h3 h4 h5 h6 header hgroup hr li listing main menu nav ol p plaintext pre search section summary table ul xmp`,
);

export const TABLE_PARTS = nameSet("caption col colgroup tbody td tfoot th thead tr");

export const BLOCK_ELEMENTS: ReadonlySet<string> = new Set([...ENDS_PARAGRAPH, ...TABLE_PARTS, "legend"]);

/** Macros inside these are samples, and stay as typed. */
export const CODE_ELEMENTS = nameSet("code pre");

export const isHeading = (tag: string): boolean => /^h[1-6]$/.test(tag);

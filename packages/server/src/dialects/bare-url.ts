import { EMBED_WRAPPER, WRAPPED_ADDRESS } from "../../../shared/src/block-outline.ts";
import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Dialect } from "./define.ts";
import { BRACKET_ESCAPES, decodeEntities } from "./entities.ts";

const STARTS_LINE = /(?<=(?:^|\n|<p(?:\s[^<>]*)?>)[\t ]*)(?<!<a\s[^<>]*>\s*)/iy;
const WRAPPED = new RegExp(WRAPPED_ADDRESS.source, "y");
const ADDRESS = /([^\s<>"]{1,2000})(?=[\t ]*(?:$|[\r\n]|<\/p\s*>))/iy;

const printAddress = (url: unknown): string =>
  applyEscapes(String(url), BRACKET_ESCAPES).replace(/[\s"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * An address that has a paragraph or a line to itself, or that stands in the wrapper of WordPress's embed block. It is
 * the argument `url` of the macro `url`. Outside the wrapper only listed addresses count, which `pattern` matches.
 */
export function bareUrlDialect(pattern: string, isListed: (url: string) => boolean): Dialect {
  return {
    name: "oembed",

    patterns: () => ({
      opener: `https?://(?<=(?:^|[\\n>])[\\t ]*https?://)|<div class="${EMBED_WRAPPER}">`,
      alone: pattern,
    }),

    parse(source, at) {
      const [wrapped, , address] = matchAt(WRAPPED, source, at) ?? [];
      if (wrapped && address)
        return {
          kind: "single",
          name: "url",
          end: at + wrapped.length,
          args: { url: decodeEntities(address), inBlock: "true" },
        };
      const written = matchAt(STARTS_LINE, source, at) && matchAt(ADDRESS, source, at)?.[0];
      if (!written || !isListed(written)) return undefined;
      return { kind: "single", name: "url", end: at + written.length, args: { url: decodeEntities(written) } };
    },

    print(_macro, { url }, original = "") {
      if (url === undefined || url === null) return original;
      const written = printAddress(url);
      const [, before, , after] = matchAt(WRAPPED, original, 0) ?? [];
      if (before) return before + written + after;
      // Any other address would be plain text, and stop being a macro while its form is open.
      return isListed(written) ? written : `[embed]${written}[/embed]`;
    },
  };
}

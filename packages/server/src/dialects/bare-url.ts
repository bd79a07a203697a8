import { applyEscapes } from "../../../shared/src/spelling.ts";
import { matchAt } from "../../../shared/src/start-tag.ts";
import type { Dialect } from "./define.ts";
import { BRACKET_ESCAPES, decodeEntities } from "./entities.ts";

const STARTS_LINE = /(?<=(?:^|\n|<p(?:\s[^<>]*)?>)[\t ]*)(?<!<a\s[^<>]*>\s*)/iy;
const ADDRESS = /([^\s<>"]{1,2000})(?=[\t ]*(?:$|[\r\n]|<\/p\s*>))/iy;

const printAddress = (url: unknown): string =>
  applyEscapes(String(url), BRACKET_ESCAPES).replace(/[\s"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * An address that has a paragraph or a line to itself. It is the argument `url` of the macro `url`.
 * `pattern` matches the whole of each address that counts, and `start` its scheme and host.
 */
export function bareUrlDialect({ start, pattern }: { start: string; pattern: string }): Dialect {
  const listed = new RegExp(`^(?:${pattern})$`);
  return {
    name: "oembed",

    patterns: () => ({ opener: start, alone: pattern }),

    parse(source, at) {
      const written = matchAt(STARTS_LINE, source, at) && matchAt(ADDRESS, source, at)?.[0];
      if (!written || !listed.test(written)) return undefined;
      return { kind: "single", name: "url", end: at + written.length, args: { url: decodeEntities(written) } };
    },

    print(_macro, { url }, original = "") {
      if (url === undefined || url === null) return original;
      const written = printAddress(url);
      // Any other address would be plain text, and stop being a macro while its form is open.
      return listed.test(written) ? written : `[embed]${written}[/embed]`;
    },
  };
}

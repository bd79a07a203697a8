import { VOID_ELEMENTS } from "../../../../shared/src/elements.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import type { MacroTag } from "../../dialects/define.ts";
import type { Format } from "../../formats/compile.ts";
import type { DialectSyntax } from "../../formats/syntax.ts";

/*
 * People who type a comment write `<desk@example.org>` and `if x<y`, which a browser would read as tags and not show.
 * Each such `<` is lifted out as an escape, so that the page, `check`, `tidy` and the editor all take it for text.
 */

const ADDRESS = "<[a-zA-Z][^\\s<>/@]*(?:@|://)";
const NEVER_ENDS = `<[a-zA-Z](?![^<>]*=["'])[^<>]*(?:<|$)`;
const IN_WORD = /(?<=\w)<([a-zA-Z]\w*)(?:[\s,][^<>=]*)?>/y;
const CERTAIN = new RegExp(`${ADDRESS}|${NEVER_ENDS}`, "y");
const OPENER = new RegExp(`${CERTAIN.source}|${IN_WORD.source}`, "y");
/** As `OPENER`, but it starts with the `<`, which a search can skip to. */
const HINT = new RegExp(`<(?=[a-zA-Z])(?<=(?=${OPENER.source})<)`);

/** For typed text with narrow markup. A format that keeps comments is for people who write HTML. */
export function strayBrackets(source: string, { paragraphs, readsHtml, generate, policy }: Format): DialectSyntax[] {
  if (!paragraphs || !readsHtml || generate.length > 0 || policy.settings.comments || !HINT.test(source)) return [];
  const closed = new Set(source.toLowerCase().match(/(?<=<\/)\w+/g));
  const isElement = (name: string): boolean => policy.allows(name) || VOID_ELEMENTS.has(name) || closed.has(name);
  const parse = (_: string, start: number): MacroTag | undefined => {
    const name = matchAt(IN_WORD, source, start)?.[1]?.toLowerCase();
    const isText = matchAt(CERTAIN, source, start) || (name && !isElement(name));
    return isText ? { kind: "escape", name: "<", end: start + 1, text: "<" } : undefined;
  };
  const dialect = { name: "text", patterns: () => ({ opener: OPENER.source }), parse, print: () => "<" };
  return [{ dialect, macros: new Map(), opener: OPENER, hint: HINT }];
}

import { hugoDialect } from "./hugo.ts";
import { liquidDialect, nunjucksDialect } from "./liquid.ts";
import { markdocDialect } from "./markdoc.ts";
import { mergeDialect } from "./merge.ts";

/** The dialects that a format can switch on by name. */
export const TEMPLATE_DIALECTS = {
  hugo: hugoDialect,
  merge: mergeDialect,
  liquid: liquidDialect,
  nunjucks: nunjucksDialect,
  markdoc: markdocDialect,
};

export type TemplateDialectName = keyof typeof TEMPLATE_DIALECTS;

/* The format setting `dialects`. */

import type { Macro } from "../api/macro.ts";
import { aListOf, type Check, oneOf } from "../base/checks.ts";
import { ConfigError, listOf } from "../base/errors.ts";
import type { Dialect } from "../dialects/define.ts";
import { TEMPLATE_DIALECTS, type TemplateDialectName } from "../dialects/templates.ts";

export const checkDialects: Check = (value, path) => {
  aListOf(oneOf(Object.keys(TEMPLATE_DIALECTS)))(value, path);
  const rivals = new Set((value as string[]).filter((name) => /^(?:liquid|nunjucks|markdoc)$/.test(name)));
  if (rivals.size > 1) throw new ConfigError(path, `can have only one of ${listOf(rivals)}, since each reads {% %}`);
};

/** In the order in which they are asked: `{{<` before `{{`. */
export const dialectsNamed = (names: readonly TemplateDialectName[] = []): Dialect[] =>
  Object.values(TEMPLATE_DIALECTS).filter(({ name }) => names.some((wanted) => wanted === name));

/** A format that names its template languages is not read in any other. Merge tags belong to no language. */
export const speaks = (names: readonly string[] | undefined, { dialect }: Macro): boolean =>
  !names || !dialect.inCode || !Object.hasOwn(TEMPLATE_DIALECTS, dialect.name) || names.includes(dialect.name);

import type { SyntaxPatterns } from "../../../shared/src/protocol.ts";
import type { Macro } from "../api/macro.ts";
import { anObjectWith, aPattern } from "../base/checks.ts";
import type { Dialect, DialectPatterns } from "../dialects/define.ts";

export interface DialectSyntax {
  dialect: Dialect;
  macros: Map<string, Macro>;
  /** Sticky. */
  opener: RegExp;
  hint: RegExp;
}

/** The macros of one format, arranged for scanning. */
export interface Syntax {
  dialects: DialectSyntax[];
  /** For the editor. */
  patterns: SyntaxPatterns;
}

const checkPatterns = anObjectWith(
  { opener: aPattern, escape: aPattern, complete: aPattern, alone: aPattern, hint: aPattern },
  ["opener"],
);

export function compileSyntax(macros: readonly Macro[], inCode: boolean): Syntax {
  const byDialect = new Map<Dialect, Map<string, Macro>>();
  for (const macro of macros) {
    byDialect.set(macro.dialect, (byDialect.get(macro.dialect) ?? new Map()).set(macro.name, macro));
  }
  const all: DialectPatterns[] = [];
  const dialects = [...byDialect].map(([dialect, named]) => {
    const patterns = dialect.patterns([...named.values()]);
    checkPatterns(patterns, `dialects.${dialect.name}.patterns`);
    all.push(patterns);
    const hint = new RegExp(patterns.hint ?? patterns.opener);
    return { dialect, macros: named, opener: new RegExp(patterns.opener, "y"), hint };
  });
  const anyOf = (key: keyof DialectPatterns, among = all): string =>
    among.flatMap((patterns) => patterns[key] ?? []).join("|") || "(?!)";
  const escapable = all.filter(({ alone }) => alone === undefined);
  return {
    dialects,
    patterns: {
      opener: anyOf("opener", escapable),
      openerInCode: anyOf(inCode ? "opener" : "escape", escapable),
      complete: anyOf("complete"),
      alone: anyOf("alone"),
    },
  };
}

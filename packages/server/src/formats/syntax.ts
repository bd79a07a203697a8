import type { SyntaxPatterns } from "../../../shared/src/protocol.ts";
import type { Macro } from "../api/macro.ts";
import { aListOf, anObjectWith, aPattern, aString } from "../base/checks.ts";
import type { Dialect, DialectPatterns } from "../dialects/define.ts";

export interface DialectSyntax {
  dialect: Dialect;
  macros: Map<string, Macro>;
  /** Sticky. */
  opener: RegExp;
  hint: RegExp;
  /** Global. */
  closer?: RegExp;
  /** Whether tags that are not declared count too. */
  anyTag?: boolean;
}

/** The macros of one format, arranged for scanning. */
export interface Syntax {
  dialects: DialectSyntax[];
  /** For the editor. */
  patterns: SyntaxPatterns;
}

const checkPatterns = anObjectWith(
  {
    opener: aPattern,
    escape: aPattern,
    complete: aPattern,
    alone: aPattern,
    hint: aPattern,
    prefix: aPattern,
    closer: aPattern,
    literals: aListOf(anObjectWith({ pattern: aPattern, replacement: aString }, ["pattern", "replacement"])),
  },
  ["opener"],
);

export function compileSyntax(macros: readonly Macro[], inCode: boolean, switchedOn: readonly Dialect[] = []): Syntax {
  const byDialect = new Map<Dialect, Map<string, Macro>>();
  for (const macro of macros) {
    byDialect.set(macro.dialect, (byDialect.get(macro.dialect) ?? new Map()).set(macro.name, macro));
  }
  // A dialect that takes any tag is asked last, so that a declared `{{ site.name }}` is no Liquid output.
  for (const dialect of switchedOn) {
    const named = byDialect.get(dialect) ?? new Map();
    byDialect.delete(dialect);
    byDialect.set(dialect, named);
  }
  const all: DialectPatterns[] = [];
  const dialects = [...byDialect].map(([dialect, named]) => {
    const anyTag = switchedOn.includes(dialect);
    const patterns = dialect.patterns([...named.values()], anyTag);
    checkPatterns(patterns, `dialects.${dialect.name}.patterns`);
    all.push(dialect.inCode ? { ...patterns, escape: patterns.opener } : patterns);
    const hint = new RegExp(patterns.hint ?? patterns.opener);
    const closer = patterns.closer === undefined ? undefined : new RegExp(patterns.closer, "g");
    return { dialect, macros: named, opener: new RegExp(patterns.opener, "y"), hint, closer, anyTag };
  });
  const anyOf = (key: Exclude<keyof DialectPatterns, "literals">, among = all): string =>
    among.flatMap((patterns) => patterns[key] ?? []).join("|") || "(?!)";
  const escapable = all.filter(({ alone }) => alone === undefined);
  return {
    dialects,
    patterns: {
      opener: anyOf("opener", escapable),
      openerInCode: anyOf(inCode ? "opener" : "escape", escapable),
      complete: anyOf("complete"),
      alone: anyOf("alone"),
      prefix: anyOf("prefix"),
      literals: all.flatMap(({ literals = [] }) => literals),
    },
  };
}

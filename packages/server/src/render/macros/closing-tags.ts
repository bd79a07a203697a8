import type { Range } from "../../base/diagnostics.ts";
import type { DialectSyntax } from "../../formats/syntax.ts";

/** Finds the end of a body in which no tags count. A text is searched once, however many are never closed. */
export class ClosingTags {
  /** By name, last first. */
  private readonly known = new Map<DialectSyntax, Map<string, Range[]>>();

  constructor(private readonly source: string) {}

  /** `from` never goes back. */
  next(syntax: DialectSyntax, name: string, from: number): Range | undefined {
    if (!this.known.has(syntax)) this.known.set(syntax, this.findAll(syntax));
    const tags = this.known.get(syntax)?.get(name) ?? [];
    while ((tags.at(-1)?.start ?? from) < from) tags.pop();
    return tags.at(-1);
  }

  private findAll({ closer, dialect, macros }: DialectSyntax): Map<string, Range[]> {
    const byName = new Map<string, Range[]>();
    for (const { index: start } of closer ? this.source.matchAll(closer) : []) {
      const tag = dialect.parse(this.source, start, macros);
      if (tag?.kind !== "close") continue;
      if (!byName.has(tag.name)) byName.set(tag.name, []);
      byName.get(tag.name)?.push({ start, end: tag.end });
    }
    for (const tags of byName.values()) tags.reverse();
    return byName;
  }
}

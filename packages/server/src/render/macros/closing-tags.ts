import { countBefore } from "../../../../shared/src/sorted.ts";
import type { Range } from "../../base/diagnostics.ts";
import type { DialectSyntax } from "../../formats/syntax.ts";

/** Finds the end of a body in which no tags count. A text is searched once, however many are never closed. */
export class ClosingTags {
  /** By name, in order. */
  private readonly known = new Map<DialectSyntax, Map<string, Range[]>>();

  constructor(private readonly source: string) {}

  /** `from` can go back, where what looked like a start tag is read again as text. */

  next(syntax: DialectSyntax, name: string, from: number): Range | undefined {
    if (!this.known.has(syntax)) this.known.set(syntax, this.findAll(syntax));
    const tags = this.known.get(syntax)?.get(name) ?? [];
    return tags[countBefore(tags, ({ start }) => start < from)];
  }

  private findAll({ closer, dialect, macros }: DialectSyntax): Map<string, Range[]> {
    const byName = new Map<string, Range[]>();
    for (const { index: start } of closer ? this.source.matchAll(closer) : []) {
      const tag = dialect.parse(this.source, start, macros);
      if (tag?.kind !== "close") continue;
      if (!byName.has(tag.name)) byName.set(tag.name, []);
      byName.get(tag.name)?.push({ start, end: tag.end });
    }

    return byName;
  }
}

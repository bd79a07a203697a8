import type { Range } from "../../base/diagnostics.ts";
import type { RenderRequest } from "../request.ts";
import type { Passage } from "./call.ts";
import type { PairedTag } from "./pair.ts";

/* A guarded body is for some readers only. Where its tags do not pair up, all that may be that body is withheld. */

/** The author of a text sees all of it. That does not extend to other texts which it includes. */
export const isBeingEdited = ({ reportAt, kind }: Passage, { mode }: RenderRequest): boolean =>
  mode === "edit" && (!reportAt || kind === "argument");

export const isGuarded = ({ tag, syntax }: PairedTag): boolean =>
  tag.kind !== "escape" && syntax.macros.get(tag.name)?.bodyPolicy === "guarded";

function* withoutPartner(tags: PairedTag[]): Generator<PairedTag> {
  const closers = new Set(tags.map(({ closeIndex }) => closeIndex));
  for (let index = 0; index < tags.length; index++) {
    const entry = tags[index] as PairedTag;
    if (entry.closeIndex === undefined) {
      if (isGuarded(entry) && entry.tag.kind !== "single" && !closers.has(index)) yield entry;
    } else if (entry.syntax.macros.get(entry.tag.name)?.body === "text") index = entry.closeIndex;
  }
}

/** Marks the guarded tags that have no partner, and gives the stretches that they may enclose, merged and in order. */
export function findUnpairedStretches(source: string, tags: PairedTag[]): Range[] {
  const ranges: Range[] = [];
  const open = new Map<string, PairedTag[]>();
  for (const entry of withoutPartner(tags)) {
    const { kind, name, end } = entry.tag;
    const waiting = open.get(name) ?? [];
    open.set(name, waiting);
    if (kind !== "close") {
      waiting.push(entry);
      entry.unpaired = `"${name}" is never closed, so all that follows it is withheld from the page.`;
      continue;
    }
    const opener = waiting.pop();
    ranges.push({ start: opener?.start ?? 0, end });
    entry.unpaired = opener
      ? `"${name}" opens and closes in different blocks or macros, so its text is withheld from the page.`
      : `"${name}" is closed but never opened, so all that comes before is withheld from the page.`;
    if (opener) opener.unpaired = entry.unpaired;
  }
  for (const [first] of open.values()) if (first) ranges.push({ start: first.start, end: source.length });

  const merged: Range[] = [];
  for (const range of ranges.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && range.start <= last.end) last.end = Math.max(last.end, range.end);
    else merged.push(range);
  }
  return merged;
}

/** Puts stand-ins in the place of these stretches. A pair that reaches out of one keeps both its tags. */
export function withhold(tags: PairedTag[], ranges: Range[]): PairedTag[] {
  const openers = new Map(tags.map((entry) => [entry.closeIndex, entry]));
  const kept: PairedTag[] = [];
  let index = 0;
  for (const range of ranges) {
    while (index < tags.length && (tags[index] as PairedTag).start < range.start) kept.push(tags[index++] as PairedTag);
    const { syntax } = tags[index] as PairedTag;
    let { start } = range;
    const withholdUpTo = (end: number): void => {
      const tag = { kind: "malformed", name: "", end, problem: "" } as const;
      if (start < end) kept.push({ tag, start, syntax, inAttribute: false, withheld: true });
    };
    for (let entry = tags[index]; entry && entry.start < range.end; entry = tags[++index]) {
      const partner = entry.closeIndex === undefined ? openers.get(index) : tags[entry.closeIndex];
      if (!partner || (partner.start >= range.start && partner.start < range.end)) continue;
      withholdUpTo(entry.start);
      kept.push(entry);
      start = entry.tag.end;
    }
    withholdUpTo(range.end);
  }
  const all = kept.concat(tags.slice(index));
  const indexes = new Map(all.map((entry, at) => [entry, at]));
  for (const entry of all) {
    if (entry.closeIndex !== undefined) entry.closeIndex = indexes.get(tags[entry.closeIndex] as PairedTag);
  }
  return all;
}

import { expandTabs, lineNote } from "../../../shared/src/markdown.ts";
import type { Range } from "../base/diagnostics.ts";

/** The start of `lead` that does for `prefix`: as many `>`, and no more space after them. */
function standIn(lead: string, prefix: string): string {
  let length = 0;
  for (const _ of prefix.matchAll(/>/g)) length = lead.indexOf(">", length) + 1 || length;
  const width = expandTabs(lead.slice(0, length)).length + prefix.length - prefix.lastIndexOf(">") - 1;
  while (/[\t ]/.test(lead.charAt(length)) && expandTabs(lead.slice(0, length)).length < width) length++;
  return lead.slice(0, length);
}

/** What is left of the marks and spaces that start a line. `isAll` says that the line holds nothing else. */
function restOf(lead: string, prefix: string, isAll: boolean, isGap: boolean): string {
  if (isAll && lead === prefix.trimEnd()) return "";
  if (isAll && (lead === prefix || !lead.startsWith(prefix))) return lineNote(`${prefix}$`, lead);
  // Before a block, a tab may be partly the prefix and partly the block's own indentation.
  const expanded = isGap ? expandTabs(lead) : lead;
  if (expanded.startsWith(prefix))
    return (expanded === lead ? "" : lineNote(expanded, lead)) + expanded.slice(prefix.length);
  const actual = standIn(lead, prefix);
  return lineNote(prefix, actual) + lead.slice(actual.length);
}

/** A stretch of text without the `prefix` that quotes and list items put before its lines. */
export function withoutPrefixes(text: string, { start, end }: Range, prefix: string, isGap: boolean): string {
  const written = text.slice(start, end);
  if (!prefix && !(isGap && written.includes("\t"))) return written;
  return written.replace(/(\r\n?|\n)([\t >]*)/g, (whole, lineEnd: string, lead: string, index: number) => {
    const isAll = /[\r\n]/.test(text.charAt(start + index + whole.length));
    return lineEnd + restOf(lead, prefix, isAll, isGap);
  });
}

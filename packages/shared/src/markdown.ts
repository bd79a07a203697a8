/** What the server's Markdown reader and the editor's writer must agree on. */

/**
 * Nodes carry their source without the marks that quotes and list items put before each line, so that it can move. A
 * line that does not start with the usual marks has a note after its line end: it is written with `actual` for as long
 * as it would otherwise start with `usual`. A `$` there stands for the end of the line.
 */
export const lineNote = (usual: string, actual: string): string => `\ufdd0${usual}\ufdd1${actual}\ufdd2`;
export const LINE_NOTE = /\ufdd0([ >$]*)\ufdd1([\t >]*)\ufdd2/g;

export const withoutLineNotes = (source: string): string => source.replace(LINE_NOTE, "");

/** A macro is lifted out before Markdown is read, so its lines take no marks. */
export const withOwnLines = (source: string): string => source.replace(/\r\n?|\n/g, `$&${lineNote("", "")}`);

/** `line`, which starts in the first column, with spaces for its tabs. */
export const expandTabs = (line: string): string =>
  line.includes("\t") ? line.split("\t").reduce((done, next) => done + " ".repeat(4 - (done.length % 4)) + next) : line;

/** The indentation of a block, from the source before it. */
export const marginOf = (gap: string): string => gap.slice(gap.replace(/(?<! ) +$/, "").length);

/** What the lines of a block start with, given what those around it do, its margin and its opening marks. */
export function innerPrefix(outer: string, margin: string, tag: string, open: string): string {
  if (open.startsWith(">")) return `${outer}> `;
  if (open.startsWith("[^") || (tag === "pre" && open === "")) return `${outer}    `;
  if (tag === "pre") return outer + margin;
  if (tag !== "li") return outer;
  return outer.padEnd(expandTabs(outer + margin + open.replace(/\S$/, "$& ")).length);
}

/** Labels match whatever their case and spacing. */
export const labelKey = (label: string): string =>
  withoutLineNotes(label).trim().replace(/\s+/g, " ").toLowerCase().toUpperCase();

const ENDS_ADDRESS = /[\s<>*`[\]]/;

/** Whether the `_` at `offset` stands inside a bare address, where GitHub reads no emphasis. */
export function isInAddress(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 300), offset);
  const start = Math.max(before.lastIndexOf("://"), before.lastIndexOf("www."));
  if (start < 0 || ENDS_ADDRESS.test(before.slice(start))) return false;
  return /[a-z\d]/i.test(
    text
      .slice(offset, offset + 100)
      .split(ENDS_ADDRESS, 1)
      .join(),
  );
}

const LINE = String.raw`[^\r\n]*(?:\r\n?|\n)`;
const between = (mark: string, firstLine: string): string =>
  String.raw`${mark}[\t ]*(?:\r\n?|\n)(?:(?=${firstLine})(?:${LINE})+?)??${mark}[\t ]*(?=[\r\n]|$)`;

/** YAML or TOML. YAML must start with a key, perhaps after comments, since `---` is also a rule. */
export const FRONT_MATTER = String.raw`^\ufeff?(?:${between("---", String.raw`(?:[\t ]*(?:#[^\r\n]*)?\r?\n)*[\t ]*(?:[^\s:#][^\r\n:]*:(?:\s|$)|---)`)}|${between("\\+\\+\\+", "")})`;

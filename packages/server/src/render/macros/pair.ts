import { nameSet } from "../../../../shared/src/elements.ts";
import { matchAt } from "../../../../shared/src/start-tag.ts";
import type { Macro } from "../../api/macro.ts";
import type { Format } from "../../formats/compile.ts";
import { isWhiteSpace } from "../../html/nodes.ts";
import type { Container } from "./open-elements.ts";
import type { ScannedTag } from "./scan.ts";

export interface PairedTag extends ScannedTag {
  /** The index of the closing tag. */
  closeIndex?: number;
  /** Set on both tags of a pair whose body would cut through a table, a list or another block. */
  straddles?: boolean;
  /** On both tags of an undeclared pair that cannot hold its body, and so is two tags on their own: the other one. */
  partner?: PairedTag;
  /** What is wrong, for a guarded macro's tag that has no partner. */
  unpaired?: string;
  /** Set on a stand-in for a stretch of text that is not to be shown. */
  withheld?: boolean;
}

const HOLDS_ONLY_PARTS = nameSet("table thead tbody tfoot tr");
const HOLDS_NO_TEXT = new Set([...HOLDS_ONLY_PARTS, "colgroup", "ul", "ol", "dl"]);
const PARTS = nameSet("thead tbody tfoot tr td th li dt dd");

/** Whether what stands between two tags is a fragment of its own. Elements left open in it end with it. */
function enclosesCleanly(opened: Container | undefined, closed: Container | undefined, deepest: number): boolean {
  if (opened && HOLDS_ONLY_PARTS.has(opened.name)) return false;
  // The parser refuses such a text, and many walks this long would take quadratic time before it can.
  if ((closed?.depth ?? 0) - (opened?.depth ?? 0) > deepest) return false;
  let outermost: Container | undefined;
  for (let container = closed; container !== opened; container = container.parent) {
    if (!container || container.depth <= (opened?.depth ?? 0)) return false;
    outermost = container;
  }
  return !outermost || !PARTS.has(outermost.name);
}

/** What stands before a tag on its line, where that lets a Markdown body start afresh: nothing, or other tags. */
const AT_MARGIN = /(?<=(?:^|\n)(?:\{[^\n]{0,500}\}[\t ]*)?)/y;
const IN_PIPE_TABLE = /(?<=(?:^|\n)[\t ]{0,20}\|[^\n]{0,1000}(?:\n[^\n]{0,1000})?)/y;
/** In characters. Each pair around it reads a body once more. */
const LONGEST_IN_BLOCK = 20_000;
const AFTER_WORDS = /(?<=[^\s>}][\t ]{0,20})/y;

/** Whether a pair starts and ends at the margin of a quote or an item of Markdown, and all its lines are in that. */
function staysInItsBlock(source: string, open: ScannedTag, close: ScannedTag): boolean {
  const before = source.slice(Math.max(0, open.start - 2000), open.start);
  const marks = before.slice(before.lastIndexOf("\n") + 1);
  if (!/^(?:[ >]|[-+*] |\d{1,9}[.)] )+$/.test(marks) || close.start - open.start > LONGEST_IN_BLOCK) return false;
  const prefix = marks.replace(/[^>]/g, " ");
  // Four spaces start code, unless an item is open.
  if (/^ {4,}$/.test(marks) && !/^ {0,3}(?:[-+*]|\d+[.)]) /.test(before.split(/\n(?=\S)/).at(-1) ?? "")) return false;
  const lines = source.slice(open.start, close.start).split("\n").slice(1);
  return (
    lines.pop() === prefix && lines.every((line) => line.startsWith(prefix) || line.trimEnd() === prefix.trimEnd())
  );
}

/**
 * A template's pair may stand anywhere, such as around half an element or some of a table's lines. It holds what is
 * between its tags only where that reads the same on its own.
 */
function holdsBody(source: string, open: ScannedTag, close: ScannedTag, { generate }: Format): boolean {
  if (open.container !== close.container || isBetweenParts(open)) return false;
  if (open.bodyKind === "raw") return open.level === close.level || generate.length > 0;
  if (open.level !== close.level && (open.container || generate.length === 0)) return false;
  const at = (pattern: RegExp): boolean => matchAt(pattern, source, open.start) !== null;
  const lineLength = matchAt(/[^\n]{0,5000}/y, source, open.tag.end)?.[0].length ?? 0;
  const isOneLine = open.tag.end + lineLength >= close.start;
  if (generate.length === 0) return isOneLine || !at(AFTER_WORDS);
  return !open.container && !at(IN_PIPE_TABLE) && (isOneLine || at(AT_MARGIN) || staysInItsBlock(source, open, close));
}

/** Whether a tag stands between the rows of a table or the items of a list, where there is no place for text. */
export const isBetweenParts = ({ container, inAttribute, codeStart }: ScannedTag): boolean =>
  !inAttribute && codeStart === undefined && HOLDS_NO_TEXT.has(container?.name ?? "");

const keyOf = ({ syntax, tag, codeStart }: ScannedTag): string => `${syntax.dialect.name} ${tag.name} ${codeStart}`;

/** Pairs each closing tag with the nearest open tag of its name, so macros nest, in themselves too. */
export function pairTags(source: string, tags: PairedTag[], format: Format, deepest: number): PairedTag[] {
  const open: PairedTag[] = [];
  const openCount = new Map<Macro | string, number>();
  const idOf = (entry: ScannedTag): Macro | string =>
    (!entry.inert && entry.syntax.macros.get(entry.tag.name)) || keyOf(entry);
  const count = (id: Macro | string, change: number): void => void openCount.set(id, (openCount.get(id) ?? 0) + change);
  tags.forEach((entry, index) => {
    const { tag } = entry;
    if (entry.inAttribute || (tag.kind !== "open" && tag.kind !== "close")) return;
    const id = idOf(entry);
    const macro = typeof id === "string" ? undefined : id;
    if (tag.kind === "open") {
      if (macro && !macro.body) return;
      open.push(entry);
      count(id, 1);
      return;
    }
    if (macro && !macro.body) {
      // `[gallery][/gallery]` is common. With text between the tags, pairing them would lose that text.
      const previous = tags[index - 1];
      const follows = previous?.tag.kind === "open" && previous.tag.name === tag.name;
      if (follows && isWhiteSpace(source.slice(previous.tag.end, entry.start))) previous.closeIndex = index;
      return;
    }
    while (openCount.get(id)) {
      const candidate = open.pop() as PairedTag;
      const opened = idOf(candidate);
      count(opened, -1);
      if (opened !== id) continue;
      const isText = macro ? macro.body === "text" : entry.bodyKind && entry.bodyKind !== "raw";
      const holds = macro
        ? enclosesCleanly(candidate.container, entry.container, deepest)
        : !entry.inert && holdsBody(source, candidate, entry, format);
      if (isText || holds) candidate.closeIndex = index;
      else if (macro) candidate.straddles = entry.straddles = true;
      else [candidate.partner, entry.partner] = [entry, candidate];
      break;
    }
  });
  return tags;
}

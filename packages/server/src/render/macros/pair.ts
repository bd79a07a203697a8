import { nameSet } from "../../../../shared/src/elements.ts";
import type { Macro } from "../../api/macro.ts";
import { isWhiteSpace } from "../../html/nodes.ts";
import type { Container, ScannedTag } from "./scan.ts";

export interface PairedTag extends ScannedTag {
  /** The index of the closing tag. */
  closeIndex?: number;
  /** Set on both tags of a pair whose body would cut through a table, a list or another block. */
  straddles?: boolean;
  /** What is wrong, for a guarded macro's tag that has no partner. */
  unpaired?: string;
  /** Set on a stand-in for a stretch of text that is not to be shown. */
  withheld?: boolean;
}

const HOLDS_ONLY_PARTS = nameSet("table thead tbody tfoot tr");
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

/** Pairs each closing tag with the nearest open tag of its name, so macros nest, in themselves too. */
export function pairTags(source: string, tags: PairedTag[], deepest: number): PairedTag[] {
  const open: PairedTag[] = [];
  const openCount = new Map<Macro, number>();
  const count = (macro: Macro, change: number): void => void openCount.set(macro, (openCount.get(macro) ?? 0) + change);
  tags.forEach((entry, index) => {
    const { tag, syntax } = entry;
    const macro = syntax.macros.get(tag.name);
    if (!macro || entry.inAttribute) return;
    if (tag.kind === "open" && macro.body) {
      open.push(entry);
      count(macro, 1);
    }
    if (tag.kind !== "close") return;
    if (!macro.body) {
      // `[gallery][/gallery]` is common. With text between the tags, pairing them would lose that text.
      const previous = tags[index - 1];
      const follows = previous?.tag.kind === "open" && previous.tag.name === tag.name;
      if (follows && isWhiteSpace(source.slice(previous.tag.end, entry.start))) previous.closeIndex = index;
      return;
    }
    while (openCount.get(macro)) {
      const candidate = open.pop() as PairedTag;
      const opened = candidate.syntax.macros.get(candidate.tag.name) as Macro;
      count(opened, -1);
      if (opened !== macro) continue;
      if (macro.body === "text" || enclosesCleanly(candidate.container, entry.container, deepest)) {
        candidate.closeIndex = index;
      } else candidate.straddles = entry.straddles = true;
      break;
    }
  });
  return tags;
}

import { attributeOf, create, isNamed, isSpace, type PasteElement, type PasteNode, textIn } from "./tree.ts";

/** Word and Google Docs write nested lists flat, with a level on each piece. */
const levels = new WeakMap<PasteNode, number>();

const LIST = /^[ou]l$/;

/** Takes out the bullet or number that Word writes as text, and gives it. */
function takeMarker(paragraph: PasteElement): string | undefined {
  const takeMarked = ({ children }: PasteElement): string | undefined => {
    for (const [index, child] of children.entries()) {
      if (child.type !== "element") continue;
      const isMarker = /mso-list:\s*ignore/i.test(attributeOf(child, "style"));
      const marker = isMarker ? children.splice(index, 1).map(textIn).join("") : takeMarked(child);
      if (marker !== undefined) return marker;
    }
    return undefined;
  };
  const marked = takeMarked(paragraph);
  if (marked !== undefined) return marked;
  // A "filtered" page marks nothing, but still pads with no-break spaces.
  const padded = /^\s*\S{1,8}\u00a0{2}\s*/.exec(textIn(paragraph))?.[0];
  let left = padded?.length ?? 0;
  const cut = (node: PasteNode): void => {
    if (node.type === "element") node.children.forEach(cut);
    else if (node.type === "text") [node.value, left] = [node.value.slice(left), Math.max(0, left - node.value.length)];
  };
  cut(paragraph);
  return padded;
}

function listFor(marker: string, item: PasteElement): PasteElement {
  const [, digits, letters = ""] = /(\d+)\W*$|^\(?([a-z]+)[.)]$/i.exec(marker) ?? [];
  if (!digits && !letters) return create("ul", [item]);
  const lower = letters.toLowerCase();
  const isRoman = /^(i|[ivx]{2,})$/.test(lower);
  const romanValue = lower
    .replace("ix", "viiii")
    .replace("iv", "iiii")
    .replace(/x/g, "vv")
    .replace(/v/g, "iiiii").length;
  const start = digits ? Number(digits) : isRoman ? romanValue : lower.charCodeAt(0) - 96;
  const type = isRoman ? "i" : "a";
  return create(
    "ol",
    [item],
    [
      ...(letters ? [{ name: "type", value: lower === letters ? type : type.toUpperCase() }] : []),
      ...(start === 1 ? [] : [{ name: "start", value: String(start) }]),
    ],
  );
}

/** Makes a list of one item from a paragraph that Word shows as an item. `clean` cleans its content. */
export function wordListItem(paragraph: PasteElement, clean: () => PasteNode[]): PasteElement | undefined {
  const style = attributeOf(paragraph, "style");
  const level = /mso-list:\s*l\d+\s+level(\d)/i.exec(style)?.[1];
  if (!level && !/MsoList/.test(attributeOf(paragraph, "class"))) return undefined;
  const marker = takeMarker(paragraph);
  if (!level && !marker) return undefined;
  const list = listFor(marker?.trim() ?? "", create("li", clean()));
  const [, indent = 0, unit] = /margin-left:\s*([\d.]+)(in|cm)?/.exec(style) ?? [];
  levels.set(list, Number(level ?? Math.max(1, Math.round(+indent / (unit === "in" ? 0.5 : unit ? 1.27 : 36)))));
  return list;
}

/** Notes the level of a cleaned list, and moves a list that stands directly in it into the item before. */
export function repairList(list: PasteElement, original: PasteElement): void {
  const item = original.children.find((child) => isNamed(child, /^li$/));
  const fromClass = /lst-kix\S*-(\d)/.exec(attributeOf(original, "class"))?.[1];
  const level = fromClass ? +fromClass + 1 : item && +attributeOf(item, "data-aria-level");
  if (level) levels.set(list, level);
  let last: PasteElement | undefined;
  list.children = list.children.filter((child) => {
    if (isNamed(child, /^li$/)) last = child;
    else if (last && isNamed(child, LIST)) return !last.children.push(child);
    return true;
  });
}

/** Joins and nests neighbouring lists by their levels. */
export function nestLists(nodes: PasteNode[]): PasteNode[] {
  const nested: PasteNode[] = [];
  let open: { list: PasteElement; level: number }[] = [];
  for (const node of nodes) {
    const level = levels.get(node);
    if (!level || node.type !== "element") {
      if (!isSpace(node)) open = [];
      nested.push(node);
      continue;
    }
    open = open.filter((entry) => entry.level <= level);
    const sibling = open.at(-1)?.level === level ? open.pop()?.list : undefined;
    // A number that starts again at 1 starts a new list. "i." after "h." does not.
    const restarts = node.name === "ol" && node.attributes.length === 0;
    const list = sibling?.name === node.name && !restarts ? sibling : node;
    if (list !== node) for (const item of node.children) list.children.push(item);
    else (open.at(-1)?.list.children.findLast((child) => isNamed(child, /^li$/))?.children ?? nested).push(node);
    open.push({ list, level });
  }
  return nested;
}

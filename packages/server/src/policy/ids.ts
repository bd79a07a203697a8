import { nameSet } from "../../../shared/src/elements.ts";
import { type Attribute, type ElementNode, getAttribute, type Node, walk } from "../html/nodes.ts";
import type { PolicySettings } from "./settings.ts";

/** A `name` on these is a link's target, or becomes a property of `document`, as an id does. */
const NAMED_LIKE_IDS = nameSet("a map img form iframe");
const REFERENCES = nameSet(
  `for form list headers itemref popovertarget commandfor aria-activedescendant aria-controls aria-describedby
   aria-details aria-errormessage aria-flowto aria-labelledby aria-owns`,
);
const FRAGMENT_LINKS = nameSet("href xlink:href usemap cite longdesc");
const CSS_VALUES = /^(?:style|fill|stroke|clip-path|mask|filter|marker.*)$/;

export const definesId = (element: string, attribute: string): boolean =>
  attribute === "id" || (attribute === "name" && NAMED_LIKE_IDS.has(element));

export function idPrefix({ ids }: PolicySettings, documentId: string | number | undefined): string {
  if (typeof ids !== "object") return "";
  const { prefix = "", perDocument } = ids;
  if (!perDocument || documentId === undefined) return prefix;
  // Different documents must get different prefixes, so other characters are spelled out rather than dropped.
  return `${prefix}${String(documentId).replace(/[^a-z\d-]/gi, (other) => `_${other.charCodeAt(0).toString(16)}_`)}-`;
}

export function idsIn(nodes: Node[]): string[] {
  const ids: string[] = [];
  walk(nodes, (node) => {
    const id = node.type === "element" && getAttribute(node, "id");
    if (id) ids.push(id);
  });
  return ids;
}

function definesAnyId(element: string, attribute: string, declared: PolicySettings["elements"] = {}): boolean {
  const settings = declared[element]?.attributes?.[attribute] ?? declared["*"]?.attributes?.[attribute];
  return definesId(element, attribute) || (typeof settings === "object" ? settings.type : settings) === "id";
}

const mayReferToId = ({ name, value }: Attribute): boolean =>
  REFERENCES.has(name) || (value.includes("#") && (FRAGMENT_LINKS.has(name) || CSS_VALUES.test(name)));

/** Whether `prefixIds` may have work in these nodes. It needs the whole document for that. */
export function mayGetPrefix(nodes: Node[], { elements }: PolicySettings): boolean {
  let found = false;
  walk(nodes, (node) => {
    found ||=
      node.type === "element" &&
      node.attributes.some((attribute) => definesAnyId(node.name, attribute.name, elements) || mayReferToId(attribute));
  });
  return found;
}

function rewriteAttributes(node: ElementNode, change: (name: string, value: string) => string): boolean {
  const attributes = node.attributes.map(({ name, value }) => ({ name, value: change(name, value) }));
  const changed = attributes.some(({ value }, index) => value !== node.attributes[index]?.value);
  if (changed) node.attributes = attributes;
  return changed;
}

function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** Prefixes every id, and what refers to it. One that has the prefix already stays, so a second run changes nothing. */
export function prefixIds(nodes: Node[], prefix: string, declared?: PolicySettings["elements"]): void {
  const prefixed = (id: string): string => (id === "" || id.startsWith(prefix) ? id : prefix + id);
  const elements: ElementNode[] = [];
  const targets = new Set<string>();
  walk(nodes, (node) => {
    if (node.type !== "element" || node.attributes.length === 0) return;
    elements.push(node);
    for (const { name, value } of node.attributes)
      if (definesAnyId(node.name, name, declared)) targets.add(prefixed(value));
  });
  // A link to an id that the text does not have is a link into the page around it.
  const follow = (fragment: string): string =>
    targets.has(prefixed(fragment)) || targets.has(prefixed(decodeFragment(fragment))) ? prefixed(fragment) : fragment;
  for (const node of elements) {
    const changed = rewriteAttributes(node, (name, value) => {
      if (definesAnyId(node.name, name, declared)) return prefixed(value);
      if (REFERENCES.has(name)) return value.replace(/[^\t\n\f\r ]+/g, prefixed);
      if (FRAGMENT_LINKS.has(name)) return value.startsWith("#") ? `#${follow(value.slice(1))}` : value;
      if (!CSS_VALUES.test(name)) return value;
      return value.replace(/(url\(\s*["']?#)([^\s"')]+)/gi, (_, start: string, id: string) => start + follow(id));
    });
    if (changed && node.origin) node.origin.altered = true;
  }
}

/**
 * Numbers each repeat of an id. The first keeps it, and so keeps the links to it, as in a browser. `usedElsewhere` tells
 * of first uses that are not among the nodes.
 */
export function resolveDuplicateIds(nodes: Node[], usedElsewhere?: (id: string) => boolean): void {
  const elements: ElementNode[] = [];
  walk(nodes, (node) => {
    if (node.type === "element" && getAttribute(node, "id")) elements.push(node);
  });
  const taken = new Set(elements.map((node) => getAttribute(node, "id")));
  if (taken.size === elements.length && !usedElsewhere) return;
  const counts = new Map<string, number>();
  for (const node of elements) {
    const id = getAttribute(node, "id") ?? "";
    let count = counts.get(id) ?? (usedElsewhere?.(id) ? 1 : 0);
    if (count++ > 0) {
      while (taken.has(`${id}-${count}`) || usedElsewhere?.(`${id}-${count}`)) count++;
      taken.add(`${id}-${count}`);
      rewriteAttributes(node, (name, value) => (name === "id" ? `${id}-${count}` : value));
    }
    counts.set(id, count);
  }
}

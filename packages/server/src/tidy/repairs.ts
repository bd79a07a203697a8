import { isHeading, nameSet } from "../../../shared/src/elements.ts";
import { type ElementNode, element, isElement, isFiller, type Node } from "../html/nodes.ts";

/* HTML Tidy's corrections of markup that a browser takes as it is, but not as its author meant it. */

/** A link may hold a heading, so it is not among them. */
const PHRASING = nameSet("b i em strong u s strike span font small big tt code cite mark sub sup");
const LISTS = nameSet("ul ol menu dir template");
const LINK_TAG =
  /<!--[\s\S]*?(?:-->|$)|<(script|style|textarea)\b[\s\S]*?(?:<\/\1|$)|<\/?[a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/gi;

/** In `<a href="#x">text<a>` the second tag lacks its slash. One that has an end tag of its own is meant as it is. */
export function closeLinks(markup: string): string {
  if (!/<a\s*>/i.test(markup)) return markup;
  const tags = [...markup.matchAll(LINK_TAG)].filter(([tag]) => /^<\/?a[\s>]/i.test(tag));
  let closed = "";
  let copied = 0;
  tags.forEach(({ 0: tag, index }, at) => {
    if (!/^<a\s*>/i.test(tag) || !/^<a\s+\w/i.test(tags[at - 1]?.[0] ?? "") || tags[at + 1]?.[0][1] === "/") return;
    closed += `${markup.slice(copied, index)}</a>`;
    copied = index + tag.length;
  });
  return closed + markup.slice(copied);
}

/** Copies of an element for the stretches between the children that `cuts` picks. Only the first keeps the id. */
function cutAt(
  parent: ElementNode,
  cuts: (child: Node) => boolean,
  keep: (child: Node, copy: (children: Node[]) => Node) => Node,
): Node[] {
  const pieces: Node[] = [];
  let { attributes } = parent;
  const copy = (children: Node[]): Node => {
    const made = element(parent.name, attributes, children);
    attributes = attributes.filter(({ name }) => name !== "id");
    return made;
  };
  let run: Node[] = [];
  const flush = (): void => {
    for (const piece of run.every(isFiller) ? run : [copy(run)]) pieces.push(piece);
    run = [];
  };
  for (const child of parent.children) {
    if (cuts(child)) {
      flush();
      pieces.push(keep(child, copy));
    } else run.push(child);
  }
  flush();
  return pieces;
}

const isHeadingNode = (node: Node): node is ElementNode => node.type === "element" && isHeading(node.name);
const isRule = (node: Node): boolean => isElement(node, "hr");

function repairElement(node: ElementNode): Node | Node[] {
  const { name, children } = node;
  if (isHeading(name) && children.some(isRule) && !children.every((child) => isRule(child) || isFiller(child)))
    return cutAt(node, isRule, (rule) => rule);
  if (!PHRASING.has(name) || !children.some(isHeadingNode)) return node;
  return cutAt(node, isHeadingNode, (heading, copy) => {
    const { name, attributes, children } = heading as ElementNode;
    return element(name, attributes, [copy(children)]);
  });
}

function gatherItems(nodes: Node[]): Node[] {
  const gathered: Node[] = [];
  let list: ElementNode | undefined;
  /** What stands since the last item. It joins the list only if another item follows. */
  let between: Node[] = [];
  const flush = (into: Node[]): void => {
    for (const node of between) into.push(node);
    between = [];
  };
  for (const node of nodes) {
    if (isElement(node, "li")) {
      if (!list) {
        list = element("ul");
        gathered.push(list);
      }
      flush(list.children);
      list.children.push(node);
    } else if (list && isFiller(node)) between.push(node);
    else {
      flush(gathered);
      list = undefined;
      gathered.push(node);
    }
  }
  flush(gathered);
  return gathered;
}

/** Moves emphasis into the heading that it is around and rules out of headings, and gives stray items a list. */
export function repairStructure(nodes: Node[], inList = false): Node[] {
  const repaired = nodes.flatMap((node) => {
    if (node.type !== "element" || node.namespace) return node;
    // An element between a list and its items is a mistake of another kind.
    node.children = repairStructure(node.children, LISTS.has(node.name) || (inList && node.name !== "li"));
    return repairElement(node);
  });
  return inList ? repaired : gatherItems(repaired);
}

import { BLOCK_ELEMENTS } from "../../../shared/src/elements.ts";
import { type ElementNode, element, isBlank, isBlock, isFiller, type Node, needsGap, text } from "../html/nodes.ts";
import { splitAroundBlocks } from "../html/split.ts";
import { type ContentModel, ENDS_FOREIGN, FOREIGN_TEXT, Within } from "./content-models.ts";
import type { Policy } from "./policy.ts";
import { confineFrame } from "./responsive-frames.ts";

/** Chromium flattens elements beyond a depth of 512, and the page around the text takes some of that. */
const DEEPEST = 400;

const isGroup = (node: Node): node is Exclude<Node, { type: "element" | "text" | "comment" }> =>
  node.type === "macro" || node.type === "slot" || node.type === "refused";

function fits(node: Node, names: ReadonlySet<string>): boolean {
  if (names.size === 0) return false;
  if (node.type === "element") return names.has(node.name);
  // In edit mode even a macro that shows nothing has a wrapper, which a table cannot hold.
  if (node.type === "macro" && !hasContent(node)) return names.has("#text");
  if (isGroup(node)) return node.children.every((child) => fits(child, names));
  return isFiller(node) || names.has("#text");
}

const hasContent = (node: Node): boolean => (isGroup(node) ? node.children.some(hasContent) : !isFiller(node));

/** Unwraps every element that is not named, down to those that are. */
const reduceTo = (nodes: Node[], names: ReadonlySet<string>): Node[] =>
  nodes.flatMap((node) => {
    if (fits(node, names) || !("children" in node)) return node;
    const children = reduceTo(node.children, names);
    return isGroup(node) ? Object.assign(node, { children }) : children;
  });

const isBlockElement = ({ name, namespace, block }: ElementNode): boolean =>
  !namespace && (block === true || BLOCK_ELEMENTS.has(name));

/** Keeps the words that come out of a block apart from those around it. */
function withGaps(content: Node[], before: Node | undefined, after: Node | undefined): Node[] {
  const gap = (left?: Node, right?: Node): Node[] => (needsGap(left, right) ? [text(" ")] : []);
  return [...gap(before, content[0]), ...content, ...gap(content.at(-1) ?? before, after)];
}

const insideOf = (model: ContentModel | undefined, within: number): number =>
  model ? (within | model.sets) & ~model.clears : within;

function fitsNamespace({ name, namespace }: ElementNode, parent: ElementNode | undefined): boolean {
  if (!parent?.namespace || (parent.namespace === "svg" && parent.name === "foreignObject")) {
    return !namespace || name === namespace;
  }
  return namespace === parent.namespace && !ENDS_FOREIGN.has(name);
}

/**
 * Rearranges a tree into one that a browser reads back unchanged and that obeys the host's declarations. No text is
 * lost. Nodes keep their identity, and nothing is allocated where nothing is wrong.
 */
export class NestingRepair {
  /** Counted on the way, so that most texts are spared a walk in search of repeated ids. */
  idCount = 0;
  private excluded: readonly string[] = [];
  private depth = 0;

  /** `parent` and `within` say where the nodes stand that are arranged in parts. */
  constructor(
    private readonly policy: Policy,
    private readonly parent?: ElementNode,
    private readonly within = 0,
  ) {}

  /** Whether siblings can be arranged in two parts, of which this node begins the second. */
  beginsPart(node: Node): boolean {
    if (node.type !== "element") return !isFiller(node);
    const model = this.policy.models.get(node.name);
    return !model?.wrapper || typeof this.fateOf(node, model, this.parent, this.within) !== "string";
  }

  arrangePart(nodes: Node[], before: Node | undefined, after: Node | undefined): Node[] {
    return this.arrange(nodes, this.parent, this.within, before, after);
  }

  /** Whether an arranged node will still be there once its parent has been repaired. */
  stays(node: Node): boolean {
    const names = this.parent && this.policy.models.get(this.parent.name)?.children;
    return !names || fits(node, names);
  }

  /** A repair for the children of a container that is still being built, if that stays whatever it turns out to hold. */
  enter(container: ElementNode): NestingRepair | undefined {
    const { policy, parent, within } = this;
    const model = policy.models.get(container.name);
    if (policy.declared.has(container.name) || this.fateOf(container, model, parent, within) !== true) return undefined;
    const inner = new NestingRepair(policy, container, insideOf(model, within));
    inner.depth = this.depth + 1;
    return inner;
  }

  arrange(nodes: Node[], parent?: ElementNode, within = 0, before?: Node, after?: Node): Node[] {
    let result: Node[] | undefined;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as Node;
      const start = index;
      let replacement: Node[] | undefined;
      if (node.type === "element") {
        const model = node.namespace ? undefined : this.policy.models.get(node.name);
        const fate = this.fateOf(node, model, parent, within);
        if (fate === true) replacement = this.fill(node, model, parent, within);
        else if (fate === false) replacement = this.arrange(node.children, parent, within);
        else {
          index = this.endOfRun(nodes, index, fate);
          replacement = this.arrange([element(fate, [], nodes.slice(start, index + 1))], parent, within);
        }
        if (replacement && isBlockElement(node)) {
          const left = result ? result.at(-1) : nodes[start - 1];
          replacement = withGaps(replacement, left ?? before, nodes[index + 1] ?? after);
        }
      } else if (node.type === "comment") {
        if (within & Within.textOnly) replacement = [];
      } else if (node.type !== "text") node.children = this.arrange(node.children, parent, within);

      if (replacement) {
        result ??= nodes.slice(0, start);
        for (const piece of replacement) result.push(piece);
      } else result?.push(node);
    }
    return result ?? nodes;
  }

  /** Whether an element may stay, or the name of the element that it needs around it. */
  private fateOf(node: ElementNode, model: ContentModel | undefined, parent: ElementNode | undefined, within: number) {
    if (within & Within.textOnly || this.depth >= DEEPEST || this.excluded.includes(node.name)) return false;
    if ((node.namespace || parent?.namespace) && !fitsNamespace(node, parent)) return false;
    if (within & Within.inlineOnly && isBlockElement(node)) return false;
    if (!model) return true;
    if (within & model.notWithin) return false;
    const parentName = parent?.name ?? "";
    if (model.parents ? model.parents.has(parentName) : (within & model.needs) === model.needs) return true;
    const { wrapper, wrapsIn } = model;
    if (!wrapper || this.excluded.includes(wrapper) || (wrapsIn && !wrapsIn.has(parentName))) return false;
    const implied = wrapper === "tbody" || wrapper === "colgroup";
    return (implied || (this.policy.allows(wrapper) && !this.policy.declared.get(wrapper)?.children)) && wrapper;
  }

  /** The last of the neighbours that need the same wrapper. */
  private endOfRun(nodes: Node[], start: number, wrapper: string): number {
    let end = start;
    for (let index = start + 1; index < nodes.length; index++) {
      const node = nodes[index] as Node;
      if (node.type === "element" && this.policy.models.get(node.name)?.wrapper === wrapper) end = index;
      else if (!isFiller(node)) break;
    }
    return end;
  }

  /** Repairs an element's content. Gives what must stand in its place, if that is more than the element. */
  private fill(node: ElementNode, model: ContentModel | undefined, parent: ElementNode | undefined, within: number) {
    for (const { name } of node.attributes) if (name === "id") this.idCount++;
    if (node.name === "iframe") {
      // A browser reads an iframe's content as raw text, and never shows it.
      node.children = [];
      confineFrame(node, parent);
    }
    if (node.children.length > 0) {
      const { excluded } = this;
      let inside = insideOf(model, within);
      if (node.namespace && FOREIGN_TEXT.has(node.name)) inside |= Within.textOnly;
      if (model?.excludes) this.excluded = [...excluded, ...model.excludes];
      const content = model?.children?.has("#text") ? reduceTo(node.children, model.children) : node.children;
      this.depth++;
      node.children = this.arrange(content, node, inside);
      this.depth--;
      this.excluded = excluded;
    }
    const pieces = model?.children
      ? this.moveStraysOut(node, model.children, model.needsChild, parent, within)
      : undefined;
    if (node.name !== "p" || !node.children.some(isBlock)) return pieces;
    const split = splitAroundBlocks(node);
    return pieces?.flatMap((piece) => (piece === node ? split : piece)) ?? split;
  }

  /** What an element may not hold goes before it, or after it once the element has begun. */
  private moveStraysOut(
    node: ElementNode,
    names: ReadonlySet<string>,
    needsChild: boolean,
    parent: ElementNode | undefined,
    within: number,
  ): Node[] | undefined {
    if (node.children.every((child) => fits(child, names)) && (!needsChild || node.children.some(hasContent))) {
      return undefined;
    }
    const [before, kept, after]: [Node[], Node[], Node[]] = [[], [], []];
    let begun = names.size === 0;
    const sort = (child: Node): void => {
      const strays = begun ? after : before;
      if (fits(child, names)) {
        begun ||= hasContent(child);
        // White space between two strays still parts their words.
        if (strays.length > 0 && isBlank(child)) strays.push(text(" "));
        kept.push(child);
      } else if (child.type === "refused") child.children.forEach(sort);
      else strays.push(child);
    };
    node.children.forEach(sort);
    node.children = kept;
    const stays = !needsChild || kept.some(hasContent);
    return [...this.arrange(before, parent, within), ...(stays ? [node] : []), ...this.arrange(after, parent, within)];
  }
}

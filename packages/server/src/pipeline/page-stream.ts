import { reachesFilters, runDomStage } from "../filters/dom-stage.ts";
import type { Format } from "../formats/compile.ts";
import { checkDepth } from "../macros/expansion.ts";
import { idPrefix, mayHaveIds } from "../policy/ids.ts";
import { NestingRepair } from "../policy/nesting.ts";
import { type ElementNode, isFiller, type Node, type NodeSink, walk } from "../tree/nodes.ts";
import { MarkupWriter, type SerializeOptions } from "../tree/serialize.ts";
import type { Job } from "./job.ts";
import { repairTree, writePage, writesXhtml } from "./page.ts";

/*
 * A tree that is kept to the end of a render is moved to the old generation, which for dense markup costs as much as
 * the render itself. So nodes are repaired as they are built, and written at once unless a later step needs them.
 */

const NODES_PER_PART = 32;

/** What the levels of one page share. */
interface Page {
  format: Format;
  job: Job;
  prefixesIds: boolean;
  options: SerializeOptions & { written: Map<Node, MarkupWriter> };
}

/** Takes the top-level nodes, or the children of one long element. */
class Level implements NodeSink {
  /** Not repaired yet, since that can depend on what follows. */
  private waiting: Node[] = [];
  private lastRepaired: Node | undefined;
  /** What has to move out of a table takes white space from between the later rows with it. */
  private hasStrays = false;
  private stretch: MarkupWriter | undefined;
  /* Later repairs look at a node's neighbours, so the nodes at both ends of a stretch are kept. */
  private stretchMayBegin = false;
  private stretchEnd: Node | undefined;

  constructor(
    private readonly page: Page,
    private readonly nesting: NestingRepair,
    /** The nodes that later steps need, and an empty comment in the place of each stretch that is written. */
    private readonly kept: Node[],
    private readonly depth = 0,
  ) {}

  add(node: Node): void {
    if (this.waiting.length >= NODES_PER_PART && this.nesting.beginsPart(node)) this.repairWaiting(node);
    this.waiting.push(node);
  }

  enter(element: ElementNode): NodeSink | undefined {
    const nesting = reachesFilters(element, this.page.format) ? undefined : this.nesting.enter(element);
    return nesting && new Level(this.page, nesting, element.children, this.depth + 1);
  }

  end(): void {
    this.repairWaiting(undefined);
    this.endStretch();
  }

  private repairWaiting(next: Node | undefined): void {
    const { nesting } = this;
    const { format, job, prefixesIds } = this.page;
    checkDepth(this.waiting, job, this.depth);
    const { idCount } = nesting;
    const nodes = nesting.arrangePart(this.waiting, this.lastRepaired, next);
    const checksIds = prefixesIds || nesting.idCount > idCount;
    this.waiting = [];
    for (const node of nodes) {
      this.lastRepaired = node;
      this.hasStrays ||= !nesting.stays(node);
      if (this.hasStrays || reachesFilters(node, format) || (checksIds && mayHaveIds([node], prefixesIds))) {
        this.endStretch();
        this.kept.push(node);
      } else if (this.stretchMayBegin) this.extendStretch(node);
      else {
        this.kept.push(node);
        this.stretchMayBegin = !isFiller(node);
      }
    }
  }

  private extendStretch(node: Node): void {
    if (this.stretchEnd) {
      this.stretch ??= this.beginStretch();
      this.stretch.write(this.stretchEnd);
    }
    this.stretchEnd = node;
  }

  private beginStretch(): MarkupWriter {
    const { options } = this.page;
    const standIn: Node = { type: "comment", value: "", extent: undefined };
    const stretch = new MarkupWriter(options);
    this.kept.push(standIn);
    options.written.set(standIn, stretch);
    return stretch;
  }

  private endStretch(): void {
    if (this.stretchEnd) this.kept.push(this.stretchEnd);
    this.stretch = this.stretchEnd = undefined;
    this.stretchMayBegin = false;
  }
}

function holdsWritten(nodes: Node[], { options }: Page): boolean {
  let found = false;
  walk(nodes, (node) => {
    found ||= options.written.has(node);
  });
  return found;
}

/**
 * Gives the page that `build` makes, as it is before its text filters. Undefined where a DOM filter turns out to need
 * something that is written already, so that the page has to be built as a whole.
 */
export async function streamPage(
  build: (sink: NodeSink) => void,
  format: Format,
  job: Job,
  wrap?: SerializeOptions["wrap"],
): Promise<string | undefined> {
  const options = { wrap, xhtml: writesXhtml(format, job), written: new Map<Node, MarkupWriter>() };
  const page = { format, job, options, prefixesIds: idPrefix(format.policy.settings, job.page.documentId) !== "" };
  const nesting = new NestingRepair(format.policy);
  const kept: Node[] = [];
  build(new Level(page, nesting, kept));
  if (options.written.size > 0 && kept.some((node) => reachesFilters(node, format) && holdsWritten([node], page)))
    return undefined;

  job.repaired = { nodes: kept, idCount: nesting.idCount };
  const { nodes } = await runDomStage(repairTree(kept, format, job), format, job);
  if (nodes !== kept && options.written.size > 0) {
    // A filter can move the blocks that it does not see into an element, where they have to be repaired anew.
    const unchanged = new Set(kept);
    if (nodes.some((node) => !unchanged.has(node) && holdsWritten([node], page))) return undefined;
  }
  return writePage(nodes, format, job, options);
}

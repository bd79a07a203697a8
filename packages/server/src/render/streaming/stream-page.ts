import type { Format } from "../../formats/compile.ts";
import { type ElementNode, isBlock, isFiller, type Node, type NodeSink, walk } from "../../html/nodes.ts";
import { MarkupWriter, type SerializeOptions } from "../../html/serialize.ts";
import { idPrefix, idsIn, mayGetPrefix } from "../../policy/ids.ts";
import { NestingRepair } from "../../policy/nesting.ts";
import { reachesFilters, runDomStage } from "../filters/dom.ts";
import { checkDepth } from "../macros/expansion-limits.ts";
import { repairTree, writePage, writesXhtml } from "../page.ts";
import type { Job } from "../request.ts";
import { WrittenIds } from "./written-ids.ts";

/*
 * A tree that is kept to the end of a render is moved to the old generation, which for dense markup costs as much as
 * the render itself. So nodes are repaired as they are built, and written at once unless a later step needs them.
 */

const NODES_PER_PART = 32;
const NO_IDS: readonly string[] = [];

/** What the levels of one page share. */
interface Page {
  format: Format;
  job: Job;
  prefixesIds: boolean;
  ids: WrittenIds;
  /** Set where a repeat may stand before the use that is written. */
  idsOutOfOrder: boolean;
  options: SerializeOptions & { written: Map<Node, MarkupWriter> };
}

/** Takes the top-level nodes, or the children of one long element. */
class Level implements NodeSink {
  /** Not repaired yet, since that can depend on what follows. */
  private waiting: Node[] = [];
  private lastRepaired: Node | undefined;
  /** What has to move out of a table takes white space from between the later rows with it. */
  private hasStrays = false;
  /** An inline element counts as a block if it holds one, so the first is kept. */
  private hasBlock = false;
  /** An entered element's content is written before that element, and before some of the siblings ahead of it. */
  private hasEntered = false;
  private stretch: MarkupWriter | undefined;
  /* Later repairs look at a node's neighbours, so the nodes at both ends of a stretch are kept. */
  private stretchMayBegin = false;
  private stretchEnd: Node | undefined;
  private idsOfStretchEnd = NO_IDS;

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
    this.hasEntered ||= nesting !== undefined;
    return nesting && new Level(this.page, nesting, element.children, this.depth + 1);
  }

  end(): void {
    this.repairWaiting(undefined);
    this.endStretch();
  }

  private repairWaiting(next: Node | undefined): void {
    const { nesting, waiting } = this;
    this.waiting = [];
    checkDepth(waiting, this.page.job, this.depth);
    const { idCount } = nesting;
    for (const node of nesting.arrangePart(waiting, this.lastRepaired, next)) {
      this.lastRepaired = node;
      this.hasStrays ||= !nesting.stays(node);
      this.place(node, nesting.idCount > idCount ? idsIn([node]) : NO_IDS);
    }
  }

  private place(node: Node, ids: readonly string[]): void {
    const { page } = this;
    if (this.hasEntered && ids.some(page.ids.has)) page.idsOutOfOrder = true;
    const newIds = ids.length > 0 ? page.ids.add(ids) : ids;
    const settlesIds =
      newIds.length < ids.length || (page.prefixesIds && mayGetPrefix([node], page.format.policy.settings));
    const isFirstBlock = !this.hasBlock && isBlock(node);
    this.hasBlock ||= isFirstBlock;
    if (settlesIds || isFirstBlock || this.hasStrays || reachesFilters(node, page.format)) {
      this.endStretch();
      this.keep(node, newIds);
    } else if (this.stretchMayBegin) this.extendStretch(node, ids);
    else {
      this.keep(node, ids);
      this.stretchMayBegin = !isFiller(node);
    }
  }

  private keep(node: Node, newIds: readonly string[]): void {
    this.kept.push(node);
    this.page.ids.keep(newIds);
  }

  private extendStretch(node: Node, ids: readonly string[]): void {
    if (this.stretchEnd) {
      this.stretch ??= this.beginStretch();
      this.stretch.write(this.stretchEnd);
    }
    this.stretchEnd = node;
    this.idsOfStretchEnd = ids;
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
    if (this.stretchEnd) this.keep(this.stretchEnd, this.idsOfStretchEnd);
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
 * Gives the page that `build` makes, as it is before its text filters. Undefined where a DOM filter or an id turns
 * out to need something that is written already, so that the page has to be built as a whole.
 */
export async function streamPage(
  build: (sink: NodeSink) => void,
  format: Format,
  job: Job,
  wrap?: SerializeOptions["wrap"],
): Promise<string | undefined> {
  const options = { wrap, xhtml: writesXhtml(format, job), written: new Map<Node, MarkupWriter>() };
  const prefixesIds = idPrefix(format.policy.settings, job.page.documentId) !== "";
  const page: Page = { format, job, options, prefixesIds, ids: new WrittenIds(), idsOutOfOrder: false };
  const nesting = new NestingRepair(format.policy);
  const kept: Node[] = [];
  build(new Level(page, nesting, kept));
  if (page.idsOutOfOrder || kept.some((node) => reachesFilters(node, format) && holdsWritten([node], page)))
    return undefined;

  job.repaired = { nodes: kept, idCount: nesting.idCount };
  const { nodes } = await runDomStage(repairTree(kept, format, job), format, job);
  const isWrittenId = page.ids.has;
  if (nodes !== kept) {
    const unchanged = new Set(kept);
    const filtered = nodes.filter((node) => !unchanged.has(node));
    // A filter can move blocks that it does not see into an element, or give their ids to an earlier one.
    if (holdsWritten(filtered, page) || idsIn(filtered).some(isWrittenId)) return undefined;
  }
  return writePage(nodes, format, job, { wrap, written: options.written, isWrittenId });
}

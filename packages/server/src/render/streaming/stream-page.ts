/*
 * Writes a long text as it is built. Keeping the whole tree to the end costs a gigabyte at 5 MB of dense markup, and
 * as much time in garbage collection as the render itself. So nodes are repaired as they are built, and written
 * at once unless a later step needs them. The pipeline uses only `isLong` and `streamPage`.
 */

import type { Limits } from "../../base/limits.ts";
import type { Format } from "../../formats/compile.ts";
import { type ElementNode, isBlock, isFiller, type Node, type NodeSink, walk } from "../../html/nodes.ts";
import { MarkupWriter, type SerializeOptions } from "../../html/serialize.ts";
import { idPrefix, idsIn, mayGetPrefix } from "../../policy/ids.ts";
import { NestingRepair } from "../../policy/nesting.ts";
import { startBuild, streamDocument, withFindings } from "../build/build.ts";
import { filterDom, reachesFilters, repairFiltered } from "../filters/dom/index.ts";
import type { Passage } from "../macros/call.ts";
import { checkDepth } from "../macros/expansion-limits.ts";
import type { Expansion } from "../macros/runner.ts";
import { asRepaired, type Page, serializeOptions, writePage } from "../page.ts";
import type { RenderRequest } from "../request.ts";
import { WrittenIds } from "./written-ids.ts";

const NODES_PER_PART = 32;
const NO_IDS: readonly string[] = [];

/** What the levels of one page share. */
interface Stream {
  format: Format;
  limits: Limits;
  expansion: Expansion;
  prefixesIds: boolean;
  ids: WrittenIds;
  /** Set where an id that is written already may turn out not to be its first use on the page. */
  idsOutOfOrder: boolean;
  options: SerializeOptions & { written: Map<Node, MarkupWriter> };
}

/** Takes the top-level nodes, or the children of one long element. */
class Level implements NodeSink {
  /** Not repaired yet, since that can depend on what follows. */
  private waiting: Node[] = [];
  private lastRepaired: Node | undefined;
  /** Whether content has to move out of this table. White space from later rows moves with it, so all must be kept. */
  private hasStrays = false;
  /** An inline element counts as a block if it holds one, so its first block stays in the tree to show that. */
  private hasBlock = false;
  /** An entered element's content is written before that element, and before some of the siblings ahead of it. */
  private hasEntered = false;
  private stretch: MarkupWriter | undefined;
  /* Later repairs look at a node's neighbours, so the nodes at both ends of a stretch are kept. */
  private stretchMayBegin = false;
  private stretchEnd: Node | undefined;
  private idsOfStretchEnd = NO_IDS;

  constructor(
    private readonly stream: Stream,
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
    const nesting = reachesFilters(element, this.stream.format) ? undefined : this.nesting.enter(element);
    this.hasEntered ||= nesting !== undefined;
    return nesting && new Level(this.stream, nesting, element.children, this.depth + 1);
  }

  end(): void {
    this.repairWaiting(undefined);
    this.endStretch();
  }

  private repairWaiting(next: Node | undefined): void {
    const { nesting, waiting } = this;
    this.waiting = [];
    checkDepth(waiting, this.stream.expansion, this.stream.limits, this.depth);
    const { idCount } = nesting;
    for (const node of nesting.arrangePart(waiting, this.lastRepaired, next)) {
      this.lastRepaired = node;
      this.hasStrays ||= !nesting.stays(node);
      this.place(node, nesting.idCount > idCount ? idsIn([node]) : NO_IDS);
    }
  }

  private place(node: Node, ids: readonly string[]): void {
    const { stream } = this;
    if (this.hasEntered && ids.some(stream.ids.has)) stream.idsOutOfOrder = true;
    const newIds = ids.length > 0 ? stream.ids.add(ids) : ids;
    const settlesIds =
      newIds.length < ids.length || (stream.prefixesIds && mayGetPrefix([node], stream.format.policy.settings));
    const isFirstBlock = !this.hasBlock && isBlock(node);
    this.hasBlock ||= isFirstBlock;
    if (settlesIds || isFirstBlock || this.hasStrays || reachesFilters(node, stream.format)) {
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
    this.stream.ids.keep(newIds);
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
    const { options } = this.stream;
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

function holdsWritten(nodes: Node[], { options }: Stream): boolean {
  let found = false;
  walk(nodes, (node) => {
    found ||= options.written.has(node);
  });
  return found;
}

/** A shorter text's tree is quicker to handle as a whole. */
export const STREAMED_LENGTH = 50_000;

export const isLong = ({ source }: Passage): boolean => source.length >= STREAMED_LENGTH;

/**
 * Gives the page as it is before its text filters. Undefined where a DOM filter or an id turns out to need something
 * that is written already, so that the page has to be built as a whole.
 */
export async function streamPage(
  expansion: Expansion,
  request: RenderRequest,
  writing = serializeOptions(request),
): Promise<Page | undefined> {
  const { format, limits } = request;
  const options = { ...writing, written: new Map<Node, MarkupWriter>() };
  const prefixesIds = idPrefix(format.policy.settings, request.page.documentId) !== "";
  const ids = new WrittenIds();
  const stream: Stream = { format, limits, expansion, options, prefixesIds, ids, idsOutOfOrder: false };
  const nesting = new NestingRepair(format.policy);
  const kept: Node[] = [];
  const build = startBuild(request);
  const findings = withFindings(expansion, build, () =>
    streamDocument(expansion.passage, build, new Level(stream, nesting, kept)),
  );
  if (stream.idsOutOfOrder || kept.some((node) => reachesFilters(node, format) && holdsWritten([node], stream)))
    return undefined;

  const filtered = await filterDom(asRepaired(kept, nesting, request), request);
  if (filtered.nodes !== kept) {
    const unchanged = new Set(kept);
    const changed = filtered.nodes.filter((node) => !unchanged.has(node));
    // A filter can move blocks that it does not see into an element, or give their ids to an earlier one.
    if (holdsWritten(changed, stream) || idsIn(changed).some(ids.has)) return undefined;
  }
  const html = writePage(repairFiltered(filtered, request), request, { ...options, isWrittenId: ids.has });
  return { html, findings: findings.concat(filtered.findings) };
}

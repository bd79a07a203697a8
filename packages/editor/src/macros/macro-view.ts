import type { Node } from "prosemirror-model";
import type { EditorView, NodeView, ViewMutationRecord } from "prosemirror-view";
import type { MacroPreview, PreviewRequest, PreviewResult, Shape, ShapeElement } from "../../../shared/src/protocol.ts";
import { isAroundContent } from "../base/node-dom.ts";
import {
  buildStatic,
  childrenOf,
  createElement,
  fillAround,
  hasHole,
  patchAttributes,
  pathToHole,
} from "../base/shape-dom.ts";
import type { PreviewUser } from "../connection/previews.ts";
import { WRAPPER_CLASS, wrapperAttributes } from "../document/macro-nodes.ts";
import type { MacroContext } from "./context.ts";
import { isInteractive, previewDrawn } from "./preview-hooks.ts";
import { adoptResult, redraw } from "./replace-macro.ts";

/** While a body is being typed, its macro is rendered again at this pace. */
const TYPING_DELAY_MS = 400;
const CAN_BE_WRAPPER =
  /^(article|aside|blockquote|details|div|dl|figure|footer|h\d|header|nav|ol|p|pre|section|table|ul)$/;

const isEmpty = (shapes: Shape[]): boolean => shapes.every((shape) => typeof shape === "string" && shape.trim() === "");

export class MacroView implements NodeView, PreviewUser {
  readonly dom: HTMLElement;
  readonly contentDOM: HTMLElement | undefined;
  #source: string;
  preview: MacroPreview | undefined;
  #shape: ShapeElement;
  #outdated = false;
  #drawn: AbortController | undefined;

  constructor(
    private node: Node,
    private readonly view: EditorView,
    private readonly getPos: () => number | undefined,
    private readonly context: MacroContext,
  ) {
    this.#source = context.sourceOf(node);
    this.preview = context.previews.get(this.request());
    this.#shape = this.#wrapperShape();
    this.dom = createElement(this.#shape);
    if (node.isLeaf) for (const child of childrenOf(this.#shape)) this.dom.appendChild(buildStatic(child));
    else this.contentDOM = fillAround(this.dom, childrenOf(this.#shape), this.#holeTag);
    this.contentDOM?.setAttribute("data-mb-body", node.inlineContent ? "inline" : "blocks");
    this.#announce();
    context.previews.users.add(this);
    if (!this.preview || node.attrs.provider === null) context.previews.want(this);
  }

  #announce(): void {
    this.#drawn?.abort();
    if (this.preview) this.#drawn = previewDrawn(this.dom, this.preview, this.context.session.options);
  }

  get #holeTag(): string {
    return this.node.inlineContent ? "mb-inline" : "mb-content";
  }

  request(): PreviewRequest {
    const { isBlock, attrs } = this.node;
    // A new macro that has a paragraph to itself may take the paragraph's place.
    return {
      source: this.#source,
      alone: attrs.alone,
      block: attrs.provider === null && attrs.alone && !isBlock ? undefined : isBlock,
    };
  }

  /** A block's own element is its wrapper where it can be, so that the site's child selectors and layouts reach it. */
  #wrapperShape(): ShapeElement {
    const [node, preview, source] = [this.node, this.preview, this.#source];
    const output = preview?.view ?? (node.isLeaf ? [source] : [0 as const]);
    const shown = node.isLeaf ? output.map((shape) => shape || "") : output;
    const [root, ...others] = shown.filter((shape) => !isEmpty([shape]));
    const isWrapper = node.isBlock && typeof root === "object" && others.length === 0 && CAN_BE_WRAPPER.test(root[0]);
    const [tag, own, ...children]: ShapeElement = isWrapper ? root : [node.isBlock ? "div" : "span", {}, ...shown];
    const attributes = {
      ...own,
      ...wrapperAttributes(source, preview?.provider ?? node.attrs.provider),
      class: own.class ? `${own.class} ${WRAPPER_CLASS}` : WRAPPER_CLASS,
      "data-mb-state": !preview ? "loading" : preview.problem ? "broken" : "ready",
      ...(preview?.problem && { title: preview.problem }),
    };
    if (!node.isLeaf || !isEmpty(shown)) return [tag, attributes, ...children];
    const label = this.context.describe(preview)?.label;
    const text = preview?.problem ?? (source.length > 40 && label ? label : source);
    return [tag, { ...attributes, "data-mb-empty": "" }, ["mb-placeholder", {}, text]];
  }

  #draw(): void {
    const old = this.#shape;
    const next = this.#wrapperShape();
    if (next[0] !== old[0] || (this.contentDOM && pathToHole([next]) !== pathToHole([old]))) {
      this.#outdated = true;
      return;
    }
    // Typing in a body changes only the source, which is no new drawing.
    const looks = (shape: ShapeElement): string =>
      JSON.stringify([{ ...shape[1], "data-macro": 0 }, childrenOf(shape)]);
    if (looks(next) !== looks(old)) this.#announce();
    patchAttributes(this.dom, old[1], next[1]);
    if (JSON.stringify(childrenOf(next)) !== JSON.stringify(childrenOf(old))) {
      if (this.contentDOM) fillAround(this.dom, childrenOf(next), this.#holeTag, childrenOf(old));
      else this.dom.replaceChildren(...childrenOf(next).map(buildStatic));
    }
    this.#shape = next;
  }

  /** An emptied caption gives a preview with no place for it. The old one stays, so that the caret does. */
  #accept(preview: MacroPreview | undefined): void {
    if (preview && (this.node.isLeaf || !this.preview || preview.view.some(hasHole))) this.preview = preview;
  }

  receive(preview: MacroPreview, result?: PreviewResult): void {
    const pos = this.getPos();
    if (pos === undefined) return;
    if (this.view.composing) {
      this.context.previews.want(this, TYPING_DELAY_MS);
      if (this.contentDOM || this.node.attrs.provider === null) return;
    }
    this.#accept(preview);
    this.#draw();
    if (result && this.node.attrs.provider === null) adoptResult(this.view, pos, result);
    else if (this.#outdated) redraw(this.view, pos);
  }

  update(node: Node): boolean {
    if (node.type !== this.node.type || this.#outdated) return false;
    if (node === this.node) return true;
    const { previews, sourceOf } = this.context;
    const onlyTyped = !node.isLeaf && node.sameMarkup(this.node);
    this.node = node;
    this.#source = sourceOf(node);
    // The old preview stays until the new one is there.
    const preview = previews.get(this.request());
    if (!preview || node.attrs.provider === null) previews.want(this, onlyTyped ? TYPING_DELAY_MS : 0);
    this.#accept(preview);
    this.#draw();
    return !this.#outdated;
  }

  ignoreMutation(mutation: ViewMutationRecord): boolean {
    return isAroundContent(mutation, this.contentDOM);
  }

  /** A macro's script may have controls of its own, such as a strip of tabs. */
  stopEvent({ target }: Event): boolean {
    return isInteractive(target);
  }

  destroy(): void {
    this.#drawn?.abort();
    this.context.previews.users.delete(this);
  }
}

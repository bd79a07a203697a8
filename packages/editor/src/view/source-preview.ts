import { closeHistory } from "prosemirror-history";
import type { EditorView } from "prosemirror-view";
import type { Shape } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import { joinLastStep } from "../base/prosemirror-internals.ts";
import { buildStatic } from "../base/shape-dom.ts";
import { readSourceText, replaceSourceText } from "../document/source-text.ts";
import type { MacroContext } from "../macros/context.ts";
import type { MacroTarget } from "../macros/macro-edit.ts";
import { FORMS } from "../macros/on-use.ts";
import { isInteractive, previewDrawn } from "../macros/preview-hooks.ts";

/** The live preview beside a `source` format's text. A click on a macro in it opens that macro's form. */
export class SourcePreview {
  readonly dom: HTMLElement;
  /** The text that the preview was made from. */
  #shown = "";
  #drawn: AbortController[] = [];

  constructor(
    private readonly view: EditorView,
    private readonly context: MacroContext,
    contentClass: string,
  ) {
    this.dom = h("div", {
      class: `mb-preview ${contentClass}`,
      role: "region",
      "aria-label": context.session.strings.preview,
    });
    this.dom.addEventListener("click", (event) => this.#open(event));
    this.dom.addEventListener("keydown", (event) => event.key === "Enter" && this.#open(event));
  }

  show(page: Shape[], source: string): void {
    this.#shown = source;
    this.release();
    this.dom.replaceChildren(...page.map(buildStatic));
    for (const wrapper of this.dom.querySelectorAll<HTMLElement>("[data-macro]")) {
      wrapper.tabIndex = 0;
      if (!wrapper.hasChildNodes()) wrapper.append(h("mb-placeholder", {}, wrapper.dataset.macro));
      const { previews, session } = this.context;
      const request = { source: wrapper.dataset.macro ?? "" };
      const preview = previews.get(request) ?? previews.get({ ...request, alone: true });
      if (preview) this.#drawn.push(previewDrawn(wrapper, preview, session.options));
    }
  }

  /** Tells macros' scripts that their previews are gone. */
  release(): void {
    for (const drawn of this.#drawn.splice(0)) drawn.abort();
  }

  #open(event: Event): void {
    if (isInteractive(event.target)) return;
    event.preventDefault();
    const wrapper = (event.target as Element).closest<HTMLElement>("[data-macro-at]");
    const source = wrapper?.dataset.macro;
    if (!source || !this.view.editable) return;
    this.context.overlay.closePopover();
    const text = readSourceText(this.view.state.doc);
    // Text typed since the preview was made has moved what comes after it.
    const shownAt = Number(wrapper.dataset.macroAt);
    const at = text.startsWith(this.#shown.slice(0, shownAt + source.length))
      ? shownAt
      : shownAt + text.length - this.#shown.length;
    if (!text.startsWith(source, at)) return;
    const target = this.#target(source, at, wrapper);
    this.context.overlay.withPart(FORMS, ({ openMacroForm }) => openMacroForm(target, this.context));
  }

  #target(original: string, at: number, wrapper: HTMLElement): MacroTarget {
    const { view } = this;
    let written = original;
    let changed = false;
    const write = (source: string): void => {
      if (view.isDestroyed || source === written || !readSourceText(view.state.doc).startsWith(written, at)) return;
      const tr = replaceSourceText(view.state, at, at + written.length, source);
      view.dispatch(changed ? joinLastStep(tr, view.state) : closeHistory(tr));
      [written, changed] = [source, true];
    };
    const anchor = (): HTMLElement =>
      this.dom.querySelector(`[data-macro-at="${at}"]`) ?? (wrapper.isConnected ? wrapper : this.dom);
    return {
      source: original,
      alone: this.context.previews.get({ source: original, alone: true }) !== undefined,
      hasContent: false,
      anchor,
      write,
      revert: () => write(original),
      remove: () => write(""),
      release() {},
      focus: () => view.focus(),
    };
  }
}

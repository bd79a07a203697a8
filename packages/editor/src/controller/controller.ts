import { dropCursor } from "prosemirror-dropcursor";
import { gapCursor } from "prosemirror-gapcursor";
import { closeHistory, history } from "prosemirror-history";
import type { Node, ResolvedPos } from "prosemirror-model";
import { EditorState, type Plugin, Selection, TextSelection, type Transaction } from "prosemirror-state";
import { type EditorProps, EditorView, type NodeViewConstructor } from "prosemirror-view";
import type { Catalog, Diagnostic, OpenReply, RefreshReply } from "../../../shared/src/protocol.ts";
import { catchFailures } from "../base/failures.ts";
import { crossingSelection } from "../commands/crossing-selection.ts";
import { editingKeys } from "../commands/keys.ts";
import { fitDroppedSlices } from "../commands/open-slices.ts";
import type { Session } from "../connection/session.ts";
import { offsetAt } from "../document/offset-at.ts";
import { nodes, schema } from "../document/schema.ts";
import { type CompiledSyntax, compileSyntax, Trace } from "../document/source-output.ts";
import {
  createSourceState,
  offsetInSource,
  positionInSource,
  readSourceText,
  sourceSchema,
} from "../document/source-text.ts";
import { writeMacro, writeSource } from "../document/write-source.ts";
import { MacroContext } from "../macros/context.ts";
import { createMacroPlugin } from "../macros/macro-plugin.ts";
import { joinLastStep } from "../macros/replace-macro.ts";
import { blankLines } from "../plugins/blank-lines.ts";
import { caretPlugin } from "../plugins/caret.ts";
import { clipboardPlugin } from "../plugins/clipboard/clipboard.ts";
import { comeAlivePlugin } from "../plugins/come-alive.ts";
import { joinLists } from "../plugins/join-lists.ts";
import { keptSourcePlugin } from "../plugins/kept-source.ts";
import { keepSentences, loneMacrosPlugin } from "../plugins/lone-macros.ts";
import { nativeElements } from "../plugins/native-elements.ts";
import { tidyStructure } from "../plugins/tidy-structure.ts";
import { blockPairs } from "../plugins/wordpress/block-pairs.ts";
import { Effects } from "../view/effects.ts";
import { ElementView } from "../view/element-view.ts";
import { keptView } from "../view/kept-view.ts";
import { SourcePreview } from "../view/source-preview.ts";

const REFRESH_DELAY_MS = 200;
const RETRY_MS = 4000;

export interface ControllerOptions {
  /** The element that becomes editable. */
  mount: HTMLElement;
  label: string;
  contentClass?: string;
  /** Plugins for the visual state, which come before the built-in keys. */
  plugins?(controller: Controller, catalog: Catalog): Plugin[];
  onChange(): void;
}

/** One editor's view, its visual and source states, and their upkeep from the server. It has no controls. */
export class Controller {
  readonly view: EditorView;
  readonly context: MacroContext;
  /** Called after every transaction, change of state and new set of diagnostics. */
  readonly listeners = new Set<() => void>();
  diagnostics: Diagnostic[] = [];
  /** Only for `source` formats. */
  sourcePreview: SourcePreview | undefined;
  readonly #effects = new Effects();
  #syntax: CompiledSyntax = compileSyntax({ opener: "(?!)", openerInCode: "(?!)" });
  /** Kept while the source is shown, for its undo history. */
  #visualState: EditorState | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts changes, so that an answer about an older text is dropped. */
  #version = 0;
  #readOnly = false;
  /** The classes that the element had before it became editable. */
  readonly #ownClass: string | null;
  /** The text that is about to replace what is shown, which then takes no more edits. */
  #incoming: { source: string } | undefined;

  constructor(
    readonly session: Session,
    private readonly options: ControllerOptions,
    source: string,
    reply: OpenReply | undefined,
  ) {
    let doc: Node | undefined;
    this.#ownClass = options.mount.getAttribute("class");
    this.context = new MacroContext(session, (node) => writeMacro(node, doc ?? this.view.state.doc, this.#syntax));
    const state = this.#stateFor(source, reply);
    // Node views ask for their source while the view is still being made.
    doc = state.doc;
    this.view = new EditorView(
      { mount: options.mount },
      { ...this.#props(), state, dispatchTransaction: (tr) => this.#dispatch(tr) },
    );
    doc = undefined;
    this.#showPage(source, reply);
    if (!reply) this.scheduleRefresh(RETRY_MS);
  }

  get showsSource(): boolean {
    return this.view.state.schema === sourceSchema;
  }

  getSource(): string {
    if (this.#incoming) return this.#incoming.source;
    const { doc } = this.view.state;
    return this.showsSource ? readSourceText(doc) : writeSource(doc, this.#syntax);
  }

  /** Turns offsets in the current source, such as those of diagnostics, into positions. */
  locator(): (offset: number) => number {
    const { doc } = this.view.state;
    if (this.showsSource) return (offset) => positionInSource(doc, offset);
    const trace = this.#trace(doc);
    return (offset) => trace.positionAt(offset);
  }

  #trace(doc: Node): Trace {
    const trace = new Trace();
    writeSource(doc, this.#syntax, trace);
    return trace;
  }

  #props(): EditorProps {
    const elementView: NodeViewConstructor = (node, _view, _getPos, decorations) => new ElementView(node, decorations);
    const kept: NodeViewConstructor = (node) => keptView(node, this.session.strings);
    const elements = Object.values(nodes).filter(({ spec }) => spec.attrs?.tag);
    return {
      nodeViews: { ...Object.fromEntries(elements.map(({ name }) => [name, elementView])), kept, kept_block: kept },
      markViews: { element: this.#effects.markView() },
      editable: () => !this.#readOnly,
      attributes: (state) => ({
        class: `mb-content ${state.schema === schema ? (this.options.contentClass ?? "") : ""}`,
        role: "textbox",
        "aria-multiline": "true",
        "aria-label": this.options.label,
        "aria-readonly": String(this.#readOnly),
      }),
    };
  }

  #accept(reply: OpenReply): void {
    this.session.catalog = reply.catalog;
    this.#syntax = compileSyntax(reply.catalog.syntax);
    this.context.previews.add(reply.previews);
    this.diagnostics = reply.diagnostics;
  }

  #stateFor(source: string, reply: OpenReply | undefined): EditorState {
    if (reply) this.#accept(reply);
    const doc = reply?.document && schema.nodeFromJSON(reply.document);
    if (!reply || !doc || !this.#isFaithful(doc, source)) return createSourceState(source);
    this.#effects.prepare(doc, reply.effects, reply.effects.length > 0 ? this.#trace(doc) : undefined);
    const { context } = this;
    const { catalog } = reply;
    const plugins = [
      caretPlugin,
      crossingSelection,
      ...(this.options.plugins?.(this, catalog) ?? []),
      keptSourcePlugin(context, () => this.session.track(this.#reopen(true))),
      createMacroPlugin(context),
      editingKeys(catalog),
      nativeElements,
      clipboardPlugin(context, catalog),
      fitDroppedSlices,
      comeAlivePlugin(catalog),
      tidyStructure(catalog.syntax.opener === catalog.syntax.openerInCode ? undefined : context.sourceOf),
      joinLists,
      blankLines(),
      loneMacrosPlugin(context),
      keepSentences,
      blockPairs,
      this.#effects.plugin,
      history(),
      gapCursor(),
      dropCursor({ color: "var(--mb-accent)", width: 2 }),
    ];
    return EditorState.create({ doc, plugins });
  }

  /** The last line of defence: a text that would not be saved as it came is edited as source. */
  #isFaithful(doc: Node, source: string): boolean {
    const faithful = writeSource(doc, this.#syntax) === source;
    if (!faithful) this.session.options.onError?.(new Error(this.session.strings.unmappable));
    return faithful;
  }

  #showPage(source: string, reply: RefreshReply | undefined): void {
    if (!reply?.page) return;
    this.sourcePreview ??= new SourcePreview(
      this.view,
      this.context,
      this.options.contentClass ?? this.#ownClass ?? "",
    );
    this.sourcePreview.show(reply.page, source);
  }

  #notify(): void {
    for (const listener of this.listeners) listener();
  }

  #dispatch(tr: Transaction): void {
    const { view } = this;
    if (view.isDestroyed || (this.#incoming && tr.docChanged)) return;
    const before = view.state;
    try {
      view.updateState(before.apply(tr));
    } catch (error) {
      this.#recover(before, error);
      return;
    }
    if (view.state.doc !== before.doc) {
      this.scheduleRefresh();
      if (!tr.getMeta("macrobridge-load")) this.#tellHost();
    }
    this.#notify();
  }

  /** A mistake in the host's callback is not a failed edit, and must not take the author's text back. */
  #tellHost(): void {
    try {
      this.options.onChange();
    } catch (error) {
      setTimeout(() => reportError(error));
    }
  }

  /** Goes back to the state before an edit that threw, and says so. */
  #recover(before: EditorState, error: unknown): void {
    const { view, session } = this;
    view.updateState(before);
    this.context.overlay.note(session.strings.editFailed);
    if (session.options.onError) session.options.onError(error as Error);
    else setTimeout(() => reportError(error));
    this.#notify();
  }

  /** Takes back an edit that throws, if an event on `target` set it off. */
  guard(target: HTMLElement, signal: AbortSignal): void {
    catchFailures(target, signal, () => {
      const { state } = this.view;
      return (error) => {
        const hasChanged = this.view.state.doc !== state.doc;
        this.#recover(state, error);
        if (hasChanged) this.#tellHost();
      };
    });
  }

  #setState(state: EditorState): void {
    this.context.overlay.closePopover();
    this.#version++;
    this.view.updateState(state);
    this.#notify();
  }

  /** Asks the server again soon. A longer text waits longer, so that typing stays quick. */
  scheduleRefresh(delay = REFRESH_DELAY_MS + Math.min(2000, this.view.state.doc.content.size / 100)): void {
    this.#version++;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), delay);
  }

  async #refresh(): Promise<void> {
    const { view, session } = this;
    const version = this.#version;
    const source = this.getSource();
    // Without a catalog the server has never answered, and the editor shows the source for that reason alone.
    const first = session.catalog === undefined;
    const reply = await session
      .post<RefreshReply | OpenReply>(first ? "open" : "refresh", { source })
      .catch((error) => error as Error & { status: number });
    if (view.isDestroyed || version !== this.#version || this.#incoming) return;
    if (reply instanceof Error) {
      if (reply.status === 0 || reply.status >= 500) this.scheduleRefresh(RETRY_MS);
      return;
    }
    if (view.composing) return this.scheduleRefresh();
    if ("catalog" in reply) this.#accept(reply);
    this.context.previews.add(reply.previews);
    this.diagnostics = reply.diagnostics;
    this.#showPage(source, reply);
    if (!this.showsSource)
      this.#effects.show(view, reply.effects, reply.effects.length > 0 ? this.#trace(view.state.doc) : undefined);
    this.#notify();
  }

  /** Has the server read the current text again, and shows it visually. Undo goes back to before. */
  async #reopen(joinsLastStep = false): Promise<void> {
    const source = this.getSource();
    const reply = await this.session.post<OpenReply>("open", { source });
    if (this.view.isDestroyed) return;
    if (source !== this.getSource()) return this.#reopen(joinsLastStep);
    const old = this.showsSource ? this.#visualState : this.view.state;
    const doc = reply.document && schema.nodeFromJSON(reply.document);
    if (!old || !doc || !this.#isFaithful(doc, source)) return this.#setState(this.#stateFor(source, reply));
    this.#accept(reply);
    const tr = old.tr.replaceWith(0, old.doc.content.size, doc.content).setMeta("macrobridge-load", true);
    for (const [name, value] of Object.entries(doc.attrs)) tr.setDocAttribute(name, value);
    tr.setSelection(Selection.near(tr.doc.resolve(Math.min(old.selection.from, tr.doc.content.size))));
    this.#setState(old.apply(joinsLastStep ? joinLastStep(tr, old) : closeHistory(tr)));
    this.#effects.show(this.view, reply.effects, this.#trace(this.view.state.doc));
  }

  /** Switches between the visual editor and the source. If the server is down, changed source stays on show. */
  async toggleSource(): Promise<void> {
    await this.session.settled();
    const source = this.getSource();
    const { view, showsSource } = this;
    const offsets = this.#selectedOffsets();
    if (!showsSource) {
      this.#visualState = view.state;
      this.#setState(createSourceState(source));
    } else if (this.#visualState && writeSource(this.#visualState.doc, this.#syntax) === source) {
      this.#setState(this.#visualState);
      this.scheduleRefresh();
    } else if (this.session.catalog?.editability !== "source") await this.#reopen().catch(() => {});
    if (view.isDestroyed || this.showsSource === showsSource || String(offsets) === String(this.#selectedOffsets()))
      return;
    const { doc, tr } = view.state;
    const [$anchor, $head] = offsets.map(this.locator()).map((pos) => doc.resolve(pos)) as [ResolvedPos, ResolvedPos];
    view.dispatch(tr.setSelection(TextSelection.between($anchor, $head)).scrollIntoView());
  }

  /** The selection's anchor and head, as offsets in the source. */
  #selectedOffsets(): number[] {
    const { doc, selection } = this.view.state;
    const trace = this.showsSource ? undefined : this.#trace(doc);
    return [selection.anchor, selection.head].map((pos) =>
      trace ? offsetAt(trace, doc.resolve(pos)) : offsetInSource(doc, pos),
    );
  }

  /** Replaces the text, and forgets the undo history. `getSource` gives the new text at once. */
  async setSource(source: string): Promise<void> {
    const incoming = { source };
    this.#incoming = incoming;
    this.context.overlay.closePopover();
    this.#version++;
    const reply = await this.session.post<OpenReply>("open", { source }).catch(() => undefined);
    if (this.view.isDestroyed || this.#incoming !== incoming) return;
    this.#incoming = undefined;
    this.#visualState = undefined;
    this.#setState(this.#stateFor(source, reply));
    this.#showPage(source, reply);
    this.#notify();
  }

  setReadOnly(readOnly: boolean): void {
    this.#readOnly = readOnly;
    this.#setState(this.view.state);
    this.scheduleRefresh();
  }

  destroy(): void {
    clearTimeout(this.#timer);
    this.context.overlay.detach();
    this.session.close();
    // ProseMirror leaves this listener behind after a node was selected, and it would keep the whole editor alive.
    const { input } = this.view as unknown as { input: { hideSelectionGuard: EventListener } };
    this.view.dom.ownerDocument.removeEventListener("selectionchange", input.hideSelectionGuard);
    this.view.destroy();
    if (this.#ownClass !== null) this.options.mount.className = this.#ownClass;
    this.context.previews.destroy();
    this.listeners.clear();
    // prosemirror-history remembers the plugins of the last state that was edited, and through them this editor.
    const blank = createSourceState("");
    blank.apply(blank.tr.insertText(" "));
  }
}

import { closeHistory } from "prosemirror-history";
import type { ResolvedPos } from "prosemirror-model";
import { type EditorState, type Plugin, TextSelection, type Transaction } from "prosemirror-state";
import { type EditorProps, EditorView } from "prosemirror-view";
import type { Diagnostic, MacroPreview, OpenReply, RefreshReply } from "../../../shared/src/protocol.ts";
import { catchFailures } from "../base/failures.ts";
import { destroyView, joinLastStep } from "../base/prosemirror-internals.ts";
import { RequestError, type Session } from "../connection/session.ts";
import { isLoad } from "../document/changes.ts";
import { schema } from "../document/schema.ts";
import { offsetAt } from "../document/source-output.ts";
import { offsetInSource, positionInSource, readSourceText, sourceSchema } from "../document/source-text.ts";
import { MacroContext } from "../macros/context.ts";
import { bringFrameIntoView } from "../overlay/placement.ts";
import type { CopyReader } from "../plugins/clipboard/clipboard.ts";
import { CLOSING_TAG } from "../plugins/come-alive.ts";
import { openText } from "../plugins/open-text.ts";
import { SourcePreview } from "../view/source-preview.ts";
import { RefreshLoop } from "./refresh-loop.ts";
import { createSourceState } from "./source-editing.ts";
import { loadDocument, VisualEditing } from "./visual-editing.ts";

export interface ControllerOptions {
  /** The element that becomes editable. */
  mount: HTMLElement;
  label: string;
  contentClass?: string;
  /** Plugins for each new state, which come before the built-in keys. */
  plugins(forSource: boolean): Plugin[];
  readCopy: CopyReader;
  onChange(): void;
  onSelectionChange(): void;
}

/** Owns one editor's view, and switches it between visual editing and source editing. It has no controls. */
export class Controller {
  readonly view: EditorView;
  readonly context: MacroContext;
  /** Called after every transaction, change of state and new set of diagnostics. */
  readonly listeners = new Set<() => void>();
  diagnostics: Diagnostic[] = [];
  /** Only for `source` formats. */
  sourcePreview: SourcePreview | undefined;
  readonly #visual: VisualEditing;
  readonly #refreshLoop: RefreshLoop;
  /** Kept while the source is shown, for its undo history. */
  #visualState: EditorState | undefined;
  #readOnly = false;
  /** The classes that the element had before it became editable. */
  readonly #ownClass: string | null;
  /** The text that is about to replace what is shown, which then takes no more edits. */
  #incoming: { source: string } | undefined;

  constructor(
    readonly session: Session,
    private readonly options: ControllerOptions,
  ) {
    this.#ownClass = options.mount.getAttribute("class");
    this.context = new MacroContext(session, (node) => this.#visual.writeMacro(node, this.view.state.doc));
    this.#visual = new VisualEditing(this.context, () => this.readAgain(), options.readCopy);
    this.#refreshLoop = new RefreshLoop(session, {
      getSource: () => this.getSource(),
      size: () => this.view.state.doc.content.size,
      isComposing: () => this.view.composing,
      receive: (answer, text) => this.#showRefreshed(answer, text),
    });
    this.view = new EditorView(
      { mount: options.mount },
      { ...this.#props(), state: createSourceState(""), dispatchTransaction: (tr) => this.#dispatch(tr) },
    );
  }

  /** Shows the first text. It is a step of its own, so that plugins can be given the finished editor. */
  start(source: string, reply: OpenReply | undefined): void {
    this.view.updateState(this.#stateFor(source, reply));
    this.#showPage(source, reply);
    if (!reply) this.#refreshLoop.retry();
  }

  get showsSource(): boolean {
    return this.view.state.schema === sourceSchema;
  }

  getSource(): string {
    if (this.#incoming) return this.#incoming.source;
    const { doc } = this.view.state;
    return this.showsSource ? readSourceText(doc) : this.#visual.write(doc);
  }

  /** Turns offsets in the current source, such as those of diagnostics, into positions. */
  locator(): (offset: number) => number {
    const { doc } = this.view.state;
    if (this.showsSource) return (offset) => positionInSource(doc, offset);
    const trace = this.#visual.trace(doc);
    return (offset) => trace.positionAt(offset);
  }

  #props(): EditorProps {
    return {
      ...this.#visual.views(),
      handleScrollToSelection(view) {
        // ProseMirror scrolls only the frame's own document.
        queueMicrotask(() => view.isDestroyed || bringFrameIntoView(view));
        return false;
      },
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

  #accept(reply: OpenReply, isSameText = false): void {
    this.session.catalog = reply.catalog;
    this.#visual.setSyntax(reply.catalog.syntax, isSameText);
    this.context.previews.add(reply.previews);
    this.diagnostics = reply.diagnostics;
  }

  #stateFor(source: string, reply: OpenReply | undefined): EditorState {
    if (reply) this.#accept(reply);
    const doc = reply && this.#visual.readDocument(reply, source);
    if (!reply || !doc) return this.#sourceState(source);
    return this.#visual.createState(doc, reply, this.options.plugins(false));
  }

  #sourceState(source: string): EditorState {
    return createSourceState(source, this.options.plugins(true));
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

  notify(): void {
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
      if (!isLoad(tr)) this.#tellHost("onChange");
    }
    this.notify();
    const { doc, selection, storedMarks } = view.state;
    if (doc !== before.doc || !selection.eq(before.selection) || storedMarks !== before.storedMarks)
      this.#tellHost("onSelectionChange");
  }

  /** A mistake in the host's callback is not a failed edit, and must not take the author's text back. */
  #tellHost(callback: "onChange" | "onSelectionChange"): void {
    try {
      this.options[callback]();
    } catch (error) {
      setTimeout(() => reportError(error));
    }
  }

  /** Goes back to the state before an edit that threw, and says so. */
  #recover(before: EditorState, error: unknown): void {
    this.view.updateState(before);
    this.reportFailure(error);
  }

  /** Tells the author and the host that an edit was not made. */
  reportFailure(error: unknown): void {
    const { session } = this;
    this.context.overlay.note(session.strings.editFailed);
    // The session has reported its own errors.
    if (error instanceof RequestError) return;
    if (session.options.onError) session.options.onError(error as Error);
    else setTimeout(() => reportError(error));
    this.notify();
  }

  /** Takes back an edit that throws, if an event on `target` set it off. */
  guard(target: HTMLElement, signal: AbortSignal): void {
    catchFailures(target, signal, () => {
      const { state } = this.view;
      return (error) => {
        const hasChanged = this.view.state.doc !== state.doc;
        this.#recover(state, error);
        if (hasChanged) this.#tellHost("onChange");
      };
    });
  }

  #setState(state: EditorState): void {
    this.context.overlay.closePopover();
    this.#refreshLoop.dropAnswers();
    this.view.updateState(state);
    this.notify();
    this.#tellHost("onSelectionChange");
  }

  /** Asks the server again soon, for previews, effects and diagnostics. */
  scheduleRefresh(): void {
    this.#refreshLoop.schedule();
  }

  #showRefreshed(reply: RefreshReply | OpenReply, source: string): void {
    if (this.#incoming) return;
    if ("catalog" in reply) this.#accept(reply);
    this.context.previews.add(reply.previews);
    this.diagnostics = reply.diagnostics;
    this.#showPage(source, reply);
    if (!this.showsSource) this.#visual.showEffects(this.view, reply.effects);
    this.notify();
    if (!this.showsSource && this.#hasClosedPair(reply)) this.readAgain();
  }

  /** Whether a closing tag that is shown on its own has found its partner. An empty line would not be read back. */
  #hasClosedPair({ previews }: RefreshReply): boolean {
    const { parent } = this.view.state.selection.$from;
    if (this.context.overlay.popover || (parent.isTextblock && parent.content.size === 0)) return false;
    return [...this.context.previews.users].some((user) => {
      const { source } = user.request();
      const isEndOfPair = ({ source: other, body }: MacroPreview): boolean =>
        body !== undefined && other.endsWith(source);
      return (
        source[0] === "{" &&
        source.search(CLOSING_TAG) === 0 &&
        !previews.some((seen) => seen.source === source) &&
        previews.some(isEndOfPair)
      );
    });
  }

  /** After a change to source that is kept whole. What the server makes of it is part of that change. */
  readAgain(): void {
    this.session.track(this.#reopen(true));
  }

  /** Has the server read the current text again, and shows it visually. Undo goes back to before. */
  async #reopen(joinsLastStep = false): Promise<void> {
    const source = this.getSource();
    const reply = await openText(this.session, source);
    if (this.view.isDestroyed) return;
    if (source !== this.getSource()) return this.#reopen(joinsLastStep);
    const old = this.showsSource ? this.#visualState : this.view.state;
    this.#accept(reply, true);
    const doc = this.#visual.readDocument(reply, source);
    if (!doc) return this.#setState(this.#sourceState(source));
    if (!old) return this.#setState(this.#stateFor(source, reply));
    const tr = loadDocument(old, doc, joinsLastStep);
    this.#setState(old.apply(joinsLastStep ? joinLastStep(tr, old) : closeHistory(tr)));
    this.#visual.showEffects(this.view, reply.effects);
  }

  /** Switches between the visual editor and the source. If the server is down, changed source stays on show. */
  async toggleSource(): Promise<void> {
    await this.session.settled();
    const source = this.getSource();
    const { view, showsSource } = this;
    const offsets = this.#selectedOffsets();
    if (!showsSource) {
      this.#visualState = view.state;
      this.#setState(this.#sourceState(source));
    } else if (this.#visualState && this.#visual.write(this.#visualState.doc) === source) {
      this.#setState(this.#visualState);
      this.scheduleRefresh();
    } else if (this.session.catalog?.editability !== "source") await this.#reopen().catch(() => {});
    if (view.isDestroyed || this.showsSource === showsSource || String(offsets) === String(this.#selectedOffsets()))
      return;
    const { doc, tr } = view.state;
    const locate = this.locator();
    const [$anchor, $head] = offsets.map((offset) => {
      const pos = locate(offset);
      const node = doc.nodeAt(pos);
      const isPast = node?.isInline && node.isLeaf && !node.isText && (this.#offsetsOf([pos])[0] ?? 0) < offset;
      return doc.resolve(isPast ? pos + 1 : pos);
    }) as [ResolvedPos, ResolvedPos];
    view.dispatch(tr.setSelection(TextSelection.between($anchor, $head)).scrollIntoView());
  }

  /** The selection's anchor and head, as offsets in the source. */
  #selectedOffsets(): number[] {
    const { anchor, head } = this.view.state.selection;
    return this.#offsetsOf([anchor, head]);
  }

  #offsetsOf(positions: number[]): number[] {
    const { doc } = this.view.state;
    const trace = this.showsSource ? undefined : this.#visual.trace(doc);
    return positions.map((pos) => (trace ? offsetAt(trace, doc.resolve(pos)) : offsetInSource(doc, pos)));
  }

  /** Replaces the text, and forgets the undo history. `getSource` gives the new text at once. */
  async setSource(source: string): Promise<void> {
    const incoming = { source };
    this.#incoming = incoming;
    this.context.overlay.closePopover();
    this.#refreshLoop.dropAnswers();
    const reply = await openText(this.session, source).catch(() => undefined);
    if (this.view.isDestroyed || this.#incoming !== incoming) return;
    this.#incoming = undefined;
    this.#visualState = undefined;
    this.#setState(this.#stateFor(source, reply));
    this.#showPage(source, reply);
    this.notify();
  }

  /** For an iframe that has loaded anew: all that listens to the document or was loaded into it starts again. */
  followDocument(): void {
    const { view } = this;
    if (view.isDestroyed) return;
    view.updateRoot();
    // New node views have ProseMirror draw everything again, and listen for the selection where it now is.
    view.setProps(this.#visual.views());
    this.#setState(view.state.reconfigure({ plugins: view.state.plugins }));
  }

  setReadOnly(readOnly: boolean): void {
    this.#readOnly = readOnly;
    this.#setState(this.view.state);
    this.scheduleRefresh();
  }

  destroy(): void {
    this.#refreshLoop.stop();
    this.context.overlay.detach();
    this.session.close();
    this.sourcePreview?.release();
    destroyView(this.view);
    if (this.#ownClass !== null) this.options.mount.className = this.#ownClass;
    this.context.previews.destroy();
    this.listeners.clear();
  }
}

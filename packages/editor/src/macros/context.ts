import type { Node } from "prosemirror-model";
import type { EditorView } from "prosemirror-view";
import type { MacroDescription, MacroEntry, MacroPreview, OpenReply } from "../../../shared/src/protocol.ts";
import { Previews } from "../connection/previews.ts";
import type { Session } from "../connection/session.ts";
import { Overlay } from "../overlay/overlay.ts";

/** What the parts of one editor that deal with macros share. */
export class MacroContext {
  readonly previews: Previews;
  readonly overlay: Overlay;
  #entries: { draft: unknown; list: Promise<MacroEntry[]> } | undefined;
  /** Whether entries are on their way, and no key has waited for them yet. */
  #isListing = false;

  constructor(
    readonly session: Session,
    /** The source of a macro node. Only the full editor has macros with content. */
    readonly sourceOf: (node: Node) => string = (node) => node.attrs.source,
  ) {
    this.previews = new Previews(session);
    this.overlay = new Overlay(session);
  }

  describe(preview: MacroPreview | undefined): MacroDescription | undefined {
    return preview?.description ?? this.session.catalog?.macros.find(({ id }) => id === preview?.macro);
  }

  /** The newest preview of the macro at `pos`. */
  previewAt(view: EditorView, pos: number): MacroPreview | undefined {
    const dom = view.nodeDOM(pos);
    for (const user of this.previews.users) if (user.dom === dom) return user.preview;
    return undefined;
  }

  /** A host's own editor has not opened a document, so it has no catalog until something needs one. */
  async loadCatalog(): Promise<void> {
    this.session.catalog ??= (await this.session.post<OpenReply>("open", { source: "" })).catalog;
  }

  /** Keeps a key that steers the list of entries until that list is there. Returns whether it was kept. */
  holdUntilListed(event: KeyboardEvent): boolean {
    if (!/^(Enter|ArrowUp|ArrowDown)$/.test(event.key) || event.isComposing || !this.#isListing) return false;
    this.#isListing = false;
    this.overlay.holdKeys(this.listEntries(), event);
    return true;
  }

  /** What can be inserted, with the tokens' current values. */
  listEntries(): Promise<MacroEntry[]> {
    const { session } = this;
    if (!this.#entries || this.#entries.draft !== session.draft) {
      const list = session.post<{ entries: MacroEntry[] }>("entries").then(({ entries }) => entries);
      this.#isListing = true;
      list
        .catch(() => {
          this.#entries = undefined;
        })
        .then(() => {
          this.#isListing = false;
        });
      this.#entries = { draft: session.draft, list };
    }
    return this.#entries.list;
  }
}

import type { EditorView } from "prosemirror-view";
import type { OpenReply } from "../../shared/src/protocol.ts";
import { Controller } from "./controller.ts";
import { type ConnectionOptions, RequestError, Session } from "./session.ts";
import { h } from "./ui/dom.ts";

export interface EditorOptions extends ConnectionOptions {
  /** The stored text. */
  source?: string;
  /** Names the editor for assistive technology. */
  label?: string;
  /** Classes for the editable area, so that the site's CSS applies to it. */
  contentClass?: string;
  /** Makes the element itself editable, and gives its content back on `destroy`. The controls then take no space. */
  inPlace?: boolean;
  onChange?(editor: Editor): void;
}

export interface Editor {
  readonly view: EditorView;
  /** The text to store. Only what the author edited differs from what was opened. */
  getSource(): string;
  /** Replaces the text and forgets the undo history. */
  setSource(source: string): Promise<void>;
  /** Resolves when changes that are waiting for the server, such as a form's, are in the source. */
  settled(): Promise<void>;
  /** Gives the server new unsaved fields, and refreshes the previews. */
  setDraft(draft: Record<string, unknown>): void;
  setReadOnly(readOnly: boolean): void;
  toggleSource(): Promise<void>;
  destroy(): void;
}

/**
 * Opens a text in `element`. It rejects if the server refuses the request. If the server cannot be reached, the
 * editor says so and shows the source.
 */
export async function createEditor(element: HTMLElement, options: EditorOptions): Promise<Editor> {
  if (!(element instanceof HTMLElement)) throw new TypeError("macrobridge: createEditor needs an element.");
  const session = new Session(options);
  const { source = "", inPlace } = options;
  const reply = await session.post<OpenReply>("open", { source }).catch((error: unknown) => {
    if (error instanceof RequestError && error.status >= 400 && error.status < 500) throw error;
    return undefined;
  });

  const published = [...element.childNodes];
  const mount = inPlace ? element : h("div");
  const frame = h("div", { class: "mb-editor" }, !inPlace && h("div", { class: "mb-panes" }, mount));
  element.replaceChildren(...(inPlace ? [] : [frame]));
  const controller = new Controller(
    session,
    {
      mount,
      label: options.label ?? session.strings.editor,
      contentClass: options.contentClass,
      onChange: () => options.onChange?.(editor),
    },
    source,
    reply,
  );
  controller.context.overlay.attach(inPlace ? element : frame);
  const showPreview = (): void => {
    const preview = controller.sourcePreview?.dom;
    if (preview && !preview.isConnected) mount.after(preview);
  };
  controller.listeners.add(showPreview);
  showPreview();

  const editor: Editor = {
    view: controller.view,
    getSource: () => controller.getSource(),
    setSource: (text) => controller.setSource(text),
    settled: () => session.settled(),
    setDraft(draft) {
      session.draft = draft;
      controller.scheduleRefresh();
    },
    setReadOnly: (readOnly) => controller.setReadOnly(readOnly),
    toggleSource: () => controller.toggleSource(),
    destroy() {
      if (controller.view.isDestroyed) return;
      controller.destroy();
      controller.sourcePreview?.dom.remove();
      element.replaceChildren(...published);
    },
  };
  return editor;
}

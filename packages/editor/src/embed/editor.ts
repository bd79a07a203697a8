import type { EditorView } from "prosemirror-view";
import type { OpenReply } from "../../../shared/src/protocol.ts";
import { h } from "../base/dom.ts";
import type { ConnectionOptions } from "../connection/options.ts";
import { RequestError, Session } from "../connection/session.ts";
import { Controller } from "../controller/controller.ts";
import { controlPlugins } from "../controls/control-plugins.ts";
import { attachControls } from "../controls/controls.ts";

/** The options of `createEditor`. */
export interface EditorOptions extends ConnectionOptions {
  /** The stored text. */
  source?: string;
  /** Names the editor for assistive technology. */
  label?: string;
  /** Classes for the editable area, so that the site's CSS applies to it. */
  contentClass?: string;
  /** Makes the element itself editable, and gives its content back on `destroy`. The controls then take no space. */
  inPlace?: boolean;
  /**
   * An element to put the toolbar in, or `false` for none. By default it stands above the text, and with `inPlace`
   * it floats at the bottom of the screen while the editor has the focus.
   */
  toolbar?: HTMLElement | false;
  onChange?(editor: Editor): void;
}

const EDITOR_KEYS: (keyof EditorOptions)[] = ["source", "label", "contentClass", "inPlace", "toolbar", "onChange"];

/**
 * An open editor. It keeps the text until you read it.
 *
 * @example
 * await editor.settled();
 * await save(editor.getSource());
 */
export interface Editor {
  readonly view: EditorView;
  /** Whether `settled` has anything to wait for. */
  readonly busy: boolean;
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
 *
 * @example
 * const editor = await createEditor(element, { endpoint: "/macrobridge", format: "classic", source: "Hi [site:name]" });
 */
export async function createEditor(element: HTMLElement, options: EditorOptions): Promise<Editor> {
  if (!(element instanceof HTMLElement)) throw new TypeError("macrobridge: createEditor needs an element.");
  if (options?.toolbar && !(options.toolbar instanceof HTMLElement))
    throw new TypeError('macrobridge: the option "toolbar" must be an element or false.');
  const session = new Session(options, EDITOR_KEYS);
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
      plugins: controlPlugins,
      onChange: () => options.onChange?.(editor),
    },
    source,
    reply,
  );
  const removeControls = attachControls(controller, inPlace ? undefined : frame, options.toolbar);

  const editor: Editor = {
    view: controller.view,
    get busy() {
      return session.busy;
    },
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
      removeControls();
      element.replaceChildren(...published);
    },
  };
  return editor;
}

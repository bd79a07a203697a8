import type { Plugin } from "prosemirror-state";
import type { OpenedText } from "../../../shared/src/opened-text.ts";
import { warnOfUnknownKeys } from "../../../shared/src/unknown-keys.ts";
import { h } from "../base/dom.ts";
import type { ConnectionOptions } from "../connection/options.ts";
import { RequestError, Session } from "../connection/session.ts";
import { Controller } from "../controller/controller.ts";
import type { Editor, ToolList } from "../controls/api.ts";
import { controlPlugins } from "../controls/control-plugins.ts";
import { attachControls } from "../controls/controls.ts";
import { createApi } from "../controls/create-api.ts";
import type { LinkSearchOption } from "../controls/link-search.ts";
import { PANELS } from "../controls/on-use.ts";
import { collectTools } from "../controls/toolbox.ts";
import { BUILT_IN_TOOLS, DEFAULT_TOOLBAR } from "../controls/tools/index.ts";
import { adoptStyles } from "../overlay/styles.ts";
import { openText } from "../plugins/open-text.ts";
import { placeholder } from "../plugins/placeholder.ts";
import { loadTableInputFor } from "../plugins/table-input-on-use.ts";
import type { IframeOptions } from "./iframe.ts";

/** The options of `createEditor`. */
export interface EditorOptions extends ConnectionOptions, LinkSearchOption {
  /** The stored text. */
  source?: string;
  /**
   * A result of `renderer.open`, with which the editor appears without a request. It gives `source` and `format` their
   * defaults, and is passed over where it is for another text or format.
   */
  opened?: string | null;
  /** Names the editor for assistive technology. */
  label?: string;
  /** Shown while the text is empty. */
  placeholder?: string;
  /** Classes for the editable area, so that the site's CSS applies to it. */
  contentClass?: string;
  /** Makes the element itself editable, and gives its content back on `destroy`. The controls then take no space. */
  inPlace?: boolean;
  /**
   * An element to put the toolbar in, or `false` for none. By default it stands above the text, and with `inPlace`
   * it floats at the bottom of the screen while the editor has the focus.
   */
  toolbar?: HTMLElement | false;
  /** Shows the content in an iframe, where the site's whole style sheets apply and the page's own do not. */
  iframe?: IframeOptions | boolean;
  /** What the toolbar shows. A function gets the default list, to add to it or take from it. */
  tools?: ToolList | ((defaults: ToolList) => ToolList);
  /** ProseMirror plugins, for the visual editor and the source alike. They come before the built-in ones. */
  plugins?: Plugin[];
  onChange?(editor: Editor): void;
  /** Called whenever `isActive` or `isEnabled` may have a new answer: the selection, the text or the mode has changed. */
  onSelectionChange?(editor: Editor): void;
}

const EDITOR_KEYS: (keyof EditorOptions)[] = [
  "source",
  "opened",
  "label",
  "placeholder",
  "searchLinks",
  "contentClass",
  "inPlace",
  "toolbar",
  "iframe",
  "tools",
  "plugins",
  "onChange",
  "onSelectionChange",
];

function readOpened(json: EditorOptions["opened"]): OpenedText | undefined {
  if (!json) return undefined;
  try {
    const opened = JSON.parse(json);
    if (typeof opened.source === "string") return opened;
  } catch {
    // Most likely a template has escaped it.
  }
  throw new TypeError('macrobridge: the option "opened" must be a result of renderer.open, unchanged.');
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
  const opened = readOpened(options?.opened);
  const session = new Session(options, EDITOR_KEYS, opened);
  const { source = opened?.source ?? "", inPlace, plugins = [], tools = (defaults) => defaults } = options;
  if (!Array.isArray(plugins) || !plugins.every((plugin) => plugin?.spec))
    throw new TypeError('macrobridge: the option "plugins" must be a list of ProseMirror plugins.');
  const iframe = options.iframe === true ? {} : options.iframe;
  if (iframe && inPlace) throw new TypeError('macrobridge: the options "iframe" and "inPlace" exclude each other.');
  warnOfUnknownKeys(iframe || {}, ["stylesheets", "css", "bodyClass", "htmlClass"], "options.iframe");
  const toolList = typeof tools === "function" ? tools([...DEFAULT_TOOLBAR]) : tools;
  const allTools = collectTools(BUILT_IN_TOOLS, toolList);
  const tableCode = loadTableInputFor(source);
  const reply = await openText(session, source).catch((error: unknown) => {
    if (error instanceof RequestError && error.status >= 400 && error.status < 500) throw error;
    return undefined;
  });
  await tableCode;

  const published = [...element.childNodes];
  const mount = inPlace ? element : h("div");
  const panes = h("div", { class: "mb-panes" }, !inPlace && mount);
  const frame = h("div", { class: "mb-editor" }, panes);
  const label = options.label ?? session.strings.editor;
  const iframeCode = iframe && (await import("./iframe.ts"));
  element.replaceChildren(...(inPlace ? [] : [frame]));
  // Showing the text lays it out at once, and styles that came later would have that done again.
  adoptStyles(element);
  let onNewDocument: (() => void) | undefined;
  if (iframe && iframeCode) {
    await iframeCode.moveIntoIframe(panes, label, iframe, {
      onLoad() {
        adoptStyles(panes);
        onNewDocument?.();
      },
      onError: options.onError ?? console.error,
    });
  }
  const controller: Controller = new Controller(session, {
    readCopy: (...copy) => PANELS.load().then(({ readAgain }) => readAgain(...copy)),
    mount,
    label,
    contentClass: options.contentClass,
    plugins(forSource) {
      const own = toolbox.plugins(forSource).concat(options.placeholder ? placeholder(options.placeholder) : []);
      return [...plugins, ...(forSource || !session.catalog ? own : controlPlugins(controller, session.catalog, own))];
    },
    onChange: () => options.onChange?.(toolbox.editor),
    onSelectionChange: () => options.onSelectionChange?.(toolbox.editor),
  });
  onNewDocument = () => controller.followDocument();
  let removeControls: (() => void) | undefined;
  const destroy = (): void => {
    if (controller.view.isDestroyed) return;
    controller.destroy();
    removeControls?.();
    element.replaceChildren(...published);
  };
  const toolbox = createApi(controller, allTools, destroy);
  try {
    controller.start(source, reply);
    removeControls = attachControls(toolbox, toolList, inPlace ? undefined : frame, options.toolbar);
  } catch (error) {
    // A host's plugin or tool has thrown.
    destroy();
    throw error;
  }
  return toolbox.editor;
}

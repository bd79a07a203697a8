import type { Plugin } from "prosemirror-state";
import type { EditorView } from "prosemirror-view";
import type { Catalog, FieldDescription } from "../../../shared/src/protocol.ts";
import type { Strings } from "../base/strings.ts";

// What a host and a tool see of an editor. The built-in tools, in `tools/`, are written against it too.

/**
 * An open editor. It keeps the text until you read it.
 *
 * @example
 * await editor.settled();
 * await save(editor.getSource());
 */
export interface Editor {
  /** The ProseMirror view, of the visual editor or of the source. */
  readonly view: EditorView;
  /** Whether `settled` has anything to wait for. */
  readonly busy: boolean;
  /** Whether `view` holds the source. */
  readonly showsSource: boolean;
  /** The editor's words, with the host's translations. */
  readonly strings: Strings;
  /** What the server says of the format. Undefined until it has answered. */
  readonly catalog: Catalog | undefined;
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
  /** Runs a built-in or added tool, whether or not the toolbar shows it. Returns false if it cannot run here. */
  run(name: string): boolean;
  /** Whether a tool is on at the selection, as `bold` is in bold text. */
  isActive(name: string): boolean;
  /** Whether the format offers a tool, and it can run at the selection. */
  isEnabled(name: string): boolean;
  /** Puts stored text, with markup and macros, in the selection's place. It rejects if the server cannot read it. */
  insert(source: string): Promise<void>;
  /** Whether the format is edited visually and allows an element, or an attribute on it. */
  allows(tag: string, attribute?: string): boolean;
  /** Opens a form at the selection. */
  openForm(form: ToolForm): void;
  /** Opens a dialog under `opener`, or at the selection. Returns a function that closes it. */
  openPanel(label: string, content: HTMLElement, opener?: HTMLElement): () => void;
  /** Says something to a screen reader. */
  announce(message: string): void;
  destroy(): void;
}

/** A form that a tool opens, with fields like those of a macro's form. */
export interface ToolForm {
  title: string;
  fields: (FieldDescription & { value?: unknown })[];
  /** Gets each field as text. An empty field and an unchecked box are undefined. */
  onApply(values: Record<string, string | undefined>): unknown;
  /** Adds a Remove button. */
  onRemove?(): unknown;
}

/**
 * Something an author can do: a button, a menu or a key. `label`, `text` and the tests run at every keystroke.
 *
 * @example
 * const sign: Tool = { name: "sign", label: "Sign off", run: (editor) => editor.insert("[site:name]") };
 */
export interface Tool {
  /** For `editor.run`. A tool with the name of a built-in one takes its place. */
  name: string;
  /** Its tooltip and its name for screen readers. The default is the entry of `strings` that has its name. */
  label?: string | ((editor: Editor) => string);
  /** SVG path data, drawn as strokes on a grid of 20 by 20. Without it the button shows the label. */
  icon?: string;
  /** Shown beside the icon, or at the end of its line in a menu. */
  text?(editor: Editor): string;
  /** A shortcut in prosemirror-keymap's notation, such as `Mod-Shift-s`. */
  key?: string;
  /** Return false if there was nothing to do. `opener` is the button that was pressed. */
  run?(editor: Editor, opener?: HTMLElement): unknown;
  /** Loads `run` on first use, or before that when the browser is idle: `() => import("./find.js")`. */
  load?(): Promise<Pick<Tool, "run">>;
  /** Makes it a menu of other tools, by name or in full. */
  items?: (string | Tool)[] | ((editor: Editor) => (string | Tool)[]);
  /** For a menu: only one of its items is active at a time. */
  isChoice?: boolean;
  /** Whether `run` opens a panel under the button, which a second press then closes. */
  hasPanel?: boolean;
  /** Whether the format offers it at all. */
  isOffered?(editor: Editor): boolean;
  isEnabled?(editor: Editor): boolean;
  isActive?(editor: Editor): boolean;
  /** Disables it, and leaves out its plugins, while the source is shown. */
  visualOnly?: boolean;
  /** Keeps it enabled while the editor is read-only. */
  whenReadOnly?: boolean;
  /** ProseMirror plugins that it needs. They are asked for each time that a text or its source is opened. */
  plugins?(editor: Editor): Plugin[];
}

/** The toolbar: built-in tools by name, your own in full, and `"|"` between groups. */
export type ToolList = (string | Tool)[];

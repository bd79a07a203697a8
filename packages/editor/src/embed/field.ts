import { h, hasFocusIn } from "../base/dom.ts";
import type { Editor } from "../controls/api.ts";
import { isMacro } from "../document/macro-nodes.ts";
import { createEditor, type EditorOptions } from "./editor.ts";
import { joinForm } from "./form.ts";

/** The text comes from the field. */
export type FieldOptions = Omit<EditorOptions, "source" | "inPlace">;

/** What the page knows as the form field: a textarea, or the custom element. */
export type Control = HTMLElement & Pick<HTMLTextAreaElement, "form" | "name" | "defaultValue"> & { labels: NodeList };

/** Still rendered, because the browser shows a validation message only beside a field that it can focus. */
const OUT_OF_SIGHT =
  "position:absolute;width:16em;height:4em;max-width:50vw;min-height:0;opacity:0;pointer-events:none";

const asTextareaValue = (text: string): string => text.replace(/\r\n?/g, "\n");

/** An editor that was emptied still has a paragraph, but as a field it has no value. */
function textOf(editor: Editor): string {
  const { doc } = editor.view.state;
  return doc.content.size === 2 && doc.firstChild?.isTextblock && !isMacro(doc.firstChild) ? "" : editor.getSource();
}

export function setAttribute(element: Element, name: string, value: string | null): void {
  if (value === null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

function labelOf(control: Control): string | undefined {
  const parts = [...control.labels].flatMap((label) => [...label.childNodes]);
  const words = parts.map((part) => (part.contains(control) || part instanceof Comment ? "" : part.textContent));
  return control.ariaLabel ?? (words.join("").trim() || undefined);
}

/** Keeps a textarea and an editor in step. Until the editor has opened, and if it cannot, the textarea is the field. */
export class Field {
  editor: Editor | undefined;
  #text = "";
  /** The text at the last `change` event. */
  #committed = "";
  #setSource: Editor["setSource"] | undefined;
  #attached = new AbortController();

  constructor(
    private readonly control: Control,
    private readonly textarea: HTMLTextAreaElement,
    private readonly onText?: () => void,
  ) {}

  /** The text with its own line ends, which a textarea forgets. */
  get text(): string {
    const { value } = this.textarea;
    return (
      [this.#text, this.control.defaultValue].find((known) => asTextareaValue(known) === value) ??
      value.replaceAll("\n", /\r?\n/.exec(this.#text || this.control.defaultValue)?.[0] ?? "\n")
    );
  }

  /** A script's change, which fires no event. */
  async setText(text: string): Promise<void> {
    this.#committed = text;
    this.#store(text);
    if (this.editor && text !== textOf(this.editor)) await this.#setSource?.(text);
  }

  #store(text: string): void {
    this.#text = text;
    // This passes by the setter that `upgradeTextarea` puts on the element.
    Reflect.set(HTMLTextAreaElement.prototype, "value", text, this.textarea);
    this.onText?.();
  }

  /** Resolves with nothing if the field is detached first. */
  async attach(options: FieldOptions): Promise<Editor | undefined> {
    const { control, textarea } = this;
    this.#attached = new AbortController();
    const { signal } = this.#attached;
    const onDetach = (undo: () => void): void => signal.addEventListener("abort", undo);
    const fire = (type: string): boolean => control.dispatchEvent(new Event(type, { bubbles: true }));
    const commit = (): void => {
      if (this.#committed === this.#text) return;
      this.#committed = this.#text;
      fire("change");
    };
    const readTextarea = (): void => {
      if (this.editor && this.text !== this.#text) void this.setText(this.text);
    };
    joinForm(control, this, readTextarea, signal);

    const label = options.label ?? labelOf(control);
    // The element's labels do not reach its textarea.
    if (control !== textarea) textarea.ariaLabel = label ?? null;
    const holder = h("div");
    // Inside a label, each click on the editor would count as a click on the label.
    ((control === textarea && textarea.closest("label")) || textarea).after(holder);
    onDetach(() => holder.remove());
    const editor = await createEditor(holder, {
      ...options,
      label,
      placeholder: options.placeholder ?? control.getAttribute("placeholder") ?? undefined,
      source: this.text,
      inPlace: false,
      onChange: (changed) => {
        this.#store(textOf(changed));
        fire("input");
        // The server's answer to a macro's form can come after the author has left.
        if (!hasFocusIn(holder)) commit();
        options.onChange?.(changed);
      },
      onSelectionChange(changed) {
        control.dispatchEvent(new Event("selectionchange"));
        options.onSelectionChange?.(changed);
      },
    }).catch((error: unknown) => {
      holder.remove();
      if (!signal.aborted) throw error;
    });
    if (!editor || signal.aborted) return void editor?.destroy();

    const { destroy, setSource, view } = editor;
    onDetach(destroy);
    this.editor = Object.assign(editor, {
      destroy: () => signal.aborted || this.detach(),
      setSource: this.setText.bind(this),
    });
    this.#setSource = setSource;
    // The author may have typed while it was loading.
    void this.setText(this.text);

    for (const type of ["input", "change"]) {
      // The page hears of changes from the field, once its value is up to date.
      holder.addEventListener(type, (event) => event.stopPropagation());
      // The browser fills in a form again when the author comes back to it.
      textarea.addEventListener(type, readTextarea, { signal });
    }
    holder.addEventListener("focusout", ({ relatedTarget }) => {
      if (!signal.aborted && !holder.contains(relatedTarget as Node | null)) commit();
    });
    // No event from an iframe reaches the holder.
    if (!holder.contains(view.dom))
      view.dom.addEventListener("blur", () => setTimeout(() => signal.aborted || hasFocusIn(holder) || commit()));
    // Read-only text is not editable, and ProseMirror would not focus it.
    const focus = (): void => (view.editable ? view.focus() : view.dom.focus());
    textarea.addEventListener("focus", focus, { signal });
    onDetach(followAttributes(control, editor, holder));
    if (textarea.matches(":focus")) focus();
    onDetach(hide(textarea));
    return editor;
  }

  detach(): void {
    this.#attached.abort();
    this.editor = this.#setSource = undefined;
  }
}

/** Returns a function that shows it again. */
function hide(textarea: HTMLTextAreaElement): () => void {
  const { style, ariaHidden } = textarea;
  const { cssText } = style;
  const tabIndex = textarea.getAttribute("tabindex");
  style.cssText = OUT_OF_SIGHT;
  textarea.ariaHidden = "true";
  textarea.tabIndex = -1;
  return () => {
    style.cssText = cssText;
    textarea.ariaHidden = ariaHidden;
    setAttribute(textarea, "tabindex", tabIndex);
  };
}

/** Gives the editor the state that the control's attributes describe. Returns a function that stops it. */
function followAttributes(control: Control, editor: Editor, holder: HTMLElement): () => void {
  const { dom } = editor.view;
  let wasLocked = false;
  const update = (): void => {
    const disabled = control.matches(":disabled");
    const locked = disabled || control.hasAttribute("readonly");
    if (locked !== wasLocked) editor.setReadOnly(locked);
    wasLocked = locked;
    dom.ariaDisabled = `${disabled}`;
    dom.ariaRequired = `${control.hasAttribute("required")}`;
    setAttribute(dom, "tabindex", disabled ? null : "0");
    // Neither an id nor what is inherited reaches into an iframe.
    const isFramed = !holder.contains(dom);
    for (const name of [
      "aria-invalid",
      ...(isFramed ? ["lang", "spellcheck"] : ["aria-labelledby", "aria-describedby"]),
    ])
      setAttribute(dom, name, control.getAttribute(name));
    if (isFramed) setAttribute(dom.parentElement as Element, "dir", control.getAttribute("dir"));
    for (const name of ["dir", "lang", "spellcheck", "hidden"]) setAttribute(holder, name, control.getAttribute(name));
  };
  const observer = new MutationObserver(update);
  for (let at: Element | null | undefined = control; at; at = at.parentElement?.closest("fieldset"))
    observer.observe(at, { attributes: true });
  update();
  return () => observer.disconnect();
}

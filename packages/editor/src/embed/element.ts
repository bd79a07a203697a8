import { h } from "../base/dom.ts";
import type { Editor } from "../controls/api.ts";
import { Field, type FieldOptions, setAttribute } from "./field.ts";

type NativeMembers = "name" | "value" | "defaultValue" | "disabled" | "readOnly" | "required" | "setCustomValidity";
type InternalMembers = (typeof FROM_INTERNALS)[number];

/** `<macrobridge-editor>`. It fires `load` when its editor has opened, and `error` if it cannot. */
export interface EditorElement
  extends HTMLElement,
    Pick<HTMLTextAreaElement, NativeMembers>,
    Pick<Editor, "run" | "isActive" | "isEnabled" | "insert">,
    Pick<ElementInternals, InternalMembers | "checkValidity" | "reportValidity"> {
  /** Settings that attributes cannot hold, such as `headers`. Assigning them opens the editor anew. */
  options: Partial<FieldOptions>;
  readonly editor: Editor | undefined;
}

declare global {
  interface HTMLElementTagNameMap {
    "macrobridge-editor": EditorElement;
  }
}

const TAG = "macrobridge-editor";
const FROM_INTERNALS = ["form", "labels", "validity", "validationMessage", "willValidate"] as const;
const FLAGS = ["disabled", "readOnly", "required"];
const SETTINGS = ["endpoint", "format", "content-class", "tools", "opened"];

/** Defines `<macrobridge-editor>`. It does nothing a second time, or on a server. */
export function defineEditorElement(): void {
  if (!globalThis.customElements || customElements.get(TAG)) return;

  class MacrobridgeEditor extends HTMLElement {
    static formAssociated = true;
    static observedAttributes = [...SETTINGS, "value", "required", "readonly"];

    #internals = this.attachInternals();
    /** Holds the text and words the validation messages. `form=""` keeps it out of the form. */
    #textarea = h("textarea", { form: "", rows: 8 });
    #field = new Field(this as unknown as EditorElement, this.#textarea, () => this.#report());
    #options: Partial<FieldOptions> = {};
    /** As in an `<input>`, the `value` attribute counts until the text is changed. */
    #dirty = false;
    #opening = false;

    static {
      const define = (name: string, accessors: PropertyDescriptor & ThisType<MacrobridgeEditor>): unknown =>
        Object.defineProperty(MacrobridgeEditor.prototype, name, accessors);
      for (const name of FROM_INTERNALS)
        define(name, {
          get() {
            return this.#internals[name];
          },
        });
      for (const name of FLAGS)
        define(name, {
          get() {
            return this.hasAttribute(name);
          },
          set(on) {
            this.toggleAttribute(name, !!on);
          },
        });
      for (const [name, attribute] of Object.entries({ name: "name", defaultValue: "value" }))
        define(name, {
          get() {
            return this.getAttribute(attribute) ?? "";
          },
          set(text) {
            this.setAttribute(attribute, text);
          },
        });
    }

    constructor() {
      super();
      this.#textarea.style.cssText = "width:100%;box-sizing:border-box";
      for (const type of ["input", "change"])
        this.#textarea.addEventListener(type, (event) => {
          event.stopPropagation();
          this.#report();
          this.dispatchEvent(new Event(type, { bubbles: true }));
        });
      this.addEventListener("input", () => {
        this.#dirty = true;
      });
      // A label passes its click on to the element itself.
      this.addEventListener("click", ({ target }) => target === this && this.focus());
    }

    get value(): string {
      return this.#field.text;
    }

    set value(text: string | null) {
      this.#dirty = true;
      void this.#field.setText(`${text ?? ""}`);
    }

    get options(): Partial<FieldOptions> {
      return this.#options;
    }

    set options(options: Partial<FieldOptions>) {
      this.#options = options;
      this.#reopen();
    }

    get editor(): Editor | undefined {
      return this.#field.editor;
    }

    run(name: string): boolean {
      return !!this.editor?.run(name);
    }

    isActive(name: string): boolean {
      return !!this.editor?.isActive(name);
    }

    isEnabled(name: string): boolean {
      return !!this.editor?.isEnabled(name);
    }

    async insert(source: string): Promise<void> {
      if (this.editor) return this.editor.insert(source);
      const textarea = this.#textarea;
      if (textarea.disabled || textarea.readOnly) return;
      textarea.setRangeText(source, textarea.selectionStart, textarea.selectionEnd, "end");
      textarea.dispatchEvent(new Event("input"));
    }

    override focus(options?: FocusOptions): void {
      this.#textarea.focus(options);
    }

    checkValidity(): boolean {
      return this.#internals.checkValidity();
    }

    reportValidity(): boolean {
      return this.#internals.reportValidity();
    }

    setCustomValidity(message: string): void {
      this.#textarea.setCustomValidity(message);
      this.#report();
    }

    connectedCallback(): void {
      // What a script assigned before the element was defined would hide the accessors.
      for (const [name, value] of Object.entries(this)) {
        if (name in MacrobridgeEditor.prototype && Reflect.deleteProperty(this, name)) Reflect.set(this, name, value);
      }
      this.replaceChildren(this.#textarea);
      this.#report();
      this.#reopen();
    }

    disconnectedCallback(): void {
      this.#field.detach();
    }

    attributeChangedCallback(name: string, old: string | null, value: string | null): void {
      if (name === "value" && !this.#dirty) this.formResetCallback();
      if (SETTINGS.includes(name) && old !== value) this.#reopen();
      this.#report();
    }

    formAssociatedCallback(): void {
      this.#reopen();
    }

    formDisabledCallback(): void {
      this.#report();
    }

    formResetCallback(): void {
      this.value = this.getAttribute("value");
      this.#dirty = false;
    }

    formStateRestoreCallback(state: string): void {
      this.value = state;
    }

    #report(): void {
      const textarea = this.#textarea;
      for (const name of ["required", "readonly"]) setAttribute(textarea, name, this.getAttribute(name));
      textarea.disabled = this.matches(":disabled");
      this.#internals.setFormValue(this.value);
      const { validity, validationMessage } = textarea;
      // A disabled field has no message, and `setValidity` takes no fault without one.
      this.#internals.setValidity(
        validationMessage ? validity : {},
        validationMessage,
        this.contains(textarea) ? textarea : undefined,
      );
    }

    /** Waits until the running script has set all that it is going to. */
    #reopen(): void {
      if (this.#opening) return;
      this.#opening = true;
      queueMicrotask(() => {
        this.#opening = false;
        this.#field.detach();
        if (!this.isConnected) return;
        const [endpoint, format, contentClass, names, opened] = SETTINGS.map(
          (name) => this.getAttribute(name) ?? undefined,
        );
        const tools = names?.split(/\s+/).filter(Boolean);
        this.#field
          .attach({ endpoint: endpoint as string, format, contentClass, tools, opened, ...this.#options })
          .then(
            (editor) => editor && this.dispatchEvent(new Event("load")),
            (error: Error) => {
              const event = new ErrorEvent("error", { error, message: error.message, cancelable: true });
              if (this.dispatchEvent(event)) console.error(error);
            },
          );
      });
    }
  }
  customElements.define(TAG, MacrobridgeEditor);
}

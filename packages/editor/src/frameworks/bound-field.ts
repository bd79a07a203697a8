import type { Editor } from "../controls/api.ts";
import { Field, type FieldOptions } from "../embed/field.ts";

const MOST_BEHIND = 20;

/** What a framework's component holds: an upgraded textarea whose text is bound to the application's state. */
export class BoundField {
  readonly #field: Field;
  /** Texts that the application was told of and has not given back yet. Its state may be a few keys behind. */
  #unconfirmed: string[] = [];

  constructor(textarea: HTMLTextAreaElement, initial: string, onChange: (text: string) => void) {
    this.#field = new Field(textarea, textarea);
    const before = textarea.value;
    const wasTyped = before !== textarea.defaultValue.replace(/\r\n?/g, "\n");
    // The server's HTML has lost the line ends.
    textarea.defaultValue = initial;
    textarea.oninput = () => {
      this.#unconfirmed = [...this.#unconfirmed.slice(-MOST_BEHIND), this.#field.text];
      onChange(this.#field.text);
    };
    // The author may have typed before the page's script came.
    if (wasTyped) onChange(this.#field.text);
    else void this.#field.setText(initial);
  }

  /** Opens the editor, anew if there is one. `options` is asked again for callbacks, which change with each render. */
  open(options: () => FieldOptions, onReady: (editor: Editor) => void): void {
    this.close();
    const report = (error: Error): void => (options().onError ?? console.error)(error);
    this.#field
      .attach({
        ...options(),
        headers() {
          const { headers } = options();
          return (typeof headers === "function" ? headers() : headers) ?? {};
        },
        onChange: (editor) => options().onChange?.(editor),
        onSelectionChange: (editor) => options().onSelectionChange?.(editor),
        onPreview: (preview) => options().onPreview?.(preview),
        onError: (error) => options().onError?.(error),
      })
      .then((editor) => editor && onReady(editor))
      // The session has told `onError` of a refusal already.
      .catch((error: Error) => (error.name === "RequestError" && options().onError) || report(error));
  }

  setText(text: string): void {
    const index = this.#unconfirmed.indexOf(text);
    this.#unconfirmed = index < 0 ? [] : this.#unconfirmed.slice(index + 1);
    if (index < 0 && text !== this.#field.text) void this.#field.setText(text);
  }

  setDraft(draft: FieldOptions["draft"]): void {
    if (draft) this.#field.editor?.setDraft(draft);
  }

  close(): void {
    this.#field.detach();
  }
}

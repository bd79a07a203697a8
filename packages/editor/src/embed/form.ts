import type { Control, Field } from "./field.ts";

/** `body` gives `body_json`, and `post[body]` gives `post[body_json]`. */
const exactName = (name: string): string => name.replace(/\]?(\[\])*$/, "_json$&");

/** Makes a field take part in its form's submission and reset, until `signal` aborts. */
export function joinForm(control: Control, field: Field, afterReset: () => void, signal: AbortSignal): void {
  const { form } = control;
  if (!form) return;
  const listen = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => {
    // The editor's own small forms stand inside this one. Capturing comes before the page's listeners.
    form.addEventListener(type, (event) => event.target === form && listener(event), { signal, capture: true });
  };

  // Browsers send every line end as CRLF. A JSON string has none for them to rewrite.
  listen("formdata", ({ formData }) => {
    if (control.name && !control.matches(":disabled"))
      formData.append(exactName(control.name), JSON.stringify(field.text));
  });

  // The event comes before the reset, and may yet be cancelled.
  listen("reset", () => setTimeout(afterReset));

  let held: SubmitEvent | undefined;
  listen("submit", async (event) => {
    if (!field.editor?.busy) {
      held = undefined;
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    held = event;
    await field.editor.settled();
    // A form ignores `requestSubmit` while it is still firing an event.
    setTimeout(() => held === event && form.requestSubmit(event.submitter?.isConnected ? event.submitter : null));
  });
}

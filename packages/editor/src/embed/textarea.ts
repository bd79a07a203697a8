import type { Editor } from "../controls/api.ts";
import { Field, type FieldOptions } from "./field.ts";

/**
 * Shows an editor in a textarea's place. The textarea stays the form's field: its value, attributes and events work as
 * before, and `destroy` brings it back. If the server refuses, this rejects and the textarea stays on show.
 *
 * @example
 * await upgradeTextarea("#body", { endpoint: "/macrobridge", format: "classic" });
 */
export async function upgradeTextarea(target: HTMLTextAreaElement | string, options: FieldOptions): Promise<Editor> {
  const textarea = typeof target === "string" ? document.querySelector(target) : target;
  if (!(textarea instanceof HTMLTextAreaElement)) throw new TypeError(`macrobridge: ${target} is not a textarea.`);
  if (fields.get(textarea)?.inUse) throw new TypeError("macrobridge: this textarea has an editor already.");
  fields.get(textarea)?.field.detach();
  const entry = { field: new Field(textarea, textarea), inUse: true };
  fields.set(textarea, entry);
  const editor = (await entry.field.attach(options).catch((error: unknown) => {
    entry.inUse = false;
    throw error;
  })) as Editor;

  // No event tells of a script's assignment.
  Object.defineProperty(textarea, "value", {
    configurable: true,
    get: () => Reflect.get(HTMLTextAreaElement.prototype, "value", textarea),
    set: (value) => void entry.field.setText(`${value ?? ""}`),
  });
  editor.destroy = () => {
    if (editor.view.isDestroyed) return;
    entry.field.detach();
    fields.delete(textarea);
    Reflect.deleteProperty(textarea, "value");
  };
  return editor;
}

/** A field whose editor could not open stays here, and goes on sending the exact text until the next try. */
const fields = new WeakMap<HTMLTextAreaElement, { field: Field; inUse: boolean }>();

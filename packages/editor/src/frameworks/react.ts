"use client";

import { createElement, type ReactElement, type TextareaHTMLAttributes, useEffect, useRef, useState } from "react";
import type { Editor } from "../controls/api.ts";
import type { FieldOptions } from "../embed/field.ts";
import { BoundField } from "./bound-field.ts";

/** What `MacrobridgeEditor` takes. Any other property, such as `name` or `required`, goes to its textarea. */
export interface MacrobridgeEditorProps
  extends Omit<TextareaHTMLAttributes<HTMLTextAreaElement>, "value" | "defaultValue" | "onChange" | "children"> {
  /** Where the handler is mounted. Give this, or a `renderer` in `options`. */
  endpoint?: string;
  format?: string;
  /** The stored text. Giving it the text that it has does nothing, so the caret and the undo history stay. */
  value?: string;
  /** The first text, for a field that keeps its own. */
  defaultValue?: string;
  /** The other options of `createEditor`. Only `draft`, `headers` and the callbacks may change while it is open. */
  options?: Partial<FieldOptions>;
  onChange?(text: string): void;
  onReady?(editor: Editor): void;
}

/**
 * The editor as a React form field. On the server, and until it has opened, it is a textarea.
 *
 * @example
 * <MacrobridgeEditor endpoint="/macrobridge" name="body" value={text} onChange={setText} />
 */
export function MacrobridgeEditor(props: MacrobridgeEditorProps): ReactElement {
  const { endpoint, format, value, defaultValue, options, onChange: _, onReady: __, ...attributes } = props;
  const [initial] = useState(value ?? defaultValue ?? "");
  const textarea = useRef<HTMLTextAreaElement>(null);
  const field = useRef<BoundField>(null);
  const latest = useRef(props);
  const lastValue = useRef(value);
  useEffect(() => {
    latest.current = props;
  });
  useEffect(() => {
    field.current ??= new BoundField(textarea.current as HTMLTextAreaElement, initial, (text) =>
      latest.current.onChange?.(text),
    );
    field.current.open(
      () => ({ endpoint, format, ...latest.current.options }),
      (editor) => latest.current.onReady?.(editor),
    );
    return () => field.current?.close();
  }, [endpoint, format, initial]);
  useEffect(() => {
    if (value !== undefined && value !== lastValue.current) field.current?.setText(value);
    lastValue.current = value;
  }, [value]);
  const draft = JSON.stringify(options?.draft);
  useEffect(() => field.current?.setDraft(draft && JSON.parse(draft)), [draft]);
  // The editor goes beside the textarea, so React must have no other child there.
  return createElement(
    "div",
    null,
    createElement("textarea", { rows: 8, ...attributes, ref: textarea, defaultValue: initial }),
  );
}

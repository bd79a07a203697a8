import type { FieldDescription } from "../../../shared/src/protocol.ts";
import type { LocalRenderer, MessageTarget } from "../../../shared/src/worker-protocol.ts";
import type { Strings } from "../base/strings.ts";

/** What a host tells the editor about its server, its words and its own form controls. */

/** What a `FieldType` gets, to make its control from. */
export interface FieldProps {
  field: FieldDescription;
  /** As written in the macro; undefined where the argument is not given. */
  value: unknown;
  /** Give this id to the control, so that the label names it. */
  id: string;
  /** `null` removes the argument. */
  onChange(value: unknown): void;
}

/** Makes the control for one argument of a macro. */
export type FieldType = (props: FieldProps) => HTMLElement;

/** A macro's preview that has been drawn, once its style sheets and scripts have loaded. */
export interface DrawnPreview {
  element: HTMLElement;
  /** `dialect:name`, such as `shortcode:tabs`. */
  macro: string | undefined;
  /** Its arguments, as written. */
  values: Record<string, unknown>;
  /** Aborted when it is removed, or is about to be drawn again. */
  signal: AbortSignal;
}

/** How to reach the server's handler, and how the editor's own controls read. */
export interface ConnectionOptions {
  /** Where the handler is mounted, such as `/macrobridge`. Give this or `renderer`. */
  endpoint?: string;
  /** For an editor with no backend: a renderer or its handler in this page, or a Worker that calls `serveInWorker`. */
  renderer?: LocalRenderer | MessageTarget;
  /** The default is `full_html`. */
  format?: string;
  /** Sent with every request, such as a CSRF token. */
  headers?: Record<string, string> | (() => Record<string, string>);
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Fields of the content that are not saved yet. The handler's `authorize` receives them. */
  draft?: Record<string, unknown>;
  strings?: Partial<Strings>;
  /** Translations of what the server says, by the English text with `{placeholders}`, or by a diagnostic's code. */
  messages?: Record<string, string>;
  /** Called for each preview that is drawn. A macro's script hears the event `macrobridge:preview` instead. */
  onPreview?(preview: DrawnPreview): void;
  /** Form controls of the host's own, by the `input` that a macro's argument names. */
  fieldTypes?: Record<string, FieldType>;
  /** Called when the server cannot be reached or refuses a request. */
  onError?(error: Error): void;
}

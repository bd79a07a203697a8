import type { NodeAttrs } from "./node-attrs.ts";

/** What the editor and the handler say to each other. Types only. */

/** How a format is edited: as it is published, so but without some of its filters, or as source beside a preview. */
export type Editability = "wysiwyg" | "approximate" | "source";

/** A mistake in the text, as data. Lines and columns count from 1; offsets count UTF-16 units from 0. */
export interface Diagnostic {
  code: string;
  severity: "error" | "warning" | "info";
  message: string;
  line: number;
  column: number;
  offset: number;
  length: number;
}

export type Attributes = Record<string, string>;

/**
 * Checked markup, ready to show, so the browser parses no HTML. `0` marks where editable content goes.
 * A foreign element's name is its namespace, a space and its local name.
 */
export type Shape = string | 0 | ShapeElement;
export type ShapeElement = [name: string, attributes: Attributes, ...children: Shape[]];

/** A ProseMirror node in the editor's schema. */
export interface DocumentNode {
  type: string;
  attrs?: Partial<NodeAttrs>;
  content?: DocumentNode[];
  marks?: DocumentMark[];
  text?: string;
}

export interface DocumentMark {
  type: string;
  attrs: Partial<NodeAttrs>;
}

/** A pair of block-editor comments. Neighbouring blocks with the same `id` stand inside one pair. */
export interface Fence {
  id: number;
  open: string;
  close: string;
  /** The markup that the comments describe (see `outlineOf`). Empty for a pair that holds only other blocks. */
  outline: string[];
  /** Set where blank lines make paragraphs inside this pair, though not in the rest of the text. */
  paragraphs?: boolean;
}

/** How a rich-text argument is written inside its macro: the spelling of each character that needs one. */
export type Escapes = Record<string, string>;

/** Where an argument's value is written, so that the editor can change it without knowing the dialect. */
export interface ArgumentSpan {
  start: number;
  end: number;
  escapes: Escapes;
}

/** Something a DOM filter did. `at`, `from` and `to` are source offsets; `tag` tells apart nodes that start together. */
export type Effect =
  | { kind: "shape"; at: number; tag: string; shape: ShapeElement }
  | { kind: "replace"; at: number; tag: string; view: Shape[] }
  | { kind: "insert"; at: number; tag: string; side: "before" | "after" | "start" | "end"; view: Shape[] }
  | { kind: "insert-in-text"; at: number; view: Shape[] }
  | { kind: "wrap-text"; from: number; to: number; tag: string; attributes: Attributes };

/** The addresses of the style sheets and scripts that macros need on their page. */
export interface PageFiles {
  styles: string[];
  scripts: string[];
}

/** One of the things that a `lookup` argument offers. */
export interface Choice {
  /** What is written into the macro. */
  value: string;
  label: string;
  description?: string;
}

/** One argument of a macro or one setting of a filter, as a form needs it. */
export interface FieldDescription {
  name: string;
  /** `text`, `number`, `boolean`, `choice`, `lookup`, `url`, `richText`, `list`, `asset`, `assets`, `token`, or a host's own. */
  type: string;
  label: string;
  help?: string;
  required?: boolean;
  default?: unknown;
  multiline?: boolean;
  min?: number;
  max?: number;
  options?: { value: string; label: string }[];
  /** For `asset` and `assets`: the kind of asset to offer. */
  assetType?: string;
  /** For `asset`: which of an asset's keys is the value. The default is `id`. */
  assetKey?: "id" | "uuid";
  /** `align` asks for alignment buttons; any other value names a field type that the host gave the editor. */
  input?: string;
}

/** A macro, as its form needs it. */
export interface MacroDescription {
  /** `dialect:name`. */
  id: string;
  label: string;
  description?: string;
  body: "none" | "rich" | "text";
  /** What a form calls the body. */
  bodyLabel?: string;
  fields: FieldDescription[];
  /** For a macro whose body is a list of another: that one's id, and the source of a new one. */
  child?: { macro: string; source: string };
  /** Set where it declares no arguments, so that its form is made from those that are written. */
  undeclared?: boolean;
}

/** Something an author can insert. */
export interface MacroEntry {
  macro: string;
  label: string;
  description?: string;
  source: string;
  /** What it shows now, where that is short text. */
  value?: string;
}

export interface MacroPreview {
  source: string;
  /** Whether it was rendered as standing on its own, rather than in a sentence. */
  alone: boolean;
  /** A `MacroDescription` id. Absent where the source is no macro that the format knows. */
  macro?: string;
  /** For a tag that is not declared, and so is not in the catalog. */
  description?: MacroDescription;
  provider: string;
  /** The arguments that are written in the source. */
  values: Record<string, unknown>;
  /** The source between the opening and closing tag. */
  body?: string;
  spans?: Record<string, ArgumentSpan>;
  block: boolean;
  view: Shape[];
  problem?: string;
  fieldErrors?: Record<string, string>;
  /** What it and the macros in its output need. */
  files?: PageFiles;
}

export interface PreviewRequest {
  source: string;
  alone?: boolean;
  /** Whether the node must be a block or inline. By default the macro's output decides. */
  block?: boolean;
  /** Whether the preview shows the body too, for an editor that cannot hold it as content. */
  atom?: boolean;
  /** Arguments to set before rendering; `null` removes one. */
  changes?: Record<string, unknown>;
  body?: string;
}

export interface PreviewResult {
  preview: MacroPreview;
  /** The macro as a node of the editor's document. Absent where the source is not exactly one macro. */
  node?: DocumentNode;
  /** The macros in its body. */
  nested: MacroPreview[];
}

export interface PreviewReply {
  results: PreviewResult[];
}

/** Regular expression sources with which the editor recognises macros without knowing any dialect. */
export interface SyntaxPatterns {
  /** Plain text that matches would be read as a macro, so it is escaped on saving. */
  opener: string;
  /** The same, for text in code, where only escapes are read. */
  openerInCode: string;
  /** A macro written in full. */
  complete: string;
  /** A paragraph whose whole text matches is a macro. */
  alone: string;
  /** What is typed before a macro's name. */
  prefix: string;
  /** How text that looks like a tag is written in Markdown code: `String.replace` with each, globally. */
  literals: { pattern: string; replacement: string }[];
}

/** An entry of the Styles menu. */
export interface NamedStyle {
  label: string;
  /** What can have the style, such as `["p"]`, `["h2", "h3"]` or `["span"]`. */
  elements: readonly string[];
  /** One class name, or several with spaces between them. */
  class: string;
}

/** All that the editor needs to know about a format. */
export interface Catalog {
  format: string;
  label: string;
  editability: Editability;
  /** Labels of the filters that keep the format from being `wysiwyg`. */
  limitedBy: string[];
  /** Whether it is Markdown that is edited visually. */
  markdown: boolean;
  /** The names of its filters. */
  filters: string[];
  /** Allowed attribute names by element; `*` holds those allowed everywhere. A name may end in `*`. */
  elements: Record<string, string[]>;
  /** The elements that may have `text-align` as a style, as Drupal's class or as WordPress's, and `width` as a style. */
  looks: Record<"alignStyle" | "alignClass" | "alignBlockClass" | "widthStyle", string[]>;
  styles: NamedStyle[];
  schemes: string[];
  /** What the built-in URL filters say about images on other hosts. Each host covers those below it. */
  imageHosts: { blocked: string[]; only?: string[] };
  macros: MacroDescription[];
  syntax: SyntaxPatterns;
  /** What the host's asset callbacks offer. `maxUploadBytes` is there with `upload`. */
  assets: { search: boolean; upload: boolean; maxUploadBytes?: number };
}

export interface RefreshReply {
  effects: Effect[];
  previews: MacroPreview[];
  diagnostics: Diagnostic[];
  /** The preview, for `source` formats. */
  page?: Shape[];
}

export interface OpenReply extends RefreshReply {
  catalog: Catalog;
  /** Absent for `source` formats. */
  document?: DocumentNode;
}

/** An asset as the picker shows it. */
export interface AssetSummary {
  id: string;
  /** `image`, `document`, `audio`, `video`, or a host's own. */
  type: string;
  uuid?: string;
  title: string;
  thumbnailUrl?: string;
  /** The macro that inserts it. */
  source: string;
}

export interface AssetPage {
  assets: AssetSummary[];
  /** The cursor of the next page, if there is one. */
  next?: string;
}

/** The `upload` route takes a file as its body, `format` and `name` in its query, and the header `x-macrobridge-upload`. */
export interface UploadReply {
  asset: AssetSummary;
}

export interface ErrorReply {
  error: { code: string; message: string };
}

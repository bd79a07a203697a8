import type { NamedStyle } from "../../../shared/src/protocol.ts";
import {
  aBoolean,
  aListOf,
  anObjectWith,
  anything,
  aRecordOf,
  aString,
  type Check,
  matching,
  oneOf,
} from "../base/checks.ts";
import { checkFormatLimits, type FormatLimits } from "../base/limits.ts";
import type { TemplateDialectName } from "../dialects/templates.ts";
import { checkPolicy } from "../policy/check-settings.ts";
import { BASIC_HTML, FULL_HTML, RESTRICTED_HTML } from "../policy/presets.ts";
import type { PolicySettings } from "../policy/settings.ts";
import { checkDialects } from "./dialects.ts";
import { checkStyles } from "./styles.ts";

/** A filter's name, or its name with settings. `enabled: false` switches off one that the format inherits. */
export type FilterSetting = string | { name: string; settings?: Readonly<Record<string, unknown>>; enabled?: boolean };

/** A text format, as plain data. */
export interface FormatSettings {
  label?: string;
  /** The format to start from. A format may extend the built-in one of its own name. */
  extends?: string;
  policy?: PolicySettings;
  /** In any order: each filter's stage decides when it runs. */
  filters?: readonly FilterSetting[];
  /** Names of the macros that expand. The default is all of them. */
  macros?: readonly string[] | "all";
  /** Template languages whose tags count even where no macro is declared for them. Such a tag is shown as a chip. */
  dialects?: readonly TemplateDialectName[];
  /** Whether macros expand inside `code` and `pre`. */
  macrosInCode?: boolean;
  /** Whether Markdown is edited as it is published, rather than as source beside a preview. */
  visual?: boolean;
  /** The default is `html`. `xhtml` is well-formed, for feeds. */
  output?: "html" | "xhtml";
  /** Lower limits than the renderer's, as for comments. A higher one has no effect. */
  limits?: FormatLimits;
  /** The entries of the editor's Styles menu. The policy must allow their classes. */
  styles?: readonly NamedStyle[];
}

export const BUILT_IN_FORMATS: Readonly<Record<string, FormatSettings>> = {
  full_html: {
    label: "Full HTML",
    policy: { allow: FULL_HTML, comments: true, svg: true, mathml: true },
    filters: ["align", "caption"],
  },
  basic_html: { label: "Basic HTML", policy: { allow: BASIC_HTML }, filters: ["align", "caption"] },
  restricted_html: {
    label: "Restricted HTML",
    policy: { allow: RESTRICTED_HTML },
    filters: ["auto_paragraphs", "autolink"],
    macros: [],
  },
  classic: { label: "Classic", extends: "full_html", filters: ["auto_paragraphs"] },
  markdown: { label: "Markdown", extends: "full_html", filters: ["markdown"] },
  gfm: {
    label: "GitHub Flavored Markdown",
    extends: "full_html",
    filters: ["gfm", "autolink"],
    visual: true,
    // The boxes of task lists, and no other field.
    policy: {
      elements: {
        input: {
          attributes: {
            type: { type: "enum", values: ["checkbox"], required: true },
            disabled: { type: "boolean", required: true },
            checked: "boolean",
          },
        },
      },
    },
  },
  plain_text: {
    label: "Plain text",
    policy: { allow: "p, br, a[href]" },
    filters: ["escape_all", "auto_paragraphs", "autolink"],
    macros: [],
  },
};

const filterWithSettings = anObjectWith(
  { name: aString, settings: aRecordOf(anything), enabled: aBoolean },
  ["name"],
  "a filter's name, or an object",
);

export const checkFilterList = aListOf((entry, path) => {
  if (typeof entry !== "string") filterWithSettings(entry, path);
});

/** Checks all but the names of filters, macros and parent formats, which only a renderer knows. */
export const checkFormats: Check = aRecordOf(
  anObjectWith({
    label: aString,
    extends: aString,
    policy: checkPolicy,
    filters: checkFilterList,
    macros: (value, path) => (value === "all" ? undefined : aListOf(aString, '"all" or a list of names')(value, path)),
    dialects: checkDialects,
    macrosInCode: aBoolean,
    visual: aBoolean,
    output: oneOf(["html", "xhtml"]),
    limits: checkFormatLimits,
    styles: checkStyles,
  }),
  matching(/^[\p{L}\p{N}][\p{L}\p{N}_.:-]*$/u, 'a name of letters, digits, "_" and "-"'),
);

import type { PolicySettings } from "../policy/policy.ts";
import { BASIC_HTML, FULL_HTML, RESTRICTED_HTML } from "../policy/presets.ts";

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
  /** Whether macros expand inside `code` and `pre`. */
  macrosInCode?: boolean;
}

export const BUILT_IN_FORMATS: Readonly<Record<string, FormatSettings>> = {
  full_html: { label: "Full HTML", policy: { allow: FULL_HTML, comments: true }, filters: ["align", "caption"] },
  basic_html: { label: "Basic HTML", policy: { allow: BASIC_HTML }, filters: ["align", "caption"] },
  restricted_html: {
    label: "Restricted HTML",
    policy: { allow: RESTRICTED_HTML },
    filters: ["auto_paragraphs"],
    macros: [],
  },
  classic: { label: "Classic", extends: "full_html", filters: ["auto_paragraphs"] },
  markdown: { label: "Markdown", extends: "full_html", filters: ["markdown"] },
  plain_text: {
    label: "Plain text",
    policy: { allow: "p, br, a[href]" },
    filters: ["escape_all", "auto_paragraphs"],
    macros: [],
  },
};

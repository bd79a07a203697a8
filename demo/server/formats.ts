import type { FormatSettings } from "macrobridge/server";

/** The formats that come with the demo's code, so that every database has them. Stored ones replace them by name. */
export const SITE_FORMATS: Record<string, FormatSettings> = {
  // The site's Hugo shortcodes are for the format `hugo` alone.
  full_html: { extends: "full_html", dialects: [] },
  basic_html: { extends: "basic_html", dialects: [] },
  hugo: { label: "Hugo", extends: "gfm", dialects: ["hugo"] },
  liquid: { label: "Liquid", extends: "gfm", dialects: ["liquid"] },
  markdoc: { label: "Markdoc", extends: "gfm", dialects: ["markdoc"] },
};

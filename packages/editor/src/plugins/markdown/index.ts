/* What the editor needs only for Markdown. */

import type { Plugin } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { footnotesPlugin } from "./footnotes.ts";
import { gitHubInput } from "./github.ts";
import { pasteMarkdown } from "./paste.ts";
import { tidyMarkdown } from "./tidy.ts";

export { learn, writeMarkdown, writeMarkdownMacro } from "../../document/markdown/document.ts";
export { typedMarker } from "./github.ts";

/** `insert` puts stored text in the place of the selection. */
export const markdownPlugins = (catalog: Catalog, insert: (source: string) => void): Plugin[] => [
  pasteMarkdown(insert),
  ...(catalog.filters.includes("gfm") ? [gitHubInput, footnotesPlugin] : []),
  tidyMarkdown,
];

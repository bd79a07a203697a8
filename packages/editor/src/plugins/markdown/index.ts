/* What the editor needs only for Markdown, besides its writer. */

import type { Plugin } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { footnotesPlugin } from "./footnotes.ts";
import { gitHubInput } from "./github.ts";
import { pasteMarkdown } from "./paste.ts";
import { tidyMarkdown } from "./tidy.ts";

export { typedMarker } from "./github.ts";

/** `insert` puts stored text in the place of the selection. */
export const markdownPlugins = (catalog: Catalog, insert: (source: string) => void): Plugin[] => [
  pasteMarkdown(insert),
  ...(catalog.filters.includes("gfm") ? [gitHubInput, footnotesPlugin] : []),
  tidyMarkdown,
];

/* What the editor needs only for Markdown, besides its writer. */

import type { Plugin } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { footnotesPlugin } from "./footnotes.ts";
import { gitHubInput } from "./github.ts";
import { tidyMarkdown } from "./tidy.ts";

export const markdownPlugins = (catalog: Catalog): Plugin[] => [
  ...(catalog.filters.includes("gfm") ? [gitHubInput(catalog), footnotesPlugin] : []),
  tidyMarkdown,
];

/* What the editor needs only for Markdown. */

import type { Plugin } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import { footnotesPlugin } from "./footnotes.ts";
import { pasteMarkdown } from "./paste.ts";
import { taskInput } from "./tasks.ts";
import { tidyMarkdown } from "./tidy.ts";
import { markdownKeys } from "./typing.ts";

export { learn, writeMarkdown, writeMarkdownMacro } from "../../document/markdown/document.ts";
export { ALERT_KINDS, setAlert } from "./alerts.ts";
export { typedMarkup } from "./typing.ts";

/** `insert` puts stored text in the place of the selection. */
export const markdownPlugins = (catalog: Catalog, insert: (source: string) => void): Plugin[] => [
  pasteMarkdown(insert),
  markdownKeys,
  ...(catalog.filters.includes("gfm") ? [taskInput, footnotesPlugin] : []),
  tidyMarkdown,
];

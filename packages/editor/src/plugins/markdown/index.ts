/* What the editor needs only for Markdown, besides its writer. */

import type { Plugin } from "prosemirror-state";
import type { Catalog } from "../../../../shared/src/protocol.ts";
import type { MacroContext } from "../../macros/context.ts";
import { frontMatterPlugin } from "./front-matter.ts";
import { gitHubInput } from "./github.ts";
import { tidyMarkdown } from "./tidy.ts";

/** `reopen` has the server read the text again. */
export const markdownPlugins = (context: MacroContext, catalog: Catalog, reopen: () => void): Plugin[] => [
  ...(catalog.filters.includes("gfm") ? [frontMatterPlugin(context, reopen), gitHubInput(catalog)] : []),
  tidyMarkdown,
];

import type { Diagnostic } from "../../../shared/src/protocol.ts";
import type { CacheInfo } from "../api/dependencies.ts";
import type { Limits } from "../base/limits.ts";
import type { Mode, PageOptions } from "./request.ts";

/** How to render one text. */
export interface RenderOptions<Context = unknown> extends PageOptions {
  /** The default is `full_html`. */
  format?: string;
  mode?: Mode;
  /** Passed to macros and filters. */
  context?: Context;
}

/** A rendered text, the mistakes in it, and what caches in front of the renderer need to know. */
export interface RenderResult {
  html: string;
  diagnostics: Diagnostic[];
  /** The addresses of the style sheets that its macros declare, each once. Put them into the page. */
  styles: string[];
  /** Likewise, of their scripts. */
  scripts: string[];
  cache: CacheInfo;
  /** The limit for which the whole text was refused. `html` is then empty, and the one diagnostic says why. */
  overLimit?: keyof Limits;
}

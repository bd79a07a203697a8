import type { ConnectionOptions } from "macrobridge/editor";
import { createRenderer, remoteMacros } from "macrobridge/server";
import { mediaLibrary } from "./media.ts";
import type { Settings } from "./wordpress.ts";

/** A renderer in this page that reads text as WordPress does, and has WordPress render the macros. */
export async function connect(settings: Settings): Promise<ConnectionOptions> {
  const macros = await remoteMacros({ url: `${settings.route}/macros`, headers: { "x-wp-nonce": settings.nonce } });
  const renderer = createRenderer({
    macros: [mediaLibrary(settings), macros],
    // A provider that WordPress asks for an embed can take a while.
    limits: { macroMs: 30_000 },
    formats: {
      wordpress: {
        extends: "classic",
        macrosInCode: true,
        // These two are Drupal's.
        filters: ["align", "caption"].map((name) => ({ name, enabled: false })),
      },
    },
  });
  return { renderer, format: "wordpress" };
}

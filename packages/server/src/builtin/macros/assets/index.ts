import type { Macro } from "../../../api/macro.ts";
import { ConfigError, listOf } from "../../../base/errors.ts";
import { assetMacro, drupalMacro, mediaMacro } from "./embeds.ts";
import { galleryMacro } from "./gallery.ts";
import { AssetLibrary } from "./library.ts";
import type { AssetOptions } from "./options.ts";

/**
 * Assets from the host's own library, in every syntax that has them: `[[asset:image:42 {…}]]`, `[[{"fid":…}]]`,
 * `<drupal-media>`, `<drupal-entity>` and `[gallery]`.
 */
export function assets<Context = unknown>(options: AssetOptions<Context>): Macro<Context>[] {
  const library = new AssetLibrary(options as AssetOptions);
  const { insertAs = "asset" } = options;
  const embeds = [
    assetMacro(library),
    mediaMacro(library),
    drupalMacro("drupal-media", library),
    drupalMacro("drupal-entity", library),
  ];
  const names = embeds.map(({ name }) => name);
  if (typeof insertAs !== "function" && !names.includes(insertAs))
    throw new ConfigError("assets.insertAs", `must be a function, or one of ${listOf(names)}`);
  // All four are read and edited, but an author is offered one way to add an asset.
  const offered = embeds.map((macro) => (macro.name === insertAs ? macro : { ...macro, suggest: () => [] }));
  return [...offered, galleryMacro(library)].map((macro) => ({ ...macro, version: options }));
}

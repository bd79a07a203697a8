import type { Macro } from "../../macros/define.ts";
import { assetMacro } from "./embeds.ts";
import { galleryMacro } from "./gallery.ts";
import { AssetLibrary } from "./library.ts";
import type { AssetOptions } from "./options.ts";

/**
 * Assets from the host's own library, in every syntax that has them: `[[asset:image:42 {…}]]`, `[[{"fid":…}]]`,
 * `<drupal-media>`, `<drupal-entity>` and `[gallery]`.
 */
export function assets<Context = unknown>(options: AssetOptions<Context>): Macro<Context>[] {
  const library = new AssetLibrary(options as AssetOptions);
  return [assetMacro(library), galleryMacro(library)];
}
